/* The outputs of a loaded instance. */
#include "instance.h"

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
    return player_between(&instance->player, channel, instance->state.start_s,
                          instance->state.time_s);
}

static double rise_sum(const Instance *instance) {
    return instance->resource.has_inputs ? exchange_rise_sum(instance)
                                         : since_start(instance, RISE);
}

double output_of(const Instance *instance, uint32_t reference) {
    const State *state = &instance->state;
    const Player *player = &instance->player;
    double time_s = state->time_s, span_s = state->step_s, scale = state->scale;
    if (instance->model_exchange) {
        time_s = exchange_flow_time(state);
        span_s = 0;
    }
    switch (reference) {
    case VR_FLOW_L_PER_H: return scale * player_mean(player, FLOW, time_s, span_s);
    case VR_FLOW_M3_PER_S: return scale * player_mean(player, FLOW, time_s, span_s) / 3.6e6;
    case VR_MASS_FLOW_KG_PER_S: return scale * player_mean(player, FLOW, time_s, span_s) / 3600;
    case VR_HEAT_FLOW_W: return scale * through_valve(instance, RISE, time_s, span_s) * WH_PER_L_K;
    case VR_CIRCULATION_HEAT_FLOW_W:
        return scale * player_mean(player, CIRCULATION, time_s, span_s);
    case VR_PAST_FLOW_L_PER_H: return scale * past_flow(instance);
    case VR_VOLUME_L: return scale * since_start(instance, FLOW) / 3600;
    case VR_ENERGY_KWH: return scale * rise_sum(instance) * WH_PER_L_K / 3.6e6;
    case VR_TAP_TEMP_C: return player_tap_temp_c(player, time_s, span_s);
    case VR_SUPPLY_FLOW_L_PER_H: return scale * through_valve(instance, SUPPLY, time_s, span_s);
    case VR_UNMET_HEAT_FLOW_W:
        return scale * through_valve(instance, LACK, time_s, span_s) * WH_PER_L_K;
    default: /* mains_temp_c, and cold_temp_c where that is no input */
        return player->track.cold_temps_c[player_locate(player, time_s).segment];
    }
}
