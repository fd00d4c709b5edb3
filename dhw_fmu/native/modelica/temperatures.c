#include "temperatures.h"

#include "../method/portable.h"

#define BOILING_C 100

bool check_kelvin(const char *name, double temp_c, double highest_c, Message *message) {
    return within(temp_c, 0, highest_c) ||
           say(message, "%s must be from %g K to %g K, not %g K. 60 degC is 333.15 K.", name,
               ZERO_CELSIUS_K, ZERO_CELSIUS_K + highest_c, ZERO_CELSIUS_K + temp_c);
}

/* A resource's temperatures, whether it has a plan or a stored track. */
typedef struct {
    double *tap_c, *cold_c;
    size_t taps, colds;
    double mean_cold_c;
} Copy;

static bool copy_of_plan(Copy *copy, Rules *rules, Memory *memory) {
    *copy = (Copy){.taps = rules->tap_temps_c.count, .colds = rules->cold_temps_c.count};
    copy->tap_c = TAKE(memory, double, copy->taps);
    copy->cold_c = TAKE(memory, double, copy->colds);
    if (!copy->tap_c || !copy->cold_c) return false;
    bool has_mean = parameter_is_offered(rules, VR_TEMPERATURES_COLD_TEMP_C);
    double base_c = has_mean ? parameter(&rules->starts, VR_TEMPERATURES_COLD_TEMP_C) : 0, sum = 0;
    copy_bytes(copy->tap_c, rules->tap_temps_c.at, copy->taps * sizeof(double));
    for (size_t day = 0; day < copy->colds; day++) {
        copy->cold_c[day] = base_c + rules->cold_temps_c.at[day];
        sum += copy->cold_c[day];
    }
    copy->mean_cold_c = has_mean ? base_c : sum / (double)copy->colds;
    /* From here on the copy alone counts. */
    rules->tap_temps_c.at = copy->tap_c;
    rules->cold_temps_c.at = copy->cold_c;
    rules->offered &=
        ~(parameter_bit(VR_TEMPERATURES_TAP_TEMP_C) | parameter_bit(VR_TEMPERATURES_COLD_TEMP_C));
    return true;
}

static bool copy_of_track(Copy *copy, Track *track, Memory *memory) {
    *copy = (Copy){.taps = track->tap_flows, .colds = track->segments};
    copy->tap_c = TAKE(memory, double, copy->taps);
    copy->cold_c = TAKE(memory, double, copy->colds);
    if (!copy->tap_c || !copy->cold_c) return false;
    copy_bytes(copy->tap_c, track->tap_temps_c, copy->taps * sizeof(double));
    copy_bytes(copy->cold_c, track->cold_temps_c, copy->colds * sizeof(double));
    double sum = 0, steps = 0;
    for (size_t segment = 0; segment < copy->colds; segment++) {
        sum += copy->cold_c[segment] * track->steps[segment];
        steps += track->steps[segment];
    }
    copy->mean_cold_c = sum / steps;
    track->tap_temps_c = copy->tap_c;
    track->cold_temps_c = copy->cold_c;
    return true;
}

/* As the key temperatures.tap_temp_c, it leaves the draws that have a temperature of their own. */
static bool set_tap(Copy *copy, const Resource *resource, double tap_c, Message *message) {
    if (!check_kelvin("TTapSet", tap_c, BOILING_C, message)) return false;
    bool has_effect = false;
    for (size_t i = 0; i < copy->taps; i++) {
        bool takes_it =
            resource->generates ? resource->rules.takes_tap_temp.at[i] != 0 : copy->taps == 1;
        if (takes_it) copy->tap_c[i] = tap_c;
        has_effect |= takes_it;
    }
    return has_effect || say(message, "every draw of this preset has a tap temperature of its own, "
                                      "so TTapSet would change nothing. Set use_TTapSet = false.");
}

/* The seasons stay. */
static bool set_cold(Copy *copy, double mean_c, Message *message) {
    if (!check_kelvin("TColdSet", mean_c, MAX_COLD_C, message)) return false;
    double coldest_c = MAX_TEMP_C;
    for (size_t i = 0; i < copy->colds; i++) {
        copy->cold_c[i] = mean_c + (copy->cold_c[i] - copy->mean_cold_c);
        coldest_c = lesser(coldest_c, copy->cold_c[i]);
    }
    return coldest_c >= 0 ||
           say(message,
               "with this preset's seasons, the cold water would fall to %3g degC. Raise TColdSet, "
               "or use the input TCold_in.",
               coldest_c);
}

static bool check_rise(const Copy *copy, Message *message) {
    double coolest_tap_c = MAX_TEMP_C, warmest_cold_c = -MAX_TEMP_C;
    for (size_t i = 0; i < copy->taps; i++) coolest_tap_c = lesser(coolest_tap_c, copy->tap_c[i]);
    for (size_t i = 0; i < copy->colds; i++)
        warmest_cold_c = greater(warmest_cold_c, copy->cold_c[i]);
    return coolest_tap_c > warmest_cold_c ||
           say(message,
               "a tap temperature is %g degC, but the cold water reaches %3g degC. Raise TTapSet "
               "or lower TColdSet.",
               coolest_tap_c, warmest_cold_c);
}

bool temperatures_apply(Resource *resource, const Temperatures *asked, Memory *memory,
                        Message *message) {
    if (!asked->has_tap && !asked->has_cold) return true;
    Copy copy;
    bool is_copied = resource->generates ? copy_of_plan(&copy, &resource->rules, memory)
                                         : copy_of_track(&copy, &resource->track, memory);
    if (!is_copied) return say(message, OUT_OF_MEMORY);
    if (asked->has_tap && !set_tap(&copy, resource, asked->tap_c, message)) return false;
    if (asked->has_cold && !set_cold(&copy, asked->mean_cold_c, message)) return false;
    return check_rise(&copy, message);
}
