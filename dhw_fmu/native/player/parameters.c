#include "parameters.h"

#include "../method/portable.h"

#define MAX_FLOW_L_PER_H 1e9
#define MAX_HOLIDAY_PERIODS 1e5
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
    {VR_WEEK_WEEKEND_RATIO_PERCENT, false, 0, 10000},
    {VR_MAX_FLOW_L_PER_H, false, 1, MAX_FLOW_L_PER_H},
    {VR_STEP_S, true, 1, HOUR_S},
    {VR_SEED, true, 0, INT32_MAX},
    {VR_SEASON_AMPLITUDE_PERCENT, false, 0, 100},
    {VR_SEASON_PEAK_DAY, false, 0, 366},
};

/* The ways to give the volume, as in core/settings/keys.py. */
static const uint32_t VOLUMES[] = {VR_DAILY_VOLUME_L, VR_PERSONS, VR_DAILY_VOLUME_PER_HOUSEHOLD_L};

const char *variable_name(uint32_t reference) {
    static const char *const names[VR_END] = VARIABLE_NAMES;
    return names[reference];
}

bool starts_read(Rules *rules, Reader *reader) {
    for (uint32_t place = 0; place < PARAMETER_COUNT; place++) {
        bool is_known = variable_name(FIRST_PARAMETER + place) != NULL;
        rules->offered |= (uint64_t)read_whole(reader, 0, is_known) << place;
        rules->starts.values[place] = read_number(reader, 0, 1e15);
    }
    return reader->sound && parameter_is_offered(rules, VR_STEP_S);
}

bool rules_read(Rules *rules, const Plan *plan, Reader *reader) {
    rules->volume_reference = (uint32_t)read_whole(reader, FIRST_PARAMETER, VR_END - 1);
    rules->household_limit_l_per_h = read_number(reader, 1, MAX_FLOW_L_PER_H);
    rules->limit_grows_above_l = read_number(reader, 0, 1e9);
    rules->holiday_per_l = read_number(reader, 0, 1e9);
    rules->cold_amplitude_k = read_number(reader, 0, 100);
    rules->cold_temps_c = read_counted(reader, (size_t)plan->days, -1000, 1000);
    rules->tap_temps_c = read_counted(reader, plan->category_count, 0, 100);
    rules->takes_tap_temp = read_counted(reader, plan->category_count, 0, 1);
    rules->takes_weekend_ratio = read_counted(reader, plan->category_count, 0, 1);
    rules->fixed_starts = read_numbers(reader, -1e6, 1e6);
    return reader->sound;
}

/* The parameters, as the rest of this file asks for them. */
typedef struct {
    const Rules *rules;
    const Parameters *parameters;
} Asked;

static bool offered(Asked asked, uint32_t reference) {
    return parameter_is_offered(asked.rules, reference);
}

static bool changed(Asked asked, uint32_t reference) {
    return offered(asked, reference) &&
           parameter(asked.parameters, reference) != parameter(&asked.rules->starts, reference);
}

static double value_or(Asked asked, uint32_t reference, double otherwise) {
    return offered(asked, reference) ? parameter(asked.parameters, reference) : otherwise;
}

static bool check_number(const char *name, double value, double low, double high,
                         Message *message) {
    return within(value, low, high) ||
           say(message, "%s must be a number from %12g to %12g, not %12g.", name, low, high, value);
}

bool check_supply(double supply_c, Message *message) {
    return within(supply_c, 0, MAX_SUPPLY_C) ||
           say(message,
               "supply_temp_c must be from 0 to %g degC, not %12g. Give it in degC, not in kelvin.",
               (double)MAX_SUPPLY_C, supply_c);
}

static bool check_one_volume(Asked asked, Message *message) {
    const char *first = NULL;
    for (const uint32_t *way = VOLUMES; way < VOLUMES + COUNT(VOLUMES); way++) {
        if (!changed(asked, *way)) continue;
        if (first)
            return say(message, "%s and %s exclude each other. Remove one.", first,
                       variable_name(*way));
        first = variable_name(*way);
    }
    return true;
}

