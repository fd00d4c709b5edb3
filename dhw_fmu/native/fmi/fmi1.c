/* FMI 1.0 for Co-Simulation. The tests compile this against the standard's own declarations. */
#include "instance.h"

#ifndef OFFICIAL_HEADERS
typedef enum { fmi1OK, fmi1Warning, fmi1Discard, fmi1Error } fmi1Status;
typedef enum { fmi1DoStepStatus, fmi1PendingStatus, fmi1LastSuccessfulTime } fmi1StatusKind;
typedef struct {
    void (*logger)(void *, const char *, fmi1Status, const char *, const char *, ...);
    void *(*allocateMemory)(size_t, size_t);
    void (*freeMemory)(void *);
    void (*stepFinished)(void *, fmi1Status);
} fmi1CallbackFunctions;
#endif

typedef void (*Callback)(void *, const char *, fmi1Status, const char *, const char *, ...);

static fmi1Status status(bool ok) { return ok ? fmi1OK : fmi1Error; }

static void send(const Logger *logger, bool is_error, const char *message) {
    ((Callback)logger->callback)(logger->environment, logger->name,
                                 is_error ? fmi1Error : fmi1Warning, is_error ? "error" : "warning",
                                 message);
}

EXPORT const char *FMI1_NAME(fmiGetTypesPlatform)(void) { return "standard32"; }

EXPORT const char *FMI1_NAME(fmiGetVersion)(void) { return "1.0"; }

EXPORT fmi1Status FMI1_NAME(fmiSetDebugLogging)(void *c, char on) { return status(c); }

EXPORT void *FMI1_NAME(fmiInstantiateSlave)(const char *name, const char *guid,
                                            const char *location, const char *mime_type,
                                            double timeout, char visible, char interactive,
                                            fmi1CallbackFunctions functions, char logging) {
    Logger logger = {send, (void (*)(void))functions.logger, NULL, name, true};
    Instance *instance = instance_new("fmiInstantiateSlave", logger, guid, location);
    if (!instance) return NULL;
    instance->logger.environment = instance;
    instance->early_outputs = true;
    return instance;
}

EXPORT fmi1Status FMI1_NAME(fmiInitializeSlave)(void *c, double start, char has_stop, double stop) {
    const char *call = "fmiInitializeSlave";
    return status(instance_set_start(c, call, start) &&
                  instance_move(c, call, INSTANTIATED, INITIALISING) &&
                  instance_finish_initialising(c, call));
}

EXPORT fmi1Status FMI1_NAME(fmiDoStep)(void *c, double time, double step, char is_new) {
    if (c && !is_new && step > 0 && time < ((Instance *)c)->state.time_s - step / 2)
        return status(instance_refuse(c, "fmiDoStep, repeating a step"));
    return status(instance_step(c, "fmiDoStep", time, step));
}

EXPORT fmi1Status FMI1_NAME(fmiTerminateSlave)(void *c) {
    return status(instance_move(c, "fmiTerminateSlave", STEPPING, TERMINATED));
}

EXPORT fmi1Status FMI1_NAME(fmiResetSlave)(void *c) { return status(instance_reset(c)); }

EXPORT void FMI1_NAME(fmiFreeSlaveInstance)(void *c) { instance_free(c); }

EXPORT fmi1Status FMI1_NAME(fmiGetReal)(void *c, const unsigned vr[], size_t n, double values[]) {
    return status(get_values(c, "fmiGetReal", vr, n, REALS, values));
}

EXPORT fmi1Status FMI1_NAME(fmiSetReal)(void *c, const unsigned vr[], size_t n,
                                        const double values[]) {
    return status(set_values(c, "fmiSetReal", vr, n, REALS, values));
}

EXPORT fmi1Status FMI1_NAME(fmiGetInteger)(void *c, const unsigned vr[], size_t n, int values[]) {
    return status(get_values(c, "fmiGetInteger", vr, n, INTEGERS, values));
}

EXPORT fmi1Status FMI1_NAME(fmiSetInteger)(void *c, const unsigned vr[], size_t n,
                                           const int values[]) {
    return status(set_values(c, "fmiSetInteger", vr, n, INTEGERS, values));
}

EXPORT fmi1Status FMI1_NAME(fmiGetBoolean)(void *c, const unsigned vr[], size_t n, char values[]) {
    return status(get_values(c, "fmiGetBoolean", vr, n, BYTE_BOOLEANS, values));
}

EXPORT fmi1Status FMI1_NAME(fmiSetBoolean)(void *c, const unsigned vr[], size_t n,
                                           const char values[]) {
    return status(set_values(c, "fmiSetBoolean", vr, n, BYTE_BOOLEANS, values));
}

EXPORT fmi1Status FMI1_NAME(fmiGetRealStatus)(void *c, const fmi1StatusKind kind, double *value) {
    if (!c || !value || kind != fmi1LastSuccessfulTime) return fmi1Discard;
    *value = ((Instance *)c)->state.time_s;
    return fmi1OK;
}

/* The rest must exist, but has nothing to act on here. */
#define NONE(name, ...) \
    EXPORT fmi1Status FMI1_NAME(name)(void *c, const unsigned vr[], size_t n, __VA_ARGS__) { \
        return status(instance_none(c, #name, n)); \
    }
#define NO_STATUS(name, Type) \
    EXPORT fmi1Status FMI1_NAME(name)(void *c, const fmi1StatusKind kind, Type *value) { \
        return fmi1Discard; \
    }

NONE(fmiGetString, const char *values[])
NONE(fmiSetString, const char *const values[])
NONE(fmiSetRealInputDerivatives, const int orders[], const double values[])
NONE(fmiGetRealOutputDerivatives, const int orders[], double values[])
NO_STATUS(fmiGetStatus, fmi1Status)
NO_STATUS(fmiGetIntegerStatus, int)
NO_STATUS(fmiGetBooleanStatus, char)
NO_STATUS(fmiGetStringStatus, const char *)

EXPORT fmi1Status FMI1_NAME(fmiCancelStep)(void *c) {
    return status(instance_refuse(c, "fmiCancelStep"));
}
