#include "sum.h"

static inline void add_flow(Sum sum, size_t slot, uint32_t flow) {
    if (sum.pending) {
        flow += sum.pending[slot];
        sum.pending[slot] = (uint16_t)flow;
        flow -= (uint16_t)flow;
    }
    if (flow && sum.flows) sum.flows[slot] += flow;
}

void sum_add(Sum sum, Batch batch, size_t slots) {
    if (!sum.flows && !sum.pending) return;
    for (size_t i = 0; i < batch.count; i++) {
        size_t slot = batch.starts[i], end = slot + batch.length;
        for (; end > slots; end--) add_flow(sum, end - slots - 1, batch.flows[i]);
        for (; slot < end; slot++) add_flow(sum, slot, batch.flows[i]);
    }
}

void sum_settle(Sum sum, size_t slots) {
    for (size_t slot = 0; sum.pending && slot < slots; slot++) sum.flows[slot] += sum.pending[slot];
}
