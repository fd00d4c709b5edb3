#include "plan.h"

#include "portable.h"

#define MAX_WEIGHT 1e12

static void require(Reader *reader, bool holds) { reader->sound = reader->sound && holds; }

double read_number(Reader *reader, double low, double high) {
    require(reader, reader->at < reader->end && within(*reader->at, low, high));
    return reader->sound ? *reader->at++ : low;
}

int64_t read_whole(Reader *reader, int64_t low, int64_t high) {
    return (int64_t)read_number(reader, (double)low, (double)high);
}

Numbers read_numbers(Reader *reader, double low, double high) {
    size_t count = (size_t)read_whole(reader, 0, most(reader->end - reader->at - 1, 0));
    Numbers numbers = {reader->at, count};
    for (size_t i = 0; i < count; i++) require(reader, within(numbers.at[i], low, high));
    reader->at += count;
    return numbers;
}

Numbers read_counted(Reader *reader, size_t count, double low, double high) {
    Numbers numbers = read_numbers(reader, low, high);
    require(reader, numbers.count == count);
    return numbers;
}

static void read_scalars(Plan *plan, Reader *reader) {
    plan->seed = read_whole(reader, 0, INT32_MAX);
    plan->households = read_whole(reader, 1, 1000000);
    plan->days = read_whole(reader, 1, 36600);
    plan->draw_grid_s = read_whole(reader, 1, HOUR_S);
    plan->regularity_percent = read_whole(reader, 0, 100);
    plan->daily_volume_l = read_number(reader, 0, 1e11);
    plan->max_flow_l_per_h = read_number(reader, 1, 1e15);
    plan->amplitude_percent = read_number(reader, 0, 100);
    plan->peak_day = read_number(reader, 0, 366);
    plan->limit_is_shared = read_whole(reader, 0, 1);
    plan->daylight_saving = read_whole(reader, 0, 1);
    plan->one_draw_at_a_time = read_whole(reader, 0, 1);
    plan->absence_percent = read_number(reader, 0, 50);
    plan->absence_days = read_number(reader, 1, 365);
    plan->daily_volume_sigma = read_number(reader, 0, 1);
    plan->draw_size_sigma = read_number(reader, 0, 1);
    plan->day_log_sigma = read_number(reader, 0, 1);
    plan->day_correlation = read_number(reader, 0, 0.99);
    plan->day_fresh_part = read_number(reader, 0, 1);
    require(reader, HOUR_S % plan->draw_grid_s == 0 && within(draw_limit_l_per_h(plan), 1, 1e9) &&
                        plan->days * slots_a_day(plan) <= MAX_STEPS);
}

static void read_tables(Plan *plan, Reader *reader) {
    size_t days = (size_t)plan->days;
    double a_day = (double)slots_a_day(plan);
    plan->day_of_year = read_counted(reader, days, 1, 366);
    plan->weekday = read_counted(reader, days, 0, 6);
    plan->day_kinds = read_counted(reader, days, 0, DAY_KINDS - 1);
    plan->day_factors = read_counted(reader, days, 0, MAX_WEIGHT);
    plan->ahead_slots = read_counted(reader, days, -a_day, a_day);
    plan->shape_weights = read_numbers(reader, 0, MAX_WEIGHT);
    plan->shapes = read_counted(reader, plan->shape_weights.count * MINUTES, 0, MAX_WEIGHT);
    plan->at_daily_volumes_l = read_numbers(reader, 0, 1e9);

    plan->occupancy_step_s = read_whole(reader, 1, DAY_S);
    plan->occupancy = read_numbers(reader, 0, MAX_WEIGHT);
    int64_t seconds = (int64_t)plan->occupancy.count * plan->occupancy_step_s;
    int64_t covered = seconds / DAY_S;
    require(reader, DAY_S % plan->occupancy_step_s == 0 && seconds % DAY_S == 0 &&
                        (covered <= 1 || covered == 7 || covered >= plan->days));

    plan->holiday_periods = read_whole(reader, 0, 100000);
    plan->holiday_days = read_whole(reader, 1, 365);
    plan->holiday_use_percent = read_number(reader, 0, 1000);
    plan->holiday_windows = read_numbers(reader, -1e6, 1e6);
    plan->fixed_starts = read_numbers(reader, -1e6, 1e6);
}

static void read_category(Category *category, const Plan *plan, Reader *reader, Memory *memory) {
    Numbers letters = read_numbers(reader, 0, 255);
    uint8_t *name = TAKE(memory, uint8_t, letters.count + 1);
    require(reader, name);
    if (!reader->sound || !name) return;
    for (size_t i = 0; i < letters.count; i++) name[i] = (uint8_t)letters.at[i];
    category->name = (const char *)name;
    category->name_bytes = letters.count;
    category->share_percent = read_number(reader, 0, 100);
    category->mean_flow_l_per_h = read_number(reader, 1, MAX_DRAW_FLOW);
    category->sigma_l_per_h = read_number(reader, 0, MAX_DRAW_FLOW);
    category->min_flow_l_per_h = read_number(reader, 1, MAX_DRAW_FLOW);
    category->max_flow_l_per_h = read_number(reader, 1, MAX_DRAW_FLOW);
    category->duration_s = read_whole(reader, 1, DAY_S);
    category->flow_step_l_per_h = read_whole(reader, 1, MAX_DRAW_FLOW);
    category->weekday_habits = read_whole(reader, 0, MAX_HABITS);
    category->weekend_habits = read_whole(reader, 0, MAX_HABITS);
    for (size_t day = 0; day < 7; day++)
        category->weekday_factors[day] = read_number(reader, 0, MAX_WEIGHT);
    size_t volumes = plan->at_daily_volumes_l.count;
    category->shape_rows =
        read_counted(reader, DAY_KINDS, 0, (double)plan->shape_weights.count - 1);
    category->share_factors = read_counted(reader, volumes, 0.05, 20);
    category->size_factors = read_counted(reader, volumes, 0.05, 20);
    require(reader, category->duration_s % plan->draw_grid_s == 0);
}

bool plan_read(Plan *plan, Reader *reader, Memory *memory) {
    read_scalars(plan, reader);
    read_tables(plan, reader);
    plan->category_count = (size_t)read_whole(reader, 1, (reader->end - reader->at) / 16);
    plan->categories = TAKE(memory, Category, plan->category_count);
    if (!plan->categories) return false;
    for (size_t i = 0; i < plan->category_count; i++)
        read_category(plan->categories + i, plan, reader, memory);
    plan->order = read_numbers(reader, 0, (double)plan->category_count - 1);
    require(reader, plan->order.count);
    for (size_t i = 0; reader->sound && i < plan->order.count; i++)
        require(reader, plan->categories[(size_t)plan->order.at[i]].share_percent > 0);
    return reader->sound;
}
