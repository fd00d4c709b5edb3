/* A plain FMI host for Linux and Windows, built on the standard's own headers.
 *
 *   host MODE LIBRARY GUID FILE, and for each line of FILE:
 *
 *   play    The line is a location. Prints for each FMI version the litres of a year or "refused".
 *   misuse  The line is a location. Makes wrong calls; each must give an error and a message.
 *   year    The line is: version folder guid output start stop step [type reference value]...
 *           Writes the flow, heat and supply flow of each step, and prints what was logged.
 *   starve  The same line. Lets each allocation fail in turn, which must give a message.
 */
#include <math.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "fmi1Functions.h"
#include "fmi2FunctionTypes.h"
#include "fmi3FunctionTypes.h"

#ifdef _WIN32
#define WIN32_LEAN_AND_MEAN
#include <windows.h>
#define OPEN(path) ((void *)LoadLibraryA(path))
#define SYMBOL(name) ((void *)GetProcAddress(library, name))
#else
#include <dlfcn.h>
#define OPEN(path) dlopen(path, RTLD_NOW)
#define SYMBOL(name) dlsym(library, name)
#endif
#define FMI1(name) ((fmi1##name##TYPE *)SYMBOL("dhw_fmi1_fmi" #name))
#define FMI2(name) ((fmi2##name##TYPE *)SYMBOL("fmi2" #name))
#define FMI3(name) ((fmi3##name##TYPE *)SYMBOL("fmi3" #name))

static void *library;
static const char *guid;
static char message[2048];
static int checks, faults;
static const unsigned HEAT = 4, SUPPLY_FLOW = 10, SEED = 103, YEAR = 109;
static const unsigned FLOW = 1, VOLUME = 6, STEP = 14, SCALE = 15, VARIANT = 16, UNKNOWN = 4711;

#define LOGGER(name, Status) \
    static void name(void *c, const char *instance, Status status, const char *category, \
                     const char *format, ...) { \
        va_list values; \
        va_start(values, format); \
        vsnprintf(message + strlen(message), sizeof message - strlen(message), format, values); \
        va_end(values); \
    }
LOGGER(log_fmi1, fmi1Status)
LOGGER(log_fmi2, fmi2Status)

static void log_fmi3(void *environment, fmi3Status status, const char *category, const char *text) {
    snprintf(message + strlen(message), sizeof message - strlen(message), "%s", text);
}

static void *open_fmu(int version, const char *location, const char *id) {
    const fmi2CallbackFunctions callbacks = {log_fmi2, calloc, free, NULL, NULL};
    if (version == 1)
        return FMI1(InstantiateSlave)("a", id, location, "", 0, 0, 0,
                                      (fmi1CallbackFunctions){log_fmi1, calloc, free, NULL}, 0);
    if (version == 2)
        return FMI2(Instantiate)("a", fmi2CoSimulation, id, location, &callbacks, 0, 0);
    return FMI3(InstantiateCoSimulation)("a", id, location, 0, 0, 0, 0, NULL, 0, NULL, log_fmi3,
                                         NULL);
}

static int initialise(int version, void *c, double start) {
    if (version == 1) return FMI1(InitializeSlave)(c, start, 0, 0);
    int status = version == 2 ? (int)FMI2(SetupExperiment)(c, 0, 0, start, 0, 0)
                              : (int)FMI3(EnterInitializationMode)(c, 0, 0, start, 0, 0);
    if (status) return status;
    if (version == 3) return FMI3(ExitInitializationMode)(c);
    return FMI2(EnterInitializationMode)(c) | FMI2(ExitInitializationMode)(c);
}

static int step(int version, void *c, double time, double size) {
    bool event, terminate, early;
    if (version == 3) return FMI3(DoStep)(c, time, size, 1, &event, &terminate, &early, &time);
    return version == 1 ? (int)FMI1(DoStep)(c, time, size, 1) : (int)FMI2(DoStep)(c, time, size, 1);
}

static int get(int version, void *c, unsigned reference, double *value) {
    if (version == 3) return FMI3(GetFloat64)(c, &reference, 1, value, 1);
    return version == 1 ? (int)FMI1(GetReal)(c, &reference, 1, value)
                        : (int)FMI2(GetReal)(c, &reference, 1, value);
}

static int set(int version, void *c, unsigned reference, double value) {
    if (version == 3) return FMI3(SetFloat64)(c, &reference, 1, &value, 1);
    return version == 1 ? (int)FMI1(SetReal)(c, &reference, 1, &value)
                        : (int)FMI2(SetReal)(c, &reference, 1, &value);
}

