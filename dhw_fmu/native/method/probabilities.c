#include "probabilities.h"

#include "day_to_day.h"
#include "habits.h"
#include "holidays.h"
#include "portable.h"
#include "stream.h"

static int64_t on_ring(int64_t slot, int64_t slots) {
    return slot < 0 ? slot + slots : slot >= slots ? slot - slots : slot;
}

/* A day off counts as a Sunday. */
static size_t weekday_of_kind(size_t kind) {
    return kind >= SCHOOL_HOLIDAY ? kind - SCHOOL_HOLIDAY : kind == DAY_OFF ? SUNDAY : kind;
}

void regrid(const double *weights, int64_t from_s, int64_t to_s, double *out, int64_t count) {
    int64_t common_s = common_divisor(from_s, to_s), used_s = 0;
    for (int64_t slot = 0; slot < count; slot++) {
        out[slot] = 0;
        for (int64_t filled_s = 0; filled_s < to_s; filled_s += common_s) {
            out[slot] += *weights;
            used_s += common_s;
            if (used_s == from_s) weights++, used_s = 0;
        }
    }
}

static bool fill_occupancy(Probabilities *own, Memory *memory) {
    const Plan *plan = own->plan;
    int64_t step_s = plan->occupancy_step_s, a_day = slots_a_day(plan);
    int64_t days = (int64_t)plan->occupancy.count * step_s / DAY_S;
    double *routine = TAKE(memory, double, 7 * (size_t)a_day);
    own->occupancy = TAKE(memory, double, (size_t)own->slots);
    if (!routine || !own->occupancy) return false;
    if (days != 1 && days != 7) {
        regrid(plan->occupancy.at, step_s, plan->draw_grid_s, own->occupancy, own->slots);
        return true;
    }
    regrid(plan->occupancy.at, step_s, plan->draw_grid_s, routine, days * a_day);
    for (int64_t day = 0; day < plan->days; day++) {
        const double *row = routine + (int64_t)plan->weekday.at[day] % days * a_day;
        for (int64_t slot = 0; slot < a_day; slot++)
            own->occupancy[on_ring(own->midnights[day] + slot, own->slots)] = row[slot];
    }
    return true;
}

/* A daily shape on the draw grid. */
typedef struct {
    double *weights, sum;
    CumulatedFrequency times;
} Shape;

static Shape *shapes_of(const Plan *plan, Memory *memory) {
    size_t a_day = (size_t)slots_a_day(plan);
    Shape *shapes = TAKE(memory, Shape, plan->shape_weights.count);
    for (size_t row = 0; shapes && row < plan->shape_weights.count; row++) {
        Shape *shape = shapes + row;
        shape->weights = TAKE(memory, double, a_day);
        if (!shape->weights || !frequency_new(&shape->times, a_day, 4, memory)) return NULL;
        regrid(plan->shapes.at + row * MINUTES, 60, plan->draw_grid_s, shape->weights,
               (int64_t)a_day);
        shape->sum = frequency_fill(&shape->times, shape->weights);
    }
    return shapes;
}

static bool fill_times(Probabilities *own, size_t category, const Shape *shapes, Memory *memory) {
    const Plan *plan = own->plan;
    const double *rows = plan->categories[category].shape_rows.at;
    CategoryDays *days = own->categories + category;
    for (size_t earlier = 0; earlier < category; earlier++) {
        if (same_bytes(rows, plan->categories[earlier].shape_rows.at, DAY_KINDS * sizeof *rows)) {
            *days = own->categories[earlier];
            return true;
        }
    }
    int64_t a_day = slots_a_day(plan);
    double *occupied = TAKE(memory, double, own->occupancy ? (size_t)a_day : 0);
    days->days = TAKE(memory, Day, (size_t)plan->days);
    days->shape_weights = TAKE(memory, double, (size_t)plan->days);
    if (!occupied || !days->days || !days->shape_weights) return false;
    for (int64_t day = 0; day < plan->days; day++) {
        size_t kind = (size_t)plan->day_kinds.at[day], row = (size_t)rows[kind];
        const Shape *shape = shapes + row;
        bool is_weekend = weekday_of_kind(kind) >= SATURDAY;
        days->days[day] = (Day){shape->times, (int32_t)own->midnights[day], is_weekend};
        days->shape_weights[day] = plan->shape_weights.at[row];
        if (!own->occupancy) continue;
        for (int64_t slot = 0; slot < a_day; slot++)
            occupied[slot] = shape->weights[slot] *
                             own->occupancy[on_ring(own->midnights[day] + slot, own->slots)];
        if (!frequency_new(&days->days[day].times, (size_t)a_day, 1, memory)) return false;
        double after = frequency_fill(&days->days[day].times, occupied);
        days->shape_weights[day] =
            days->shape_weights[day] * after / (shape->sum > 0 ? shape->sum : 1);
    }
    return true;
}

