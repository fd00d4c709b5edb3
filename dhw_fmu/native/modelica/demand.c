/* The year behind the Modelica block Demand. It calls nothing of the Modelica tool's, as a Windows
 * library cannot link to the program that loads it; the package's header passes messages on. */
#include "../method/portable.h"
#include "../player/asked.h"
#include "../player/player.h"
#include "../player/year.h"
#include "temperatures.h"

#ifndef DHW_LIBRARY
#define DHW_LIBRARY dhw_fmu
#endif
#define JOINED(library, function) library##_##function
#define IN_LIBRARY(library, function) JOINED(library, function)
#define DHW_NAME(function) IN_LIBRARY(DHW_LIBRARY, function)
#ifdef _WIN32
#define DHW_API __declspec(dllexport)
#else
#define DHW_API __attribute__((visibility("default")))
#endif
#include "demand.h"

#define EARLY_S 1e-2 /* the block asks this much before a change, at most */

_Static_assert(sizeof((Message){0}.text) == 600, "demand.h names the size of a message");

typedef struct {
    unsigned char *file;
    Memory memory;
    Resource resource;
    Year year;
    Player player;
} Demand;

/* The block's parameters. */
typedef struct {
    double households, household_l, household_circulation_w, seed, step_s, supply_c;
    Temperatures temperatures;
    bool counts_households; /* or else whole buildings, such as hotels */
} Dialog;

static bool check_step(double step_s, const Resource *resource, Message *message) {
    bool is_whole = within(step_s, 1, DAY_S) && step_s == (double)(int64_t)step_s;
    bool is_as_built = step_s == parameter(&resource->rules.starts, VR_STEP_S);
    return is_as_built || (is_whole && HOUR_S % (int64_t)step_s == 0) ||
           say(message,
               "step must be a whole number of seconds that divides an hour, such as 60 or 900, "
               "not %12g.",
               step_s);
}

/* What the player's own checks would not see, or would call by another name or unit. */
static bool check_dialog(const Dialog *dialog, const Resource *resource, Message *message) {
    if (!resource->generates && (dialog->households != 1 || dialog->household_l != 0))
        return say(message, "the preset own is a fixed profile, which has no households to draw "
                            "for. Keep households = 1 and litresPerHousehold = 0, or choose "
                            "another preset.");
    return check_step(dialog->step_s, resource, message) &&
           check_kelvin("TSupply", dialog->supply_c, MAX_SUPPLY_C, message) &&
           check_number("litresPerHousehold", dialog->household_l, 0, 1e5, message) &&
           check_number("circulationLossPerHousehold", dialog->household_circulation_w, 0, 1e9,
                        message);
}

/* The volume follows the households, even where the model gives it for the whole building. */
static void set_volume(Parameters *parameters, Resource *resource, const Dialog *dialog) {
    const Plan *built = &resource->plan;
    bool follows = is_per_household(resource->rules.volume_reference);
    double household_l = dialog->household_l;
    if (household_l == 0 && (follows || dialog->households == (double)built->households)) return;
    if (household_l == 0) household_l = built->daily_volume_l / (double)built->households;
    /* From here on it is a model that gives its volume for each household. */
    resource->rules.volume_reference = VR_DAILY_VOLUME_PER_HOUSEHOLD_L;
    resource->rules.offered |= parameter_bit(VR_DAILY_VOLUME_PER_HOUSEHOLD_L);
    parameter_set(parameters, VR_DAILY_VOLUME_PER_HOUSEHOLD_L, household_l);
}

static void set_circulation(Parameters *parameters, const Resource *resource,
                            const Dialog *dialog) {
    double loss_w = dialog->household_circulation_w;
    if (is_per_household(resource->rules.circulation_reference))
        parameter_set(parameters, VR_CIRCULATION_LOSS_PER_HOUSEHOLD_W, loss_w);
    else
        parameter_set(parameters, VR_CIRCULATION_LOSS_W, loss_w * dialog->households);
}

static Parameters parameters_of(Resource *resource, const Dialog *dialog) {
    Parameters parameters = resource->rules.starts;
    parameter_set(&parameters, VR_HOUSEHOLDS, dialog->households);
    parameter_set(&parameters, VR_SEED, dialog->seed);
    parameter_set(&parameters, VR_STEP_S, dialog->step_s);
    if (resource->generates && dialog->households >= 1) set_volume(&parameters, resource, dialog);
    set_circulation(&parameters, resource, dialog);
    return parameters;
}

/* Tools put the simulated model's name first. Without it, a model that extends another, or is a
 * renamed copy of it, has the same draws, and so the two can be compared. */
static int64_t seed_offset_of(const char *instance) {
    const char *dot = instance;
    while (*dot && *dot != '.') dot++;
    const char *path = *dot ? dot + 1 : dot;
    return checksum(path, text_length(path));
}

