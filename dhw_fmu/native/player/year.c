#include "year.h"

#include "../method/generator.h"
#include "../method/portable.h"
#include "circulation.h"
#include "setting.h"

/* The draws at one tap temperature. */
typedef struct {
    double temp_c;
    Sum sum;
    double *steps; /* the flows of the day at hand, after the last one of the day before */
} Tap;

typedef struct {
    const Setting *setting;
    const Rules *rules;
    int64_t step_s;
    Memory *memory;
    Placement placement;
    Sum *sums; /* by category */
    Tap *taps;
    size_t tap_count;
    double *circulation_w; /* as a tap's steps */
} Work;

/* Fresh memory is most of the time of initialising, so a sum takes as little as will do. */
static bool give_sum(Work *work, Tap *tap, bool has_all_draws) {
    const Placement *placement = &work->placement;
    size_t slots = (size_t)placement->probabilities.slots;
    if (has_all_draws && placement->plan->limit_is_shared && !placement->probabilities.closed)
        tap->sum.pending = placement->limit.load.narrow;
    if (!tap->sum.pending) tap->sum.pending = TAKE(work->memory, uint16_t, slots);
    if (placement->plan->max_flow_l_per_h > UINT16_MAX)
        tap->sum.flows = TAKE(work->memory, double, slots);
    tap->steps = TAKE(work->memory, double, (size_t)(DAY_S / work->step_s + 1));
    return !work->memory->ran_out;
}

static bool group_by_temperature(Work *work) {
    size_t categories = work->setting->plan.category_count;
    const double *temps_c = work->setting->tap_temps_c;
    work->sums = TAKE(work->memory, Sum, categories);
    work->taps = TAKE(work->memory, Tap, categories);
    if (!work->sums || !work->taps) return false;
    for (size_t grouped = 0; grouped < categories; work->tap_count++) {
        Tap *tap = work->taps + work->tap_count;
        double above_c = work->tap_count ? tap[-1].temp_c : -MAX_TEMP_C;
        size_t members = 0;
        tap->temp_c = MAX_TEMP_C;
        for (size_t i = 0; i < categories; i++)
            if (temps_c[i] > above_c) tap->temp_c = lesser(tap->temp_c, temps_c[i]);
        for (size_t i = 0; i < categories; i++) members += temps_c[i] == tap->temp_c;
        if (!give_sum(work, tap, members == categories)) return false;
        bool limit_adds = tap->sum.pending == work->placement.limit.load.narrow;
        for (size_t i = 0; i < categories && !limit_adds; i++)
            if (temps_c[i] == tap->temp_c) work->sums[i] = tap->sum;
        grouped += members;
    }
    return true;
}

/* Gives the tap the day's steps, and marks those that differ from the one before. */
static void take_day(const Work *work, Tap *tap, size_t day, double *scratch, uint8_t *changes) {
    int64_t grid_s = work->setting->plan.draw_grid_s, step_s = work->step_s;
    size_t slots = (size_t)(DAY_S / grid_s), steps = (size_t)(DAY_S / step_s);
    double *means = tap->steps + 1, *by_slot = step_s == grid_s ? means : scratch;
    const uint16_t *pending = tap->sum.pending + day * slots;
    tap->steps[0] = tap->steps[steps];
    for (size_t slot = 0; slot < slots; slot++) by_slot[slot] = pending[slot];
    for (size_t slot = 0; tap->sum.flows && slot < slots; slot++)
        by_slot[slot] += tap->sum.flows[day * slots + slot];
    if (step_s != grid_s) {
        int64_t parts = step_s / common_divisor(step_s, grid_s);
        regrid(by_slot, grid_s, step_s, means, (int64_t)steps);
        for (size_t step = 0; step < steps; step++) means[step] /= (double)parts;
    }
    const double *before = tap->steps;
    for (size_t step = 0; step < steps; step++) changes[step] |= means[step] != before[step];
}

static int64_t clock_ahead_s(const Work *work, size_t day) {
    return work->setting->plan.daylight_saving ? (int64_t)work->rules->clock_ahead_s.at[day] : 0;
}

/* As take_day. */
static void take_circulation(const Work *work, size_t day, uint8_t *changes) {
    size_t steps = (size_t)(DAY_S / work->step_s);
    double *before = work->circulation_w, *heat_w = before + 1;
    before[0] = before[steps];
    if (!day || clock_ahead_s(work, day) != clock_ahead_s(work, day - 1))
        circulation_day(heat_w, work->setting->circulation_w, work->rules->pump_hours,
                        clock_ahead_s(work, day), work->step_s);
    for (size_t step = 0; step < steps; step++) changes[step] |= heat_w[step] != before[step];
}

/* Each end of a draw, or of the pump's hours, changes two steps at most. */
static size_t most_segments(const Work *work) {
    const Setting *setting = work->setting;
    int64_t ends = setting->circulation_w > 0 ? (int64_t)work->rules->pump_hours.count : 0;
    int64_t days = setting->plan.days;
    return (size_t)least(days * (DAY_S / work->step_s),
                         days * (1 + 2 * ends) + 4 * work->placement.draws);
}

