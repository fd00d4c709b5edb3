/* FMI 3.0 for Co-Simulation and Model Exchange. The tests compile this against the standard's
 * own declarations. */
#include "instance.h"

#ifndef OFFICIAL_HEADERS
typedef enum { fmi3OK, fmi3Warning, fmi3Discard, fmi3Error } fmi3Status;
typedef enum { fmi3Independent } fmi3DependencyKind;
typedef enum { fmi3IntervalNotYetKnown } fmi3IntervalQualifier;
#endif

typedef void (*Callback)(void *, fmi3Status, const char *, const char *);
typedef void (*IntermediateUpdate)(void *, double, bool, bool, bool, bool, bool *, double *);

static fmi3Status status(bool ok) { return ok ? fmi3OK : fmi3Error; }

static void send(const Logger *logger, bool is_error, const char *message) {
    ((Callback)logger->callback)(logger->environment, is_error ? fmi3Error : fmi3Warning,
                                 is_error ? "logStatusError" : "logStatusWarning", message);
}

static Logger logger_of(const char *name, void *environment, Callback log) {
    return (Logger){send, (void (*)(void))log, environment, name, false};
}

static void *unsupported(const char *call, Logger logger, const char *what) {
    log_error(&logger, call, "this FMU does not support", what);
    return NULL;
}

static bool all_scalar(Instance *c, const char *call, size_t references, size_t values) {
    return c && (references == values ||
                 log_error(&c->logger, call, "nValues must equal nValueReferences.", NULL));
}

EXPORT const char *fmi3GetVersion(void) { return "3.0"; }

EXPORT fmi3Status fmi3SetDebugLogging(void *c, bool on, size_t n, const char *const categories[]) {
    return status(c); /* only errors and warnings are logged, and always */
}

EXPORT void *fmi3InstantiateCoSimulation(const char *name, const char *token, const char *path,
                                         bool visible, bool logging, bool event_mode,
                                         bool early_return, const uint32_t required[], size_t n,
                                         void *environment, Callback log,
                                         IntermediateUpdate update) {
    Logger logger = logger_of(name, environment, log);
    return event_mode ? unsupported(__func__, logger, "event mode.")
                      : instance_new(__func__, logger, token, path);
}

EXPORT void *fmi3InstantiateModelExchange(const char *name, const char *token, const char *path,
                                          bool visible, bool logging, void *environment,
                                          Callback log) {
    Instance *instance = instance_new(__func__, logger_of(name, environment, log), token, path);
    if (instance) instance->model_exchange = true;
    return instance;
}

EXPORT void *fmi3InstantiateScheduledExecution(const char *name, const char *token,
                                               const char *path, bool visible, bool logging,
                                               void *environment, Callback log,
                                               void (*update)(void *), void (*lock)(void),
                                               void (*unlock)(void)) {
    return unsupported(__func__, logger_of(name, environment, log), "Scheduled Execution.");
}

EXPORT void fmi3FreeInstance(void *c) { instance_free(c); }

EXPORT fmi3Status fmi3EnterInitializationMode(void *c, bool has_tolerance, double tolerance,
                                              double start, bool has_stop, double stop) {
    return status(instance_set_start(c, __func__, start) &&
                  instance_move(c, __func__, INSTANTIATED, INITIALISING));
}

EXPORT fmi3Status fmi3ExitInitializationMode(void *c) {
    return status(instance_finish_initialising(c, __func__));
}

EXPORT fmi3Status fmi3DoStep(void *c, double time, double step, bool no_way_back, bool *event,
                             bool *terminate, bool *early_return, double *reached) {
    if (!instance_step(c, __func__, time, step)) return fmi3Error;
    if (event) *event = false;
    if (terminate) *terminate = false;
    if (early_return) *early_return = false;
    if (reached) *reached = time + step;
    return fmi3OK;
}

EXPORT fmi3Status fmi3Terminate(void *c) {
    return status(instance_move(c, __func__, STEPPING | AT_EVENT | CONTINUOUS, TERMINATED));
}

EXPORT fmi3Status fmi3Reset(void *c) { return status(instance_reset(c)); }

