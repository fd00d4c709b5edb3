/* The twin of core/portable.py, and of what Python's own arithmetic does. It needs no libm. */
#pragma once
#include "../platform/platform.h"

#define HOUR_S 3600
#define DAY_S 86400

double portable_exp(double x);
double portable_power(double base, double exponent); /* for a finite base above 0 */
double bell(double z);
double cos_turns(double turns);

/* These three are for values within 2^62. Rounding takes a half to the even side, as Python's. */
static inline int64_t floored(double x) { return (int64_t)x - ((double)(int64_t)x > x); }
static inline int64_t ceiled(double x) { return -floored(-x); }
static inline int64_t rounded(double x) {
    int64_t whole = (int64_t)x, away = x < 0 ? -1 : 1;
    double rest = (x - (double)whole) * (double)away;
    return rest > 0.5 || (rest == 0.5 && whole % 2) ? whole + away : whole;
}

static inline int64_t least(int64_t one, int64_t other) { return one < other ? one : other; }
static inline int64_t most(int64_t one, int64_t other) { return one > other ? one : other; }
static inline double lesser(double one, double other) { return one < other ? one : other; }
static inline double greater(double one, double other) { return one > other ? one : other; }

int64_t common_divisor(int64_t one, int64_t other);
int64_t whole_root(int64_t square);

/* A sum with no rounding until its end, as math.fsum gives it (Shewchuk 1997). */
typedef struct {
    size_t count;
    double parts[2100]; /* rising; no two share a binary place, and a double has 2098 */
} ExactSum;

void exact_add(ExactSum *sum, double value);
double exact_total(const ExactSum *sum);
