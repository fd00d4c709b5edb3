/* Messages in the words of the Python code, with no C runtime to print them. */
#pragma once
#include "../platform/platform.h"

/* Why the engine has failed. engines/library.py has the same numbers. */
typedef enum {
    CAUSE_OTHER,
    CAUSE_MEMORY,
    CAUSE_FLOW_LIMIT,
    CAUSE_ONE_AT_A_TIME,
    CAUSE_NO_DAY_LEFT,    /* figures: the category's place in the model */
    CAUSE_TOO_MANY_DRAWS, /* figures: the slots that are filled, and those allowed */
} Cause;

/* The text is for people. Code reads the cause and its figures. */
typedef struct {
    char text[600];
    int64_t cause;
    double figures[2];
} Message;

#define OUT_OF_MEMORY "out of memory."

/* Sets the message and returns false. In `format`, %s is a text, %g a double to 6 digits, %10g
 * one to 10, and %' a whole double with its thousands apart. */
bool say(Message *message, const char *format, ...);

/* Gives the message that was just said its cause, and returns false. */
bool caused_by(Message *message, Cause cause, double first_figure, double second_figure);

bool say_out_of_memory(Message *message);
