/* The random numbers of one household for one purpose: PCG64 (O'Neill 2014), seeded as NumPy
 * seeds it. */
#pragma once
#include "plan.h"

typedef struct {
    uint64_t high, low, increment_high, increment_low;
} Stream;

/* If there is a category, its name follows the purpose. */
Stream stream_of(const Plan *plan, int64_t household, const char *purpose,
                 const Category *category);

static inline uint64_t upper_half_of_product(uint64_t one, uint64_t other) {
#ifdef __SIZEOF_INT128__
    return (uint64_t)((unsigned __int128)one * other >> 64);
#else
    uint64_t a = one >> 32, b = (uint32_t)one, c = other >> 32, d = (uint32_t)other;
    uint64_t middle = a * d + (b * d >> 32);
    return a * c + (middle >> 32) + ((b * c + (uint32_t)middle) >> 32);
#endif
}

/* Each half is for one pick of a CumulatedFrequency. */
static inline uint64_t stream_pair(Stream *stream) {
    const uint64_t by_high = 0x2360ED051FC65DA4u, by_low = 0x4385DF649FCCF645u;
    uint64_t low = stream->low * by_low + stream->increment_low;
    stream->high = upper_half_of_product(stream->low, by_low) + stream->low * by_high +
                   stream->high * by_low + stream->increment_high + (low < stream->increment_low);
    stream->low = low;
    uint64_t folded = stream->high ^ low, turn = stream->high >> 58;
    return folded >> turn | folded << ((64 - turn) & 63);
}

/* In [0, 1). */
static inline double stream_fraction(Stream *stream) {
    return (double)(int64_t)(stream_pair(stream) >> 11) * 0x1p-53;
}
