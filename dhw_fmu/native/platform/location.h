#pragma once
#include "platform.h"

/* The path of the resource `name`, to be freed, or NULL if it is not there. The location is the
 * FMU's folder or its resources folder, as a URI or a plain path. */
char *location_find(const char *location, const char *name);

typedef enum { NO_STAMP, OWN_STAMP, OTHER_STAMP } Stamp;

/* Whether there is a resource `name`.guid, and whether it holds this GUID. */
Stamp location_stamp(const char *location, const char *name, const char *guid);

/* Find and read profile.bin. NULL if it is not there. */
unsigned char *location_read(const char *location, size_t *size);