static bool check_range(Asked asked, const Range *range, Message *message) {
    const char *name = variable_name(range->reference);
    double value = parameter(asked.parameters, range->reference);
    bool is_unused = !offered(asked, range->reference) ||
                     (range->reference == VR_MAX_FLOW_L_PER_H && value == 0) ||
                     /* a stored track may have a step that no model can have */
                     (range->reference == VR_STEP_S && !changed(asked, VR_STEP_S));
    if (is_unused || check_number(name, value, range->low, range->high, message)) return true;
    return range->is_whole && say(message, "%s must be a whole number from %12g to %12g, not %12g.",
                                  name, range->low, range->high, value);
}

bool parameters_check(const Rules *rules, const Parameters *parameters, Message *message) {
    Asked asked = {rules, parameters};
    if (!check_one_volume(asked, message)) return false;
    for (const Range *range = RANGES; range < RANGES + COUNT(RANGES); range++)
        if (!check_range(asked, range, message)) return false;
    double step_s = parameter(parameters, VR_STEP_S);
    return !changed(asked, VR_STEP_S) || HOUR_S % (int64_t)step_s == 0 ||
           say(message,
               "step_s must be a number of seconds that divides an hour, such as 10, 60 or 900, "
               "not %g.",
               step_s);
}

/* The parameter that gives the volume: the one that was changed, or else the model's own. */
static uint32_t volume_reference(Asked asked) {
    for (const uint32_t *way = VOLUMES; way < VOLUMES + COUNT(VOLUMES); way++)
        if (changed(asked, *way)) return *way;
    return asked.rules->volume_reference;
}

static double daily_volume_l(Asked asked, double households) {
    uint32_t reference = volume_reference(asked);
    double value = value_or(asked, reference, 0);
    switch (reference) {
    case VR_DAILY_VOLUME_PER_HOUSEHOLD_L: return value * households;
    case VR_PERSONS: return value * value_or(asked, VR_DAILY_VOLUME_PER_PERSON_L, 0);
    default: return value_or(asked, VR_DAILY_VOLUME_L, 0);
    }
}

static void apply_volume(Setting *setting, Asked asked) {
    Plan *plan = &setting->plan;
    plan->households = (int64_t)value_or(asked, VR_HOUSEHOLDS, (double)plan->households);
    plan->daily_volume_l = daily_volume_l(asked, (double)plan->households);
    uint32_t reference = volume_reference(asked);
    setting->shares_one_volume = changed(asked, VR_HOUSEHOLDS) && !changed(asked, reference) &&
                                 reference != VR_DAILY_VOLUME_PER_HOUSEHOLD_L;
}

static void apply_limit(Plan *plan, Asked asked) {
    double shared = value_or(asked, VR_MAX_FLOW_L_PER_H, 0);
    double each = asked.rules->household_limit_l_per_h;
    if (asked.rules->limit_grows_above_l > 0)
        each *= greater(1, household_l(plan) / asked.rules->limit_grows_above_l);
    plan->limit_is_shared = shared > 0 || plan->households == 1;
    plan->max_flow_l_per_h =
        shared > 0 ? shared : (double)(floored(lesser(each, MAX_FLOW_L_PER_H)) * plan->households);
}

static bool apply_holidays(Plan *plan, const Rules *rules, Message *message) {
    if (rules->holiday_per_l == 0) return true;
    double lowest_l = greater(1, household_l(plan) / MAX_HOLIDAY_PERIODS);
    if (!check_number("household_holidays.one_per_daily_volume_l", rules->holiday_per_l, lowest_l,
                      1e9, message))
        return false;
    plan->holiday_periods = most(1, rounded(household_l(plan) / rules->holiday_per_l));
    plan->fixed_starts.count = 0;
    Reader choices = {rules->fixed_starts.at, rules->fixed_starts.at + rules->fixed_starts.count,
                      true};
    while (choices.sound && choices.at < choices.end) {
        int64_t periods = read_whole(&choices, 0, 1000000);
        Numbers days = read_numbers(&choices, -1e6, 1e6);
        if (periods == plan->holiday_periods) plan->fixed_starts = days;
    }
    return true;
}

