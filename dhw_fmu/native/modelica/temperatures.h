/* The dialog's TTapSet and TColdSet, which take the place of a resource's temperatures. */
#pragma once
#include "../method/errors.h"
#include "../player/resource.h"

#define ZERO_CELSIUS_K 273.15

typedef struct {
    bool has_tap, has_cold;
    double tap_c, mean_cold_c;
} Temperatures;

/* False with a message. `name` is the dialog's, which is in kelvin. */
bool check_kelvin(const char *name, double temp_c, double highest_c, Message *message);

/* Changes the resource as if it had been built with these. False with a message. */
bool temperatures_apply(Resource *resource, const Temperatures *asked, Memory *memory,
                        Message *message);
