/* The flow of a group of draws in every slot.
 *
 * Many households are added up in 16 bits, which the processor's cache can hold, and only what
 * overflows goes to the result at once.
 */
#pragma once
#include "flow_limit.h"

typedef struct {
    double *flows;     /* NULL will do where 16 bits cannot overflow */
    uint16_t *pending; /* or NULL; with both NULL, nothing is kept */
} Sum;

void sum_add(Sum sum, Batch batch, size_t slots);

/* Brings `flows` up to date. */
void sum_settle(Sum sum, size_t slots);
