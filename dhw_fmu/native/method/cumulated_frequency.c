#include "cumulated_frequency.h"

bool frequency_new(CumulatedFrequency *frequency, size_t slots, size_t detail, Memory *memory) {
    int bits = 1;
    while (((size_t)1 << bits) < slots * detail) bits++;
    *frequency = (CumulatedFrequency){slots, 32 - bits, TAKE(memory, uint64_t, slots),
                                      TAKE(memory, uint32_t, ((size_t)1 << bits) + 1)};
    return frequency->edges && frequency->guide;
}

double frequency_fill(CumulatedFrequency *frequency, const double *weights) {
    size_t slots = frequency->slots, entries = (size_t)1 << (32 - frequency->shift);
    uint64_t *edges = frequency->edges, below_one = ((uint64_t)1 << frequency->shift) - 1;
    uint32_t *guide = frequency->guide;
    double total = 0, cumulated = 0;
    for (size_t slot = 0; slot < slots; slot++) total += weights[slot];
    for (size_t entry = 0; entry < entries; entry++) guide[entry] = 0;
    for (size_t slot = 0; slot < slots; slot++) {
        cumulated += weights[slot];
        edges[slot] = (uint64_t)(int64_t)((total == 0 ? 1 : cumulated / total) * 0x1p32);
        guide[(edges[slot] + below_one) >> frequency->shift] = (uint32_t)slot + 1;
    }
    /* Each entry gets the number of slots that end before it. */
    uint32_t passed = 0;
    for (size_t entry = 0; entry < entries; entry++)
        guide[entry] = passed = guide[entry] > passed ? guide[entry] : passed;
    return total;
}
