#include "sum.h"

void sum_add(Sum sum, Batch batch, size_t slots) {
    for (size_t k = 0; k < batch.length; k++) {
        for (size_t i = 0; i < batch.count; i++) {
            size_t slot = slot_at(batch.starts[i] + k, slots);
            uint32_t flow = batch.flows[i];
            if (sum.pending) {
                flow += sum.pending[slot];
                sum.pending[slot] = (uint16_t)flow;
                flow -= (uint16_t)flow;
            }
            if (flow) sum.flows[slot] += flow;
        }
    }
}

void sum_settle(Sum sum, size_t slots) {
    for (size_t slot = 0; sum.pending && slot < slots; slot++) sum.flows[slot] += sum.pending[slot];
}
