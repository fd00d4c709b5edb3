/* The two loops of store sizing, as store/loops.py calls them. That file has their twins. */
#pragma once
#include "../platform/platform.h"

/* Stretches of time in which nothing changes. */
typedef struct {
    size_t count;
    const double *hours;
    const double *heat_w;
    const double *allowed; /* the share of its power that the heater may give */
} Segments;

typedef struct {
    double power_w;
    double loss_w;
    double start_wh; /* the heater starts when the store lacks this much */
    double empty_wh;
} Thermostat;

/* False too if it takes more than `most_changes` to tell. */
EXPORT bool dhw_store_meets(const Segments *segments, const Thermostat *store, size_t most_changes);

/* Sums up demand less supply, for each of `count` heaters. `sums_wh` starts as zeros, and gets four
 * rows of `count`: the last sum, the lowest, the highest, and the widest rise. */
EXPORT void dhw_store_gaps(const Segments *segments, size_t count, const double *powers_w,
                           const double *losses_w, double *sums_wh);