static int set_integer(int version, void *c, unsigned reference, int value) {
    if (version == 3) return FMI3(SetInt32)(c, &reference, 1, &value, 1);
    return version == 1 ? (int)FMI1(SetInteger)(c, &reference, 1, &value)
                        : (int)FMI2(SetInteger)(c, &reference, 1, &value);
}

static int set_boolean(int version, void *c, unsigned reference, bool value) {
    if (version == 3) return FMI3(SetBoolean)(c, &reference, 1, &value, 1);
    return version == 1 ? (int)FMI1(SetBoolean)(c, &reference, 1, &(char){(char)value})
                        : (int)FMI2(SetBoolean)(c, &reference, 1, &(int){value});
}

static int terminate(int version, void *c) {
    return version == 1   ? (int)FMI1(TerminateSlave)(c)
           : version == 2 ? (int)FMI2(Terminate)(c)
                          : (int)FMI3(Terminate)(c);
}

static void close_fmu(int version, void *c) {
    (version == 1   ? FMI1(FreeSlaveInstance)
     : version == 2 ? FMI2(FreeInstance)
                    : FMI3(FreeInstance))(c);
}

static void play(int version, const char *location) {
    message[0] = 0;
    void *c = open_fmu(version, location, guid);
    double held = 0, flow, volume = 0;
    if (!c) {
        printf("refused %s\n", message);
        return;
    }
    faults += set(version, c, STEP, 21600) || initialise(version, c, 0);
    for (int k = 0; k < 4 * 365; k++) {
        faults += get(version, c, FLOW, &flow) || step(version, c, k * 21600.0, 21600);
        held += flow * 6;
    }
    faults += get(version, c, VOLUME, &volume) || terminate(version, c);
    close_fmu(version, c);
    printf("%.3f %.3f\n", held, volume);
}

/* Whether the FMU initialised. */
static bool year(const char *line, bool records) {
    char folder[2048], id[64], output[64], type;
    double start, stop, size, value, values[3];
    int version, used;
    unsigned reference;
    message[0] = 0;
    if (sscanf(line, "%d %2047s %63s %63s %lf %lf %lf%n", &version, folder, id, output, &start,
               &stop, &size, &used) != 7)
        exit(2);
    void *c = open_fmu(version, folder, id);
    while (c && sscanf(line += used, " %c %u %lf%n", &type, &reference, &value, &used) == 3)
        faults += type == 'R'   ? set(version, c, reference, value)
                  : type == 'I' ? set_integer(version, c, reference, (int)value)
                                : set_boolean(version, c, reference, value != 0);
    bool runs = c && !initialise(version, c, start);
    FILE *file = runs && records ? fopen(output, "wb") : NULL;
    fmi2GetRealTYPE *get_reals = FMI2(GetReal); /* all versions share one kind of instance */
    fmi2DoStepTYPE *do_step = FMI2(DoStep);
    for (long k = 0; file && k < (long)((stop - start) / size); k++) {
        faults += get_reals(c, (unsigned[]){FLOW, HEAT, SUPPLY_FLOW}, 3, values) ||
                  do_step(c, start + (double)k * size, size, 1);
        faults += fwrite(values, sizeof values, 1, file) != 1;
    }
    faults += file && fclose(file);
    close_fmu(version, c);
    return runs;
}

static void starve(const char *line) {
    long *left = SYMBOL("allocations_left"), failures = 0;
    for (long allowed = 0;; allowed++) {
        *left = allowed;
        bool runs = year(line, false);
        if (*left >= 0) break;
        failures += !runs;
        faults += !runs && !strstr(message, "out of memory") && !strstr(message, "cannot read");
    }
    *left = -1;
    printf("%ld failures, each with its message\n", failures);
}

static void check(int ok, const char *call) {
    checks++;
    faults += !ok;
    if (!ok) printf("wrong: %s, with the message \"%s\"\n", call, message);
    message[0] = 0;
}
#define WORKS(call) check((call) == 0, #call)
#define FAILS(call, word) check((call) == 3 && strstr(message, word), #call)

