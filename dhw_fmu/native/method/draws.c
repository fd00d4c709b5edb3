#include "draws.h"

#include "households.h"
#include "portable.h"

#define MAX_HOUSEHOLD_SLOTS 5e7
#define MAX_SLOTS 2e9
#define USUAL_HOUSEHOLD_SLOTS 5e4

static bool cannot_pass(const Plan *plan, Message *message) {
    say(message,
        "%10g l/day cannot pass a limit of %10g l/h. Raise max_flow_l_per_h, or lower "
        "daily_volume_l.",
        plan->daily_volume_l, plan->max_flow_l_per_h);
    return caused_by(message, CAUSE_FLOW_LIMIT, 0, 0);
}

static bool not_one_at_a_time(const Plan *plan, Message *message) {
    say(message,
        "%10g l/day do not fit into one draw at a time. Raise households, or set "
        "one_draw_at_a_time to false.",
        plan->daily_volume_l);
    return caused_by(message, CAUSE_ONE_AT_A_TIME, 0, 0);
}

static bool too_many_draws(double filled_slots, double allowed_slots, Message *message) {
    say(message,
        "these draws fill %' steps; the limit is %' for this number of households. Lower "
        "daily_volume_l or days, or split the building into a district.",
        lesser(filled_slots, 4e18), allowed_slots);
    return caused_by(message, CAUSE_TOO_MANY_DRAWS, filled_slots, allowed_slots);
}

static double slot_h(const Plan *plan) { return (double)plan->draw_grid_s / HOUR_S; }

/* The slots of all the category's draws, laid end to end. */
static double filled_slots(const Placement *own, size_t place) {
    const Plan *plan = own->plan;
    double share_l =
        plan->daily_volume_l * (double)plan->days * own->categories[place].share_percent / 100;
    return share_l / own->kinds[place].grid.mean / slot_h(plan);
}

static bool volume_passes(const Plan *plan, double open_slots) {
    double passable_l = plan->max_flow_l_per_h * open_slots * slot_h(plan);
    return plan->daily_volume_l * (double)plan->days <= passable_l;
}

/* Draws of over half the limit cannot share a slot, so each needs slots of its own. */
static bool large_draws_fit(const Placement *own, double open_slots) {
    const Plan *plan = own->plan;
    double needed_slots = 0, limits = plan->limit_is_shared ? 1 : (double)plan->households;
    for (size_t place = 0; place < plan->order.count; place++)
        if (2 * (double)own->kinds[place].grid.low > draw_limit_l_per_h(plan))
            needed_slots += filled_slots(own, place);
    return needed_slots <= 1.01 * open_slots * limits;
}

static bool check_flow_limit(const Placement *own, Message *message) {
    double open_slots = (double)own->probabilities.open_slots;
    return (volume_passes(own->plan, open_slots) && large_draws_fit(own, open_slots)) ||
           cannot_pass(own->plan, message);
}

static bool check_size(const Placement *own, Message *message) {
    double households = (double)own->plan->households, filled = 0;
    for (size_t place = 0; place < own->plan->order.count; place++)
        filled += filled_slots(own, place);
    double capped = lesser(MAX_SLOTS, MAX_HOUSEHOLD_SLOTS * households);
    double allowed = greater(capped, USUAL_HOUSEHOLD_SLOTS * households);
    return filled <= allowed || too_many_draws(filled, allowed, message);
}

static bool fill_grids(Placement *own) {
    for (size_t place = 0; place < own->plan->order.count; place++)
        if (!grid_fill(&own->kinds[place].grid, own->categories + place,
                       draw_limit_l_per_h(own->plan), own->memory))
            return false;
    return true;
}

static double draw_size(const Placement *own, size_t place) {
    return own->kinds[place].grid.mean * (double)own->categories[place].duration_s;
}

static bool prepare(Placement *own, Message *message) {
    const Plan *plan = own->plan;
    size_t count = plan->order.count, slots = (size_t)(plan->days * slots_a_day(plan));
    own->categories = TAKE(own->memory, Category, count);
    own->kinds = TAKE(own->memory, Kind, count);
    own->by_size = TAKE(own->memory, size_t, count);
    if (!own->categories || !own->kinds || !own->by_size) return false;
    for (size_t place = 0; place < count; place++) {
        own->kinds[place].category = (size_t)plan->order.at[place];
        own->categories[place] = plan->categories[own->kinds[place].category];
    }
    if (!fill_grids(own) || !probabilities_new(&own->probabilities, plan, own->memory, message))
        return false;
    for (size_t place = 0; place < count; place++) {
        size_t rank = place;
        for (; rank && draw_size(own, own->by_size[rank - 1]) < draw_size(own, place); rank--)
            own->by_size[rank] = own->by_size[rank - 1];
        own->by_size[rank] = place;
    }
    const bool *closed = own->probabilities.closed;
    if (!check_flow_limit(own, message) || !check_size(own, message)) return false;
    if (plan->one_draw_at_a_time && !taps_new(&own->taps, slots, closed, own->memory)) return false;
    bool needs_limit = !plan->one_draw_at_a_time || (plan->limit_is_shared && plan->households > 1);
    if (needs_limit &&
        !limit_new(&own->limit, slots, draw_limit_l_per_h(plan), closed, own->memory))
        return false;
    if (households_differ(plan)) own->volume_factors = households_total(plan);
    return true;
}

