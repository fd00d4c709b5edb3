#include "generator.h"

#include "portable.h"

#define LONG_WAIT_SHARE 0.02
#define MANY_HOUSEHOLDS 8 /* from which a sum in 16 bits pays */

static size_t first_with_flows_of(const Sum *sums, size_t category) {
    size_t first = 0;
    while (sums[first].flows != sums[category].flows) first++;
    return first;
}

static bool engine_start(Engine *engine, double *const *flows, Message *message) {
    const Plan *plan = &engine->plan;
    if (!placement_new(&engine->placement, plan, &engine->memory, message)) return false;
    Sum *sums = engine->sums = TAKE(&engine->memory, Sum, plan->category_count);
    for (size_t category = 0; sums && category < plan->category_count; category++) {
        sums[category].flows = flows[category];
        sums[category] = sums[first_with_flows_of(sums, category)];
        if (plan->households >= MANY_HOUSEHOLDS && !sums[category].pending)
            sums[category].pending =
                TAKE(&engine->memory, uint16_t, (size_t)engine->placement.probabilities.slots);
    }
    return !engine->memory.ran_out || say_out_of_memory(message);
}

Engine *dhw_engine_new(const double *numbers, size_t count, double *const *flows,
                       Message *message) {
    Engine *engine = platform_allocate(sizeof(Engine));
    Reader reader = {numbers, numbers + count, true};
    say_out_of_memory(message);
    if (!engine) return NULL;
    if (plan_read(&engine->plan, &reader, &engine->memory) && reader.at == reader.end) {
        if (engine_start(engine, flows, message)) return engine;
    } else if (!engine->memory.ran_out) {
        say(message, "the compiled engine does not fit this version. Install dhw-fmu again.");
    }
    dhw_engine_free(engine);
    return NULL;
}

void dhw_engine_free(Engine *engine) {
    if (engine) memory_free(&engine->memory);
    platform_free(engine);
}

int64_t dhw_engine_turns(const Engine *engine) { return placement_turns(&engine->plan); }

bool dhw_engine_run(Engine *engine, int64_t first, int64_t end, Message *message) {
    for (int64_t turn = first; turn < end; turn++)
        if (!placement_turn(&engine->placement, turn, engine->sums, message)) return false;
    return true;
}

int64_t dhw_engine_finish(Engine *engine) {
    for (size_t category = 0; category < engine->plan.category_count; category++)
        if (first_with_flows_of(engine->sums, category) == category)
            sum_settle(engine->sums[category], (size_t)engine->placement.probabilities.slots);
    return engine->placement.late;
}

bool generator_note(const Plan *plan, int64_t late, size_t number, Message *note) {
    double limit = draw_limit_l_per_h(plan);
    if (number < plan->category_count) {
        const Category *category = plan->categories + number;
        if (category->share_percent == 0 || category->mean_flow_l_per_h <= limit) return false;
        FlowGrid grid;
        grid_bound(&grid, category, limit);
        say(note,
            "The draws of \"%s\" run at %g l/h or less, below their mean of %g l/h, to keep to "
            "max_flow_l_per_h. Their volume holds.",
            category->name, (double)grid.high, category->mean_flow_l_per_h);
        return true;
    }
    double volume_l = plan->daily_volume_l * (double)plan->days;
    double late_l = (double)late * (double)plan->draw_grid_s / HOUR_S;
    if (late_l <= LONG_WAIT_SHARE * volume_l) return false;
    bool singly = plan->one_draw_at_a_time;
    say(note, "The limit of %g l/h%s puts %g percent of the volume off by over an hour. Raise %s.",
        plan->max_flow_l_per_h, singly ? ", with one draw at a time," : "",
        (double)rounded(lesser(late_l / volume_l, 1e9) * 100),
        singly ? "households" : "households or max_flow_l_per_h");
    return true;
}
