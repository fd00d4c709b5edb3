#include "system.h"

#ifndef _WIN32
#include <dlfcn.h>
#include <stdatomic.h>
#include <string.h>

const char LIBRARY[] = "../binaries/linux64/libpythonfmu-export.so";
const char LIBRARY_NEEDS[] = "This FMU needs a host that is a Python program, glibc 2.32 and "
                             "GLIBCXX 3.4.30. For other hosts, build it with --runtime standalone. "
                             "Cannot load ";
const char PATH_NEEDS[] = "Unpack the FMU elsewhere (set TMPDIR), or build it with --runtime "
                          "standalone. pythonfmu needs a path in UTF-8 and without %20, unlike ";

/* If pythonfmu's library is still loaded when the program ends, it frees its state twice, which can
 * abort the host. So we hold on to it, and have it drop that state first: at the program's end or
 * when we are unloaded, whichever comes first. */
int __cxa_atexit(void (*function)(void *), void *argument, void *owner);
void __cxa_finalize(void *owner);
static atomic_flag held = ATOMIC_FLAG_INIT;

static void let_go(void *library) {
    Function drop_state = library_function(library, "finalizePythonInterpreter");
    if (drop_state) drop_state();
    dlclose(library);
}

__attribute__((destructor)) static void unloaded(void) { __cxa_finalize(&held); }

void *library_open(const char *path) {
    void *library = dlopen(path, RTLD_NOW);
    if (library && !atomic_flag_test_and_set(&held))
        __cxa_atexit(let_go, dlopen(path, RTLD_NOW), &held);
    return library;
}

Function library_function(void *library, const char *name) {
    return (Function)dlsym(library, name);
}

void library_close(void *library) { dlclose(library); }

char *location_for_pythonfmu(const char *folder) {
    if (strstr(folder, "%20") || !is_utf8(folder)) return NULL;
    return joined("file://", folder);
}
#endif
