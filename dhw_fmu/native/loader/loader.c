/* The library that a host finds in the Python FMU. It passes each FMI 2 call on to pythonfmu's, and
 * keeps from it what would crash the host: a location that it cannot read, and any call after a
 * fatal error, at which it has already let go of its Python objects. */
#include "../platform/location.h"
#include "system.h"

enum { ERROR = 3, FATAL = 4 };
#define MODULE_FILE "slavemodule.txt"

typedef struct {
    void (*logger)(void *, const char *, int, const char *, const char *, ...);
    Function allocateMemory, freeMemory, stepFinished;
    void *componentEnvironment;
} Callbacks;

/* Each function that acts on an instance: its name, its parameters and their names. */
#define VALUES(X, name, Type) \
    X(name, (void *c, const unsigned vr[], size_t n, Type values[]), (c, vr, n, values))
#define STATUS(X, name, Type) X(name, (void *c, int kind, Type *value), (c, kind, value))
#define DERIVATIVES(X, name, Type) \
    X(name, (void *c, const unsigned vr[], size_t n, const int orders[], Type values[]), \
      (c, vr, n, orders, values))
// clang-format off
#define PASSED_ON(X) \
    X(fmi2SetDebugLogging, (void *c, int on, size_t n, const char *const categories[]), \
      (c, on, n, categories)) \
    X(fmi2SetupExperiment, \
      (void *c, int has_tolerance, double tolerance, double start, int has_stop, double stop), \
      (c, has_tolerance, tolerance, start, has_stop, stop)) \
    X(fmi2EnterInitializationMode, (void *c), (c)) \
    X(fmi2ExitInitializationMode, (void *c), (c)) \
    X(fmi2Terminate, (void *c), (c)) \
    X(fmi2Reset, (void *c), (c)) \
    VALUES(X, fmi2GetReal, double) \
    VALUES(X, fmi2GetInteger, int) \
    VALUES(X, fmi2GetBoolean, int) \
    VALUES(X, fmi2GetString, const char *) \
    VALUES(X, fmi2SetReal, const double) \
    VALUES(X, fmi2SetInteger, const int) \
    VALUES(X, fmi2SetBoolean, const int) \
    VALUES(X, fmi2SetString, const char *const) \
    X(fmi2GetFMUstate, (void *c, void **state), (c, state)) \
    X(fmi2SetFMUstate, (void *c, void *state), (c, state)) \
    X(fmi2FreeFMUstate, (void *c, void **state), (c, state)) \
    X(fmi2SerializedFMUstateSize, (void *c, void *state, size_t *size), (c, state, size)) \
    X(fmi2SerializeFMUstate, (void *c, void *state, char bytes[], size_t size), \
      (c, state, bytes, size)) \
    X(fmi2DeSerializeFMUstate, (void *c, const char bytes[], size_t size, void **state), \
      (c, bytes, size, state)) \
    X(fmi2GetDirectionalDerivative, \
      (void *c, const unsigned unknowns[], size_t n, const unsigned knowns[], size_t m, \
       const double seed[], double values[]), \
      (c, unknowns, n, knowns, m, seed, values)) \
    DERIVATIVES(X, fmi2SetRealInputDerivatives, const double) \
    DERIVATIVES(X, fmi2GetRealOutputDerivatives, double) \
    X(fmi2DoStep, (void *c, double time, double step, int no_way_back), \
      (c, time, step, no_way_back)) \
    X(fmi2CancelStep, (void *c), (c)) \
    STATUS(X, fmi2GetStatus, int) \
    STATUS(X, fmi2GetRealStatus, double) \
    STATUS(X, fmi2GetIntegerStatus, int) \
    STATUS(X, fmi2GetBooleanStatus, int) \
    STATUS(X, fmi2GetStringStatus, const char *)
// clang-format on

typedef void *(*Instantiate)(const char *, int, const char *, const char *, const Callbacks *, int,
                             int);

