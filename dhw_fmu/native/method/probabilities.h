/* p(t) = daily shape x weekday x season x holiday (Jordan and Vajen 2001), times occupancy. */
#pragma once
#include "cumulated_frequency.h"
#include "errors.h"
#include "plan.h"

/* One day, for the categories that share their daily shapes. */
typedef struct {
    CumulatedFrequency times;
    int32_t midnight; /* on the clocks */
    bool is_weekend;
} Day;

typedef struct {
    Day *days;
    double *shape_weights, *weights; /* by day */
    CumulatedFrequency frequency;    /* of the days */
} CategoryDays;

typedef struct {
    const Plan *plan;
    int64_t slots;
    int64_t *midnights;
    double *occupancy; /* by slot, or NULL */
    bool *closed;      /* the slots in which nobody is there, or NULL */
    int64_t open_slots;
    CategoryDays *categories;
    int64_t household; /* to which the rest belongs */
    double *holidays, *at_home, *own_weights, *present;
    uint32_t habits[2][MAX_HABITS]; /* on weekdays and at weekends */
} Probabilities;

/* These return false with a message, or with none if memory has run out. */
bool probabilities_new(Probabilities *, const Plan *plan, Memory *memory, Message *message);
bool probabilities_starts(Probabilities *, size_t category, int64_t household, size_t count,
                          uint32_t *starts, uint32_t *scratch, Message *message);

/* `count` sums over `to_s` of values that each last `from_s`, in steps of the common divisor. */
void regrid(const double *weights, int64_t from_s, int64_t to_s, double *out, int64_t count);