EXPORT fmi3Status fmi3GetFloat64(void *c, const uint32_t vr[], size_t n, double values[],
                                 size_t m) {
    return status(all_scalar(c, __func__, n, m) && get_values(c, __func__, vr, n, REALS, values));
}

EXPORT fmi3Status fmi3SetFloat64(void *c, const uint32_t vr[], size_t n, const double values[],
                                 size_t m) {
    return status(all_scalar(c, __func__, n, m) && set_values(c, __func__, vr, n, REALS, values));
}

EXPORT fmi3Status fmi3GetInt32(void *c, const uint32_t vr[], size_t n, int32_t values[], size_t m) {
    return status(all_scalar(c, __func__, n, m) &&
                  get_values(c, __func__, vr, n, INTEGERS, values));
}

EXPORT fmi3Status fmi3SetInt32(void *c, const uint32_t vr[], size_t n, const int32_t values[],
                               size_t m) {
    return status(all_scalar(c, __func__, n, m) &&
                  set_values(c, __func__, vr, n, INTEGERS, values));
}

EXPORT fmi3Status fmi3GetBoolean(void *c, const uint32_t vr[], size_t n, bool values[], size_t m) {
    return status(all_scalar(c, __func__, n, m) &&
                  get_values(c, __func__, vr, n, BYTE_BOOLEANS, values));
}

EXPORT fmi3Status fmi3SetBoolean(void *c, const uint32_t vr[], size_t n, const bool values[],
                                 size_t m) {
    return status(all_scalar(c, __func__, n, m) &&
                  set_values(c, __func__, vr, n, BYTE_BOOLEANS, values));
}

/* There are no structural parameters, but Simulink's FMI Kit enters this mode all the same. */
EXPORT fmi3Status fmi3EnterConfigurationMode(void *c) {
    return status(instance_configure(c, __func__, true));
}

EXPORT fmi3Status fmi3ExitConfigurationMode(void *c) {
    return status(instance_configure(c, __func__, false));
}

EXPORT fmi3Status fmi3GetFMUState(void *c, void **state) {
    return status(snapshot_take(c, __func__, state));
}

EXPORT fmi3Status fmi3SetFMUState(void *c, void *state) {
    return status(snapshot_restore(c, __func__, state));
}

EXPORT fmi3Status fmi3FreeFMUState(void *c, void **state) {
    return status(snapshot_free(c, state));
}

EXPORT fmi3Status fmi3SerializedFMUStateSize(void *c, void *state, size_t *size) {
    return status(snapshot_size(c, __func__, size));
}

EXPORT fmi3Status fmi3SerializeFMUState(void *c, void *state, uint8_t bytes[], size_t size) {
    return status(snapshot_write(c, __func__, state, bytes, size));
}

EXPORT fmi3Status fmi3DeserializeFMUState(void *c, const uint8_t bytes[], size_t size,
                                          void **state) {
    return status(snapshot_read(c, __func__, bytes, size, state));
}

/* Model Exchange */

EXPORT fmi3Status fmi3SetTime(void *c, double time) {
    return status(exchange_set_time(c, __func__, time));
}

EXPORT fmi3Status fmi3EnterEventMode(void *c) { return status(exchange_enter_event(c, __func__)); }

/* The standard has an FMU ignore this call unless it declares providesEvaluateDiscreteStates. */
EXPORT fmi3Status fmi3EvaluateDiscreteStates(void *c) { return status(c); }

EXPORT fmi3Status fmi3UpdateDiscreteStates(void *c, bool *again, bool *terminate, bool *nominals,
                                           bool *values, bool *has_event, double *event) {
    if (!instance_given(c, __func__, has_event) || !instance_given(c, __func__, event) ||
        !exchange_take_event(c, __func__))
        return fmi3Error;
    bool *nothing[] = {again, terminate, nominals, values};
    for (size_t i = 0; i < sizeof nothing / sizeof *nothing; i++)
        if (nothing[i]) *nothing[i] = false;
    *has_event = true;
    *event = ((Instance *)c)->state.next_event_s;
    return fmi3OK;
}

EXPORT fmi3Status fmi3EnterContinuousTimeMode(void *c) {
    return status(exchange_leave_event(c, __func__));
}

