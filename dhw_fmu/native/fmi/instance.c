#include "instance.h"

#include "../platform/location.h"

bool log_error(const Logger *logger, const char *call, const char *first, const char *second) {
    const char *parts[] = {call, ": ", first, second ? " " : "", second ? second : ""};
    char message[1024]; /* a host reads #1# as a variable, so # is doubled */
    size_t length = 0;
    for (size_t part = 0; part < sizeof parts / sizeof *parts; part++) {
        for (const char *c = parts[part]; *c && length + 3 < sizeof message; c++) {
            if (*c == '#' || (*c == '%' && logger->takes_format)) message[length++] = *c;
            message[length++] = *c;
        }
    }
    message[length] = 0;
    if (logger->callback) logger->send(logger, message);
    return false;
}

static bool open_resource(Instance *instance, const char *call, const char *guid,
                          const char *location) {
    const Logger *logger = &instance->logger;
    size_t size = 0;
    instance->file = location_read(location, &size);
    if (!instance->file)
        return log_error(logger, call, "cannot read resources/profile.bin at the location",
                         location ? location : "NULL");
    const char *problem = resource_parse(&instance->resource, instance->file, size);
    if (problem) return log_error(logger, call, problem, NULL);
    const char *own = instance->resource.guid;
    if (!guid || !same_bytes(guid, own, text_length(own) + 1))
        return log_error(logger, call, "wrong GUID. Import the FMU again; its GUID is", own);
    return true;
}

Instance *instance_new(const char *call, Logger logger, const char *guid, const char *location) {
    if (!logger.name) logger.name = "";
    size_t name_bytes = text_length(logger.name) + 1;
    Instance *instance = platform_allocate(sizeof(Instance) + name_bytes);
    if (!instance) {
        log_error(&logger, call, "out of memory.", NULL);
        return NULL;
    }
    copy_bytes(instance + 1, logger.name, name_bytes); /* the host's copy may not last */
    instance->logger = logger;
    instance->logger.name = (const char *)(instance + 1);
    if (!open_resource(instance, call, guid, location)) {
        instance_free(instance);
        return NULL;
    }
    instance_reset(instance);
    return instance;
}

void instance_free(Instance *instance) {
    if (!instance) return;
    player_free(&instance->player);
    platform_free(instance->file);
    platform_free(instance);
}

bool instance_in(Instance *instance, const char *call, int modes) {
    if (!instance) return false;
    if (instance->state.mode & modes) return true;
    Mode mode = (Mode)instance->state.mode;
    const char *when = mode == INSTANTIATED   ? "before initialisation."
                       : mode == INITIALISING ? "in initialisation mode."
                       : mode == STEPPING     ? "in an initialised co-simulation."
                       : mode == AT_EVENT     ? "in event mode."
                       : mode == CONTINUOUS   ? "in continuous-time mode."
                                              : "after termination.";
    return log_error(&instance->logger, call, "not allowed", when);
}

bool instance_given(Instance *instance, const char *call, const void *pointer) {
    return instance && (pointer || log_error(&instance->logger, call, "a pointer is NULL.", NULL));
}

bool instance_move(Instance *instance, const char *call, int modes, Mode next) {
    if (!instance_in(instance, call, modes)) return false;
    instance->state.mode = (int32_t)next;
    return true;
}

bool instance_reset(Instance *instance) {
    if (!instance) return false;
    const Resource *resource = &instance->resource;
    instance->loaded = false;
    instance->state = (State){
        .mode = INSTANTIATED,
        .variant = 1,
        .scale = 1,
        .communication_step_s = resource->step_s,
        .step_s = resource->step_s,
        .cold_temp_c = resource->cold_temp_c,
        .supply_temp_c = resource->supply_temp_c,
    };
    return true;
}

static bool check_time(Instance *instance, const char *call, double time_s) {
    return within(time_s, -MAX_TIME_S, MAX_TIME_S) ||
           log_error(&instance->logger, call, "the time must be finite and within 1e12 s.", NULL);
}

bool instance_set_start(Instance *instance, const char *call, double start_s) {
    if (!instance_in(instance, call, INSTANTIATED) || !check_time(instance, call, start_s))
        return false;
    State *state = &instance->state;
    state->start_s = state->time_s = state->previous_s = start_s;
    return true;
}

bool instance_load(Instance *instance, const char *call) {
    if (!instance->loaded)
        instance->loaded =
            player_load(&instance->player, &instance->resource, (uint32_t)instance->state.variant,
                        instance->state.supply_temp_c);
    return instance->loaded || log_error(&instance->logger, call, "out of memory.", NULL);
}

bool instance_finish_initialising(Instance *instance, const char *call) {
    if (!instance_in(instance, call, INITIALISING) || !instance_load(instance, call)) return false;
    instance->state.mode = instance->model_exchange ? AT_EVENT : STEPPING;
    return true;
}

double through_valve(const Instance *instance, size_t channel, double time_s, double span_s) {
    const Resource *resource = &instance->resource;
    if (!resource->has_inputs) return player_mean(&instance->player, channel, time_s, span_s);
    double total = 0;
    for (size_t tap = 0; tap < resource->tap_flows; tap++)
        total += player_mean(&instance->player, FIRST_TAP + tap, time_s, span_s) *
                 mixing_valve(channel, f64_at(resource->tap_temps_c, tap),
                              instance->state.cold_temp_c, instance->state.supply_temp_c);
    return total;
}

bool instance_step(Instance *instance, const char *call, double time_s, double step_s) {
    if (!instance_in(instance, call, STEPPING) || !check_time(instance, call, time_s)) return false;
    if (!within(step_s, 0, MAX_TIME_S))
        return log_error(&instance->logger, call, "the step size must be from 0 to 1e12 s.", NULL);
    if (step_s == 0) return true; /* FMI 1 uses such steps to iterate at events */
    State *state = &instance->state;
    if (instance->resource.has_inputs)
        state->rise_sum += through_valve(instance, RISE, time_s, step_s) * step_s;
    state->previous_s = time_s;
    state->time_s = time_s + step_s;
    state->step_s = step_s;
    return true;
}

bool instance_set_time(Instance *instance, const char *call, double time_s) {
    /* Some importers set the time during initialisation, though the standard does not. */
    int modes = AT_EVENT | CONTINUOUS |
                (instance && instance->model_exchange ? INSTANTIATED | INITIALISING : 0);
    if (!instance_in(instance, call, modes) || !check_time(instance, call, time_s)) return false;
    instance->state.time_s = time_s;
    return true;
}

void instance_accept_time(Instance *instance) {
    State *state = &instance->state;
    double span_s = state->time_s - state->previous_s;
    if (instance->resource.has_inputs)
        state->rise_sum += through_valve(instance, RISE, state->previous_s, span_s) * span_s;
    state->previous_s = state->time_s;
}

void instance_take_event(Instance *instance) {
    const Player *player = &instance->player;
    Place place = player_locate(player, instance->state.time_s + EVENT_TOLERANCE_S);
    double lap_s = player->offset_s + place.lap * player->period_s;
    instance->state.event_s = lap_s + player->edges_s[place.segment];
    instance->state.next_event_s = lap_s + player->edges_s[place.segment + 1];
}

bool instance_refuse(Instance *instance, const char *call) {
    return instance && log_error(&instance->logger, call, "this FMU does not support it.", NULL);
}

bool instance_none(Instance *instance, const char *call, size_t count) {
    return instance &&
           (!count || log_error(&instance->logger, call, "this FMU has none of these.", NULL));
}
