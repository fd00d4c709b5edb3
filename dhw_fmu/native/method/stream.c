#include "stream.h"

#include "portable.h"

enum { POOL = 4 };

/* What NumPy's SeedSequence makes of a key. Its constants are those of O'Neill's seed_seq_fe. */
typedef struct {
    uint32_t words[POOL], factor;
} Pool;

static uint32_t hashed(uint32_t word, uint32_t *factor, uint32_t growth) {
    word ^= *factor;
    *factor *= growth;
    word *= *factor;
    return word ^ word >> 16;
}

static uint32_t hashed_in(Pool *pool, uint32_t word) {
    return hashed(word, &pool->factor, 0x931E8875u);
}

static void mix(Pool *pool, size_t place, uint32_t word) {
    uint32_t mixed = 0xCA01F9DDu * pool->words[place] - 0x4973F715u * hashed_in(pool, word);
    pool->words[place] = mixed ^ mixed >> 16;
}

static void mix_text(Pool *pool, const char *text, size_t bytes) {
    for (size_t i = 0; i < bytes; i++)
        for (size_t place = 0; place < POOL; place++) mix(pool, place, (uint8_t)text[i]);
}

Stream stream_of(const Plan *plan, int64_t household, const char *purpose,
                 const Category *category) {
    int64_t millilitres = rounded(household_l(plan) * 1000);
    const int64_t key[POOL] = {plan->seed, household, millilitres >> 32, millilitres};
    Pool pool = {.factor = 0x43B0D7E5u};
    for (size_t place = 0; place < POOL; place++)
        pool.words[place] = hashed_in(&pool, (uint32_t)key[place]);
    for (size_t from = 0; from < POOL; from++)
        for (size_t place = 0; place < POOL; place++)
            if (place != from) mix(&pool, place, pool.words[from]);
    mix_text(&pool, purpose, text_length(purpose));
    if (category) mix_text(&pool, category->name, category->name_bytes);

    uint64_t seeds[4] = {0};
    uint32_t factor = 0x8B51F9DDu;
    for (size_t i = 0; i < 8; i++)
        seeds[i / 2] |= (uint64_t)hashed(pool.words[i % POOL], &factor, 0x58F38DEDu) << i % 2 * 32;
    Stream stream = {0, 0, seeds[2] << 1 | seeds[3] >> 63, seeds[3] << 1 | 1};
    stream_pair(&stream);
    stream.low += seeds[1];
    stream.high += seeds[0] + (stream.low < seeds[1]);
    stream_pair(&stream);
    return stream;
}
