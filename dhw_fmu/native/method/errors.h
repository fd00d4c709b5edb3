/* Messages in the words of the Python code, with no C runtime to print them. */
#pragma once
#include "../platform/platform.h"

typedef struct {
    char text[600];
} Message;

#define OUT_OF_MEMORY "out of memory."

/* Sets the message and returns false. In `format`, %s is a text, %g a double to 6 digits, %10g
 * one to 10, and %' a whole double with its thousands apart. */
bool say(Message *message, const char *format, ...);
