#include "resource.h"

#include "../method/errors.h"
#include "../method/portable.h"

typedef struct {
    char magic[8];
    uint32_t checksum;
    char guid[GUID_BYTES];
    uint32_t check_reference, has_inputs, variants, tap_flows, segments;
    double offset_s, cold_temp_c, supply_temp_c;
    double starts[2 * PARAMETER_COUNT];
} Head;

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

static bool all_within(const double *values, size_t count, double low, double high) {
    for (size_t i = 0; i < count; i++)
        if (!within(values[i], low, high)) return false;
    return true;
}

static bool read_track(Track *track, const Head *head, int64_t step_s, size_t size) {
    size_t taps = head->tap_flows, segments = head->segments;
    if (taps > size / 8 || segments > (size - 8 * taps) / (20 + 8 * taps) ||
        size != 8 * taps + segments * (20 + 8 * taps))
        return false;
    const double *temps_c = (const double *)(head + 1), *flows = temps_c + taps + segments;
    *track = (Track){
        taps,    segments,       segments, step_s,
        temps_c, temps_c + taps, flows,    (const uint32_t *)(flows + (taps + 1) * segments)};
    double period_s = 0;
    for (size_t i = 0; i < segments; i++) {
        double length_s = (double)track->steps[i] * (double)step_s;
        if (!within(length_s, 1, UINT32_MAX)) return false;
        period_s += length_s;
    }
    return within(period_s, 1, MAX_TIME_S) &&
           all_within(temps_c, taps + segments, -MAX_TEMP_C, MAX_TEMP_C) &&
           all_within(flows, (taps + 1) * segments, 0, 1e15);
}

static bool read_plan(Resource *resource, const Head *head, size_t size, Memory *memory) {
    const double *numbers = (const double *)(head + 1);
    Reader reader = {numbers, numbers + size / 8, size % 8 == 0};
    return plan_read(&resource->plan, &reader, memory) &&
           rules_read(&resource->rules, &resource->plan, &reader) && reader.at == reader.end &&
           HOUR_S % resource->step_s == 0;
}

static bool read_starts(Resource *resource, const Head *head) {
    Reader reader = {head->starts, head->starts + sizeof head->starts / sizeof(double), true};
    if (!starts_read(&resource->rules, &reader)) return false;
    double step_s = parameter(&resource->rules.starts, VR_STEP_S);
    resource->step_s = within(step_s, 1, DAY_S) ? (uint32_t)step_s : 0;
    return resource->step_s;
}

const char *resource_parse(Resource *resource, const unsigned char *bytes, size_t size,
                           Memory *memory) {
    const Head *head = (const Head *)bytes;
    if (size < sizeof *head || !same_bytes(head->magic, "DHWPLAY3", sizeof head->magic))
        return "resources/profile.bin is cut short or is not a profile. Build the FMU again.";
    if (head->checksum != checksum(bytes + offsetof(Head, guid), size - offsetof(Head, guid)))
        return "resources/profile.bin is cut short or altered. Build the FMU again.";
    *resource = (Resource){
        .guid = head->guid,
        .has_inputs = head->has_inputs,
        .variants = head->variants,
        .check_reference = head->check_reference,
        .offset_s = head->offset_s,
        .cold_temp_c = head->cold_temp_c,
        .supply_temp_c = head->supply_temp_c,
        .generates = !head->tap_flows,
    };
    size -= sizeof *head;
    if (!head->guid[GUID_BYTES - 1] && head->has_inputs <= 1 && head->variants &&
        read_starts(resource, head) && within(head->offset_s, 0, MAX_TIME_S) &&
        within(head->cold_temp_c, -MAX_TEMP_C, MAX_TEMP_C) &&
        within(head->supply_temp_c, -MAX_TEMP_C, MAX_TEMP_C) &&
        (resource->generates ? read_plan(resource, head, size, memory)
                             : read_track(&resource->track, head, resource->step_s, size)))
        return NULL;
    return memory->ran_out ? OUT_OF_MEMORY
                           : "resources/profile.bin holds impossible values. Build the FMU again.";
}