static bool read_resource(Demand *demand, const char *file, Message *message) {
    size_t size = 0;
    demand->file = platform_read_file(file, &size);
    if (demand->file && !resource_parse(&demand->resource, demand->file, size, &demand->memory))
        return true;
    if (demand->memory.ran_out) return say(message, OUT_OF_MEMORY);
    return say(message, "%s is missing or damaged. Write the package again: dhw-fmu modelica.",
               file);
}

static void summarise(const Demand *demand, const Dialog *dialog, int64_t seed_offset,
                      Message *message) {
    const Player *player = &demand->player;
    double litres = player_between(player, FLOW, 0, player->period_s) / HOUR_S;
    double daily_l = litres / (player->period_s / DAY_S);
    if (!demand->resource.generates) {
        say(message, "a fixed profile of %' l/day", daily_l);
        return;
    }
    double seed = (double)(((int64_t)dialog->seed + seed_offset) & INT32_MAX);
    const char *counted = dialog->counts_households ? "household" : "building";
    say(message, "%' %s%s, %' l/day, seed %12g", dialog->households, counted,
        dialog->households == 1 ? "" : "s", daily_l, seed);
}

static bool load(Demand *demand, const Dialog *dialog, int64_t seed_offset, Listener listener,
                 Message *message) {
    Resource *resource = &demand->resource;
    if (!check_dialog(dialog, resource, message)) return false;
    if (!temperatures_apply(resource, &dialog->temperatures, &demand->memory, message))
        return false;
    Parameters parameters = parameters_of(resource, dialog);
    if (!year_generate(&demand->year, resource, &parameters, seed_offset, listener, message))
        return false;
    if (!player_load(&demand->player, resource, demand->year.track, dialog->supply_c))
        return say(message, OUT_OF_MEMORY);
    summarise(demand, dialog, seed_offset, message);
    return true;
}

void *DHW_NAME(new)(const char *file, const char *instance, int households, double household_l,
                    double household_circulation_w, int seed, int seed_from_name, double step_s,
                    double supply_k, int has_tap, double tap_k, int has_cold, double cold_k,
                    int counts_households, void (*warn)(const void *instance, const char *note),
                    char *text) {
    Dialog dialog = {
        .households = households,
        .household_l = household_l,
        .household_circulation_w = household_circulation_w,
        .seed = seed,
        .step_s = step_s,
        .supply_c = supply_k - ZERO_CELSIUS_K,
        .temperatures = {has_tap, has_cold, tap_k - ZERO_CELSIUS_K, cold_k - ZERO_CELSIUS_K},
        .counts_households = counts_households,
    };
    int64_t seed_offset = seed_from_name ? seed_offset_of(instance) : 0;
    Message message = {.text = OUT_OF_MEMORY};
    Demand *demand = platform_allocate(sizeof *demand);
    bool is_ready = demand && read_resource(demand, file, &message) &&
                    load(demand, &dialog, seed_offset, (Listener){warn, instance}, &message);
    copy_bytes(text, message.text, sizeof message.text);
    if (is_ready) return demand;
    DHW_NAME(free)(demand);
    return NULL;
}

void DHW_NAME(free)(void *object) {
    Demand *demand = object;
    if (!demand) return;
    player_free(&demand->player);
    year_free(&demand->year);
    memory_free(&demand->memory);
    platform_free(demand->file);
    platform_free(demand);
}

void DHW_NAME(values)(void *object, double time_s, double *next_s, double *kg_per_s, double *tap_k,
                      double *cold_k, double *heat_w, double *supply_kg_per_s,
                      double *circulation_w, double *parts_kg_per_s, double *parts_k,
                      size_t parts) {
    const Player *player = &((const Demand *)object)->player;
    const Track *track = &player->track;
    bool is_time = within(time_s, -MAX_TIME_S, MAX_TIME_S);
    Span span = player_segment(player, is_time ? time_s + EARLY_S : 0);
    double at_s = span.from_s;
    *next_s = span.to_s;
    *kg_per_s = player_mean(player, FLOW, at_s, 0) / HOUR_S;
    *tap_k = ZERO_CELSIUS_K + player_tap_temp_c(player, at_s, 0);
    *cold_k = ZERO_CELSIUS_K + track->cold_temps_c[player_locate(player, at_s).segment];
    *heat_w = player_mean(player, RISE, at_s, 0) * WH_PER_L_K;
    *supply_kg_per_s = player_mean(player, SUPPLY, at_s, 0) / HOUR_S;
    *circulation_w = player_mean(player, CIRCULATION, at_s, 0);
    for (size_t part = 0; part < parts; part++) {
        bool exists = part < track->tap_flows; /* another preset may have more than this one */
        parts_kg_per_s[part] = exists ? player_mean(player, FIRST_TAP + part, at_s, 0) / HOUR_S : 0;
        parts_k[part] = ZERO_CELSIUS_K + track->tap_temps_c[exists ? part : track->tap_flows - 1];
    }
}
