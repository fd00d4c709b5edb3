/* A libFuzzer target: whatever the reader accepts must generate and play without a fault. */
#include <math.h>
#include <stdlib.h>

#include "player/player.h"
#include "player/setting.h"
#include "player/year.h"

static void ignore(const void *context, const char *note) {}

/* Larger years are sound, but too slow to try many. */
static bool is_small(const Resource *resource) {
    Memory memory = {0};
    Setting setting;
    Message message;
    const Plan *plan = &setting.plan;
    bool refused = !parameters_check(&resource->rules, &resource->rules.starts, &message) ||
                   !parameters_apply(&setting, &resource->plan, &resource->rules,
                                     &resource->rules.starts, &memory, &message);
    memory_free(&memory);
    return refused ||
           (plan->households <= 9 && plan->daily_volume_l * (double)plan->days < 5000 &&
            plan->holiday_periods < 100 && plan->draw_grid_s >= 900 && resource->step_s >= 900);
}

int LLVMFuzzerTestOneInput(const unsigned char *data, size_t size) {
    unsigned char *bytes = malloc(size ? size : 1);
    if (size) copy_bytes(bytes, data, size);
    if (size >= 12) { /* a true checksum, or the fuzzer would never get past it */
        uint32_t crc = checksum(bytes + 12, size - 12);
        copy_bytes(bytes + 8, &crc, 4);
    }
    Memory memory = {0};
    Resource resource;
    Year year = {0};
    Player player = {0};
    Message message;
    bool plays = !resource_parse(&resource, bytes, size, &memory);
    Parameters parameters = plays ? resource.rules.starts : (Parameters){0};
    if (plays && !resource.generates) parameter_set(&parameters, VR_STEP_S, 900);
    plays = plays && (!resource.generates || is_small(&resource)) &&
            year_generate(&year, &resource, &parameters, 0, (Listener){ignore, NULL}, &message);
    if (plays && player_load(&player, &resource, year.track, 60)) {
        for (double time_s = 1e12; fabs(time_s) > 1; time_s /= -7.3)
            for (size_t channel = 0; channel < FIRST_TAP + player.track.tap_flows; channel++)
                if (!isfinite(player_mean(&player, channel, time_s, fabs(time_s) / 3))) abort();
    }
    player_free(&player);
    year_free(&year);
    memory_free(&memory);
    free(bytes);
    return 0;
}

size_t LLVMFuzzerMutate(unsigned char *data, size_t size, size_t most);

/* Random bytes rarely make a number that passes, so mostly a whole number is changed. */
size_t LLVMFuzzerCustomMutator(unsigned char *data, size_t size, size_t most, unsigned seed) {
    static const double odd[] = {0,   1,   2,    7,    -1,    0.05, 20,  50,    100,
                                 366, 900, 1000, 3600, 86400, 1e5,  1e9, 5e-324};
    const size_t head = 96 / 8 + 2 * PARAMETER_COUNT, shape = 1440;
    if (seed % 4 == 0 || size / 8 <= head) return LLVMFuzzerMutate(data, size, most);
    srand(seed);
    size_t count = size / 8 - head, place = (size_t)rand() % count;
    if (count > shape && rand() % 8) /* the two ends hold all but the daily shape */
        place = ((size_t)rand() % (count - shape) + count - (count - shape) * 3 / 4) % count;
    double value;
    copy_bytes(&value, data + 8 * (head + place), 8);
    value = rand() % 2 ? odd[(size_t)rand() % (sizeof odd / sizeof *odd)]
                       : value * (rand() % 300) / 100;
    copy_bytes(data + 8 * (head + place), &value, 8);
    return size;
}
