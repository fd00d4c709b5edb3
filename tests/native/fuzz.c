/* A libFuzzer target: whatever the reader accepts must play without a fault. */
#include <math.h>
#include <stdlib.h>

#include "player/player.h"

int LLVMFuzzerTestOneInput(const unsigned char *data, size_t size) {
    unsigned char *bytes = malloc(size ? size : 1);
    if (size) copy_bytes(bytes, data, size);
    if (size >= 12) { /* a true checksum, or the fuzzer would never get past it */
        uint32_t crc = checksum(bytes + 12, size - 12);
        copy_bytes(bytes + 8, &crc, 4);
    }
    Resource resource;
    Player player = {0};
    if (!resource_parse(&resource, bytes, size) &&
        player_load(&player, &resource, resource.variants, 60)) {
        for (double time_s = 1e12; fabs(time_s) > 1; time_s /= -7.3)
            for (size_t channel = 0; channel < FIRST_TAP + resource.tap_flows; channel++)
                if (!isfinite(player_mean(&player, channel, time_s, fabs(time_s) / 3))) abort();
    }
    player_free(&player);
    free(bytes);
    return 0;
}
