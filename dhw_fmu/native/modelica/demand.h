/* The functions of the compiled library. Each begins with the library's name, which changes with
 * its sources, so packages of different versions can be linked into one simulation. */
#include <stddef.h>

/* Generates a year, and puts a summary of it into `text`, which has room for 600 bytes. If that
 * fails it returns NULL, and `text` says why. Temperatures are in K. */
DHW_API void *DHW_NAME(new)(const char *file, const char *instance, int households,
                            double household_l, double household_circulation_w, int seed,
                            int seed_from_name, double step_s, double supply_k, int has_tap,
                            double tap_k, int has_cold, double cold_k, int counts_households,
                            void (*warn)(const void *instance, const char *note), char *text);

DHW_API void DHW_NAME(free)(void *demand);

/* What holds from `time_s` until `next_s`. The two arrays split the flow by tap temperature, and
 * have `parts` entries each. */
DHW_API void DHW_NAME(values)(void *demand, double time_s, double *next_s, double *kg_per_s,
                              double *tap_k, double *cold_k, double *heat_w,
                              double *supply_kg_per_s, double *circulation_w,
                              double *parts_kg_per_s, double *parts_k, size_t parts);
