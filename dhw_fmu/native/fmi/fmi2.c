/* FMI 2.0 for Co-Simulation and Model Exchange. The tests compile this against the standard's
 * own declarations. */
#include "instance.h"

#ifndef OFFICIAL_HEADERS
typedef enum { fmi2OK, fmi2Warning, fmi2Discard, fmi2Error } fmi2Status;
typedef enum { fmi2ModelExchange, fmi2CoSimulation } fmi2Type;
typedef enum {
    fmi2DoStepStatus,
    fmi2PendingStatus,
    fmi2LastSuccessfulTime,
    fmi2Terminated
} fmi2StatusKind;
typedef struct {
    void (*logger)(void *, const char *, fmi2Status, const char *, const char *, ...);
    void *(*allocateMemory)(size_t, size_t);
    void (*freeMemory)(void *);
    void (*stepFinished)(void *, fmi2Status);
    void *componentEnvironment;
} fmi2CallbackFunctions;
typedef struct {
    int newDiscreteStatesNeeded, terminateSimulation, nominalsOfContinuousStatesChanged;
    int valuesOfContinuousStatesChanged, nextEventTimeDefined;
    double nextEventTime;
} fmi2EventInfo;
#endif

typedef void (*Callback)(void *, const char *, fmi2Status, const char *, const char *, ...);

static fmi2Status status(bool ok) { return ok ? fmi2OK : fmi2Error; }

static void send(const Logger *logger, bool is_error, const char *message) {
    ((Callback)logger->callback)(logger->environment, logger->name,
                                 is_error ? fmi2Error : fmi2Warning,
                                 is_error ? "logStatusError" : "logStatusWarning", message);
}

EXPORT const char *fmi2GetTypesPlatform(void) { return "default"; }

EXPORT const char *fmi2GetVersion(void) { return "2.0"; }

EXPORT fmi2Status fmi2SetDebugLogging(void *c, int on, size_t n, const char *const categories[]) {
    return status(c); /* only errors and warnings are logged, and always */
}

EXPORT void *fmi2Instantiate(const char *name, fmi2Type type, const char *guid,
                             const char *location, const fmi2CallbackFunctions *functions,
                             int visible, int logging) {
    if (!functions) return NULL;
    Logger logger = {send, (void (*)(void))functions->logger, functions->componentEnvironment, name,
                     true};
    Instance *instance = instance_new(__func__, logger, guid, location);
    if (instance) instance->model_exchange = type == fmi2ModelExchange;
    return instance;
}

EXPORT void fmi2FreeInstance(void *c) { instance_free(c); }

EXPORT fmi2Status fmi2SetupExperiment(void *c, int has_tolerance, double tolerance, double start,
                                      int has_stop, double stop) {
    return status(instance_set_start(c, __func__, start));
}

EXPORT fmi2Status fmi2EnterInitializationMode(void *c) {
    return status(instance_move(c, __func__, INSTANTIATED, INITIALISING));
}

EXPORT fmi2Status fmi2ExitInitializationMode(void *c) {
    return status(instance_finish_initialising(c, __func__));
}

EXPORT fmi2Status fmi2Terminate(void *c) {
    return status(instance_move(c, __func__, STEPPING | AT_EVENT | CONTINUOUS, TERMINATED));
}

EXPORT fmi2Status fmi2Reset(void *c) { return status(instance_reset(c)); }

EXPORT fmi2Status fmi2GetReal(void *c, const unsigned vr[], size_t n, double values[]) {
    return status(get_values(c, __func__, vr, n, REALS, values));
}

EXPORT fmi2Status fmi2SetReal(void *c, const unsigned vr[], size_t n, const double values[]) {
    return status(set_values(c, __func__, vr, n, REALS, values));
}

EXPORT fmi2Status fmi2GetInteger(void *c, const unsigned vr[], size_t n, int values[]) {
    return status(get_values(c, __func__, vr, n, INTEGERS, values));
}

EXPORT fmi2Status fmi2SetInteger(void *c, const unsigned vr[], size_t n, const int values[]) {
    return status(set_values(c, __func__, vr, n, INTEGERS, values));
}

EXPORT fmi2Status fmi2GetBoolean(void *c, const unsigned vr[], size_t n, int values[]) {
    return status(get_values(c, __func__, vr, n, INT_BOOLEANS, values));
}

EXPORT fmi2Status fmi2SetBoolean(void *c, const unsigned vr[], size_t n, const int values[]) {
    return status(set_values(c, __func__, vr, n, INT_BOOLEANS, values));
}

