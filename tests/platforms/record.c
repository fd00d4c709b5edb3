/* A plain FMI 2 master, fast enough to step through a year of minutes in an emulator.
 *
 *   record LIBRARY LOCATION GUID START STEP COUNT FILE
 *
 * Before each step it writes the flow, heat flow, supply flow and energy to FILE, as doubles. */
#include <stdio.h>
#include <stdlib.h>

#include "fmi2FunctionTypes.h"

#ifdef _WIN32
#include <windows.h>
#define OPEN(path) ((void *)LoadLibraryA(path))
#define SYMBOL(name) ((void *)GetProcAddress(library, name))
#else
#include <dlfcn.h>
#define OPEN(path) dlopen(path, RTLD_NOW)
#define SYMBOL(name) dlsym(library, name)
#endif
#define FMI(name) ((fmi2##name##TYPE *)SYMBOL("fmi2" #name))

static void print(void *environment, const char *name, fmi2Status status, const char *category,
                  const char *message, ...) {
    puts(message);
}

int main(int count, char **arguments) {
    static const fmi2CallbackFunctions callbacks = {print, calloc, free, NULL, NULL};
    static const unsigned first_step = 14, outputs[] = {1, 4, 10, 7};
    void *library = count == 8 ? OPEN(arguments[1]) : NULL;
    if (!library) return 2;
    void *c = FMI(Instantiate)("a", fmi2CoSimulation, arguments[3], arguments[2], &callbacks, 0, 0);
    if (!c) return 1;
    double start = strtod(arguments[4], NULL), step = strtod(arguments[5], NULL), values[4];
    long steps = strtol(arguments[6], NULL, 10);
    fmi2GetRealTYPE *get = FMI(GetReal);
    fmi2DoStepTYPE *do_step = FMI(DoStep);
    FILE *file = fopen(arguments[7], "wb");
    if (!file) return 2;
    int failed = FMI(SetReal)(c, &first_step, 1, &step) ||
                 FMI(SetupExperiment)(c, 0, 0, start, 0, 0) || FMI(EnterInitializationMode)(c) ||
                 FMI(ExitInitializationMode)(c);
    for (long k = 0; k < steps && !failed; k++)
        failed = get(c, outputs, 4, values) || fwrite(values, sizeof values, 1, file) != 1 ||
                 do_step(c, start + (double)k * step, step, 1);
    FMI(FreeInstance)(c);
    return fclose(file) || failed;
}
