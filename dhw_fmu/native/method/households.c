#include "households.h"

#include "portable.h"
#include "stream.h"

static double lognormal(double sigma, Stream *stream) {
    for (;;) {
        double z = 4 * stream_fraction(stream) - 2;
        if (stream_fraction(stream) < bell(z)) return portable_exp(sigma * z);
    }
}

static double interpolated(double x, Numbers xs, Numbers ys) {
    size_t k = 0;
    while (k < xs.count && xs.at[k] <= x) k++;
    if (k == 0 || k == xs.count) return ys.count ? ys.at[k ? k - 1 : 0] : 1;
    return ys.at[k - 1] +
           (ys.at[k] - ys.at[k - 1]) * (x - xs.at[k - 1]) / (xs.at[k] - xs.at[k - 1]);
}

static Category own_version(const Plan *plan, Category category, double daily_l, double size) {
    size *= interpolated(daily_l, plan->at_daily_volumes_l, category.size_factors);
    int64_t usual = category.duration_s / plan->draw_grid_s;
    int64_t slots = (whole_root((int64_t)((double)(4 * usual * usual) * size)) + 1) / 2;
    slots = least(most(slots, 1), slots_a_day(plan));
    double flow_factor = size * (double)usual / (double)slots;
    category.share_percent *=
        interpolated(daily_l, plan->at_daily_volumes_l, category.share_factors);
    category.mean_flow_l_per_h *= flow_factor;
    category.sigma_l_per_h *= flow_factor;
    category.duration_s = slots * plan->draw_grid_s;
    return category;
}

double households_total(const Plan *plan) {
    double total = 0;
    for (int64_t household = 0; household < plan->households; household++) {
        Stream stream = stream_of(plan, household, "differences", NULL);
        total += lognormal(plan->daily_volume_sigma, &stream);
    }
    return total;
}

double household_of(const Plan *plan, int64_t household, double total, Category *own) {
    Stream stream = stream_of(plan, household, "differences", NULL);
    double daily_l = plan->daily_volume_l * lognormal(plan->daily_volume_sigma, &stream) / total;
    double size = lognormal(plan->draw_size_sigma, &stream);
    for (size_t place = 0; place < plan->order.count; place++)
        own[place] =
            own_version(plan, plan->categories[(size_t)plan->order.at[place]], daily_l, size);
    return daily_l;
}