static bool no_day_left(const Plan *plan, size_t place, Message *message) {
    say(message,
        "no day is left for the draws of \"%s\": holidays, days off, season, weekday "
        "factors or occupancy make the whole period zero. Leave some days of use.",
        plan->categories[place].name);
    return caused_by(message, CAUSE_NO_DAY_LEFT, (double)place, 0);
}

static bool fill_days(Probabilities *own, size_t place, const double *yearly, Memory *memory,
                      Message *message) {
    const Plan *plan = own->plan;
    const Category *category = plan->categories + place;
    CategoryDays *days = own->categories + place;
    days->weights = TAKE(memory, double, (size_t)plan->days);
    if (!days->weights || !frequency_new(&days->frequency, (size_t)plan->days, 2, memory))
        return false;
    for (int64_t day = 0; day < plan->days; day++) {
        size_t weekday = weekday_of_kind((size_t)plan->day_kinds.at[day]);
        days->weights[day] =
            days->shape_weights[day] * category->weekday_factors[weekday] * yearly[day];
    }
    return frequency_fill(&days->frequency, days->weights) > 0 || category->share_percent == 0 ||
           plan->daily_volume_l == 0 || no_day_left(plan, place, message);
}

static bool is_idle(const Probabilities *own, int64_t day) {
    for (size_t place = 0; place < own->plan->category_count; place++)
        if (own->categories[place].weights[day] != 0) return false;
    return true;
}

static bool fill_closed(Probabilities *own, Memory *memory) {
    int64_t days = own->plan->days, first_idle = 0;
    while (first_idle < days && !is_idle(own, first_idle)) first_idle++;
    own->open_slots = own->slots;
    if (!own->occupancy && first_idle == days) return true;
    bool *closed = own->closed = TAKE(memory, bool, (size_t)own->slots);
    if (!closed) return false;
    for (int64_t slot = 0; own->occupancy && slot < own->slots; slot++)
        closed[slot] = own->occupancy[slot] == 0;
    for (int64_t day = first_idle; day < days; day++) {
        if (!is_idle(own, day)) continue;
        int64_t end = day + 1 < days ? own->midnights[day + 1] : own->midnights[0] + own->slots;
        for (int64_t slot = own->midnights[day]; slot < end; slot++)
            closed[on_ring(slot, own->slots)] = true;
    }
    for (int64_t slot = 0; slot < own->slots; slot++) own->open_slots -= closed[slot];
    return true;
}

