/* resources/profile.bin, little-endian:
 *
 *   "DHWPLAY3", u32 CRC-32 of all that follows, char guid[40],
 *   u32 check_reference, has_inputs, variants, tap_flows, segments,
 *   f64 offset_s, cold_temp_c, supply_temp_c,
 *   f64 for each parameter whether it is offered, and its start value,
 *
 * and then either a stored track,
 *
 *   f64 tap_temp_c[tap_flows], cold_temp_c[segments], flow[tap_flows][segments],
 *   f64 circulation_w[segments], u32 steps[segments]
 *
 * or, with no tap flows, the f64 numbers of a plan (plan.h) and of its rules (parameters.h).
 */
#pragma once
#include "parameters.h"
#include "track.h"

#define GUID_BYTES 40
#define MAX_TEMP_C 1e6
#define MAX_TIME_S 1e12

/* It points into the file's bytes, which must be aligned for doubles. */
typedef struct {
    const char *guid;
    uint32_t has_inputs, variants, step_s;
    uint32_t check_reference; /* of a variable that differs from one build to another */
    double offset_s, cold_temp_c, supply_temp_c;
    Track track;
    bool generates; /* from the plan, in place of a track */
    Plan plan;
    Rules rules;
} Resource;

/* Checks every byte. Returns NULL, or what is wrong. */
const char *resource_parse(Resource *resource, const unsigned char *bytes, size_t size,
                           Memory *memory);

uint32_t checksum(const void *bytes, size_t size);
