/* The twin of core/circulation.py. */
#pragma once
#include "../method/plan.h"

/* Gives each step of a day its mean heat flow. `hours` holds the start and the length of each time
 * in which the pump runs, by clocks that are `ahead_s` ahead. */
void circulation_day(double *heat_w, double loss_w, Numbers hours, int64_t ahead_s, int64_t step_s);
