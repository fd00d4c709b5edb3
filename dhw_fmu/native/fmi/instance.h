/* One running FMU, in terms that all FMI versions share. fmi1.c, fmi2.c and fmi3.c wrap this.
 *
 * A function that returns false has logged why, and has changed nothing. `call` is the name of
 * the FMI function, for that message.
 */
#pragma once
#include "../player/player.h"
#include "../player/year.h"

/* Ends the message to an instance that may have been given another FMU's files. */
#define SHARED_FOLDER "If two FMUs share one folder, import each again into a folder of its own."

typedef enum {
    INSTANTIATED = 1,
    INITIALISING = 2,
    STEPPING = 4,    /* co-simulation */
    AT_EVENT = 8,    /* Model Exchange */
    CONTINUOUS = 16, /* Model Exchange */
    TERMINATED = 32,
    CONFIGURING = 64,   /* FMI 3, before initialisation */
    RECONFIGURING = 128 /* and after it */
} Mode;

/* With inputs: flow times temperature rise, summed from the start up to a time. */
typedef struct {
    double time_s, rise_sum;
} Mark;

enum { MARKS = 8 };
typedef enum {
    FIRST_STEP = 1,
    VARYING_STEPS = 2,
    LATE_EVENT = 4,
    SHARED_NAME = 8,
    ODD_TEMPERATURE = 16
} Warning;

/* All that a host can change. It has no padding. */
typedef struct {
    int32_t mode, variant;
    int32_t has_begun; /* to step, or to take events; until then, parameters can be set */
    uint32_t mark_count;
    int32_t takes_events;   /* Model Exchange: the host has entered an event after the start */
    uint32_t name_checksum; /* for seed_from_instance_name; a saved state brings its own */
    Parameters parameters;
    double scale, communication_step_s, cold_temp_c, supply_temp_c;
    double start_s, time_s, step_s;
    double previous_s;            /* where the last step began */
    double event_s, next_event_s; /* Model Exchange: the flows of event_s hold until the next */
    /* The last times that Model Exchange has accepted, rising, as a solver may take them back.
     * Co-simulation needs only the first. */
    Mark marks[MARKS];
} State;

/* How to reach the host's logger. `send` is the FMI layer's, and knows the callback's type. */
typedef struct Logger {
    void (*send)(const struct Logger *logger, bool is_error, const char *message);
    void (*callback)(void);
    void *environment;
    const char *name;
    bool takes_format; /* FMI 1 and 2 take a message as a printf format */
} Logger;

typedef struct {
    Logger logger;
    bool model_exchange;
    bool generated, loaded; /* whether the year, and the player too, fit the parameters */
    bool early_outputs;     /* FMI 1 has no initialisation mode, so hosts read outputs before it */
    bool has_own_name;      /* and not one that its host gives to every copy */
    int warned;
    bool had_likely_input[2]; /* the supply, and the cold water */
    unsigned char *file;
    Memory memory;
    Resource resource;
    Year year;
    Player player;
    State state;
} Instance;

/* Log "call: first second"; `second` may be NULL. Always false. */
bool log_error(const Logger *logger, const char *call, const char *first, const char *second);

/* Log a warning, unless the instance has had one of this kind. */
void warn_once(Instance *instance, Warning kind, const char *text);

Instance *instance_new(const char *call, Logger logger, const char *guid, const char *location);
void instance_free(Instance *instance);

/* Whether there is an instance and it is in one of `modes`. */
bool instance_in(Instance *instance, const char *call, int modes);

/* Whether there is an instance and the host's pointer is not NULL. */
bool instance_given(Instance *instance, const char *call, const void *pointer);

bool instance_move(Instance *instance, const char *call, int modes, Mode next);
bool instance_reset(Instance *instance);
bool instance_set_start(Instance *instance, const char *call, double start_s);
bool instance_finish_initialising(Instance *instance, const char *call);
bool instance_step(Instance *instance, const char *call, double time_s, double step_s);

bool instance_configure(Instance *instance, const char *call, bool entering);

/* Make the player match the parameters. */
bool instance_load(Instance *instance, const char *call);

/* A channel's mean over a span, at the inputs' temperatures if the FMU has inputs. */
double through_valve(const Instance *instance, size_t channel, double time_s, double span_s);

/* At the present inputs; negative where time goes back. */
double rise_between(const Instance *instance, double from_s, double to_s);

bool check_time(Instance *instance, const char *call, double time_s);

/* For what this FMU does not have. `instance_none` accepts a count of zero. */
bool instance_refuse(Instance *instance, const char *call);
bool instance_none(Instance *instance, const char *call, size_t count);

/* exchange.c: Model Exchange */
bool exchange_set_time(Instance *instance, const char *call, double time_s);
bool exchange_complete_step(Instance *instance, const char *call);
bool exchange_enter_event(Instance *instance, const char *call);
bool exchange_take_event(Instance *instance, const char *call);
bool exchange_leave_event(Instance *instance, const char *call);
bool exchange_get_indicators(Instance *instance, const char *call, double *values, size_t count);
double exchange_indicator(const State *state);

/* The time whose flows the outputs show. */
double exchange_flow_time(const State *state);

/* With inputs: the sum of a Mark at the present time. */
double exchange_rise_sum(const Instance *instance);

/* outputs.c */
double output_of(const Instance *instance, uint32_t reference);

/* values.c. A Boolean is an int in FMI 2, and one byte in FMI 1 and 3. */
typedef enum { REALS, INTEGERS, INT_BOOLEANS, BYTE_BOOLEANS } Array;

bool get_values(Instance *, const char *call, const uint32_t *references, size_t count, Array kind,
                void *values);
bool set_values(Instance *, const char *call, const uint32_t *references, size_t count, Array kind,
                const void *values);

/* snapshot.c */
bool snapshot_take(Instance *, const char *call, void **snapshot);
bool snapshot_restore(Instance *, const char *call, const void *snapshot);
bool snapshot_free(Instance *, void **snapshot);
bool snapshot_size(Instance *, const char *call, size_t *size);
bool snapshot_write(Instance *, const char *call, const void *snapshot, void *bytes, size_t size);
bool snapshot_read(Instance *, const char *call, const void *bytes, size_t size, void **snapshot);
