#pragma once
#include "platform.h"

/* Read profile.bin from the FMU's folder or its resources folder, given as a URI or a plain
 * path. NULL if it is not there. */
unsigned char *location_read(const char *location, size_t *size);
