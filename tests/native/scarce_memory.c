/* Stands in for calloc, and fails once when `allocations_left` has counted down to zero. */
#undef calloc
#include <stdlib.h>

long allocations_left = -1;

void *scarce_calloc(size_t count, size_t size) {
    return allocations_left-- ? calloc(count, size) : NULL;
}
