#include "flow_limit.h"

#include "plan.h"

bool limit_new(FlowLimit *limit, size_t slots, double limit_l_per_h, Memory *memory) {
    limit->limit = (uint32_t)limit_l_per_h;
    limit->slots = slots;
    limit->load = TAKE(memory, uint32_t, slots);
    limit->over = TAKE(memory, uint64_t, slots / 64 + 1);
    limit->resume =
        TAKE(memory, uint32_t, (limit->limit < MAX_DRAW_FLOW ? limit->limit : MAX_DRAW_FLOW) + 1);
    return limit->load && limit->over && limit->resume;
}

/* Adds all draws, and tells whether that passes the limit anywhere. */
static bool add_all(FlowLimit *limit, Batch batch) {
    uint32_t *load = limit->load, most = limit->limit;
    size_t slots = limit->slots;
    bool passed = false;
    for (size_t k = 0; k < batch.length; k++) {
        for (size_t i = 0; i < batch.count; i++) {
            size_t slot = slot_at(batch.starts[i] + k, slots);
            if ((load[slot] += batch.flows[i]) <= most) continue;
            limit->over[slot / 64] |= (uint64_t)1 << slot % 64;
            passed = true;
        }
    }
    return passed;
}

/* Takes out the draws in slots over the limit. An entry of the queue is a start and a place. */
static size_t take_out(FlowLimit *limit, Batch batch, uint64_t *queue) {
    size_t waiting = 0, slots = limit->slots;
    for (size_t i = 0; i < batch.count; i++) {
        uint64_t is_over = 0;
        for (size_t k = 0; k < batch.length; k++) {
            size_t slot = slot_at(batch.starts[i] + k, slots);
            is_over |= limit->over[slot / 64] >> slot % 64;
        }
        queue[waiting] = (uint64_t)batch.starts[i] << 32 | i;
        waiting += is_over & 1;
    }
    for (size_t entry = 0; entry < waiting; entry++) {
        uint32_t i = (uint32_t)queue[entry];
        for (size_t k = 0; k < batch.length; k++) {
            size_t slot = slot_at(batch.starts[i] + k, slots);
            limit->load[slot] -= batch.flows[i];
            limit->over[slot / 64] = 0;
        }
    }
    return waiting;
}

/* By start, a byte at a time, which keeps equal starts in their order. */
static uint64_t *sorted(uint64_t *queue, uint64_t *spare, size_t count, size_t slots) {
    for (int shift = 0; slots >> shift; shift += 8) {
        uint32_t places[257] = {0};
        for (size_t i = 0; i < count; i++) places[(queue[i] >> 32 >> shift & 255) + 1]++;
        for (size_t digit = 1; digit < 256; digit++) places[digit] += places[digit - 1];
        for (size_t i = 0; i < count; i++)
            spare[places[queue[i] >> 32 >> shift & 255]++] = queue[i];
        uint64_t *done = spare;
        spare = queue;
        queue = done;
    }
    return queue;
}

/* First come, first served. Positions count on past the end, into a second lap. */
static bool queue_up(FlowLimit *limit, Batch batch, const uint64_t *queue, size_t waiting) {
    size_t slots = limit->slots;
    for (size_t entry = 0; entry < waiting; entry++)
        limit->resume[batch.flows[(uint32_t)queue[entry]]] = 0;
    for (size_t entry = 0; entry < waiting; entry++) {
        uint32_t i = (uint32_t)queue[entry], flow = batch.flows[i], room = limit->limit - flow;
        size_t wanted = batch.starts[i];
        size_t start = limit->resume[flow] > wanted ? limit->resume[flow] : wanted;
        for (size_t position = start; position < start + batch.length; position++) {
            if (limit->load[slot_at(position, slots)] <= room) continue;
            start = position + 1;
            if (start >= wanted + slots) return false;
        }
        for (size_t k = 0; k < batch.length; k++) limit->load[slot_at(start + k, slots)] += flow;
        limit->resume[flow] = (uint32_t)start;
        batch.starts[i] = (uint32_t)slot_at(start, slots);
    }
    return true;
}

bool limit_admit(FlowLimit *limit, Batch batch, Memory *memory) {
    if (!add_all(limit, batch)) return true;
    uint64_t *queue = ROOM(&limit->queue, memory, uint64_t, 2 * batch.count);
    if (!queue) return false;
    size_t waiting = take_out(limit, batch, queue);
    return queue_up(limit, batch, sorted(queue, queue + waiting, waiting, limit->slots), waiting);
}

void limit_clear(FlowLimit *limit, Batch batch) {
    for (size_t k = 0; k < batch.length; k++)
        for (size_t i = 0; i < batch.count; i++)
            limit->load[slot_at(batch.starts[i] + k, limit->slots)] = 0;
}
