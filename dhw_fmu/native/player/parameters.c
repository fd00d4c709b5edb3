#include "parameters.h"

#include "../method/portable.h"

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
    rules->circulation_reference = (uint32_t)read_whole(reader, FIRST_PARAMETER, VR_END - 1);
    rules->persons_exponent = read_number(reader, 0, 1);
    rules->household_limit_l_per_h = read_number(reader, 1, MAX_FLOW_L_PER_H);
    rules->limit_grows_above_l = read_number(reader, 0, 1e9);
    rules->holiday_per_l = read_number(reader, 0, 1e9);
    rules->cold_amplitude_k = read_number(reader, 0, 100);
    rules->has_default_shape = read_whole(reader, 0, 1) != 0;
    rules->cold_temps_c = read_counted(reader, (size_t)plan->days, -1000, 1000);
    rules->tap_temps_c = read_counted(reader, plan->category_count, 0, 100);
    rules->takes_tap_temp = read_counted(reader, plan->category_count, 0, 1);
    rules->takes_weekend_ratio = read_counted(reader, plan->category_count, 0, 1);
    rules->fixed_starts = read_numbers(reader, -1e6, 1e6);
    rules->pump_hours = read_numbers(reader, 0, DAY_S);
    rules->clock_ahead_s = read_counted(reader, (size_t)plan->days, -DAY_S, DAY_S);
    return reader->sound;
}
