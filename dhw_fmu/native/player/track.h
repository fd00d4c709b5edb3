/* A profile as segments, within which nothing changes. */
#pragma once
#include "../method/allocation.h"

/* A tap flow is the part of the flow at one tap temperature; these temperatures rise. `flows` holds
 * a row for each, and then one for the circulation's heat flow. */
typedef struct {
    size_t tap_flows, segments;
    size_t stride; /* in `flows`, from one row to the next */
    int64_t step_s;
    const double *tap_temps_c, *cold_temps_c, *flows;
    const uint32_t *steps; /* the length of each segment */
} Track;

/* The track's means over another step, which divides a day. Returns the new track's own
 * `flows`, or NULL if memory runs out. */
double *track_resample(Track *means, const Track *track, int64_t step_s, Memory *memory);
