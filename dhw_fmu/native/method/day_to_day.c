#include "day_to_day.h"

#include "portable.h"
#include "stream.h"

static double nearly_normal(Stream *stream) {
    double total = -6;
    for (int i = 0; i < 12; i++) total += stream_fraction(stream);
    return total;
}

void apply_shared_day_factors(const Plan *plan, double *weights) {
    if (plan->day_log_sigma == 0) return;
    Stream stream = stream_of(plan, 0, "day to day", NULL);
    double level = nearly_normal(&stream);
    for (int64_t day = 0; day < plan->days; day++) {
        weights[day] *= portable_exp(plan->day_log_sigma * level);
        level = plan->day_correlation * level + plan->day_fresh_part * nearly_normal(&stream);
    }
}
