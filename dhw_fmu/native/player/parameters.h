/* The FMU's parameters, and the rules that fmu/parameters.py writes for them. */
#pragma once
#include "../method/plan.h"
#include "variables.h"

enum { FIRST_PARAMETER = VR_DAILY_VOLUME_L, PARAMETER_COUNT = VR_END - FIRST_PARAMETER };
enum { MAX_COLD_C = 100, MAX_SUPPLY_C = 150 };
#define MAX_FLOW_L_PER_H 1e9

/* A parameter at its start value leaves the model as it was built. Whether a host has set it makes
 * no difference, as some hosts set all parameters and others only those that the user changed. */
typedef struct {
    double values[PARAMETER_COUNT];
} Parameters;

/* How the rest of the model follows from its parameters. A stored track has the first two only. */
typedef struct {
    uint64_t offered; /* a bit for each that this FMU has */
    Parameters starts;
    uint32_t volume_reference, circulation_reference; /* the parameters that count as built */
    double persons_exponent;
    double household_limit_l_per_h, limit_grows_above_l, holiday_per_l; /* the last two, or 0 */
    double cold_amplitude_k;
    bool has_default_shape; /* DHWcalc's */
    Numbers cold_temps_c;   /* by day; where their mean is a parameter, less that mean */
    Numbers tap_temps_c, takes_tap_temp, takes_weekend_ratio; /* by category */
    Numbers
        fixed_starts;   /* for each choice: its number of periods, its count of days, these days */
    Numbers pump_hours; /* the start and the length of each, in seconds of clock time */
    Numbers clock_ahead_s; /* by day, if daylight saving is on */
} Rules;

static inline uint64_t parameter_bit(uint32_t reference) {
    return (uint64_t)1 << (reference - FIRST_PARAMETER);
}

static inline bool parameter_is_offered(const Rules *rules, uint32_t reference) {
    return reference >= FIRST_PARAMETER && reference < VR_END &&
           rules->offered & parameter_bit(reference);
}

static inline double parameter(const Parameters *parameters, uint32_t reference) {
    return parameters->values[reference - FIRST_PARAMETER];
}

static inline void parameter_set(Parameters *parameters, uint32_t reference, double value) {
    parameters->values[reference - FIRST_PARAMETER] = value;
}

/* Whether what this parameter gives grows with the households. */
static inline bool is_per_household(uint32_t reference) {
    return reference == VR_DAILY_VOLUME_PER_HOUSEHOLD_L || reference == VR_PERSONS_PER_HOUSEHOLD ||
           reference == VR_CIRCULATION_LOSS_PER_HOUSEHOLD_W;
}

const char *variable_name(uint32_t reference);
bool starts_read(Rules *rules, Reader *reader);
bool rules_read(Rules *rules, const Plan *plan, Reader *reader);
