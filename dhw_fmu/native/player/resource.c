#include "resource.h"

enum { CHECKSUM_AT = 8, GUID_AT = 12, COUNTS_AT = 52, REALS_AT = 68, TAPS_AT = 92 };

uint32_t checksum(const void *bytes, size_t size) {
    uint32_t table[256], crc = 0xFFFFFFFFu;
    for (uint32_t i = 0; i < 256; i++) {
        table[i] = i;
        for (int bit = 0; bit < 8; bit++)
            table[i] = table[i] >> 1 ^ (table[i] & 1 ? 0xEDB88320u : 0);
    }
    for (size_t i = 0; i < size; i++)
        crc = table[(crc ^ ((const unsigned char *)bytes)[i]) & 0xFF] ^ crc >> 8;
    return ~crc;
}

static size_t segment_bytes(const Resource *resource) {
    return 12 + 8 * (size_t)resource->tap_flows;
}

static Track track_at(const unsigned char *bytes) {
    size_t segments = u32_at(bytes, 0);
    return (Track){segments, bytes + 4, bytes + 4 + 4 * segments, bytes + 4 + 12 * segments};
}

Track resource_track(const Resource *resource, uint32_t variant) {
    const unsigned char *bytes = resource->first_track;
    while (--variant) bytes += 4 + u32_at(bytes, 0) * segment_bytes(resource);
    return track_at(bytes);
}

static bool all_within(const unsigned char *values, size_t count, double low, double high) {
    for (size_t i = 0; i < count; i++)
        if (!within(f64_at(values, i), low, high)) return false;
    return true;
}

static bool track_is_sound(const Resource *resource, Track track) {
    double period_s = 0;
    for (size_t i = 0; i < track.segments; i++) {
        if (!u32_at(track.steps, i)) return false;
        period_s += (double)u32_at(track.steps, i) * resource->step_s;
    }
    return within(period_s, 1, MAX_TIME_S) &&
           all_within(track.cold_temps_c, track.segments, -MAX_TEMP_C, MAX_TEMP_C) &&
           all_within(track.flows, track.segments * resource->tap_flows, 0, 1e15);
}

static bool is_sound(const Resource *resource, const unsigned char *end) {
    if (resource->guid[GUID_BYTES - 1] || resource->has_inputs > 1 || !resource->variants ||
        !within(resource->offset_s, 0, MAX_TIME_S) ||
        !within(resource->cold_temp_c, -MAX_TEMP_C, MAX_TEMP_C) ||
        !within(resource->supply_temp_c, -MAX_TEMP_C, MAX_TEMP_C) ||
        !all_within(resource->tap_temps_c, resource->tap_flows, -MAX_TEMP_C, MAX_TEMP_C))
        return false;
    const unsigned char *bytes = resource->first_track;
    for (uint32_t variant = 0; variant < resource->variants; variant++) {
        size_t left = (size_t)(end - bytes);
        if (left < 4 || u32_at(bytes, 0) > (left - 4) / segment_bytes(resource)) return false;
        if (!track_is_sound(resource, track_at(bytes))) return false;
        bytes += 4 + u32_at(bytes, 0) * segment_bytes(resource);
    }
    return bytes == end;
}

const char *resource_parse(Resource *resource, const unsigned char *bytes, size_t size) {
    if (size < TAPS_AT || !same_bytes(bytes, "DHWPLAY1", CHECKSUM_AT))
        return "resources/profile.bin is cut short or is not a profile. Build the FMU again.";
    if (u32_at(bytes + CHECKSUM_AT, 0) != checksum(bytes + GUID_AT, size - GUID_AT))
        return "resources/profile.bin is cut short or altered. Build the FMU again.";
    const char *unsound = "resources/profile.bin holds impossible values. Build the FMU again.";
    uint32_t tap_flows = u32_at(bytes + COUNTS_AT, 2);
    if (!tap_flows || tap_flows > (size - TAPS_AT) / 8) return unsound;
    *resource = (Resource){
        .guid = (const char *)bytes + GUID_AT,
        .has_inputs = u32_at(bytes + COUNTS_AT, 0),
        .variants = u32_at(bytes + COUNTS_AT, 1),
        .tap_flows = tap_flows,
        .step_s = u32_at(bytes + COUNTS_AT, 3),
        .offset_s = f64_at(bytes + REALS_AT, 0),
        .cold_temp_c = f64_at(bytes + REALS_AT, 1),
        .supply_temp_c = f64_at(bytes + REALS_AT, 2),
        .tap_temps_c = bytes + TAPS_AT,
        .first_track = bytes + TAPS_AT + 8 * (size_t)tap_flows,
    };
    return is_sound(resource, bytes + size) ? NULL : unsound;
}
