/* What the loader needs from each operating system. */
#pragma once
#include "text.h"

/* pythonfmu's library, seen from the resources folder. fmu/python_runtime.py puts it there. */
extern const char LIBRARY[];

/* Why it may not load, and what pythonfmu cannot take in a path; each ends where a path follows. */
extern const char LIBRARY_NEEDS[], PATH_NEEDS[];

typedef void (*Function)(void);

void *library_open(const char *path);
Function library_function(void *library, const char *name);
void library_close(void *library);

/* The folder in a spelling that pythonfmu takes, to be freed, or NULL if it has none. pythonfmu
 * cuts off a fixed start, turns %20 into a space, and decodes nothing else. It then gives the same
 * bytes to Python as UTF-8, and to the C++ library, which on Windows reads the code page. */
char *location_for_pythonfmu(const char *folder);
