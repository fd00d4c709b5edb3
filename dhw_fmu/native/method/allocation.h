/* Blocks that are freed all at once, so that no path of failure can leak one. */
#pragma once
#include "../platform/platform.h"

typedef struct {
    void *last;
    bool ran_out;
} Memory;

/* Zeroed; or NULL, and `ran_out` is set. */
void *memory_take(Memory *memory, size_t count, size_t size);
void memory_free(Memory *memory);

#define TAKE(memory, Type, count) ((Type *)memory_take(memory, count, sizeof(Type)))

/* Scratch space that grows as needed, and keeps its content as it does. */
typedef struct {
    void *at;
    size_t bytes;
} Buffer;

void *buffer_of(Buffer *buffer, Memory *memory, size_t bytes);

#define ROOM(buffer, memory, Type, count) \
    ((Type *)buffer_of(buffer, memory, (count) * sizeof(Type)))
