/* From a plan to its flows: the engine as engines/compiled.py calls it, and its notes. */
#pragma once
#include "draws.h"

typedef struct {
    Memory memory;
    Plan plan;
    Placement placement;
    Sum *sums; /* by category */
} Engine;

/* NULL with a message, or an engine that adds each category's draws to its entry in `flows`, which
 * has a value for each slot. Categories may share an entry. It uses `numbers` until it is freed. */
EXPORT Engine *dhw_engine_new(const double *numbers, size_t count, double *const *flows,
                              Message *message);
EXPORT void dhw_engine_free(Engine *engine);
EXPORT int64_t dhw_engine_turns(const Engine *engine);

/* Takes the turns from `first` up to `end`, as draws.h describes them. False with a message. */
EXPORT bool dhw_engine_run(Engine *engine, int64_t first, int64_t end, Message *message);

/* Call it once, to complete the flows. Returns the late flow. */
EXPORT int64_t dhw_engine_finish(Engine *engine);

/* The note of that number, for numbers up to the count of categories. False if there is none. */
bool generator_note(const Plan *plan, int64_t late, size_t number, Message *note);