static void misuse(int v, const char *location) {
    double value;
    FAILS(open_fmu(v, location, "{wrong}") ? 0 : 3, "GUID");
    FAILS(open_fmu(v, location, NULL) ? 0 : 3, "GUID");
    FAILS(open_fmu(v, NULL, guid) ? 0 : 3, "NULL");
    FAILS(open_fmu(v, "no %s%n #1# folder", guid) ? 0 : 3, "no %s%n ##1## folder");
    FAILS(step(v, NULL, 0, 60), "");
    FAILS(get(v, NULL, FLOW, &value), "");
    close_fmu(v, NULL);
    void *c = open_fmu(v, location, guid);
    FAILS(step(v, c, 0, 60), "before initialisation");
    if (v == 1)
        WORKS(get(v, c, FLOW, &value));
    else
        FAILS(get(v, c, FLOW, &value), "before initialisation");
    FAILS(terminate(v, c), "before initialisation");
    FAILS(set(v, c, SCALE, -1), "scale");
    FAILS(set(v, c, STEP, NAN), "communication_step_s");
    FAILS(set(v, c, FLOW, 1), "flow_l_per_h");
    FAILS(set_integer(v, c, VARIANT, 0), "variant");
    FAILS(set_integer(v, c, VARIANT, 3), "variant");
    FAILS(set_integer(v, c, SCALE, 1), "scale");
    FAILS(set_integer(v, c, YEAR, 2027), "reference 109");
    FAILS(set_boolean(v, c, SEED, true), "seed is an integer");
    FAILS(initialise(v, c, NAN), "time");
    WORKS(set_integer(v, c, VARIANT, 2));
    WORKS(initialise(v, c, -1e12));
    FAILS(initialise(v, c, 0), "not allowed");
    FAILS(set(v, c, SCALE, 2), "after initialisation");
    FAILS(set_integer(v, c, SEED, 2), "after initialisation");
    FAILS(get(v, c, 0, &value), "reference 0");
    FAILS(get(v, c, UNKNOWN, &value), "4711");
    FAILS(get(v, c, 0xFFFFFFFF, &value), "4294967295");
    FAILS(get(v, c, FLOW, NULL), "NULL");
    FAILS(step(v, c, NAN, 60), "time");
    FAILS(step(v, c, INFINITY, 60), "time");
    FAILS(step(v, c, 0, NAN), "step size");
    FAILS(step(v, c, 0, -1), "step size");
    WORKS(step(v, c, 1e12, 1e12));
    for (unsigned reference = 1; reference < VARIANT; reference++)
        WORKS(get(v, c, reference, &value) || !isfinite(value));
    WORKS(terminate(v, c));
    FAILS(step(v, c, 0, 60), "after termination");
    close_fmu(v, c);
}

static void misuse_states(const char *location) {
    void *c = open_fmu(2, location, guid), *state = NULL, *copy;
    char bytes[1024];
    size_t size = 0;
    WORKS(initialise(2, c, 0) || FMI2(GetFMUstate)(c, &state) || FMI2(GetFMUstate)(c, &state));
    WORKS(FMI2(SerializedFMUstateSize)(c, state, &size) || size > sizeof bytes);
    FAILS(FMI2(SerializeFMUstate)(c, state, bytes, size - 1), "too small");
    WORKS(FMI2(SerializeFMUstate)(c, state, bytes, size));
    FAILS(FMI2(DeSerializeFMUstate)(c, bytes, size - 1, &copy), "damaged");
    WORKS(FMI2(DeSerializeFMUstate)(c, bytes, size, &copy) || FMI2(SetFMUstate)(c, copy));
    WORKS(FMI2(FreeFMUstate)(c, &copy) || FMI2(FreeFMUstate)(c, &state) ||
          FMI2(FreeFMUstate)(c, &state));
    bytes[50] ^= 1;
    FAILS(FMI2(DeSerializeFMUstate)(c, bytes, size, &copy), "damaged");
    FAILS(FMI2(SetFMUstate)(c, NULL), "NULL");
    FAILS(FMI2(SetTime)(c, 0), "not allowed");
    FAILS(FMI2(EnterEventMode)(c), "not allowed");
    FAILS(FMI2(GetBoolean)(c, &FLOW, 1, (int *)bytes), "is a real");
    FAILS(FMI3(GetFloat64)(c, &FLOW, 1, (double *)bytes, 2), "nValues");
    close_fmu(2, c);
}

int main(int count, char **arguments) {
    char location[4096];
    FILE *locations = fopen(arguments[4], "rb");
    library = OPEN(arguments[2]);
    guid = arguments[3];
    if (!library || !locations) return 2;
    const char *mode = arguments[1];
    bool misusing = !strcmp(mode, "misuse");
    while (fgets(location, sizeof location, locations)) {
        location[strcspn(location, "\n")] = 0;
        for (int version = 1; version <= 3; version++) {
            if (misusing) misuse(version, location);
            if (!strcmp(mode, "play")) play(version, location);
        }
        if (misusing) misuse_states(location);
        if (!strcmp(mode, "starve")) starve(location);
        if (!strcmp(mode, "year")) year(location, true), printf("%s\n", message);
    }
    fclose(locations);
    if (misusing) printf("%d checks\n", checks);
    return faults != 0;
}
