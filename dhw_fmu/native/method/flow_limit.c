#include "flow_limit.h"

#include "plan.h"

static inline uint32_t load_at(Load load, size_t slot) {
    return load.narrow ? load.narrow[slot] : load.wide[slot];
}

static inline void set_load(Load load, size_t slot, uint32_t flow) {
    if (load.narrow)
        load.narrow[slot] = (uint16_t)flow;
    else
        load.wide[slot] = flow;
}

static inline uint32_t add_load(Load load, size_t slot, uint32_t flow) {
    flow += load_at(load, slot);
    set_load(load, slot, flow);
    return flow;
}

bool limit_new(FlowLimit *limit, size_t slots, double limit_l_per_h, const bool *closed,
               Memory *memory) {
    limit->limit = (uint32_t)limit_l_per_h;
    limit->slots = slots;
    limit->load = limit->limit <= UINT16_MAX ? (Load){.narrow = TAKE(memory, uint16_t, slots)}
                                             : (Load){.wide = TAKE(memory, uint32_t, slots)};
    limit->over = TAKE(memory, uint64_t, slots / 64 + 1);
    limit->resume =
        TAKE(memory, uint32_t, (limit->limit < MAX_DRAW_FLOW ? limit->limit : MAX_DRAW_FLOW) + 1);
    if (!(limit->load.narrow || limit->load.wide) || !limit->over || !limit->resume) return false;
    for (size_t slot = 0; closed && slot < slots; slot++)
        if (closed[slot]) set_load(limit->load, slot, limit->limit);
    return true;
}

/* Adds all draws, and tells whether that passes the limit anywhere. */
static bool add_all(FlowLimit *limit, Batch batch) {
    const Load load = limit->load;
    const uint32_t most = limit->limit;
    size_t slots = limit->slots;
    bool passed = false;
    for (size_t k = 0; k < batch.length; k++) {
        for (size_t i = 0; i < batch.count; i++) {
            size_t slot = slot_at(batch.starts[i] + k, slots);
            if (add_load(load, slot, batch.flows[i]) <= most) continue;
            limit->over[slot / 64] |= (uint64_t)1 << slot % 64;
            passed = true;
        }
    }
    return passed;
}

/* Takes out the draws in slots over the limit. */
static size_t take_out(FlowLimit *limit, Batch batch, uint64_t *queue) {
    size_t waiting = 0, slots = limit->slots;
    for (size_t i = 0; i < batch.count; i++) {
        uint64_t is_over = 0;
        for (size_t k = 0; k < batch.length; k++) {
            size_t slot = slot_at(batch.starts[i] + k, slots);
            is_over |= limit->over[slot / 64] >> slot % 64;
        }
        queue[waiting] = queue_entry(batch, i);
        waiting += is_over & 1;
    }
    for (size_t entry = 0; entry < waiting; entry++) {
        uint32_t i = (uint32_t)queue[entry];
        for (size_t k = 0; k < batch.length; k++) {
            size_t slot = slot_at(batch.starts[i] + k, slots);
            add_load(limit->load, slot, 0 - batch.flows[i]);
            limit->over[slot / 64] = 0;
        }
    }
    return waiting;
}

/* A byte at a time, which keeps equal starts in their order. */
uint64_t *queue_sorted(uint64_t *queue, uint64_t *spare, size_t count, size_t slots) {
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
            if (load_at(limit->load, slot_at(position, slots)) <= room) continue;
            start = position + 1;
            if (start >= wanted + slots) return false;
        }
        for (size_t k = 0; k < batch.length; k++)
            add_load(limit->load, slot_at(start + k, slots), flow);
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
    return queue_up(limit, batch, queue_sorted(queue, queue + waiting, waiting, limit->slots),
                    waiting);
}

void limit_clear(FlowLimit *limit, Batch batch) {
    const Load load = limit->load;
    const size_t slots = limit->slots;
    for (size_t k = 0; k < batch.length; k++)
        for (size_t i = 0; i < batch.count; i++)
            set_load(load, slot_at(batch.starts[i] + k, slots), 0);
}
