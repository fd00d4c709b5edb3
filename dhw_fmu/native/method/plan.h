/* A plan and its model's scalars, read from the list of numbers that engines/packing.py makes.
 *
 * The names are those of core/model.py and core/method/plan.py. Tables point into that list, so
 * it must outlive the plan.
 */
#pragma once
#include "allocation.h"

enum { MINUTES = 1440, MAX_HABITS = 1000, MAX_DRAW_FLOW = 100000 };
/* The kinds of day: Monday to Sunday, a day off, and Monday to Friday in the school holidays. */
enum { SATURDAY = 5, SUNDAY, DAY_OFF, SCHOOL_HOLIDAY, DAY_KINDS = SCHOOL_HOLIDAY + 5 };
enum { MAX_STEPS = 64000000 };

typedef struct {
    const double *at;
    size_t count;
} Numbers;

typedef struct {
    const char *name;
    size_t name_bytes; /* a name may hold a zero byte */
    double share_percent, mean_flow_l_per_h, sigma_l_per_h, min_flow_l_per_h, max_flow_l_per_h;
    int64_t duration_s, flow_step_l_per_h, weekday_habits, weekend_habits;
    double weekday_factors[7];
    Numbers shape_rows, share_factors, size_factors;
} Category;

typedef struct {
    int64_t seed, households, days, draw_grid_s, regularity_percent;
    double daily_volume_l, max_flow_l_per_h, amplitude_percent, peak_day;
    bool limit_is_shared, daylight_saving, one_draw_at_a_time;
    Numbers day_of_year, weekday, day_kinds, day_factors, ahead_slots; /* by day */
    Numbers shape_weights, shapes;
    Numbers occupancy;
    int64_t occupancy_step_s;
    int64_t holiday_periods; /* 0 if households have no holidays of their own */
    int64_t holiday_days;
    double holiday_use_percent;
    Numbers holiday_windows, fixed_starts;
    double absence_percent, absence_days, daily_volume_sigma, draw_size_sigma;
    double day_log_sigma, day_correlation, day_fresh_part;
    Numbers at_daily_volumes_l;
    size_t category_count;
    Category *categories;
    Numbers order; /* places in `categories` */
} Plan;

/* After a number that is missing or out of its range, `sound` is false and the results are the
 * lowest allowed. */
typedef struct {
    const double *at, *end;
    bool sound;
} Reader;

double read_number(Reader *reader, double low, double high);
int64_t read_whole(Reader *reader, int64_t low, int64_t high);
Numbers read_numbers(Reader *reader, double low, double high); /* their count comes first */
Numbers read_counted(Reader *reader, size_t count, double low, double high);

/* Checks all that the engine relies on. False if the plan is unsound or memory runs out. */
bool plan_read(Plan *plan, Reader *reader, Memory *memory);

static inline double household_l(const Plan *plan) {
    return plan->daily_volume_l / (double)plan->households;
}

static inline double draw_limit_l_per_h(const Plan *plan) {
    return plan->max_flow_l_per_h / (plan->limit_is_shared ? 1 : (double)plan->households);
}

static inline int64_t slots_a_day(const Plan *plan) { return 86400 / plan->draw_grid_s; }
