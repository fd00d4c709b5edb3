#include "circulation.h"

#include "../method/portable.h"

/* How long the pump has run from midnight of the day before until a time of this day's clock. */
static int64_t running_s(Numbers hours, int64_t clock_s) {
    int64_t days = (clock_s + DAY_S) / DAY_S, within_s = (clock_s + DAY_S) % DAY_S, total_s = 0;
    for (size_t i = 0; i + 1 < hours.count; i += 2) {
        int64_t start_s = (int64_t)hours.at[i], length_s = (int64_t)hours.at[i + 1];
        total_s += days * length_s + least(most(within_s - start_s, 0), length_s);
    }
    return total_s;
}

void circulation_day(double *heat_w, double loss_w, Numbers hours, int64_t ahead_s,
                     int64_t step_s) {
    int64_t before_s = running_s(hours, ahead_s);
    for (int64_t step = 0; step < DAY_S / step_s; step++) {
        int64_t after_s = running_s(hours, ahead_s + (step + 1) * step_s);
        heat_w[step] = loss_w * ((double)(after_s - before_s) / (double)step_s);
        before_s = after_s;
    }
}
