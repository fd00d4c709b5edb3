#pragma once
#include "../platform/platform.h"

/* To be freed. NULL without memory. */
static inline char *joined(const char *first, const char *second) {
    size_t length = text_length(first);
    char *text = platform_allocate(length + text_length(second) + 1);
    if (!text) return NULL;
    copy_bytes(text, first, length);
    copy_bytes(text + length, second, text_length(second));
    return text;
}

/* As strict as Python: no overlong form, no surrogate, nothing beyond U+10FFFF. */
static inline bool is_utf8(const char *bytes) {
    const unsigned char *text = (const unsigned char *)bytes;
    static const uint32_t lowest[] = {0, 0x80, 0x800, 0x10000};
    while (*text) {
        uint32_t code = *text++;
        if (code < 0x80) continue;
        if (code < 0xC0 || code > 0xF4) return false;
        int more = 1 + (code >= 0xE0) + (code >= 0xF0);
        code &= 0x3Fu >> more;
        for (int i = 0; i < more; i++, text++) {
            if ((*text & 0xC0) != 0x80) return false;
            code = code << 6 | (*text & 0x3F);
        }
        if (code < lowest[more] || code > 0x10FFFF || code >> 11 == 0xD800 >> 11) return false;
    }
    return true;
}
