/* What the files for Windows share. They declare the few functions of kernel32 that they call, as
 * cross-compiling a C runtime would add minutes to an install from source. */
#pragma once
#include "platform.h"

#define IMPORT __declspec(dllimport)
#define WINAPI __stdcall
typedef uint16_t Wide;

enum { LONGEST_PATH = 32768 };

/* The full path of something that exists, in the \\?\ form that lifts the limit of 260 characters.
 * It has room for LONGEST_PATH characters, and is to be freed. NULL if nothing is there. */
Wide *windows_path(const char *path);
