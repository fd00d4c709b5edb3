/* Only kernel32: cross-compiling the C runtime would add minutes to an install from source. */
#include "platform.h"

#define IMPORT __declspec(dllimport)
typedef uint16_t Wide;

IMPORT void *GetProcessHeap(void);
IMPORT void *HeapAlloc(void *heap, uint32_t flags, size_t size);
IMPORT int HeapFree(void *heap, uint32_t flags, void *memory);
IMPORT int MultiByteToWideChar(uint32_t page, uint32_t flags, const char *text, int length,
                               Wide *wide, int room);
IMPORT uint32_t GetFullPathNameW(const Wide *path, uint32_t room, Wide *full, Wide **name);
IMPORT void *CreateFileW(const Wide *path, uint32_t access, uint32_t share, void *security,
                         uint32_t disposition, uint32_t flags, void *model);
IMPORT int GetFileSizeEx(void *file, int64_t *size);
IMPORT int ReadFile(void *file, void *bytes, uint32_t count, uint32_t *done, void *overlapped);
IMPORT int CloseHandle(void *handle);

enum {
    ZERO_MEMORY = 8,
    ANSI_PAGE = 0,
    UTF8_PAGE = 65001,
    REJECT_INVALID = 8,
    SHARE_ALL = 7,
    OPEN_EXISTING = 3,
    LONGEST_PATH = 32768,
    PREFIX_ROOM = 8
};
#define GENERIC_READ 0x80000000u
#define NO_FILE ((void *)(intptr_t)-1)

void *platform_allocate(size_t size) { return HeapAlloc(GetProcessHeap(), ZERO_MEMORY, size); }

void platform_free(void *memory) {
    if (memory) HeapFree(GetProcessHeap(), 0, memory);
}

/* The \\?\ form, which lifts the limit of 260 characters. There is room before `full`. */
static Wide *unlimited(Wide *full) {
    bool on_network = full[0] == '\\' && full[1] == '\\';
    if (on_network && (full[2] == '?' || full[2] == '.')) return full;
    const char *prefix = on_network ? "\\\\?\\UNC" : "\\\\?\\";
    size_t length = text_length(prefix);
    Wide *start = full + on_network - length;
    for (size_t i = 0; i < length; i++) start[i] = (Wide)prefix[i];
    return start;
}

static void *open_file(const char *path, uint32_t page) {
    void *file = NO_FILE;
    Wide *wide = platform_allocate((2 * LONGEST_PATH + PREFIX_ROOM) * sizeof(Wide));
    if (wide && MultiByteToWideChar(page, REJECT_INVALID, path, -1, wide, LONGEST_PATH)) {
        Wide *full = wide + LONGEST_PATH + PREFIX_ROOM;
        uint32_t length = GetFullPathNameW(wide, LONGEST_PATH, full, NULL);
        if (length && length < LONGEST_PATH)
            file =
                CreateFileW(unlimited(full), GENERIC_READ, SHARE_ALL, NULL, OPEN_EXISTING, 0, NULL);
    }
    platform_free(wide);
    return file;
}

unsigned char *platform_read_file(const char *path, size_t *size) {
    void *file = open_file(path, UTF8_PAGE);
    if (file == NO_FILE) file = open_file(path, ANSI_PAGE);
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
