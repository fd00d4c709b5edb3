#include "asked.h"

#include "../method/portable.h"

#define COUNT(array) (sizeof(array) / sizeof *(array))

typedef struct {
    uint32_t reference;
    bool is_whole;
    double low, high;
} Range;

/* As in core/settings/declarations.py. */
static const Range RANGES[] = {
    {VR_HOUSEHOLDS, true, 1, 1000000},
    {VR_TEMPERATURES_TAP_TEMP_C, false, 0, 100},
    {VR_TEMPERATURES_COLD_TEMP_C, false, 0, MAX_COLD_C},
    {VR_DAILY_VOLUME_PER_PERSON_L, false, 0, 10000},
    {VR_DAILY_VOLUME_L, false, 0, 1e9},
    {VR_PERSONS, false, 0, 1e7},
    {VR_DAILY_VOLUME_PER_HOUSEHOLD_L, false, 0, 1e5},
    {VR_PERSONS_PER_HOUSEHOLD, false, 0, 100},
    {VR_FLOOR_AREA_M2, false, 1, 1e9},
    {VR_WEEK_WEEKEND_RATIO_PERCENT, false, 0, 10000},
    {VR_MAX_FLOW_L_PER_H, false, 1, MAX_FLOW_L_PER_H},
    {VR_STEP_S, true, 1, HOUR_S},
    {VR_SEED, true, 0, INT32_MAX},
    {VR_SEASON_AMPLITUDE_PERCENT, false, 0, 100},
    {VR_SEASON_PEAK_DAY, false, 0, 366},
    {VR_CIRCULATION_LOSS_W, false, 0, 1e9},
    {VR_CIRCULATION_LOSS_PER_HOUSEHOLD_W, false, 0, 1e6},
};

/* The ways to give the volume, and the circulation's loss, as in core/settings/keys.py. */
static const uint32_t VOLUMES[] = {
    VR_DAILY_VOLUME_L,        VR_PERSONS,       VR_DAILY_VOLUME_PER_HOUSEHOLD_L,
    VR_PERSONS_PER_HOUSEHOLD, VR_FLOOR_AREA_M2, 0};
static const uint32_t LOSSES[] = {VR_CIRCULATION_LOSS_W, VR_CIRCULATION_LOSS_PER_HOUSEHOLD_W, 0};

bool check_supply(double supply_c, Message *message) {
    return within(supply_c, 0, MAX_SUPPLY_C) ||
           say(message,
               "supply_temp_c must be from 0 to %g degC, not %12g. Give it in degC, not in kelvin.",
               (double)MAX_SUPPLY_C, supply_c);
}

/* A new 0 does not count, as people clear one field when they fill its rival. */
static bool has_new_value(Asked asked, uint32_t reference) {
    return changed(asked, reference) && parameter(asked.parameters, reference) != 0;
}

/* In version 1.1, daily_volume_l started at the volume of the persons as built. A host's saved
 * parameters still hold that value beside the new persons. */
static bool has_former_start(Asked asked) {
    const Parameters *starts = &asked.rules->starts;
    double built_l =
        parameter(starts, VR_PERSONS) * parameter(starts, VR_DAILY_VOLUME_PER_PERSON_L);
    return has_new_value(asked, VR_PERSONS) &&
           parameter(asked.parameters, VR_DAILY_VOLUME_L) == built_l;
}

static bool is_typed(Asked asked, uint32_t way) {
    return has_new_value(asked, way) && !(way == VR_DAILY_VOLUME_L && has_former_start(asked));
}

/* The first of the ways that the user has typed, or their end. */
static const uint32_t *first_typed(Asked asked, const uint32_t *way) {
    while (*way && !is_typed(asked, *way)) way++;
    return way;
}

static uint32_t chosen(Asked asked, const uint32_t *ways, uint32_t own) {
    uint32_t typed = *first_typed(asked, ways);
    return typed ? typed : own;
}

uint32_t volume_reference(Asked asked) {
    return chosen(asked, VOLUMES, asked.rules->volume_reference);
}

uint32_t circulation_reference(Asked asked) {
    return chosen(asked, LOSSES, asked.rules->circulation_reference);
}

static bool check_one_way(Asked asked, const uint32_t *ways, Message *message) {
    const uint32_t *first = first_typed(asked, ways);
    const uint32_t *second = *first ? first_typed(asked, first + 1) : first;
    return !*second || say(message, "%s and %s exclude each other. Remove one.",
                           variable_name(*first), variable_name(*second));
}

static bool check_range(Asked asked, const Range *range, Message *message) {
    const char *name = variable_name(range->reference);
    double value = parameter(asked.parameters, range->reference);
    bool is_cleared_area = range->reference == VR_FLOOR_AREA_M2 && value == 0 &&
                           volume_reference(asked) != VR_FLOOR_AREA_M2;
    bool is_unused = !offered(asked, range->reference) || is_cleared_area ||
                     (range->reference == VR_MAX_FLOW_L_PER_H && value == 0) ||
                     /* a stored track may have a step that no model can have */
                     (range->reference == VR_STEP_S && !changed(asked, VR_STEP_S));
    if (is_unused || check_number(name, value, range->low, range->high, message)) return true;
    return range->is_whole && say(message, "%s must be a whole number from %12g to %12g, not %12g.",
                                  name, range->low, range->high, value);
}

bool parameters_check(const Rules *rules, const Parameters *parameters, Message *message) {
    Asked asked = {rules, parameters};
    if (!check_one_way(asked, VOLUMES, message) || !check_one_way(asked, LOSSES, message))
        return false;
    for (const Range *range = RANGES; range < RANGES + COUNT(RANGES); range++)
        if (!check_range(asked, range, message)) return false;
    double step_s = parameter(parameters, VR_STEP_S);
    return !changed(asked, VR_STEP_S) || HOUR_S % (int64_t)step_s == 0 ||
           say(message,
               "step_s must be a number of seconds that divides an hour, such as 10, 60 or 900, "
               "not %g.",
               step_s);
}
