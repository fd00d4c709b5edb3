/* Reads and sets variables by their value references. */
#include "instance.h"

static bool complain(Instance *instance, const char *call, uint32_t reference,
                     const char *problem) {
    return log_error(&instance->logger, call, variable_name(reference), problem);
}

/* A host that imported another FMU into this folder asks for that FMU's variables. */
static bool refuse_reference(Instance *instance, const char *call, uint32_t reference) {
    Message message;
    say(&message, "no variable has the value reference %10g.", (double)reference);
    return log_error(&instance->logger, call, message.text, SHARED_FOLDER);
}

static bool check_type(Instance *instance, const char *call, uint32_t reference, Array kind) {
    static const char types[VR_END] = VARIABLE_TYPES;
    bool exists = reference < FIRST_PARAMETER
                      ? types[reference]
                      : parameter_is_offered(&instance->resource.rules, reference);
    if (!exists) return refuse_reference(instance, call, reference);
    char type = types[reference];
    return type == "RIBB"[kind] || complain(instance, call, reference,
                                            type == 'R'   ? "is a real."
                                            : type == 'I' ? "is an integer."
                                                          : "is a Boolean.");
}

static double value_at(const void *values, Array kind, size_t i) {
    if (kind == REALS) return ((const double *)values)[i];
    if (kind == INTEGERS) return ((const int *)values)[i];
    return kind == INT_BOOLEANS ? ((const int *)values)[i] != 0 : ((const char *)values)[i] != 0;
}

static void put_value(void *values, Array kind, size_t i, double value) {
    if (kind == REALS)
        ((double *)values)[i] = value;
    else if (kind == BYTE_BOOLEANS)
        ((char *)values)[i] = (char)value;
    else
        ((int *)values)[i] = (int)value;
}

static bool is_input(const Instance *instance, uint32_t reference) {
    return instance->resource.has_inputs &&
           (reference == VR_COLD_TEMP_C || reference == VR_SUPPLY_TEMP_C);
}

static bool is_output(const Instance *instance, uint32_t reference) {
    return reference == VR_CIRCULATION_HEAT_FLOW_W ||
           (reference <= VR_COLD_TEMP_C && !is_input(instance, reference));
}

static double kept(const Instance *instance, uint32_t reference) {
    const State *state = &instance->state;
    switch (reference) {
    case VR_COLD_TEMP_C: return state->cold_temp_c;
    case VR_SUPPLY_TEMP_C: return state->supply_temp_c;
    case VR_COMMUNICATION_STEP_S: return state->communication_step_s;
    case VR_SCALE: return state->scale;
    case VR_VARIANT: return state->variant;
    case VR_TIME: return state->time_s;
    case VR_EVENT_INDICATOR: return exchange_indicator(state);
    default: break;
    }
    if (reference == VR_DAILY_VOLUME_L && instance->generated) return instance->year.daily_volume_l;
    return parameter(&state->parameters, reference);
}

static bool has_arrays(Instance *instance, const char *call, size_t count, const void *references,
                       const void *values) {
    return instance && (!count || (references && values) || instance_given(instance, call, NULL));
}

bool get_values(Instance *instance, const char *call, const uint32_t *references, size_t count,
                Array kind, void *values) {
    if (!has_arrays(instance, call, count, references, values)) return false;
    for (size_t i = 0; i < count; i++) {
        uint32_t reference = references[i];
        if (reference == instance->resource.check_reference && kind == REALS) {
            put_value(values, kind, i, 0);
            continue;
        }
        if (!check_type(instance, call, reference, kind)) return false;
        if (!is_output(instance, reference)) {
            put_value(values, kind, i, kept(instance, reference));
            continue;
        }
        if (instance->state.mode & (INSTANTIATED | CONFIGURING) && !instance->early_outputs)
            return complain(instance, call, reference, "has no value before initialisation.");
        if (!instance->loaded && !instance_load(instance, call)) return false;
        put_value(values, kind, i, output_of(instance, reference));
    }
    return true;
}

