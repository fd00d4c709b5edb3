/* Reads and sets variables by their value references. */
#include <float.h>

#include "instance.h"
#include "variables.h"

#define WH_PER_L_K 1.163 /* as in core/units.py */

static bool complain(Instance *instance, const char *call, uint32_t reference,
                     const char *problem) {
    static const char *const names[VR_END] = VARIABLE_NAMES;
    if (reference && reference < VR_END)
        return log_error(&instance->logger, call, names[reference], problem);
    char text[] = "0123456789.", *digits = text + 10;
    do *--digits = (char)('0' + reference % 10);
    while (reference /= 10);
    return log_error(&instance->logger, call, "no variable has the value reference", digits);
}

static double tap_temp_c(const Instance *instance, double time_s, double span_s) {
    const Resource *resource = &instance->resource;
    double highest = f64_at(resource->tap_temps_c, resource->tap_flows - 1), below = 0;
    for (size_t tap = 0; tap + 1 < resource->tap_flows; tap++)
        below += player_mean(&instance->player, FIRST_TAP + tap, time_s, span_s) *
                 (highest - f64_at(resource->tap_temps_c, tap));
    double flow = player_mean(&instance->player, FLOW, time_s, span_s);
    return flow > 0 ? highest - below / flow : highest;
}

/* Model Exchange has no steps, so there the step just done is communication_step_s. */
static double past_flow(const Instance *instance) {
    const State *state = &instance->state;
    double from_s = state->previous_s, span_s = state->step_s;
    if (instance->model_exchange) {
        double elapsed_s = state->time_s - state->start_s;
        span_s = elapsed_s < span_s ? elapsed_s : span_s;
        from_s = state->time_s - span_s;
    }
    return state->time_s > from_s ? player_mean(&instance->player, FLOW, from_s, span_s) : 0;
}

static double since_start(const Instance *instance, size_t channel) {
    const Player *player = &instance->player;
    return player_integral(player, channel, player_locate(player, instance->state.start_s),
                           player_locate(player, instance->state.time_s));
}

static double rise_sum(const Instance *instance) {
    const State *state = &instance->state;
    if (!instance->resource.has_inputs) return since_start(instance, RISE);
    if (!instance->model_exchange) return state->rise_sum;
    double span_s = state->time_s - state->previous_s;
    return state->rise_sum + through_valve(instance, RISE, state->previous_s, span_s) * span_s;
}

static double output(const Instance *instance, uint32_t reference) {
    const State *state = &instance->state;
    const Player *player = &instance->player;
    double time_s = state->time_s, span_s = state->step_s, scale = state->scale;
    if (instance->model_exchange) { /* flows change only when the event is taken */
        span_s = 0;
        if (state->event_s < state->next_event_s &&
            within(time_s, state->event_s - EVENT_TOLERANCE_S, state->next_event_s))
            time_s = state->event_s;
    }
    switch (reference) {
    case VR_FLOW_L_PER_H: return scale * player_mean(player, FLOW, time_s, span_s);
    case VR_FLOW_M3_PER_S: return scale * player_mean(player, FLOW, time_s, span_s) / 3.6e6;
    case VR_MASS_FLOW_KG_PER_S: return scale * player_mean(player, FLOW, time_s, span_s) / 3600;
    case VR_HEAT_FLOW_W: return scale * through_valve(instance, RISE, time_s, span_s) * WH_PER_L_K;
    case VR_PAST_FLOW_L_PER_H: return scale * past_flow(instance);
    case VR_VOLUME_L: return scale * since_start(instance, FLOW) / 3600;
    case VR_ENERGY_KWH: return scale * rise_sum(instance) * WH_PER_L_K / 3.6e6;
    case VR_TAP_TEMP_C: return tap_temp_c(instance, time_s, span_s);
    case VR_SUPPLY_FLOW_L_PER_H: return scale * through_valve(instance, SUPPLY, time_s, span_s);
    case VR_UNMET_HEAT_FLOW_W:
        return scale * through_valve(instance, LACK, time_s, span_s) * WH_PER_L_K;
    default: /* mains_temp_c, and cold_temp_c where that is no input */
        return f64_at(player->track.cold_temps_c, player_locate(player, time_s).segment);
    }
}