EXPORT fmi2Status fmi2GetFMUstate(void *c, void **state) {
    return status(snapshot_take(c, __func__, state));
}

EXPORT fmi2Status fmi2SetFMUstate(void *c, void *state) {
    return status(snapshot_restore(c, __func__, state));
}

EXPORT fmi2Status fmi2FreeFMUstate(void *c, void **state) {
    return status(snapshot_free(c, state));
}

EXPORT fmi2Status fmi2SerializedFMUstateSize(void *c, void *state, size_t *size) {
    return status(snapshot_size(c, __func__, size));
}

EXPORT fmi2Status fmi2SerializeFMUstate(void *c, void *state, char bytes[], size_t size) {
    return status(snapshot_write(c, __func__, state, bytes, size));
}

EXPORT fmi2Status fmi2DeSerializeFMUstate(void *c, const char bytes[], size_t size, void **state) {
    return status(snapshot_read(c, __func__, bytes, size, state));
}

/* Co-Simulation */

EXPORT fmi2Status fmi2DoStep(void *c, double time, double step, int no_way_back) {
    return status(instance_step(c, __func__, time, step));
}

EXPORT fmi2Status fmi2GetRealStatus(void *c, const fmi2StatusKind kind, double *value) {
    if (!c || !value || kind != fmi2LastSuccessfulTime) return fmi2Discard;
    *value = ((Instance *)c)->state.time_s;
    return fmi2OK;
}

EXPORT fmi2Status fmi2GetBooleanStatus(void *c, const fmi2StatusKind kind, int *value) {
    if (!c || !value || kind != fmi2Terminated) return fmi2Discard;
    *value = false;
    return fmi2OK;
}

/* Model Exchange */

EXPORT fmi2Status fmi2SetTime(void *c, double time) {
    return status(exchange_set_time(c, __func__, time));
}

EXPORT fmi2Status fmi2EnterEventMode(void *c) { return status(exchange_enter_event(c, __func__)); }

EXPORT fmi2Status fmi2NewDiscreteStates(void *c, fmi2EventInfo *info) {
    if (!instance_given(c, __func__, info) || !exchange_take_event(c, __func__)) return fmi2Error;
    *info = (fmi2EventInfo){.nextEventTimeDefined = true,
                            .nextEventTime = ((Instance *)c)->state.next_event_s};
    return fmi2OK;
}

EXPORT fmi2Status fmi2EnterContinuousTimeMode(void *c) {
    return status(exchange_leave_event(c, __func__));
}

EXPORT fmi2Status fmi2CompletedIntegratorStep(void *c, int no_way_back, int *enter_event_mode,
                                              int *terminate) {
    if (!instance_given(c, __func__, enter_event_mode) || !instance_given(c, __func__, terminate) ||
        !exchange_complete_step(c, __func__))
        return fmi2Error;
    *enter_event_mode = *terminate = false;
    return fmi2OK;
}

EXPORT fmi2Status fmi2GetEventIndicators(void *c, double values[], size_t n) {
    return status(exchange_get_indicators(c, __func__, values, n));
}

/* The rest must exist, but has nothing to act on here. */
#define NONE(name, ...) \
    EXPORT fmi2Status name(void *c, __VA_ARGS__) { return status(instance_none(c, #name, n)); }
#define NO_STATUS(name, Type) \
    EXPORT fmi2Status name(void *c, const fmi2StatusKind kind, Type *value) { return fmi2Discard; }

NONE(fmi2GetString, const unsigned vr[], size_t n, const char *values[])
NONE(fmi2SetString, const unsigned vr[], size_t n, const char *const values[])
NONE(fmi2SetRealInputDerivatives, const unsigned vr[], size_t n, const int orders[],
     const double values[])
NONE(fmi2GetRealOutputDerivatives, const unsigned vr[], size_t n, const int orders[],
     double values[])
NONE(fmi2GetDirectionalDerivative, const unsigned unknowns[], size_t n, const unsigned knowns[],
     size_t m, const double seed[], double values[])
NONE(fmi2SetContinuousStates, const double values[], size_t n)
NONE(fmi2GetContinuousStates, double values[], size_t n)
NONE(fmi2GetNominalsOfContinuousStates, double values[], size_t n)
NONE(fmi2GetDerivatives, double values[], size_t n)
NO_STATUS(fmi2GetStatus, fmi2Status)
NO_STATUS(fmi2GetIntegerStatus, int)
NO_STATUS(fmi2GetStringStatus, const char *)

EXPORT fmi2Status fmi2CancelStep(void *c) { return status(instance_refuse(c, __func__)); }
