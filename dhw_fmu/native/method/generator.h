/* From a plan to its flows: the engine as the FMU and engines/compiled.py call it. */
#pragma once
#include "draws.h"

typedef struct {
    Memory memory;
    Plan plan;
    Placement placement;
} Engine;

/* NULL with a message, or an engine that reads `numbers` until it is freed. */
EXPORT Engine *dhw_engine_new(const double *numbers, size_t count, Message *message);
EXPORT void dhw_engine_free(Engine *engine);
EXPORT int64_t dhw_engine_turns(const Engine *engine);

/* Takes the turns from `first` up to `end`, as draws.h describes them. Returns the engine's late
 * flow so far, or -1 with a message. */
EXPORT int64_t dhw_engine_run(Engine *engine, int64_t first, int64_t end, double *const *flows,
                              Message *message);

/* The note of that number, for numbers up to the count of categories. False if there is none. */
bool generator_note(const Plan *plan, int64_t late, size_t number, Message *note);
