/* Stands in for a Modelica tool: host JOBS.
 *
 * Each line of JOBS is a copy of Demand: its data file, a tab, its name and its parameters, and the
 * times from and to which it is simulated. All copies are constructed first, then simulated from
 * event to event into N.bin, and freed last, in the opposite order.
 */
#include <setjmp.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "ModelicaUtilities.h"

#ifndef PARTS
#define PARTS 1
#endif
enum { MOST_COPIES = 64 };

/* The test writes these from the package's Modelica text, as a tool does. */
void *constructor(const char *, const char *, int, double, double, int, int, double, double, int,
                  double, int, double, int);
void valuesAt(void *, double, double *, double *, double *, double *, double *, double *, double *,
              double *, double *);
void destructor(void *);

static jmp_buf stop;

#define PRINT(kind, format) \
    va_list values; \
    va_start(values, format); \
    fputs(kind ": ", stdout); \
    vprintf(format, values); \
    va_end(values)

void ModelicaFormatMessage(const char *format, ...) { PRINT("message", format); }

void ModelicaFormatWarning(const char *format, ...) { PRINT("warning", format); }

void ModelicaFormatError(const char *format, ...) {
    PRINT("error", format);
    longjmp(stop, 1);
}

typedef struct {
    void *year;
    double start_s, stop_s;
} Copy;

static void construct(Copy *copy, char *line) {
    char name[200], *rest = strchr(line, '\t');
    int households, seed, seed_from_name, has_tap, has_cold, counts_households;
    double litres, loss_w, step_s, supply_k, tap_k, cold_k;
    if (!rest ||
        sscanf(rest, "%199s %d %lf %lf %d %d %lf %lf %d %lf %d %lf %d %lf %lf", name, &households,
               &litres, &loss_w, &seed, &seed_from_name, &step_s, &supply_k, &has_tap, &tap_k,
               &has_cold, &cold_k, &counts_households, &copy->start_s, &copy->stop_s) != 15)
        exit(3);
    *rest = 0;
    if (setjmp(stop)) return;
    copy->year = constructor(line, name, households, litres, loss_w, seed, seed_from_name, step_s,
                             supply_k, has_tap, tap_k, has_cold, cold_k, counts_households);
}

static void simulate(const Copy *copy, int number) {
    char name[20];
    snprintf(name, sizeof name, "%d.bin", number);
    FILE *file = fopen(name, "wb");
    if (!file) exit(4);
    double row[8 + 2 * PARTS] = {copy->start_s};
    while (row[0] < copy->stop_s) {
        for (int iteration = 0; iteration < 2; iteration++) /* as at each event */
            valuesAt(copy->year, row[0], row + 1, row + 2, row + 3, row + 4, row + 5, row + 6,
                     row + 7, row + 8, row + 8 + PARTS);
        if (!(row[1] > row[0])) exit(5);
        fwrite(row, sizeof row, 1, file);
        row[0] = row[1];
    }
    fclose(file);
}

int main(int count, char **arguments) {
    static Copy copies[MOST_COPIES];
    static char line[2000];
    FILE *jobs = count == 2 ? fopen(arguments[1], "rb") : NULL;
    if (!jobs) return 2;
    int made = 0;
    while (made < MOST_COPIES && fgets(line, sizeof line, jobs)) construct(copies + made++, line);
    fclose(jobs);
    for (int number = 0; number < made; number++)
        if (copies[number].year) simulate(copies + number, number);
    while (made--)
        if (copies[made].year) destructor(copies[made].year);
    return 0;
}
