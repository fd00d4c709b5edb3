/* Single draws, placed by the cumulated-frequency method (Jordan and Vajen 2001).
 *
 * The work comes in turns. A turn is one household; but where several share a limit, and each may
 * run several draws at once, it is one household's draws of one category. With no shared limit, a
 * placement may skip turns, so that several placements can split them.
 */
#pragma once
#include "flow_limit.h"
#include "flows.h"
#include "probabilities.h"
#include "sum.h"
#include "taps.h"

/* One category of the household at hand. */
typedef struct {
    size_t category; /* its place in the plan's categories */
    FlowGrid grid;
    Flows flows;
    Batch placed;
    Buffer starts;
} Kind;

typedef struct {
    const Plan *plan;
    Memory *memory;
    Probabilities probabilities;
    FlowLimit limit;
    Taps taps;
    Category *categories; /* these three are in the plan's order */
    Kind *kinds;
    size_t *by_size;
    double volume_factors, rest_l;
    int64_t next_household;
    int64_t draws;
    int64_t late; /* the flow put off by over an hour, summed over its slots */
    Buffer listed, scratch;
} Placement;

int64_t placement_turns(const Plan *plan);

/* These return false with a message. A placement starts zeroed, and lives in `memory`. */
bool placement_new(Placement *, const Plan *plan, Memory *memory, Message *message);

/* Adds the turn's draws to `sums`, which has an entry for each of the plan's categories. */
bool placement_turn(Placement *, int64_t turn, const Sum *sums, Message *message);
