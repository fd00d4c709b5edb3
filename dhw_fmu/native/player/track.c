#include "track.h"

#include "../method/portable.h"

/* A segment of a track, and when it ends. */
typedef struct {
    size_t segment;
    int64_t end_s;
} Cursor;

static void move_on(Cursor *cursor, const Track *track) {
    if (++cursor->segment < track->segments)
        cursor->end_s += track->steps[cursor->segment] * track->step_s;
}

/* Adds the mean of each row over a step to `means`, and moves to the segment after it. */
static void add_means(double *means, size_t stride, const Track *track, Cursor *cursor,
                      int64_t from_s, int64_t span_s) {
    int64_t to_s = from_s + span_s;
    while (from_s < to_s && cursor->segment < track->segments) {
        int64_t until_s = least(cursor->end_s, to_s);
        double share = (double)(until_s - from_s) / (double)span_s;
        for (size_t row = 0; row <= track->tap_flows; row++)
            means[row * stride] += share * track->flows[row * track->stride + cursor->segment];
        from_s = until_s;
        if (until_s == cursor->end_s) move_on(cursor, track);
    }
}

double *track_resample(Track *means, const Track *track, int64_t step_s, Memory *memory) {
    /* A segment gives its whole steps, and one step that it shares with those after it. */
    size_t room = 2 * track->segments, count = 0;
    double *cold_c = TAKE(memory, double, (2 + track->tap_flows) * room);
    uint32_t *steps = TAKE(memory, uint32_t, room);
    if (!cold_c || !steps) return NULL;
    double *flows = cold_c + room;
    Cursor cursor = {0, track->steps[0] * track->step_s};
    for (int64_t time_s = 0; cursor.segment < track->segments; count++) {
        int64_t whole_steps = most(1, (cursor.end_s - time_s) / step_s);
        steps[count] = (uint32_t)whole_steps;
        cold_c[count] = track->cold_temps_c[cursor.segment];
        add_means(flows + count, room, track, &cursor, time_s, whole_steps * step_s);
        time_s += whole_steps * step_s;
    }
    *means =
        (Track){track->tap_flows, count, room, step_s, track->tap_temps_c, cold_c, flows, steps};
    return flows;
}