static bool make_track(Year *year, Work *work) {
    const Plan *plan = &work->setting->plan;
    const double *daily_cold_c = work->setting->cold_temps_c;
    size_t steps = (size_t)(DAY_S / work->step_s), taps = work->tap_count, count = 0;
    size_t room = most_segments(work);
    double *temps_c = TAKE(&year->memory, double, taps + (2 + taps) * room);
    uint32_t *edges = TAKE(&year->memory, uint32_t, room + 1);
    double *scratch = TAKE(work->memory, double, (size_t)slots_a_day(plan));
    uint32_t *found = TAKE(work->memory, uint32_t, steps);
    uint8_t *changes = TAKE(work->memory, uint8_t, steps);
    work->circulation_w = TAKE(work->memory, double, steps + 1);
    if (!temps_c || !edges || !scratch || !found || !changes || !work->circulation_w) return false;
    double *cold_c = temps_c + taps, *flows = cold_c + room;
    for (size_t day = 0; day < (size_t)plan->days; day++) {
        for (size_t step = 0; step < steps; step++) changes[step] = 0;
        changes[0] = !day || daily_cold_c[day] != daily_cold_c[day - 1];
        for (size_t tap = 0; tap < taps; tap++)
            take_day(work, work->taps + tap, day, scratch, changes);
        if (work->setting->circulation_w > 0) take_circulation(work, day, changes);
        size_t today = 0;
        for (uint32_t step = 0; step < steps; today += changes[step++]) found[today] = step;
        for (size_t i = 0; i < today; i++, count++) {
            edges[count] = (uint32_t)(day * steps + found[i]);
            cold_c[count] = daily_cold_c[day];
            for (size_t tap = 0; tap < taps; tap++)
                flows[tap * room + count] = work->taps[tap].steps[found[i] + 1];
            flows[taps * room + count] = work->circulation_w[found[i] + 1];
        }
    }
    edges[count] = (uint32_t)((size_t)plan->days * steps);
    for (size_t i = 0; i < count; i++) edges[i] = edges[i + 1] - edges[i]; /* now their lengths */
    for (size_t tap = 0; tap < taps; tap++) temps_c[tap] = work->taps[tap].temp_c;
    year->track = (Track){taps, count, room, work->step_s, temps_c, cold_c, flows, edges};
    return true;
}

static void tell_notes(const Setting *setting, int64_t late, Listener listener) {
    const Plan *plan = &setting->plan;
    Message note;
    if (setting->shares_one_volume) {
        say(&note,
            "The %10g households share daily_volume_l = %10g l/day. Set it to the whole "
            "building's.",
            (double)plan->households, plan->daily_volume_l);
        listener.tell(listener.context, note.text);
    }
    if (setting->overstates_peaks)
        listener.tell(listener.context,
                      "The daily shape of single-family, DHWcalc's default, overstates the peaks "
                      "of several households: for 24, the hourly peak is over 3 times that of "
                      "the preset flats. Take flats, or in Europe flats-europe.");
    for (size_t number = 0; number <= plan->category_count; number++)
        if (generator_note(plan, late, number, &note)) listener.tell(listener.context, note.text);
}

static bool run(Year *year, Work *work, Listener listener, Message *message) {
    const Plan *plan = &work->setting->plan;
    if (!placement_new(&work->placement, plan, work->memory, message)) return false;
    if (!group_by_temperature(work)) return say(message, OUT_OF_MEMORY);
    for (int64_t turn = 0; turn < placement_turns(plan); turn++)
        if (!placement_turn(&work->placement, turn, work->sums, message)) return false;
    tell_notes(work->setting, work->placement.late, listener);
    year->daily_volume_l = plan->daily_volume_l;
    return make_track(year, work) || say(message, OUT_OF_MEMORY);
}

/* A stored circulation keeps its hours. Where there is none, the pump runs all day. */
static void set_stored_loss(double *heat_w, size_t segments, double built_w, double loss_w) {
    for (size_t i = 0; i < segments; i++)
        heat_w[i] = built_w > 0 ? heat_w[i] / built_w * loss_w : loss_w;
}

static bool take_stored(Year *year, const Resource *resource, const Parameters *parameters,
                        Message *message) {
    Track *track = &year->track;
    int64_t step_s = (int64_t)parameter(parameters, VR_STEP_S);
    double built_w = parameter(&resource->rules.starts, VR_CIRCULATION_LOSS_W);
    double loss_w = parameter(parameters, VR_CIRCULATION_LOSS_W);
    *track = resource->track;
    if (step_s == resource->step_s && loss_w == built_w) return true;
    double *flows = track_resample(track, &resource->track, step_s, &year->memory);
    if (!flows) return say(message, OUT_OF_MEMORY);
    if (loss_w != built_w)
        set_stored_loss(flows + track->tap_flows * track->stride, track->segments, built_w, loss_w);
    return true;
}

bool year_generate(Year *year, const Resource *resource, const Parameters *parameters,
                   int64_t seed_offset, Listener listener, Message *message) {
    year_free(year);
    if (!parameters_check(&resource->rules, parameters, message)) return false;
    if (!resource->generates) return take_stored(year, resource, parameters, message);
    Memory memory = {0};
    Setting setting;
    Work *work = TAKE(&memory, Work, 1);
    if (!work) return say(message, OUT_OF_MEMORY);
    bool done =
        parameters_apply(&setting, &resource->plan, &resource->rules, parameters, &memory, message);
    if (done) {
        setting.plan.seed = (setting.plan.seed + seed_offset) & INT32_MAX;
        work->setting = &setting;
        work->rules = &resource->rules;
        work->step_s = setting.step_s;
        work->memory = &memory;
        done = run(year, work, listener, message);
    }
    memory_free(&memory);
    return done;
}

void year_free(Year *year) {
    memory_free(&year->memory);
    *year = (Year){0};
}