static bool apply_step(Setting *setting, Asked asked, Message *message) {
    const Plan *plan = &setting->plan;
    setting->step_s = (int64_t)value_or(asked, VR_STEP_S, 0);
    int64_t finest_s = common_divisor(setting->step_s, plan->draw_grid_s);
    return plan->days * DAY_S / finest_s <= MAX_STEPS ||
           say(message,
               "%g days at %g s pass the limit of %' steps. Lower days, or make step_s and the "
               "durations multiples of a longer time.",
               (double)plan->days, (double)finest_s, (double)MAX_STEPS);
}

static bool apply_temperatures(Setting *setting, Asked asked, Message *message) {
    const Rules *rules = asked.rules;
    const Plan *plan = &setting->plan;
    double mean_c = value_or(asked, VR_TEMPERATURES_COLD_TEMP_C, 0), warmest_c = -1000;
    if (offered(asked, VR_TEMPERATURES_COLD_TEMP_C) &&
        !check_number("temperatures.cold_amplitude_k", rules->cold_amplitude_k, 0, mean_c, message))
        return false;
    for (int64_t day = 0; day < plan->days; day++) {
        setting->cold_temps_c[day] = mean_c + rules->cold_temps_c.at[day];
        warmest_c = greater(warmest_c, setting->cold_temps_c[day]);
    }
    for (size_t i = 0; i < plan->category_count; i++) {
        double tap_c = rules->tap_temps_c.at[i];
        if (rules->takes_tap_temp.at[i] != 0)
            tap_c = value_or(asked, VR_TEMPERATURES_TAP_TEMP_C, tap_c);
        setting->tap_temps_c[i] = tap_c;
        if (tap_c <= warmest_c)
            return say(message,
                       "the tap temperature of \"%s\" is %g degC, but the cold water reaches %3g. "
                       "Raise tap_temp_c or lower cold_temp_c.",
                       plan->categories[i].name, tap_c, warmest_c);
    }
    return true;
}

bool parameters_apply(Setting *setting, const Plan *built, const Rules *rules,
                      const Parameters *parameters, Memory *memory, Message *message) {
    Asked asked = {rules, parameters};
    Plan *plan = &setting->plan;
    *plan = *built;
    plan->categories = TAKE(memory, Category, built->category_count);
    setting->tap_temps_c = TAKE(memory, double, built->category_count);
    setting->cold_temps_c = TAKE(memory, double, (size_t)built->days);
    if (!plan->categories || !setting->tap_temps_c || !setting->cold_temps_c)
        return say(message, OUT_OF_MEMORY);
    for (size_t i = 0; i < built->category_count; i++) {
        plan->categories[i] = built->categories[i];
        double *factors = plan->categories[i].weekday_factors;
        if (rules->takes_weekend_ratio.at[i] != 0 && changed(asked, VR_WEEK_WEEKEND_RATIO_PERCENT))
            factors[SATURDAY] = factors[SATURDAY + 1] =
                parameter(parameters, VR_WEEK_WEEKEND_RATIO_PERCENT) / 100;
    }
    plan->seed = (int64_t)value_or(asked, VR_SEED, 0);
    plan->daylight_saving = value_or(asked, VR_DAYLIGHT_SAVING, 0) != 0;
    plan->amplitude_percent = value_or(asked, VR_SEASON_AMPLITUDE_PERCENT, plan->amplitude_percent);
    plan->peak_day = value_or(asked, VR_SEASON_PEAK_DAY, plan->peak_day);
    apply_volume(setting, asked);
    apply_limit(plan, asked);
    return apply_holidays(plan, rules, message) && apply_step(setting, asked, message) &&
           apply_temperatures(setting, asked, message);
}