EXPORT fmi3Status fmi3CompletedIntegratorStep(void *c, bool no_way_back, bool *event,
                                              bool *terminate) {
    if (event) *event = false;
    if (terminate) *terminate = false;
    return status(exchange_complete_step(c, __func__));
}

static fmi3Status give_count(void *c, const char *call, size_t *n, size_t count) {
    if (!instance_given(c, call, n)) return fmi3Error;
    *n = count;
    return fmi3OK;
}

EXPORT fmi3Status fmi3GetNumberOfEventIndicators(void *c, size_t *n) {
    return give_count(c, __func__, n, 1);
}

EXPORT fmi3Status fmi3GetNumberOfContinuousStates(void *c, size_t *n) {
    return give_count(c, __func__, n, 0);
}

EXPORT fmi3Status fmi3GetEventIndicators(void *c, double values[], size_t n) {
    return status(exchange_get_indicators(c, __func__, values, n));
}

/* The rest must exist, but has nothing to act on here. */
#define NONE(name, ...) \
    EXPORT fmi3Status name(void *c, const uint32_t vr[], size_t n, __VA_ARGS__) { \
        return status(instance_none(c, #name, n)); \
    }
#define NO_VARIABLES(Name, Type) \
    NONE(fmi3Get##Name, Type values[], size_t m) \
    NONE(fmi3Set##Name, Type const values[], size_t m)
#define NO_STATES(name, Type) \
    EXPORT fmi3Status name(void *c, Type values[], size_t n) { \
        return status(instance_none(c, #name, n)); \
    }
#define REFUSED(name, ...) \
    EXPORT fmi3Status name(__VA_ARGS__) { return status(instance_refuse(c, #name)); }

NO_VARIABLES(Float32, float)
NO_VARIABLES(Int8, int8_t)
NO_VARIABLES(UInt8, uint8_t)
NO_VARIABLES(Int16, int16_t)
NO_VARIABLES(UInt16, uint16_t)
NO_VARIABLES(UInt32, uint32_t)
NO_VARIABLES(Int64, int64_t)
NO_VARIABLES(UInt64, uint64_t)
NO_VARIABLES(String, const char *)
NONE(fmi3GetBinary, size_t sizes[], const uint8_t *values[], size_t m)
NONE(fmi3SetBinary, const size_t sizes[], const uint8_t *const values[], size_t m)
NONE(fmi3GetClock, bool values[])
NONE(fmi3SetClock, const bool values[])
NONE(fmi3GetIntervalDecimal, double intervals[], fmi3IntervalQualifier qualifiers[])
NONE(fmi3GetIntervalFraction, uint64_t counters[], uint64_t resolutions[],
     fmi3IntervalQualifier qualifiers[])
NONE(fmi3GetShiftDecimal, double shifts[])
NONE(fmi3GetShiftFraction, uint64_t counters[], uint64_t resolutions[])
NONE(fmi3SetIntervalDecimal, const double intervals[])
NONE(fmi3SetIntervalFraction, const uint64_t counters[], const uint64_t resolutions[])
NONE(fmi3SetShiftDecimal, const double shifts[])
NONE(fmi3SetShiftFraction, const uint64_t counters[], const uint64_t resolutions[])
NONE(fmi3GetOutputDerivatives, const int32_t orders[], double values[], size_t m)
NONE(fmi3GetDirectionalDerivative, const uint32_t knowns[], size_t k, const double seed[], size_t s,
     double values[], size_t m)
NONE(fmi3GetAdjointDerivative, const uint32_t knowns[], size_t k, const double seed[], size_t s,
     double values[], size_t m)
REFUSED(fmi3GetNumberOfVariableDependencies, void *c, uint32_t vr, size_t *n)
REFUSED(fmi3GetVariableDependencies, void *c, uint32_t vr, size_t own_indices[], uint32_t others[],
        size_t indices[], fmi3DependencyKind kinds[], size_t n)
REFUSED(fmi3EnterStepMode, void *c)
NO_STATES(fmi3SetContinuousStates, const double)
NO_STATES(fmi3GetContinuousStates, double)
NO_STATES(fmi3GetContinuousStateDerivatives, double)
NO_STATES(fmi3GetNominalsOfContinuousStates, double)
REFUSED(fmi3ActivateModelPartition, void *c, uint32_t clock, double time)
