/* One draw at a time. NumPy uses a FlowLimit of 1 for it; a bit for each slot is quicker here. */
#pragma once
#include "flow_limit.h"

/* Of 64 slots. */
typedef struct {
    uint64_t taken;
    uint64_t tried, over; /* by the batch at hand; and by more than one draw */
} Bits;

typedef struct {
    size_t slots; /* 0 if not in use */
    Bits *bits;
    uint64_t *closed;
    Buffer queue;
} Taps;

bool taps_new(Taps *taps, size_t slots, const bool *closed, Memory *memory);

/* As limit_admit. It ignores the batch's flows. */
bool taps_admit(Taps *taps, Batch batch, Memory *memory);

/* For the next household. */
void taps_clear(Taps *taps);
