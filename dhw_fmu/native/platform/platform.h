/* All that the player needs from the operating system. On Windows it uses no C runtime. */
#pragma once
#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#ifdef _WIN32
#define EXPORT __declspec(dllexport)
#else
#define EXPORT __attribute__((visibility("default")))
#endif

#define MAX_FILE_BYTES (((size_t)1 << 30) + ((size_t)1 << 20))

/* Zeroed memory, or NULL. */
void *platform_allocate(size_t size);
void platform_free(void *memory);

/* A whole file, or NULL. The path is UTF-8; Windows also tries its own code page. */
unsigned char *platform_read_file(const char *path, size_t *size);

static inline size_t text_length(const char *text) {
    size_t length = 0;
    while (text[length]) length++;
    return length;
}

static inline void copy_bytes(void *to, const void *from, size_t size) {
    __builtin_memcpy(to, from, size);
}

static inline bool same_bytes(const void *one, const void *other, size_t size) {
    for (size_t i = 0; i < size; i++)
        if (((const char *)one)[i] != ((const char *)other)[i]) return false;
    return true;
}

/* Whether `text` starts with `start`, which is in lower case. */
static inline bool starts_with(const char *text, const char *start) {
    for (; *start; text++, start++)
        if ((*text >= 'A' && *text <= 'Z' ? *text + ('a' - 'A') : *text) != *start) return false;
    return true;
}

/* False for NaN too. */
static inline bool within(double value, double low, double high) {
    return value >= low && value <= high;
}
