#include "flows.h"

#include "portable.h"

#define FEW 20
#define MAX_DRAWS 2e9 /* of one household and category, so that 32 bits can count them */

void grid_bound(FlowGrid *grid, const Category *category, double limit_l_per_h) {
    double mean = category->mean_flow_l_per_h, sigma = category->sigma_l_per_h;
    int64_t lowest = ceiled(category->min_flow_l_per_h);
    int64_t highest = floored(lesser(category->max_flow_l_per_h, limit_l_per_h));
    int64_t low = most(lowest, ceiled(mean - 2 * sigma));
    int64_t high = least(highest, floored(mean + 2 * sigma));
    if (low > high) low = high = least(highest, most(lowest, rounded(mean)));
    grid->step = category->flow_step_l_per_h;
    grid->values = (size_t)((high - low) / grid->step + 1);
    grid->low = low;
    grid->high = high - (high - low) % grid->step;
    grid->has_spread = low < high;
}

bool grid_fill(FlowGrid *grid, const Category *category, double limit_l_per_h, Memory *memory) {
    grid_bound(grid, category, limit_l_per_h);
    double *cumulated = grid->cumulated = ROOM(&grid->space, memory, double, grid->values + 1);
    if (!cumulated) return false;
    double mean = category->mean_flow_l_per_h, sigma = category->sigma_l_per_h, total = 0;
    for (size_t i = 0; i < grid->values; i++) {
        double value = (double)(grid->low + (int64_t)i * grid->step);
        cumulated[i + 1] = grid->has_spread ? bell((value - mean) / sigma) : 1;
    }
    ExactSum weighted;
    weighted.count = 0;
    for (size_t i = 0; i < grid->values; i++) {
        exact_add(&weighted, cumulated[i + 1] * (double)(grid->low + (int64_t)i * grid->step));
        cumulated[i + 1] = total += cumulated[i + 1];
    }
    for (size_t i = 0; i <= grid->values; i++) cumulated[i] /= total;
    grid->mean = exact_total(&weighted) / total;
    grid->hours = (double)category->duration_s / HOUR_S;
    return true;
}

/* How many draws lie below the grid's value number `place`. */
static int64_t edge(const FlowGrid *grid, const Flows *flows, size_t place) {
    return (int64_t)(grid->cumulated[place] * (double)flows->stratified + flows->offset);
}

static Flows stratified(const FlowGrid *grid, int64_t count, Stream *stream) {
    Flows flows = {count, count * grid->high, count, lesser(stream_fraction(stream), 0.999), 0, 0};
    for (size_t place = 1; place < grid->values; place++)
        flows.sum -= edge(grid, &flows, place) * grid->step;
    return flows;
}

static Flows adjusted(const FlowGrid *grid, Flows flows, double wanted) {
    int64_t moves = rounded((wanted - (double)flows.sum) / (double)grid->step);
    moves = least(moves, (flows.count * grid->high - flows.sum) / grid->step);
    flows.moves = most(moves, (flows.count * grid->low - flows.sum) / grid->step);
    flows.sum += flows.moves * grid->step;
    return flows;
}

uint32_t *flows_listed(const FlowGrid *grid, const Flows *flows, Buffer *list, Memory *memory) {
    uint32_t *listed = ROOM(list, memory, uint32_t, (size_t)flows->stratified + 1);
    if (!listed) return NULL;
    int64_t first = 0, end = 0;
    for (size_t place = 0; place < grid->values; place++) {
        uint32_t flow = (uint32_t)(grid->low + (int64_t)place * grid->step);
        for (int64_t next = edge(grid, flows, place + 1); end < next; end++) listed[end] = flow;
    }
    listed[end] = (uint32_t)flows->making_up;
    /* The list stays sorted, so the draws that can still move lie side by side. */
    int64_t sign = flows->moves > 0 ? 1 : -1, moves = flows->moves * sign;
    uint32_t move = (uint32_t)(sign * grid->step);
    while (moves) {
        while (sign > 0 && listed[end - 1] == grid->high) end--;
        while (sign < 0 && listed[first] == grid->low) first++;
        int64_t free = end - first, now = least(moves, free);
        for (int64_t k = 0; k < now; k++) listed[first + (2 * k + 1) * free / (2 * now)] += move;
        moves -= now;
    }
    return listed;
}

bool flows_for(const FlowGrid *grid, double share_l, double at_most_l, Stream *stream, Flows *flows,
               Buffer *scratch, Memory *memory) {
    double wanted = share_l / grid->hours, count = wanted / grid->mean;
    if (!within(count, 0, MAX_DRAWS)) return false;
    if (count >= FEW)
        *flows = adjusted(grid, stratified(grid, rounded(count), stream), wanted);
    else
        *flows = stratified(grid, (int64_t)(count + stream_fraction(stream)), stream);
    if (flows_volume_l(grid, flows) <= at_most_l) return true;
    const uint32_t *listed = flows_listed(grid, flows, scratch, memory);
    while (listed && flows->count && flows_volume_l(grid, flows) > at_most_l)
        flows->sum -= listed[--flows->count];
    return listed;
}

bool flows_for_exactly(const FlowGrid *grid, double volume_l, Stream *stream, Flows *flows) {
    if (volume_l / grid->hours / (double)grid->high > MAX_DRAWS) return false;
    int64_t wanted = most(0, rounded(volume_l / grid->hours));
    int64_t count =
        most(rounded((double)wanted / grid->mean), (wanted + grid->high - 1) / grid->high);
    count = least(count, wanted / grid->low);
    if ((double)count > MAX_DRAWS) return false;
    *flows = adjusted(grid, stratified(grid, count, stream), (double)wanted);
    int64_t rest = wanted - flows->sum;
    if (2 * rest > grid->step) {
        flows->making_up = least(rest, grid->high);
        flows->sum += flows->making_up;
        flows->count++;
    }
    return true;
}
