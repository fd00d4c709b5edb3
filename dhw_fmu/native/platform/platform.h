/* All that our C code needs from the compiler and the operating system. */
#pragma once
#include <float.h>
#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

/* A seed gives the same year everywhere only if each operation is rounded to a double, as in
 * NumPy. An importer that compiles the FMU's sources knows nothing of our compiler flags. */
#if defined(__FAST_MATH__) || defined(_M_FP_FAST) || FLT_EVAL_METHOD == 2
#error "This would change the draws. Compile without fast math, and on x86 with SSE2 arithmetic."
#elif defined(__clang__)
#pragma STDC FP_CONTRACT OFF
#elif defined(__GNUC__)
#pragma GCC optimize("fp-contract=off")
#elif defined(_MSC_VER)
#pragma fp_contract(off)
#endif

#if defined(EXPORT) /* the FMU's sources leave it to the standard's header */
#elif defined(_WIN32)
#define EXPORT __declspec(dllexport)
#else
#define EXPORT __attribute__((visibility("default")))
#endif

#define MAX_FILE_BYTES (((size_t)1 << 30) + ((size_t)1 << 20))

/* Zeroed memory, or NULL. */
void *platform_allocate(size_t size);
void platform_free(void *memory);

/* A path is UTF-8; Windows also tries its own code page. */
bool platform_exists(const char *path);

/* A whole file, or NULL. */
unsigned char *platform_read_file(const char *path, size_t *size);

static inline size_t text_length(const char *text) {
    size_t length = 0;
    while (text[length]) length++;
    return length;
}

static inline void copy_bytes(void *to, const void *from, size_t size) {
#ifdef __GNUC__
    __builtin_memcpy(to, from, size);
#else
    for (size_t i = 0; i < size; i++) ((char *)to)[i] = ((const char *)from)[i];
#endif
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
