/* The cumulated-frequency method: turns random numbers into slots, by the slots' weights. */
#pragma once
#include "allocation.h"

typedef struct {
    size_t slots;
    int shift;       /* from a random number to its place in the guide */
    uint64_t *edges; /* a slot takes the numbers below its edge */
    uint32_t *guide; /* answers most picks by one look-up */
} CumulatedFrequency;

/* The guide has at least `detail` entries for each slot. */
bool frequency_new(CumulatedFrequency *frequency, size_t slots, size_t detail, Memory *memory);

/* Returns the sum of the weights. */
double frequency_fill(CumulatedFrequency *frequency, const double *weights);

static inline uint32_t frequency_pick(const CumulatedFrequency *frequency, uint32_t number) {
    uint32_t slot = frequency->guide[number >> frequency->shift];
    slot += frequency->edges[slot] <= number; /* without a branch, as it cannot be foreseen */
    while (frequency->edges[slot] <= number) slot++;
    return slot;
}
