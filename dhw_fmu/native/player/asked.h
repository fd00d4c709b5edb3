/* What a host asks for by its parameters, and whether that can be done. */
#pragma once
#include "../method/errors.h"
#include "parameters.h"

typedef struct {
    const Rules *rules;
    const Parameters *parameters;
} Asked;

static inline bool offered(Asked asked, uint32_t reference) {
    return parameter_is_offered(asked.rules, reference);
}

static inline bool changed(Asked asked, uint32_t reference) {
    return offered(asked, reference) &&
           parameter(asked.parameters, reference) != parameter(&asked.rules->starts, reference);
}

static inline double value_or(Asked asked, uint32_t reference, double otherwise) {
    return offered(asked, reference) ? parameter(asked.parameters, reference) : otherwise;
}

static inline bool check_number(const char *name, double value, double low, double high,
                                Message *message) {
    return within(value, low, high) ||
           say(message, "%s must be a number from %12g to %12g, not %12g.", name, low, high, value);
}

/* Of the parameters for the volume, and of those for the circulation, the one that counts. */
uint32_t volume_reference(Asked asked);
uint32_t circulation_reference(Asked asked);

/* These give false with a message. */
bool check_supply(double supply_c, Message *message);
bool parameters_check(const Rules *rules, const Parameters *parameters, Message *message);
