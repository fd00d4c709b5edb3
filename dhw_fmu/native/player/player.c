#include "player.h"

double mixing_valve(size_t channel, double tap_c, double cold_c, double supply_c) {
    if (tap_c <= cold_c) return 0;
    double rise_k = tap_c - cold_c;
    if (channel == RISE) return rise_k;
    if (supply_c > tap_c) return channel == SUPPLY ? rise_k / (supply_c - cold_c) : 0;
    return channel == SUPPLY ? 1 : tap_c - (supply_c > cold_c ? supply_c : cold_c);
}

static Sample *channel_of(const Player *player, size_t channel) {
    if (channel == FIRST_TAP && player->track.tap_flows == 1) channel = FLOW; /* the same */
    return player->samples + channel * (player->track.segments + 1);
}

static size_t bucket_of(const Player *player, double within_s) {
    size_t bucket = (size_t)(int64_t)(within_s * player->buckets_per_s);
    return bucket < player->track.segments ? bucket : player->track.segments - 1;
}

static double rate_of(const Track *track, size_t channel, size_t segment, double supply_c) {
    if (channel >= FIRST_TAP) return track->flows[(channel - FIRST_TAP) * track->stride + segment];
    if (channel == CIRCULATION) return track->flows[track->tap_flows * track->stride + segment];
    double rate = 0, cold_c = track->cold_temps_c[segment];
    for (size_t tap = 0; tap < track->tap_flows; tap++)
        rate +=
            track->flows[tap * track->stride + segment] *
            (channel == FLOW ? 1
                             : mixing_valve(channel, track->tap_temps_c[tap], cold_c, supply_c));
    return rate;
}

static void fill_channel(Player *player, size_t channel, double supply_c) {
    Sample *samples = channel_of(player, channel);
    double sum = 0;
    for (size_t i = 0; i < player->track.segments; i++) {
        double rate = rate_of(&player->track, channel, i, supply_c);
        samples[i] = (Sample){rate, sum};
        sum += rate * (player->edges_s[i + 1] - player->edges_s[i]);
    }
    samples[player->track.segments].sum = sum;
}

/* A time in bucket b lies in a segment from buckets[b] to buckets[b + 1]. */
static void fill_buckets(Player *player) {
    size_t segments = player->track.segments, segment = 0;
    for (size_t bucket = 0; bucket <= segments; bucket++) {
        while (segment + 1 < segments && bucket_of(player, player->edges_s[segment + 1]) < bucket)
            segment++;
        player->buckets[bucket] = (uint32_t)segment;
    }
}

bool player_load(Player *player, const Resource *resource, Track track, double supply_c) {
    player_free(player);
    player->track = track;
    size_t edges = player->track.segments + 1,
           channels = FIRST_TAP + (track.tap_flows > 1 ? track.tap_flows : 0);
    player->edges_s = platform_allocate(edges * sizeof(double));
    player->samples = platform_allocate(edges * channels * sizeof(Sample));
    player->buckets = platform_allocate(edges * sizeof(uint32_t));
    if (!player->edges_s || !player->samples || !player->buckets) return false;
    for (size_t i = 1; i < edges; i++) {
        double length_s = (double)track.steps[i - 1] * (double)track.step_s;
        player->edges_s[i] = player->edges_s[i - 1] + length_s;
    }
    player->offset_s = resource->offset_s;
    player->period_s = player->edges_s[edges - 1];
    player->buckets_per_s = (double)player->track.segments / player->period_s;
    for (size_t channel = 0; channel < channels; channel++) fill_channel(player, channel, supply_c);
    fill_buckets(player);
    return true;
}

void player_free(Player *player) {
    platform_free(player->edges_s);
    platform_free(player->samples);
    platform_free(player->buckets);
    *player = (Player){0};
}

Place player_locate(const Player *player, double time_s) {
    double since_s = time_s - player->offset_s, laps = since_s / player->period_s;
    double lap = (double)(int64_t)laps;
    if (lap > laps) lap -= 1;
    double within_s = since_s - lap * player->period_s;
    if (within_s < 0) within_s = 0;
    const uint32_t *bucket = player->buckets + bucket_of(player, within_s);
    size_t segment = bucket[0];
    for (size_t count = bucket[1] - segment + 1; count > 1; count -= count / 2)
        segment += player->edges_s[segment + count / 2] <= within_s ? count / 2 : 0;
    return (Place){lap, within_s, segment};
}

Span player_segment(const Player *player, double time_s) {
    Place place = player_locate(player, time_s);
    double lap_s = player->offset_s + place.lap * player->period_s;
    const double *edge_s = player->edges_s + place.segment;
    return (Span){lap_s + edge_s[0], lap_s + edge_s[1]};
}

double player_integral(const Player *player, size_t channel, Place from, Place to) {
    const double *edges_s = player->edges_s;
    const Sample *samples = channel_of(player, channel);
    size_t first = from.segment, last = to.segment;
    if (to.lap == from.lap && last == first)
        return samples[first].rate * (to.within_s - from.within_s);
    double between = (to.lap - from.lap) * samples[player->track.segments].sum +
                     (samples[last].sum - samples[first + 1].sum);
    double head = samples[first].rate * (edges_s[first + 1] - from.within_s);
    double total = head + between + samples[last].rate * (to.within_s - edges_s[last]);
    return total > 0 ? total : 0;
}

double player_mean(const Player *player, size_t channel, double time_s, double span_s) {
    Place from = player_locate(player, time_s);
    if (span_s <= 0 || from.within_s + span_s <= player->edges_s[from.segment + 1])
        return channel_of(player, channel)[from.segment].rate;
    return player_integral(player, channel, from, player_locate(player, time_s + span_s)) / span_s;
}

double player_tap_temp_c(const Player *player, double time_s, double span_s) {
    const Track *track = &player->track;
    double highest = track->tap_temps_c[track->tap_flows - 1], below = 0;
    for (size_t tap = 0; tap + 1 < track->tap_flows; tap++)
        below += player_mean(player, FIRST_TAP + tap, time_s, span_s) *
                 (highest - track->tap_temps_c[tap]);
    double flow = player_mean(player, FLOW, time_s, span_s);
    return flow > 0 ? highest - below / flow : highest;
}

double player_between(const Player *player, size_t channel, double from_s, double to_s) {
    Place from = player_locate(player, from_s), to = player_locate(player, to_s);
    return to_s < from_s ? -player_integral(player, channel, to, from)
                         : player_integral(player, channel, from, to);
}
