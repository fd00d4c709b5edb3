/* How households differ in their daily volume, and in the kinds and sizes of their draws. */
#pragma once
#include "plan.h"

static inline bool households_differ(const Plan *plan) {
    return plan->daily_volume_sigma > 0 || plan->draw_size_sigma > 0 ||
           plan->at_daily_volumes_l.count;
}

/* The sum of all households' factors on their daily volume. */
double households_total(const Plan *plan);

/* Returns the household's daily volume, and puts its version of the plan's order into `own`. */
double household_of(const Plan *plan, int64_t household, double total, Category *own);
