/* The flow limit: a draw that would pass it is put off to the next slot with room. */
#pragma once
#include "allocation.h"

/* Draws of one length. The profile repeats, so one that passes its end runs on at its start. */
typedef struct {
    size_t count, length;
    uint32_t *starts;
    const uint32_t *flows;
} Batch;

/* The flow taken so far in each slot. Most of the engine's time goes into fetching these, so they
 * have 16 bits where the limit allows. Past the limit they may wrap. */
typedef struct {
    uint16_t *narrow;
    uint32_t *wide;
} Load;

typedef struct {
    uint32_t limit;
    size_t slots; /* 0 if this limit is not in use */
    Load load;
    uint64_t *over;   /* a bit for each slot past the limit */
    uint32_t *resume; /* by flow: before this slot an equal draw found no room */
    Buffer queue;
} FlowLimit;

/* `closed` tells the slots without room, or is NULL. */
bool limit_new(FlowLimit *limit, size_t slots, double limit_l_per_h, const bool *closed,
               Memory *memory);

/* Takes the draws in, and moves the starts of those that must wait. False if one fits nowhere, or
 * if memory runs out. */
bool limit_admit(FlowLimit *limit, Batch batch, Memory *memory);

/* Empties the slots of draws that were taken in, ready for the next household. */
void limit_clear(FlowLimit *limit, Batch batch);

/* A draw that waits: its start, and its place in the batch. */
static inline uint64_t queue_entry(Batch batch, size_t place) {
    return (uint64_t)batch.starts[place] << 32 | place;
}

/* Sorted by start, in one of the two arrays. */
uint64_t *queue_sorted(uint64_t *queue, uint64_t *spare, size_t count, size_t slots);

static inline size_t slot_at(size_t position, size_t slots) {
    return position < slots ? position : position % slots;
}
