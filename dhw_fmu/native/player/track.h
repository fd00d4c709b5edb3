/* A profile as segments, within which nothing changes. */
#pragma once
#include "../method/allocation.h"

/* A tap flow is the part of the flow at one tap temperature; these temperatures rise. */
typedef struct {
    size_t tap_flows, segments;
    size_t stride; /* in `flows`, from one tap flow to the next */
    int64_t step_s;
    const double *tap_temps_c, *cold_temps_c, *flows;
    const uint32_t *steps; /* the length of each segment */
} Track;

/* The track's means over another step, which divides a day. False if memory runs out. */
bool track_resample(Track *means, const Track *track, int64_t step_s, Memory *memory);