/* Whatever fails without a word has run out of memory. */
static bool explained(bool done, Message *message) {
    return done || (!*message->text && say_out_of_memory(message));
}

bool placement_new(Placement *own, const Plan *plan, Memory *memory, Message *message) {
    own->plan = plan;
    own->memory = memory;
    *message->text = 0;
    return explained(prepare(own, message), message);
}

/* Gives each kind the next household's flows. */
static bool next_flows(Placement *own) {
    const Plan *plan = own->plan;
    int64_t household = own->next_household++;
    size_t count = plan->order.count;
    double daily_l = household_l(plan);
    if (households_differ(plan)) {
        daily_l = household_of(plan, household, own->volume_factors, own->categories);
        if (!fill_grids(own)) return false;
    }
    Stream stream = stream_of(plan, household, "flows", NULL);
    double left_l = daily_l * (double)plan->days;
    for (size_t rank = 0; rank + 1 < count; rank++) {
        ExactSum shares;
        shares.count = 0;
        for (size_t later = rank; later < count; later++)
            exact_add(&shares, own->categories[own->by_size[later]].share_percent);
        Kind *kind = own->kinds + own->by_size[rank];
        double share_l =
            left_l * own->categories[own->by_size[rank]].share_percent / exact_total(&shares);
        if (!flows_for(&kind->grid, share_l, left_l, &stream, &kind->flows, &own->listed,
                       own->memory))
            return false;
        left_l -= flows_volume_l(&kind->grid, &kind->flows);
    }
    Kind *smallest = own->kinds + own->by_size[count - 1];
    if (!flows_for_exactly(&smallest->grid, left_l + own->rest_l, &stream, &smallest->flows))
        return false;
    own->rest_l += left_l - flows_volume_l(&smallest->grid, &smallest->flows);
    return true;
}

static void add_flows(Placement *own, Batch batch, const uint32_t *wanted, Sum sum) {
    uint32_t slots = (uint32_t)own->probabilities.slots;
    uint32_t an_hour = (uint32_t)(HOUR_S / own->plan->draw_grid_s);
    sum_add(sum, batch, slots);
    uint64_t late = 0;
    for (size_t i = 0; i < batch.count; i++) {
        uint32_t wait = batch.starts[i] - wanted[i] + (batch.starts[i] < wanted[i] ? slots : 0);
        late += wait > an_hour ? batch.flows[i] : 0;
    }
    own->draws += (int64_t)batch.count;
    own->late += (int64_t)(late * batch.length);
}

static bool place_draws(Placement *own, size_t place, int64_t household, const Sum *sums,
                        Message *message) {
    const Plan *plan = own->plan;
    Kind *kind = own->kinds + place;
    size_t count = kind->placed.count = (size_t)kind->flows.count;
    if (!count) return true;
    size_t length = (size_t)(own->categories[place].duration_s / plan->draw_grid_s);
    Batch batch = {count, length, ROOM(&kind->starts, own->memory, uint32_t, count),
                   flows_listed(&kind->grid, &kind->flows, &own->listed, own->memory)};
    uint32_t *wanted = ROOM(&own->scratch, own->memory, uint32_t, 2 * count);
    if (!batch.starts || !batch.flows || !wanted) return false;
    uint32_t *spare = wanted + count;
    if (!probabilities_starts(&own->probabilities, kind->category, household, count, wanted, spare,
                              message))
        return false;
    copy_bytes(batch.starts, wanted, count * sizeof *wanted);
    kind->placed = batch;
    Batch with_pause = {count, length + (length < own->taps.slots), batch.starts, NULL};
    if (own->taps.slots && !taps_admit(&own->taps, with_pause, own->memory))
        return !own->memory->ran_out && not_one_at_a_time(plan, message);
    if (own->limit.slots && !limit_admit(&own->limit, batch, own->memory))
        return !own->memory->ran_out && cannot_pass(plan, message);
    add_flows(own, batch, wanted, sums[kind->category]);
    return true;
}

static bool goes_by_category(const Plan *plan) {
    return plan->limit_is_shared && plan->households > 1 && !plan->one_draw_at_a_time;
}

int64_t placement_turns(const Plan *plan) {
    return plan->households * (goes_by_category(plan) ? (int64_t)plan->order.count : 1);
}

static bool take_turn(Placement *own, int64_t turn, const Sum *sums, Message *message) {
    const Plan *plan = own->plan;
    int64_t household = turn % plan->households;
    if (household < own->next_household) own->next_household = 0, own->rest_l = 0;
    while (own->next_household <= household)
        if (!next_flows(own)) return false;
    if (goes_by_category(plan))
        return place_draws(own, (size_t)(turn / plan->households), household, sums, message);
    for (size_t place = 0; place < plan->order.count; place++)
        if (!place_draws(own, place, household, sums, message)) return false;
    if (own->taps.slots) taps_clear(&own->taps);
    for (size_t place = 0; !plan->limit_is_shared && own->limit.slots && place < plan->order.count;
         place++)
        limit_clear(&own->limit, own->kinds[place].placed);
    return true;
}

bool placement_turn(Placement *own, int64_t turn, const Sum *sums, Message *message) {
    *message->text = 0;
    return explained(take_turn(own, turn, sums, message), message);
}
