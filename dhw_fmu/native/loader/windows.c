#include "system.h"

#ifdef _WIN32
#include "../platform/windows_paths.h"

IMPORT void *WINAPI LoadLibraryExW(const Wide *path, void *reserved, uint32_t flags);
IMPORT Function WINAPI GetProcAddress(void *library, const char *name);
IMPORT int WINAPI FreeLibrary(void *library);
IMPORT uint32_t WINAPI GetShortPathNameW(const Wide *path, Wide *short_path, uint32_t room);

/* Windows opens paths of up to 259 characters, and those of our modules need the rest. */
enum { SEARCH_DEFAULT_FOLDERS = 0x1000, LONGEST_FOLDER = 200 };

const char LIBRARY[] = "../binaries/win64/pythonfmu-export.dll";
const char LIBRARY_NEEDS[] = "This FMU needs a host that is a Python program, and the Visual C++ "
                             "Redistributable. For other hosts, build it with --runtime "
                             "standalone. Cannot load ";
const char PATH_NEEDS[] = "Unpack the FMU elsewhere (set TMP), or build it with --runtime "
                          "standalone. pythonfmu needs a path of up to 200 ASCII characters "
                          "without %20, and Windows has no such short name for ";

static _Atomic int open_count;

/* Python's own folders are searched only with the flag, and PATH only without it. */
void *library_open(const char *path) {
    Wide *wide = windows_path(path);
    void *library = wide ? LoadLibraryExW(wide, NULL, SEARCH_DEFAULT_FOLDERS) : NULL;
    if (wide && !library) library = LoadLibraryExW(wide, NULL, 0);
    platform_free(wide);
    if (library) open_count++;
    return library;
}

Function library_function(void *library, const char *name) { return GetProcAddress(library, name); }

/* As it is unloaded, pythonfmu waits for a thread of its own. But Windows lets no thread start or
 * end during an unload, so the host would hang. Hence the last instance ends that thread first. */
void library_close(void *library) {
    Function drop_state = library_function(library, "finalizePythonInterpreter");
    if (--open_count == 0 && drop_state) drop_state();
    FreeLibrary(library);
}

/* Only ASCII reads alike in UTF-8 and in the code page. `wide` is in the \\?\ form. */
static char *ascii_location(const Wide *wide) {
    char path[LONGEST_FOLDER + 1];
    size_t length = 0;
    for (wide += text_length("\\\\?\\"); *wide; wide++) {
        bool reads_as_space = wide[0] == '%' && wide[1] == '2' && wide[2] == '0';
        if (*wide > 127 || reads_as_space || length == LONGEST_FOLDER) return NULL;
        path[length++] = (char)*wide;
    }
    path[length] = 0;
    if (starts_with(path, "unc\\")) return joined("file:///\\", path + text_length("unc"));
    return joined("file:///", path);
}

char *location_for_pythonfmu(const char *folder) {
    Wide *wide = windows_path(folder);
    char *location = wide ? ascii_location(wide) : NULL;
    if (wide && !location) {
        uint32_t length = GetShortPathNameW(wide, wide, LONGEST_PATH); /* such as MLLER~1 */
        if (length && length < LONGEST_PATH) location = ascii_location(wide);
    }
    platform_free(wide);
    return location;
}
#endif
