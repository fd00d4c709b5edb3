/* The flow limit: a draw that would pass it is put off to the next slot with room. */
#pragma once
#include "memory.h"

/* Draws of one length. The profile repeats, so one that passes its end runs on at its start. */
typedef struct {
    size_t count, length;
    uint32_t *starts;
    const uint32_t *flows;
} Batch;

typedef struct {
    uint32_t limit;
    size_t slots;
    uint32_t *load;   /* the flow taken so far; past the limit it may wrap, so `over` tells */
    uint64_t *over;   /* a bit for each slot */
    uint32_t *resume; /* by flow: before this slot an equal draw found no room */
    Buffer queue;
} FlowLimit;

bool limit_new(FlowLimit *limit, size_t slots, double limit_l_per_h, Memory *memory);

/* Takes the draws in, and moves the starts of those that must wait. False if one fits nowhere, or
 * if memory runs out. */
bool limit_admit(FlowLimit *limit, Batch batch, Memory *memory);

/* Empties the slots of draws that were taken in, ready for the next household. */
void limit_clear(FlowLimit *limit, Batch batch);

static inline size_t slot_at(size_t position, size_t slots) {
    return position < slots ? position : position % slots;
}
