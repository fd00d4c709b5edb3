/* resources/profile.bin, little-endian:
 *
 *   "DHWPLAY2", u32 CRC-32 of all that follows, char guid[40],
 *   u32 has_inputs, variants, step_s, tap_flows, segments,
 *   f64 offset_s, cold_temp_c, supply_temp_c,
 *
 * and then either a stored track,
 *
 *   f64 tap_temp_c[tap_flows], cold_temp_c[segments], flow[tap_flows][segments], u32
 * steps[segments]
 *
 * or, with no tap flows, the f64 numbers of a plan (plan.h) and of its rules (parameters.h).
 */
#pragma once
#include "parameters.h"

#define GUID_BYTES 40
#define MAX_TEMP_C 1e6
#define MAX_TIME_S 1e12

/* A profile as segments, within which nothing changes. A tap flow is the part of the flow at one
 * tap temperature; they rise. */
typedef struct {
    size_t tap_flows, segments;
    size_t stride; /* in `flows`, from one tap flow to the next */
    const double *tap_temps_c, *cold_temps_c, *flows;
    const uint32_t *steps;
} Track;

/* It points into the file's bytes, which must be aligned for doubles. */
typedef struct {
    const char *guid;
    uint32_t has_inputs, variants, step_s;
    double offset_s, cold_temp_c, supply_temp_c;
    Track track;
    bool generates; /* from the next two, in place of a track */
    Plan plan;
    Rules rules;
} Resource;

/* Checks every byte. Returns NULL, or what is wrong. */
const char *resource_parse(Resource *resource, const unsigned char *bytes, size_t size,
                           Memory *memory);

uint32_t checksum(const void *bytes, size_t size);
