/* The random factor on each day that all households share. */
#pragma once
#include "plan.h"

/* Multiplies each day's weight by its factor. */
void apply_shared_day_factors(const Plan *plan, double *weights);
