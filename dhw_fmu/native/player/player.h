/* Means of a repeating profile over any span of time, at a cost that does not grow with the span.
 *
 * It knows nothing of FMI. core/playback.py does the same arithmetic in the same order, so that
 * the two runtimes agree to the last digits. Change them together.
 */
#pragma once
#include "resource.h"

#define WH_PER_L_K 1.163 /* as in core/units.py */

/* What is integrated. The flow at each tap temperature follows these. */
enum { FLOW, RISE, SUPPLY, LACK, CIRCULATION, FIRST_TAP };

typedef struct {
    double rate, sum; /* in a segment, and integrated up to its start */
} Sample;

typedef struct {
    Track track;
    double offset_s, period_s, buckets_per_s;
    double *edges_s;
    Sample *samples;   /* by channel, then by edge */
    uint32_t *buckets; /* the segment at each of `segments` + 1 evenly spaced times */
} Player;

typedef struct {
    double lap, within_s;
    size_t segment;
} Place;

typedef struct {
    double from_s, to_s;
} Span;

/* False if memory runs out. The track's arrays must outlive the player. */
bool player_load(Player *player, const Resource *resource, Track track, double supply_c);
void player_free(Player *player);

Place player_locate(const Player *player, double time_s);
Span player_segment(const Player *player, double time_s); /* within which nothing changes */
double player_integral(const Player *player, size_t channel, Place from, Place to);

/* The mean over [time_s, time_s + span_s); with no span, the value at time_s. */
double player_mean(const Player *player, size_t channel, double time_s, double span_s);

/* The same mean of the tap temperature, weighted by flow; the highest if there is no flow. */
double player_tap_temp_c(const Player *player, double time_s, double span_s);

/* From one time to another, and so negative if that is earlier. */
double player_between(const Player *player, size_t channel, double from_s, double to_s);

/* For water at the tap: its RISE in K, the part of it from the SUPPLY, or the K that it LACKs. */
double mixing_valve(size_t channel, double tap_c, double cold_c, double supply_c);
