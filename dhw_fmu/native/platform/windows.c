#include "platform.h"

#ifdef _WIN32
#include "windows_paths.h"

IMPORT void *WINAPI GetProcessHeap(void);
IMPORT void *WINAPI HeapAlloc(void *heap, uint32_t flags, size_t size);
IMPORT int WINAPI HeapFree(void *heap, uint32_t flags, void *memory);
IMPORT int WINAPI MultiByteToWideChar(uint32_t page, uint32_t flags, const char *text, int length,
                                      Wide *wide, int room);
IMPORT uint32_t WINAPI GetFullPathNameW(const Wide *path, uint32_t room, Wide *full, Wide **name);
IMPORT uint32_t WINAPI GetFileAttributesW(const Wide *path);
IMPORT void *WINAPI CreateFileW(const Wide *path, uint32_t access, uint32_t share, void *security,
                                uint32_t disposition, uint32_t flags, void *model);
IMPORT int WINAPI GetFileSizeEx(void *file, int64_t *size);
IMPORT int WINAPI ReadFile(void *file, void *bytes, uint32_t count, uint32_t *done,
                           void *overlapped);
IMPORT int WINAPI CloseHandle(void *handle);

enum {
    ZERO_MEMORY = 8,
    ANSI_PAGE = 0,
    UTF8_PAGE = 65001,
    REJECT_INVALID = 8,
    SHARE_ALL = 7,
    OPEN_EXISTING = 3,
    PREFIX_ROOM = 8
};
#define GENERIC_READ 0x80000000u
#define NO_ATTRIBUTES 0xFFFFFFFFu
#define NO_FILE ((void *)(intptr_t)-1)

void *platform_allocate(size_t size) { return HeapAlloc(GetProcessHeap(), ZERO_MEMORY, size); }

void platform_free(void *memory) {
    if (memory) HeapFree(GetProcessHeap(), 0, memory);
}

static void write_unlimited(Wide *to, const Wide *full) {
    bool on_network = full[0] == '\\' && full[1] == '\\';
    if (!on_network || (full[2] != '?' && full[2] != '.')) {
        for (const char *c = on_network ? "\\\\?\\UNC" : "\\\\?\\"; *c; c++) *to++ = (Wide)*c;
        full += on_network;
    }
    while (*full) *to++ = *full++;
    *to = 0;
}

static bool found_in_page(const char *path, uint32_t page, Wide *wide) {
    Wide *full = wide + LONGEST_PATH;
    if (!MultiByteToWideChar(page, REJECT_INVALID, path, -1, wide, LONGEST_PATH)) return false;
    uint32_t length = GetFullPathNameW(wide, LONGEST_PATH, full, NULL);
    if (!length || length >= LONGEST_PATH - PREFIX_ROOM) return false;
    write_unlimited(wide, full);
    return GetFileAttributesW(wide) != NO_ATTRIBUTES;
}

Wide *windows_path(const char *path) {
    Wide *wide = platform_allocate(sizeof(Wide) * 2 * LONGEST_PATH);
    if (wide && (found_in_page(path, UTF8_PAGE, wide) || found_in_page(path, ANSI_PAGE, wide)))
        return wide;
    platform_free(wide);
    return NULL;
}

bool platform_exists(const char *path) {
    Wide *wide = windows_path(path);
    bool exists = wide != NULL;
    platform_free(wide);
    return exists;
}

unsigned char *platform_read_file(const char *path, size_t *size) {
    Wide *wide = windows_path(path);
    if (!wide) return NULL;
    void *file = CreateFileW(wide, GENERIC_READ, SHARE_ALL, NULL, OPEN_EXISTING, 0, NULL);
    platform_free(wide);
    if (file == NO_FILE) return NULL;
    int64_t length = 0;
    uint32_t done = 0;
    unsigned char *bytes = NULL;
    if (GetFileSizeEx(file, &length) && (uint64_t)length <= MAX_FILE_BYTES)
        bytes = platform_allocate((size_t)length + 1);
    if (bytes) *size = ReadFile(file, bytes, (uint32_t)length, &done, NULL) ? done : 0;
    CloseHandle(file);
    return bytes;
}
#endif
