#include "instance.h"

#include "../method/portable.h"
#include "../platform/location.h"

#define SAME_STEP 1e-6 /* steps that differ by less are equal but for rounding */

static void log_message(const Logger *logger, bool is_error, const char *call, const char *first,
                        const char *second) {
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
    if (logger->callback) logger->send(logger, is_error, message);
}

bool log_error(const Logger *logger, const char *call, const char *first, const char *second) {
    log_message(logger, true, call, first, second);
    return false;
}

/* The call still returns OK, as EnergyPlus stops at any other status. */
static void log_warning(const void *logger, const char *text) {
    log_message(logger, false, "Note", text, NULL);
}

void warn_once(Instance *instance, Warning kind, const char *text) {
    if (!(instance->warned & (int)kind)) log_warning(&instance->logger, text);
    instance->warned |= (int)kind;
}

static bool is_path(const char *name) {
    for (; *name; name++)
        if (*name == '/' || *name == '\\') return true;
    return false;
}

/* OpenModelica reads the GUID from the folder, where a second FMU may have replaced it, but names
 * the instance by the model identifier that it imported. Each FMU leaves a file of that name. */
static bool check_name(Instance *instance, const char *call, const char *location) {
    const char *name = instance->logger.name;
    bool may_be_identifier = starts_with(name, "dhw") && !is_path(name);
    Stamp stamp =
        may_be_identifier ? location_stamp(location, name, instance->resource.guid) : NO_STAMP;
    instance->has_own_name = stamp == NO_STAMP && !is_path(name);
    return stamp != OTHER_STAMP ||
           log_error(&instance->logger, call, "the folder holds another FMU.", SHARED_FOLDER);
}

static bool open_resource(Instance *instance, const char *call, const char *guid,
                          const char *location) {
    const Logger *logger = &instance->logger;
    size_t size = 0;
    instance->file = location_read(location, &size);
    if (!instance->file)
        return log_error(logger, call, "cannot read resources/profile.bin at the location",
                         location ? location : "NULL");
    const char *problem =
        resource_parse(&instance->resource, instance->file, size, &instance->memory);
    if (problem) return log_error(logger, call, problem, NULL);
    const char *own = instance->resource.guid;
    if (!guid || !same_bytes(guid, own, text_length(own) + 1))
        return log_error(logger, call,
                         "wrong GUID. Import the FMU again, into a folder of its own. The GUID in "
                         "this folder is",
                         own);
    return check_name(instance, call, location);
}

