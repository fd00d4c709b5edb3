#include "platform.h"

#ifndef _WIN32
#include <stdio.h>
#include <stdlib.h>

void *platform_allocate(size_t size) { return calloc(1, size); }

void platform_free(void *memory) { free(memory); }

bool platform_exists(const char *path) {
    FILE *file = fopen(path, "rb");
    if (!file) return false;
    fclose(file);
    return true;
}

unsigned char *platform_read_file(const char *path, size_t *size) {
    FILE *file = fopen(path, "rb");
    if (!file) return NULL;
    unsigned char *bytes = NULL;
    long length = fseek(file, 0, SEEK_END) == 0 ? ftell(file) : -1;
    if (length >= 0 && (size_t)length <= MAX_FILE_BYTES && fseek(file, 0, SEEK_SET) == 0)
        bytes = malloc((size_t)length + 1);
    if (bytes) *size = fread(bytes, 1, (size_t)length, file);
    fclose(file);
    return bytes;
}
#endif
