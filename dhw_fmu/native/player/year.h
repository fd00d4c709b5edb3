/* The track that a resource gives with its parameters: generated, or the stored one. */
#pragma once
#include "asked.h"
#include "resource.h"

typedef struct {
    Memory memory;
    Track track;
    double daily_volume_l;
} Year;

/* Hears the profile's notes. */
typedef struct {
    void (*tell)(const void *context, const char *note);
    const void *context;
} Listener;

/* False with a message. The offset is added to the seed, which wraps. */
bool year_generate(Year *year, const Resource *resource, const Parameters *parameters,
                   int64_t seed_offset, Listener listener, Message *message);
void year_free(Year *year);
