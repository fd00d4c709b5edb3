/* What the FMU's parameters do to its plan.
 *
 * This is the twin of those parts of core/settings that the parameters reach, with the same
 * messages. fmu/parameters.py writes the rules.
 */
#pragma once
#include "../method/errors.h"
#include "../method/plan.h"
#include "variables.h"

enum { FIRST_PARAMETER = VR_DAILY_VOLUME_L, PARAMETER_COUNT = VR_END - FIRST_PARAMETER };

typedef struct {
    double values[PARAMETER_COUNT];
    uint64_t given; /* a bit for each that the host has set */
} Parameters;

/* How the rest of the model follows from its parameters. */
typedef struct {
    uint64_t offered; /* a bit for each that this FMU has */
    Parameters starts;
    bool has_own_volume;
    double household_l; /* where the model has neither a volume nor persons */
    double household_limit_l_per_h, limit_grows_above_l, holiday_per_l; /* the last two, or 0 */
    double cold_amplitude_k;
    Numbers cold_temps_c; /* by day; where their mean is a parameter, less that mean */
    Numbers tap_temps_c, takes_tap_temp, takes_weekend_ratio; /* by category */
    Numbers
        fixed_starts; /* for each choice: its number of periods, its count of days, these days */
} Rules;

/* A plan with the parameters applied, and the temperatures that go with it. */
typedef struct {
    Plan plan;
    double *tap_temps_c, *cold_temps_c; /* by category; by day */
    bool shares_one_volume; /* more households, but perhaps unawares the volume as built */
} Setting;

static inline uint64_t parameter_bit(uint32_t reference) {
    return (uint64_t)1 << (reference - FIRST_PARAMETER) % 64;
}

static inline double parameter(const Parameters *parameters, uint32_t reference) {
    return parameters->values[reference - FIRST_PARAMETER];
}

const char *variable_name(uint32_t reference);
bool rules_read(Rules *rules, const Plan *plan, Reader *reader);

/* False with a message. */
bool parameters_apply(Setting *setting, const Plan *built, const Rules *rules,
                      const Parameters *parameters, Memory *memory, Message *message);
