#include "year.h"

#include "../method/generator.h"
#include "../method/portable.h"

/* The flow at each tap temperature, first by slot and then by step. */
typedef struct {
    size_t count;
    double *temps_c, **flows;
    double **by_category;
} TapFlows;

static bool group_by_temperature(TapFlows *taps, const Setting *setting, Memory *memory) {
    const Plan *plan = &setting->plan;
    size_t categories = plan->category_count;
    *taps = (TapFlows){0, TAKE(memory, double, categories), TAKE(memory, double *, categories),
                       TAKE(memory, double *, categories)};
    if (!taps->temps_c || !taps->flows || !taps->by_category) return false;
    for (size_t grouped = 0; grouped < categories; taps->count++) {
        double lowest_c = MAX_TEMP_C;
        for (size_t i = 0; i < categories; i++)
            if (!taps->by_category[i]) lowest_c = lesser(lowest_c, setting->tap_temps_c[i]);
        double *flow = TAKE(memory, double, (size_t)(plan->days * slots_a_day(plan)));
        if (!flow) return false;
        taps->temps_c[taps->count] = lowest_c;
        taps->flows[taps->count] = flow;
        for (size_t i = 0; i < categories; i++)
            if (setting->tap_temps_c[i] == lowest_c) taps->by_category[i] = flow, grouped++;
    }
    return true;
}

static bool resample(TapFlows *taps, const Plan *plan, int64_t step_s, Memory *memory) {
    int64_t steps = plan->days * DAY_S / step_s;
    int64_t parts = step_s / common_divisor(step_s, plan->draw_grid_s);
    for (size_t tap = 0; step_s != plan->draw_grid_s && tap < taps->count; tap++) {
        double *means = TAKE(memory, double, (size_t)steps);
        if (!means) return false;
        regrid(taps->flows[tap], plan->draw_grid_s, step_s, means, steps);
        for (int64_t step = 0; step < steps; step++) means[step] /= (double)parts;
        taps->flows[tap] = means;
    }
    return true;
}

/* Marks step 0, and the steps at which a flow or the cold water changes. Returns their number. */
static size_t mark_changes(uint8_t *changes, const TapFlows *taps, const Setting *setting,
                           size_t steps_a_day) {
    size_t days = (size_t)setting->plan.days, steps = days * steps_a_day, count = 0;
    for (size_t day = 0; day < days; day++)
        changes[day * steps_a_day] =
            !day || setting->cold_temps_c[day] != setting->cold_temps_c[day - 1];
    for (size_t tap = 0; tap < taps->count; tap++) {
        const double *flow = taps->flows[tap];
        for (size_t step = 1; step < steps; step++) changes[step] |= flow[step] != flow[step - 1];
    }
    for (size_t step = 0; step < steps; step++) count += changes[step];
    return count;
}

static bool make_track(Year *year, const TapFlows *taps, const Setting *setting, size_t steps_a_day,
                       Memory *scratch) {
    size_t steps = (size_t)setting->plan.days * steps_a_day;
    uint8_t *changes = TAKE(scratch, uint8_t, steps);
    if (!changes) return false;
    size_t segments = mark_changes(changes, taps, setting, steps_a_day);
    double *temps_c = TAKE(&year->memory, double, taps->count + (1 + taps->count) * segments);
    uint32_t *edges = TAKE(&year->memory, uint32_t, segments + 1);
    if (!temps_c || !edges) return false;
    double *cold_c = temps_c + taps->count, *flows = cold_c + segments;
    copy_bytes(temps_c, taps->temps_c, taps->count * sizeof(double));
    for (size_t step = 0, found = 0; step < steps; found += changes[step++])
        edges[found] = (uint32_t)step;
    edges[segments] = (uint32_t)steps;
    for (size_t i = 0; i < segments; i++) {
        cold_c[i] = setting->cold_temps_c[edges[i] / steps_a_day];
        for (size_t tap = 0; tap < taps->count; tap++)
            flows[tap * segments + i] = taps->flows[tap][edges[i]];
        edges[i] = edges[i + 1] - edges[i]; /* from now on, the segment's steps */
    }
    year->track = (Track){taps->count, segments, temps_c, cold_c, flows, edges};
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
    for (size_t number = 0; number <= plan->category_count; number++)
        if (generator_note(plan, late, number, &note)) listener.tell(listener.context, note.text);
}

static bool run(Year *year, Engine *engine, const Setting *setting, int64_t step_s,
                Listener listener, Message *message) {
    TapFlows taps;
    engine->plan = setting->plan;
    if (!group_by_temperature(&taps, setting, &engine->memory)) return say(message, OUT_OF_MEMORY);
    if (!engine_start(engine, taps.by_category, message) ||
        !dhw_engine_run(engine, 0, dhw_engine_turns(engine), message))
        return false;
    tell_notes(setting, dhw_engine_finish(engine), listener);
    year->daily_volume_l = setting->plan.daily_volume_l;
    return (resample(&taps, &setting->plan, step_s, &engine->memory) &&
            make_track(year, &taps, setting, (size_t)(DAY_S / step_s), &engine->memory)) ||
           say(message, OUT_OF_MEMORY);
}

bool year_generate(Year *year, const Resource *resource, const Parameters *parameters,
                   int64_t seed_offset, Listener listener, Message *message) {
    year_free(year);
    Engine *engine = platform_allocate(sizeof(Engine));
    if (!engine) return say(message, OUT_OF_MEMORY);
    Setting setting;
    bool done = parameters_apply(&setting, &resource->plan, &resource->rules, parameters,
                                 &engine->memory, message);
    if (done) {
        setting.plan.seed = (setting.plan.seed + seed_offset) & INT32_MAX;
        done = run(year, engine, &setting, resource->step_s, listener, message);
    }
    dhw_engine_free(engine);
    return done;
}

void year_free(Year *year) {
    memory_free(&year->memory);
    *year = (Year){0};
}
