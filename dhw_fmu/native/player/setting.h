/* What the FMU's parameters do to its plan.
 *
 * This is the twin of those parts of core/settings that the parameters reach, with the same
 * messages.
 */
#pragma once
#include "asked.h"

/* A plan with the parameters applied, and what goes with it. */
typedef struct {
    Plan plan;
    int64_t step_s;
    double *tap_temps_c, *cold_temps_c; /* by category; by day */
    double circulation_w;               /* while the pump runs */
    bool shares_one_volume; /* more households, but perhaps unawares the volume as built */
    bool overstates_peaks;  /* several households, all with DHWcalc's default daily shape */
} Setting;

/* The parameters must have passed their check. False with a message. */
bool parameters_apply(Setting *setting, const Plan *built, const Rules *rules,
                      const Parameters *parameters, Memory *memory, Message *message);
