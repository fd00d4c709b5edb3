/* What makes one home's times differ from chance: its regularity and its habits. */
#pragma once
#include "../platform/platform.h"

#define GOLDEN_STEP 0x9E3779B9u
#define HABIT_PARTS 24

static inline void regularise(uint32_t *for_days, size_t count, int64_t regularity_percent) {
    uint32_t evenly = for_days[0];
    for (size_t i = 0, due = 0; i < count; i++) {
        due += (size_t)regularity_percent;
        bool is_regular = due >= 100;
        due -= is_regular ? 100 : 0;
        for_days[i] = is_regular ? evenly : for_days[i];
        evenly += is_regular ? GOLDEN_STEP : 0;
    }
}

static inline uint32_t habitual(uint32_t for_time, const uint32_t *habits, int64_t count) {
    uint64_t scaled = for_time * (uint64_t)count;
    return count ? habits[scaled >> 32] + (uint32_t)scaled / HABIT_PARTS : for_time;
}
