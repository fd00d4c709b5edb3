#include "loops.h"

static inline double lower(double one, double other) { return one < other ? one : other; }
static inline double higher(double one, double other) { return one > other ? one : other; }

/* Goes on until the thermostat switches or the store is empty, but for `left_h` at most. Returns
 * the hours gone. */
static inline double advance(const Thermostat *store, bool heating, double net_w, double left_h,
                             double *lacking_wh) {
    double target_wh = store->start_wh;
    if (heating) target_wh = net_w < 0 ? 0 : store->empty_wh;
    double span_h = net_w != 0 ? (target_wh - *lacking_wh) / net_w : left_h;
    if (span_h < left_h) {
        *lacking_wh = target_wh;
        return span_h;
    }
    *lacking_wh = lower(higher(*lacking_wh + net_w * left_h, 0), store->empty_wh);
    return left_h;
}

bool dhw_store_meets(const Segments *segments, const Thermostat *store, size_t most_changes) {
    double lacking_wh = 0;
    bool heating = false;
    for (size_t i = 0; i < segments->count; i++) {
        double outflow_w = segments->heat_w[i] + store->loss_w;
        double left_h = segments->hours[i];
        while (left_h > 0) {
            double net_w = heating ? outflow_w - store->power_w * segments->allowed[i] : outflow_w;
            if (heating && net_w > 0 && lacking_wh == store->empty_wh) return false;
            if (most_changes-- == 0) return false;
            left_h -= advance(store, heating, net_w, left_h, &lacking_wh);
            heating = heating ? lacking_wh > 0 : lacking_wh >= store->start_wh;
        }
    }
    return true;
}

void dhw_store_gaps(const Segments *segments, size_t count, const double *powers_w,
                    const double *losses_w, double *sums_wh) {
    double *last = sums_wh;
    double *lowest = last + count;
    double *highest = lowest + count;
    double *widest = highest + count;
    for (size_t i = 0; i < segments->count; i++) {
        double heat_w = segments->heat_w[i];
        double allowed = segments->allowed[i];
        double hours = segments->hours[i];
        for (size_t k = 0; k < count; k++) {
            double sum = last[k] + (heat_w + losses_w[k] - powers_w[k] * allowed) * hours;
            double low = lower(lowest[k], sum);
            last[k] = sum;
            lowest[k] = low;
            highest[k] = higher(highest[k], sum);
            widest[k] = higher(widest[k], sum - low);
        }
    }
}