/* The model's own parameters are checked together, when the year is made. */
static const char *why_not_set(const Instance *instance, uint32_t reference, double value) {
    const State *state = &instance->state;
    /* OpenModelica sets parameters after initialisation has ended, before the first event. */
    bool is_early = state->mode & (INSTANTIATED | CONFIGURING | INITIALISING) ||
                    (state->mode == AT_EVENT && !state->has_begun);
    if (is_output(instance, reference) || reference == VR_TIME || reference == VR_EVENT_INDICATOR)
        return "is not a parameter or an input.";
    if (state->mode == TERMINATED) return "cannot be set after termination.";
    if (!is_early && !is_input(instance, reference)) return "cannot be set after initialisation.";
    switch (reference) {
    case VR_COLD_TEMP_C:
    case VR_SUPPLY_TEMP_C:
        return within(value, -DBL_MAX, DBL_MAX) ? NULL : "must be a finite number.";
    case VR_COMMUNICATION_STEP_S:
        return value > 0 && value <= MAX_TIME_S ? NULL : "must be above 0 and at most 1e12.";
    case VR_SCALE: return within(value, 0, 1e9) ? NULL : "must be from 0 to 1e9.";
    case VR_VARIANT:
        return within(value, 1, instance->resource.variants)
                   ? NULL
                   : "must be from 1 to the --variants of the build.";
    default: return NULL;
    }
}

/* Between events a solver tries values that its model never has, such as 430 for a store. So once
 * an input has had a likely value, only those at events count. */
static void warn_of_kelvin(Instance *instance, uint32_t reference, double temp_c) {
    bool is_cold = reference == VR_COLD_TEMP_C;
    double highest_c = is_cold ? MAX_COLD_C : MAX_SUPPLY_C;
    bool *was_likely = instance->had_likely_input + is_cold;
    bool is_likely = within(temp_c, 0, highest_c);
    bool may_be_trial = instance->state.mode == CONTINUOUS && *was_likely;
    *was_likely |= is_likely;
    if (is_likely || may_be_trial || instance->warned & ODD_TEMPERATURE) return;
    Message message;
    say(&message,
        "The input %s is %g, which is outside 0 to %g degC. Give it in degC, not in kelvin.",
        variable_name(reference), temp_c, highest_c);
    warn_once(instance, ODD_TEMPERATURE, message.text);
}

static void keep(Instance *instance, uint32_t reference, double value) {
    State *state = &instance->state;
    if (is_input(instance, reference)) warn_of_kelvin(instance, reference, value);
    double temp_c = value > MAX_TEMP_C ? MAX_TEMP_C : value < -MAX_TEMP_C ? -MAX_TEMP_C : value;
    switch (reference) {
    case VR_COLD_TEMP_C: state->cold_temp_c = temp_c; return;
    case VR_SUPPLY_TEMP_C:
        state->supply_temp_c = temp_c;
        instance->loaded = instance->loaded && instance->resource.has_inputs;
        return;
    case VR_COMMUNICATION_STEP_S: state->step_s = state->communication_step_s = value; return;
    case VR_SCALE: state->scale = value; return;
    case VR_VARIANT:
        if (value == state->variant) return;
        state->variant = (int32_t)value;
        break;
    default:
        if (value == parameter(&state->parameters, reference)) return;
        parameter_set(&state->parameters, reference, value);
    }
    instance->generated = instance->loaded = false;
}

bool set_values(Instance *instance, const char *call, const uint32_t *references, size_t count,
                Array kind, const void *values) {
    if (!has_arrays(instance, call, count, references, values)) return false;
    for (size_t i = 0; i < count; i++) {
        if (!check_type(instance, call, references[i], kind)) return false;
        const char *problem = why_not_set(instance, references[i], value_at(values, kind, i));
        if (problem) return complain(instance, call, references[i], problem);
    }
    for (size_t i = 0; i < count; i++) keep(instance, references[i], value_at(values, kind, i));
    return true;
}
