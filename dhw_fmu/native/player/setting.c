#include "setting.h"

#include "../method/portable.h"
#include "../method/volume.h"

#define MAX_HOLIDAY_PERIODS 1e5
#define SMALLEST_FLAT_M2 13.9

/* As in core/volume.py. */
static double sap_persons(double floor_area_m2) {
    double above_m2 = greater(floor_area_m2 - SMALLEST_FLAT_M2, 0);
    double saturation = 1 - portable_exp(greater(-0.000349 * above_m2 * above_m2, -100));
    return 1 + 1.76 * saturation + 0.0013 * above_m2;
}

static double daily_volume_l(Asked asked, uint32_t reference, double households) {
    double value = value_or(asked, reference, 0), persons = value;
    if (reference == VR_DAILY_VOLUME_L) return value;
    if (reference == VR_DAILY_VOLUME_PER_HOUSEHOLD_L) return value * households;
    if (reference == VR_PERSONS_PER_HOUSEHOLD) persons = value * households;
    if (reference == VR_FLOOR_AREA_M2) persons = households * sap_persons(value / households);
    double person_l = value_or(asked, VR_DAILY_VOLUME_PER_PERSON_L, 0);
    return persons_volume_l(persons, households, person_l, asked.rules->persons_exponent);
}

static void apply_households(Setting *setting, Asked asked) {
    Plan *plan = &setting->plan;
    plan->households = (int64_t)value_or(asked, VR_HOUSEHOLDS, (double)plan->households);
    double households = (double)plan->households;
    uint32_t volume = volume_reference(asked), loss = circulation_reference(asked);
    double built_l = plan->daily_volume_l;
    plan->daily_volume_l = daily_volume_l(asked, volume, households);
    setting->shares_one_volume = changed(asked, VR_HOUSEHOLDS) && plan->daily_volume_l == built_l &&
                                 !is_per_household(volume);
    setting->overstates_peaks = plan->households > 1 && asked.rules->has_default_shape;
    setting->circulation_w = value_or(asked, loss, 0) * (is_per_household(loss) ? households : 1);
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
    apply_households(setting, asked);
    apply_limit(plan, asked);
    return apply_holidays(plan, rules, message) && apply_step(setting, asked, message) &&
           apply_temperatures(setting, asked, message);
}
