/* resources/profile.bin, little-endian and unpadded:
 *
 *   "DHWPLAY1", u32 CRC-32 of all that follows, char guid[40],
 *   u32 has_inputs, variants, tap_flows, step_s,
 *   f64 offset_s, cold_temp_c, supply_temp_c, tap_temp_c[tap_flows],
 *   and for each variant:
 *     u32 segments, u32 steps[segments], f64 cold_temp_c[segments], f64 flow[tap_flows][segments]
 *
 * Within a segment nothing changes. A tap flow is the part of the flow at one tap temperature.
 */
#pragma once
#include "../platform/platform.h"

#define GUID_BYTES 40
#define MAX_TEMP_C 1e6
#define MAX_TIME_S 1e12

/* These point into the file's bytes. */
typedef struct {
    const char *guid;
    uint32_t has_inputs, variants, tap_flows, step_s;
    double offset_s, cold_temp_c, supply_temp_c;
    const unsigned char *tap_temps_c, *first_track;
} Resource;

typedef struct {
    size_t segments;
    const unsigned char *steps, *cold_temps_c, *flows;
} Track;

/* Check every byte. Returns NULL, or what is wrong. */
const char *resource_parse(Resource *resource, const unsigned char *bytes, size_t size);

/* `variant` counts from 1. */
Track resource_track(const Resource *resource, uint32_t variant);

uint32_t checksum(const void *bytes, size_t size);

static inline uint32_t u32_at(const unsigned char *bytes, size_t index) {
    uint32_t value;
    copy_bytes(&value, bytes + 4 * index, 4);
    return value;
}

static inline double f64_at(const unsigned char *bytes, size_t index) {
    double value;
    copy_bytes(&value, bytes + 8 * index, 8);
    return value;
}
