/* The flows of a category's draws: a cut Gaussian on a grid, stratified to a volume. */
#pragma once
#include "stream.h"

typedef struct {
    int64_t low, high, step;
    size_t values;
    bool has_spread;
    double mean, hours;
    double *cumulated; /* one more than there are values */
    Buffer space;
} FlowGrid;

/* Where NumPy has an array, this has its recipe, so that a household's volume is known without
 * listing its draws. */
typedef struct {
    int64_t count, sum; /* of the flows */
    int64_t stratified;
    double offset;
    int64_t moves;     /* along the grid, upwards if positive */
    int64_t making_up; /* the flow of one more draw, or 0 */
} Flows;

/* Sets all that comes before `mean`. */
void grid_bound(FlowGrid *grid, const Category *category, double limit_l_per_h);
bool grid_fill(FlowGrid *grid, const Category *category, double limit_l_per_h, Memory *memory);

static inline double flows_volume_l(const FlowGrid *grid, const Flows *flows) {
    return (double)flows->sum * grid->hours;
}

/* These return false or NULL if memory runs out. */
bool flows_for(const FlowGrid *grid, double share_l, double at_most_l, Stream *stream, Flows *flows,
               Buffer *scratch, Memory *memory);
bool flows_for_exactly(const FlowGrid *grid, double volume_l, Stream *stream, Flows *flows);
uint32_t *flows_listed(const FlowGrid *grid, const Flows *flows, Buffer *list, Memory *memory);