bool probabilities_new(Probabilities *own, const Plan *plan, Memory *memory, Message *message) {
    size_t days = (size_t)plan->days;
    double *yearly = TAKE(memory, double, 5 * days);
    own->plan = plan;
    own->slots = plan->days * slots_a_day(plan);
    own->household = -1;
    own->midnights = TAKE(memory, int64_t, days);
    own->categories = TAKE(memory, CategoryDays, plan->category_count);
    const Shape *shapes = shapes_of(plan, memory);
    if (!yearly || !own->midnights || !own->categories || !shapes) return false;
    own->holidays = yearly + days;
    own->at_home = yearly + 2 * days;
    own->own_weights = yearly + 3 * days;
    own->present = yearly + 4 * days;
    for (size_t day = 0; day < days; day++) {
        int64_t ahead = plan->daylight_saving ? (int64_t)plan->ahead_slots.at[day] : 0;
        double turns = (plan->day_of_year.at[day] - plan->peak_day) / 365;
        own->midnights[day] = (int64_t)day * slots_a_day(plan) - ahead;
        yearly[day] =
            (1 + plan->amplitude_percent / 100 * cos_turns(turns)) * plan->day_factors.at[day];
        own->holidays[day] = own->at_home[day] = 1;
    }
    apply_shared_day_factors(plan, yearly);
    if (plan->occupancy.count && !fill_occupancy(own, memory)) return false;
    for (size_t place = 0; place < plan->category_count; place++)
        if (!fill_times(own, place, shapes, memory) ||
            !fill_days(own, place, yearly, memory, message))
            return false;
    return fill_closed(own, memory);
}

static void turn_to(Probabilities *own, int64_t household) {
    const Plan *plan = own->plan;
    int64_t habits = 0;
    own->household = household;
    if (plan->holiday_periods) holiday_factors(plan, household, own->holidays);
    if (plan->absence_percent > 0) presence(plan, household, own->at_home);
    for (const Category *c = plan->categories; c < plan->categories + plan->category_count; c++)
        habits = most(habits, most(c->weekday_habits, c->weekend_habits));
    if (!habits) return;
    Stream stream = stream_of(plan, household, "habits", NULL);
    for (int64_t habit = 0; habit < habits; habit++) {
        uint64_t pair = stream_pair(&stream);
        own->habits[0][habit] = (uint32_t)(pair >> 32);
        own->habits[1][habit] = (uint32_t)pair;
    }
}

/* False if the household's holidays leave no day. */
static bool fill_own_days(Probabilities *own, CategoryDays *days) {
    for (int64_t day = 0; day < own->plan->days; day++) {
        own->own_weights[day] = days->weights[day] * own->holidays[day];
        own->present[day] = own->own_weights[day] * own->at_home[day];
    }
    return frequency_fill(&days->frequency, own->present) > 0 ||
           frequency_fill(&days->frequency, own->own_weights) > 0;
}

bool probabilities_starts(Probabilities *own, size_t place, int64_t household, size_t count,
                          uint32_t *starts, uint32_t *scratch, Message *message) {
    const Plan *plan = own->plan;
    const Category *category = plan->categories + place;
    CategoryDays *days = own->categories + place;
    if (own->household != household) turn_to(own, household);
    if ((plan->holiday_periods || plan->absence_percent > 0) && !fill_own_days(own, days))
        return no_day_left(plan, place, message);

    /* One short loop for each stage lets the processor work on many draws at once. */
    uint32_t *for_days = scratch, *for_times = starts;
    Stream stream = stream_of(plan, household, "times of ", category);
    for (size_t i = 0; i < count; i++) {
        uint64_t pair = stream_pair(&stream);
        for_days[i] = (uint32_t)(pair >> 32);
        for_times[i] = (uint32_t)pair;
    }
    if (plan->regularity_percent) regularise(for_days, count, plan->regularity_percent);
    const CumulatedFrequency frequency = days->frequency;
    const Day *by_day = days->days;
    uint32_t *picked = for_days;
    for (size_t i = 0; i < count; i++) picked[i] = frequency_pick(&frequency, for_days[i]);
    const int64_t habits[] = {category->weekday_habits, category->weekend_habits};
    for (size_t i = 0; (habits[0] || habits[1]) && i < count; i++) {
        bool is_weekend = by_day[picked[i]].is_weekend;
        for_times[i] = habitual(for_times[i], own->habits[is_weekend], habits[is_weekend]);
    }
    for (size_t i = 0; i < count; i++) {
        const Day *day = by_day + picked[i];
        int64_t start = day->midnight + (int64_t)frequency_pick(&day->times, for_times[i]);
        starts[i] = (uint32_t)on_ring(start, own->slots);
    }
    return true;
}
