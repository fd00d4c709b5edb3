/* Model Exchange: the flows change at events only.
 *
 * Each change is a time event and also the zero of one event indicator. OpenModelica and FMI Kit
 * find time events as they find state events: the solver steps past one and searches back. So the
 * flows must hold until the event is taken, or the solver integrates the next ones too early.
 *
 * OpenModelica asks for the first time event only if it starts at 0 or before, and CasADi takes no
 * events at all. So at first the indicator crosses zero just after the start, and the flows are
 * those of the moment until the host has shown that it takes events.
 */
#include "instance.h"

#define FIRST_EVENT_S 1e-3     /* after the start */
#define EVENT_TOLERANCE_S 1e-6 /* a solver may stop a hair before an event that it aimed at */
#define LATE_SHARE 0.01        /* of the profile's step, by which an event may be missed */

static bool knows_next_event(const State *state) { return state->event_s < state->next_event_s; }

double exchange_indicator(const State *state) {
    if (state->takes_events && knows_next_event(state)) return state->time_s - state->next_event_s;
    return state->time_s - state->start_s - FIRST_EVENT_S;
}

double exchange_flow_time(const State *state) {
    double until_s = state->takes_events ? MAX_TIME_S : state->next_event_s;
    bool holds = knows_next_event(state) &&
                 within(state->time_s, state->event_s - EVENT_TOLERANCE_S, until_s);
    return holds ? state->event_s : state->time_s;
}

bool exchange_get_indicators(Instance *instance, const char *call, double *values, size_t count) {
    if (!count) return instance;
    if (!instance_given(instance, call, values)) return false;
    if (count > 1) return log_error(&instance->logger, call, "there is one event indicator.", NULL);
    *values = exchange_indicator(&instance->state);
    return true;
}

bool exchange_set_time(Instance *instance, const char *call, double time_s) {
    if (!instance) return false;
    /* Some importers set the time during initialisation, though the standard does not. */
    int modes =
        AT_EVENT | CONTINUOUS | (instance->model_exchange ? INSTANTIATED | INITIALISING : 0);
    if (!instance_in(instance, call, modes) || !check_time(instance, call, time_s)) return false;
    instance->state.time_s = time_s;
    return true;
}

/* The last mark that time has not gone back behind, or else the first. */
static size_t last_mark(const State *state) {
    size_t last = state->mark_count - 1;
    while (last && state->marks[last].time_s > state->time_s) last--;
    return last;
}

double exchange_rise_sum(const Instance *instance) {
    const State *state = &instance->state;
    const Mark *mark = state->marks + last_mark(state);
    if (mark->time_s == state->time_s) return mark->rise_sum;
    return mark->rise_sum + rise_between(instance, mark->time_s, state->time_s);
}

static void add_mark(Instance *instance) {
    if (!instance->resource.has_inputs) return;
    State *state = &instance->state;
    Mark now = {state->time_s, exchange_rise_sum(instance)};
    size_t place = last_mark(state);
    place += state->marks[place].time_s < now.time_s;
    if (place == MARKS)
        for (place = 0; place + 1 < MARKS; place++) state->marks[place] = state->marks[place + 1];
    state->marks[place] = now;
    state->mark_count = (uint32_t)place + 1;
}

bool exchange_complete_step(Instance *instance, const char *call) {
    if (!instance_in(instance, call, CONTINUOUS) || !instance_load(instance, call)) return false;
    add_mark(instance);
    return true;
}

static void warn_if_late(Instance *instance) {
    const State *state = &instance->state;
    double late_s = state->time_s - state->next_event_s;
    if (!knows_next_event(state) || late_s <= LATE_SHARE * (double)instance->player.track.step_s)
        return;
    Message message;
    say(&message,
        "The solver has missed a change of the flow by %g s, so it gains or loses litres. Take "
        "co-simulation, a solver that stops at events, or a fixed step that equals step_s. In a "
        "Modelica model that you export as an FMU, take our library with sampled = true.",
        late_s);
    warn_once(instance, LATE_EVENT, message.text);
}

bool exchange_enter_event(Instance *instance, const char *call) {
    if (!instance_in(instance, call, AT_EVENT | CONTINUOUS) || !instance_load(instance, call))
        return false;
    State *state = &instance->state;
    warn_if_late(instance);
    add_mark(instance);
    state->mode = AT_EVENT;
    state->takes_events |= state->time_s > state->start_s;
    return true;
}

bool exchange_take_event(Instance *instance, const char *call) {
    if (!instance_in(instance, call, AT_EVENT) || !instance_load(instance, call)) return false;
    State *state = &instance->state;
    Span segment = player_segment(&instance->player, state->time_s + EVENT_TOLERANCE_S);
    state->event_s = segment.from_s;
    state->next_event_s = segment.to_s;
    state->has_begun = true;
    return true;
}

bool exchange_leave_event(Instance *instance, const char *call) {
    if (!instance_in(instance, call, AT_EVENT) || !instance_load(instance, call)) return false;
    instance->state.mode = CONTINUOUS;
    instance->state.has_begun = true;
    return true;
}
