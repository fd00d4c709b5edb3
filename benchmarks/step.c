/* step LIBRARY GUID FOLDER STEP_S COUNT
 * Prints the nanoseconds of instantiating and initialising, of a step and a read, and of two calls
 * that do nothing. */
#include <dlfcn.h>
#include <stdio.h>
#include <stdlib.h>
#include <time.h>

#include "fmi2FunctionTypes.h"

#define FIND(name) ((name##TYPE *)dlsym(library, #name))

static double now_ns(void) {
    struct timespec time;
    clock_gettime(CLOCK_MONOTONIC, &time);
    return (double)time.tv_sec * 1e9 + (double)time.tv_nsec;
}

int main(int count, char **arguments) {
    void *library = dlopen(arguments[1], RTLD_NOW);
    fmi2CallbackFunctions callbacks = {0};
    double birth = now_ns();
    void *fmu =
        FIND(fmi2Instantiate)("", fmi2CoSimulation, arguments[2], arguments[3], &callbacks, 0, 0);
    if (FIND(fmi2EnterInitializationMode)(fmu) || FIND(fmi2ExitInitializationMode)(fmu)) return 1;
    fmi2DoStepTYPE *step = FIND(fmi2DoStep);
    fmi2GetRealTYPE *get = FIND(fmi2GetReal);
    fmi2GetVersionTYPE *nothing = FIND(fmi2GetVersion);
    double step_s = atof(arguments[4]), time_s = 0, flow;
    long steps = atol(arguments[5]);
    const fmi2ValueReference reference = 1;

    double start = now_ns();
    for (long k = 0; k < steps; k++) {
        if (step(fmu, time_s, step_s, 1) || get(fmu, &reference, 1, &flow)) return 1;
        time_s = time_s < 1e11 ? time_s + step_s : (double)k;
    }
    double middle = now_ns();
    for (long k = 0; k < 2 * steps; k++) nothing();
    printf("%f %f %f\n", start - birth, (middle - start) / (double)steps,
           (now_ns() - middle) / (double)steps);
    return 0;
}
