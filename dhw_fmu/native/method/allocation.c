#include "allocation.h"

enum { HEAD_BYTES = 16 }; /* the link to the block before, with the alignment kept */

void *memory_take(Memory *memory, size_t count, size_t size) {
    void **block =
        count < SIZE_MAX / 2 / size ? platform_allocate(HEAD_BYTES + count * size) : NULL;
    if (!block) {
        memory->ran_out = true;
        return NULL;
    }
    *block = memory->last;
    memory->last = block;
    return (char *)block + HEAD_BYTES;
}

void memory_free(Memory *memory) {
    while (memory->last) {
        void **block = memory->last;
        memory->last = *block;
        platform_free(block);
    }
    memory->ran_out = false;
}

void *buffer_of(Buffer *buffer, Memory *memory, size_t bytes) {
    if (buffer->at && bytes <= buffer->bytes) return buffer->at;
    bytes += bytes / 2;
    void *larger = memory_take(memory, bytes, 1);
    if (!larger) return NULL;
    if (buffer->at) copy_bytes(larger, buffer->at, buffer->bytes);
    *buffer = (Buffer){larger, bytes};
    return larger;
}