Instance *instance_new(const char *call, Logger logger, const char *guid, const char *location) {
    if (!logger.name) logger.name = "";
    size_t name_bytes = text_length(logger.name) + 1;
    Instance *instance = platform_allocate(sizeof(Instance) + name_bytes);
    if (!instance) {
        log_error(&logger, call, OUT_OF_MEMORY, NULL);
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
    year_free(&instance->year);
    memory_free(&instance->memory);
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
                       : mode == TERMINATED   ? "after termination."
                                              : "in configuration mode.";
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
    instance->generated = instance->loaded = false;
    instance->warned = 0;
    instance->had_likely_input[0] = instance->had_likely_input[1] = false;
    instance->state = (State){
        .mode = INSTANTIATED,
        .variant = 1,
        .mark_count = 1,
        .name_checksum = checksum(instance->logger.name, text_length(instance->logger.name)),
        .parameters = resource->rules.starts,
        .scale = 1,
        .communication_step_s = resource->step_s,
        .step_s = resource->step_s,
        .cold_temp_c = resource->cold_temp_c,
        .supply_temp_c = resource->supply_temp_c,
    };
    return true;
}

bool check_time(Instance *instance, const char *call, double time_s) {
    return within(time_s, -MAX_TIME_S, MAX_TIME_S) ||
           log_error(&instance->logger, call, "the time must be finite and within 1e12 s.", NULL);
}

bool instance_set_start(Instance *instance, const char *call, double start_s) {
    if (!instance_in(instance, call, INSTANTIATED) || !check_time(instance, call, start_s))
        return false;
    State *state = &instance->state;
    state->start_s = state->time_s = state->previous_s = state->marks[0].time_s = start_s;
    return true;
}

static bool generate(Instance *instance, const char *call) {
    const State *state = &instance->state;
    int64_t seed_offset = state->variant - 1;
    if (parameter(&state->parameters, VR_SEED_FROM_INSTANCE_NAME) != 0) {
        seed_offset += state->name_checksum;
        if (!instance->has_own_name)
            warn_once(instance, SHARED_NAME,
                      "seed_from_instance_name does not work here, as the instance's name is the "
                      "model identifier or a path. Turn it off, and give each copy another seed.");
    }
    Message message;
    Listener listener = {log_warning, &instance->logger};
    return year_generate(&instance->year, &instance->resource, &state->parameters, seed_offset,
                         listener, &message) ||
           log_error(&instance->logger, call, message.text, NULL);
}

bool instance_load(Instance *instance, const char *call) {
    if (instance->loaded) return true;
    const Resource *resource = &instance->resource;
    double supply_c = instance->state.supply_temp_c;
    Message message;
    if (!resource->has_inputs && supply_c != resource->supply_temp_c &&
        !check_supply(supply_c, &message))
        return log_error(&instance->logger, call, message.text, NULL);
    if (!instance->generated && !generate(instance, call)) return false;
    instance->generated = true;
    instance->loaded = player_load(&instance->player, resource, instance->year.track, supply_c);
    return instance->loaded || log_error(&instance->logger, call, OUT_OF_MEMORY, NULL);
}

bool instance_finish_initialising(Instance *instance, const char *call) {
    if (!instance_in(instance, call, INITIALISING) || !instance_load(instance, call)) return false;
    instance->state.mode = instance->model_exchange ? AT_EVENT : STEPPING;
    return true;
}

bool instance_configure(Instance *instance, const char *call, bool entering) {
    bool early = instance && instance->state.mode & (INSTANTIATED | CONFIGURING);
    Mode running = instance && instance->model_exchange ? AT_EVENT : STEPPING;
    return entering ? instance_move(instance, call, (int)(INSTANTIATED | running),
                                    early ? CONFIGURING : RECONFIGURING)
                    : instance_move(instance, call, CONFIGURING | RECONFIGURING,
                                    early ? INSTANTIATED : running);
}

double through_valve(const Instance *instance, size_t channel, double time_s, double span_s) {
    const Player *player = &instance->player;
    if (!instance->resource.has_inputs) return player_mean(player, channel, time_s, span_s);
    double total = 0;
    for (size_t tap = 0; tap < player->track.tap_flows; tap++)
        total += player_mean(player, FIRST_TAP + tap, time_s, span_s) *
                 mixing_valve(channel, player->track.tap_temps_c[tap], instance->state.cold_temp_c,
                              instance->state.supply_temp_c);
    return total;
}

double rise_between(const Instance *instance, double from_s, double to_s) {
    double span_s = to_s - from_s;
    if (span_s < 0) return through_valve(instance, RISE, to_s, -span_s) * span_s;
    return through_valve(instance, RISE, from_s, span_s) * span_s;
}

/* Whether the first flows are the same for the step that they were made for and the true one. */
static bool first_flows_hold(const Instance *instance, double time_s, double step_s) {
    double profile_step_s = (double)instance->player.track.step_s;
    double end_s = (double)(floored(time_s / profile_step_s) + 1) * profile_step_s;
    return time_s + greater(step_s, instance->state.step_s) <= end_s;
}

static void warn_of_step(Instance *instance, double time_s, double step_s) {
    const State *state = &instance->state;
    if (!state->has_begun && first_flows_hold(instance, time_s, step_s)) return;
    Warning kind = state->has_begun ? VARYING_STEPS : FIRST_STEP;
    if (instance->warned & (int)kind) return; /* before the cost of a message */
    Message message;
    say(&message,
        state->has_begun
            ? "The step changes from %g s to %g s, so holding the flows over each step gains or "
              "loses litres. Use past_flow_l_per_h or volume_l, which are exact for any steps."
            : "The first flows are means over %g s, but the first step is %g s long, so it gains "
              "or loses litres. Set communication_step_s to your step.",
        state->step_s, step_s);
    warn_once(instance, kind, message.text);
}

bool instance_step(Instance *instance, const char *call, double time_s, double step_s) {
    if (!instance_in(instance, call, STEPPING) || !check_time(instance, call, time_s)) return false;
    if (!within(step_s, 0, MAX_TIME_S))
        return log_error(&instance->logger, call, "the step size must be from 0 to 1e12 s.", NULL);
    if (step_s == 0) return true; /* FMI 1 uses such steps to iterate at events */
    State *state = &instance->state;
    if (!within(step_s, state->step_s * (1 - SAME_STEP), state->step_s * (1 + SAME_STEP)))
        warn_of_step(instance, time_s, step_s);
    if (instance->resource.has_inputs) {
        Mark *mark = state->marks;
        if (time_s != mark->time_s) mark->rise_sum += rise_between(instance, mark->time_s, time_s);
        mark->rise_sum += through_valve(instance, RISE, time_s, step_s) * step_s;
        mark->time_s = time_s + step_s;
    }
    state->has_begun = true;
    state->previous_s = time_s;
    state->time_s = time_s + step_s;
    state->step_s = step_s;
    return true;
}

bool instance_refuse(Instance *instance, const char *call) {
    return instance && log_error(&instance->logger, call, "this FMU does not support it.", NULL);
}

bool instance_none(Instance *instance, const char *call, size_t count) {
    return instance &&
           (!count || log_error(&instance->logger, call, "this FMU has none of these.", NULL));
}