#define POINTER(name, parameters, arguments) int(*name) parameters;
typedef struct {
    void *library, *component; /* pythonfmu's */
    bool failed;
    Callbacks callbacks; /* pythonfmu keeps a pointer to them */
    Instantiate fmi2Instantiate;
    void (*fmi2FreeInstance)(void *);
    PASSED_ON(POINTER)
} Slave;

#define PASS_ON(name, parameters, arguments) \
    EXPORT int name parameters { \
        Slave *slave = c; \
        if (!slave) return ERROR; \
        if (slave->failed) return FATAL; \
        c = slave->component; \
        int status = slave->name arguments; \
        slave->failed = status == FATAL; \
        return status; \
    }
PASSED_ON(PASS_ON)

/* FMI wants a message in UTF-8, with each % and # doubled. */
static bool refuse(const Slave *slave, const char *name, const char *why, const char *path) {
    char *text = joined(why, path ? path : "NULL");
    char *message = text ? platform_allocate(2 * text_length(text) + 1) : NULL;
    bool readable = text && is_utf8(text);
    for (size_t from = 0, to = 0; message && text[from]; from++) {
        if (text[from] == '%' || text[from] == '#') message[to++] = text[from];
        message[to++] = (char)(readable || !(text[from] & 0x80) ? text[from] : '?');
    }
    if (message)
        slave->callbacks.logger(slave->callbacks.componentEnvironment, name, ERROR,
                                "logStatusError", message);
    platform_free(message);
    platform_free(text);
    return false;
}

static bool find_functions(Slave *slave) {
    bool complete = true;
#define FIND(name, ...) \
    slave->name = (__typeof__(slave->name))library_function(slave->library, #name); \
    complete &= slave->name != NULL;
    FIND(fmi2Instantiate, )
    FIND(fmi2FreeInstance, )
    PASSED_ON(FIND)
    return complete;
}

static bool load(Slave *slave, const char *name, const char *folder) {
    char *path = joined(folder, LIBRARY);
    slave->library = path ? library_open(path) : NULL;
    bool ok = (slave->library && find_functions(slave)) || refuse(slave, name, LIBRARY_NEEDS, path);
    platform_free(path);
    return ok;
}

static bool check_guid(const Slave *slave, const char *name, const char *guid,
                       const char *location) {
    return location_stamp(location, "slave", guid) != OTHER_STAMP ||
           refuse(slave, name,
                  "Wrong GUID. Unpack each FMU into a folder of its own. Another one is in ",
                  location);
}

EXPORT void fmi2FreeInstance(void *c) {
    Slave *slave = c;
    if (!slave) return;
    if (slave->component && !slave->failed) slave->fmi2FreeInstance(slave->component);
    if (slave->library) library_close(slave->library);
    platform_free(slave);
}

EXPORT void *fmi2Instantiate(const char *name, int type, const char *guid, const char *location,
                             const Callbacks *callbacks, int visible, int logging) {
    Slave *slave = callbacks && callbacks->logger ? platform_allocate(sizeof(Slave)) : NULL;
    if (!slave) return NULL;
    slave->callbacks = *callbacks;
    if (!name) name = "";
    char *folder = location_find(location, MODULE_FILE), *plain = NULL;
    if (folder) {
        folder[text_length(folder) - text_length(MODULE_FILE)] = 0;
        plain = location_for_pythonfmu(folder);
    }
    if (!folder)
        refuse(slave, name, "Cannot find resources/" MODULE_FILE " at the location ", location);
    else if (!plain)
        refuse(slave, name, PATH_NEEDS, folder);
    else if (load(slave, name, folder) && check_guid(slave, name, guid, location))
        slave->component =
            slave->fmi2Instantiate(name, type, guid, plain, &slave->callbacks, visible, logging);
    platform_free(plain);
    platform_free(folder);
    if (slave->component) return slave;
    fmi2FreeInstance(slave);
    return NULL;
}

EXPORT const char *fmi2GetTypesPlatform(void) { return "default"; }

EXPORT const char *fmi2GetVersion(void) { return "2.0"; }