/* Where a parameter or an input is kept; NULL for anything else. */
static double *setting(Instance *instance, uint32_t reference) {
    State *state = &instance->state;
    switch (reference) {
    case VR_COLD_TEMP_C: return instance->resource.has_inputs ? &state->cold_temp_c : NULL;
    case VR_SUPPLY_TEMP_C: return &state->supply_temp_c;
    case VR_COMMUNICATION_STEP_S: return &state->communication_step_s;
    case VR_SCALE: return &state->scale;
    default: return NULL;
    }
}

static bool has_arrays(Instance *instance, const char *call, size_t count, const void *references,
                       const void *values) {
    return instance && (!count || (references && values) || instance_given(instance, call, NULL));
}

bool get_reals(Instance *instance, const char *call, const uint32_t *references, size_t count,
               double *values) {
    if (!has_arrays(instance, call, count, references, values)) return false;
    for (size_t i = 0; i < count; i++) {
        uint32_t reference = references[i];
        const double *kept =
            reference == VR_TIME ? &instance->state.time_s : setting(instance, reference);
        if (!kept && (!reference || reference > VR_COLD_TEMP_C))
            return complain(instance, call, reference, "is an integer.");
        if (!kept && instance->state.mode == INSTANTIATED && !instance->early_outputs)
            return complain(instance, call, reference, "has no value before initialisation.");
        if (!kept && !instance->loaded && !instance_load(instance, call)) return false;
        values[i] = kept ? *kept : output(instance, reference);
    }
    return true;
}

static const char *why_not_set(Instance *instance, uint32_t reference, double value) {
    bool is_temperature = reference == VR_COLD_TEMP_C || reference == VR_SUPPLY_TEMP_C;
    bool is_input = is_temperature && instance->resource.has_inputs;
    if (!setting(instance, reference)) return "is not a real parameter or input.";
    if (instance->state.mode == TERMINATED) return "cannot be set after termination.";
    if (!is_input && instance->state.mode > INITIALISING)
        return "cannot be set after initialisation.";
    if (is_temperature) return within(value, -DBL_MAX, DBL_MAX) ? NULL : "must be a finite number.";
    if (reference == VR_SCALE) return within(value, 0, 1e9) ? NULL : "must be from 0 to 1e9.";
    return value > 0 && value <= MAX_TIME_S ? NULL : "must be above 0 and at most 1e12.";
}

bool set_reals(Instance *instance, const char *call, const uint32_t *references, size_t count,
               const double *values) {
    if (!has_arrays(instance, call, count, references, values)) return false;
    for (size_t i = 0; i < count; i++) {
        const char *problem = why_not_set(instance, references[i], values[i]);
        if (problem) return complain(instance, call, references[i], problem);
    }
    for (size_t i = 0; i < count; i++) {
        double value = values[i];
        if (references[i] == VR_COLD_TEMP_C || references[i] == VR_SUPPLY_TEMP_C) {
            value = value > MAX_TEMP_C ? MAX_TEMP_C : value < -MAX_TEMP_C ? -MAX_TEMP_C : value;
            if (!instance->resource.has_inputs) instance->loaded = false;
        }
        if (references[i] == VR_COMMUNICATION_STEP_S) instance->state.step_s = value;
        *setting(instance, references[i]) = value;
    }
    return true;
}

bool get_integers(Instance *instance, const char *call, const uint32_t *references, size_t count,
                  int *values) {
    if (!has_arrays(instance, call, count, references, values)) return false;
    for (size_t i = 0; i < count; i++) {
        if (references[i] != VR_VARIANT)
            return complain(instance, call, references[i], "is no integer.");
        values[i] = instance->state.variant;
    }
    return true;
}

bool set_integers(Instance *instance, const char *call, const uint32_t *references, size_t count,
                  const int *values) {
    if (!has_arrays(instance, call, count, references, values)) return false;
    for (size_t i = 0; i < count; i++) {
        if (references[i] != VR_VARIANT)
            return complain(instance, call, references[i], "is no integer.");
        if (instance->state.mode > INITIALISING)
            return complain(instance, call, VR_VARIANT, "cannot be set after initialisation.");
        if (!within(values[i], 1, instance->resource.variants))
            return complain(instance, call, VR_VARIANT,
                            "must be from 1 to the --variants of the build.");
    }
    if (count) {
        instance->state.variant = values[count - 1];
        instance->loaded = false;
    }
    return true;
}
