#include "holidays.h"

#include "portable.h"
#include "stream.h"

/* `changes` holds how many more periods cover each day than the day before. */
static void add_period(const Plan *plan, int64_t start, double *changes) {
    int64_t first = most(start, 0), end = most(start + plan->holiday_days, 0);
    if (first < plan->days) changes[first]++;
    if (end < plan->days) changes[end]--;
}

void holiday_factors(const Plan *plan, int64_t household, double *factors) {
    for (int64_t day = 0; day < plan->days; day++) factors[day] = 0;
    if (household || !plan->fixed_starts.count) {
        Stream stream = stream_of(plan, household, "holidays", NULL);
        for (size_t i = 0; i + 1 < plan->holiday_windows.count; i += 2) {
            const double *window = plan->holiday_windows.at + i; /* its first day, its length */
            double choices = greater(1, window[1] - (double)plan->holiday_days + 1);
            for (int64_t period = 0; period < plan->holiday_periods; period++)
                add_period(plan, (int64_t)window[0] + (int64_t)(stream_fraction(&stream) * choices),
                           factors);
        }
    } else {
        for (size_t i = 0; i < plan->fixed_starts.count; i++)
            add_period(plan, (int64_t)plan->fixed_starts.at[i], factors);
    }
    double away = 0, loss = 1 - plan->holiday_use_percent / 100;
    for (int64_t day = 0; day < plan->days; day++) {
        away += factors[day];
        factors[day] = 1 - loss * lesser(away / (double)plan->holiday_periods, 1);
    }
}

void presence(const Plan *plan, int64_t household, double *at_home) {
    double share = plan->absence_percent / 100, chance = share;
    double leave = share / (1 - share) / plan->absence_days, stay_away = 1 - 1 / plan->absence_days;
    Stream stream = stream_of(plan, household, "absences", NULL);
    for (int64_t day = 0; day < plan->days; day++) {
        bool is_home = stream_fraction(&stream) >= chance;
        at_home[day] = is_home;
        chance = is_home ? leave : stay_away;
    }
}
