/* Days on which a household draws less or nothing: holidays and short absences. */
#pragma once
#include "plan.h"

/* Each fills in one factor for every day. */
void holiday_factors(const Plan *plan, int64_t household, double *factors);
void presence(const Plan *plan, int64_t household, double *at_home);
