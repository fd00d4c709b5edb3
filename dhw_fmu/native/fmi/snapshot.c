/* Saved states. A snapshot has no pointers and no padding, so its bytes are its serial form. */
#include "instance.h"

typedef struct {
    char guid[GUID_BYTES];
    State state;
    uint32_t model_exchange, checksum;
} Snapshot;

static bool check_belongs(Instance *instance, const char *call, const Snapshot *snapshot) {
    return (snapshot->checksum == checksum(snapshot, offsetof(Snapshot, checksum)) &&
            same_bytes(snapshot->guid, instance->resource.guid, GUID_BYTES) &&
            snapshot->model_exchange == instance->model_exchange &&
            within(snapshot->state.mark_count, 1, MARKS) &&
            within(snapshot->state.variant, 1, instance->resource.variants)) ||
           log_error(&instance->logger, call, "this state is damaged or from another FMU.", NULL);
}

static bool keep(Instance *instance, const char *call, const Snapshot *content, void **snapshot) {
    if (!*snapshot) *snapshot = platform_allocate(sizeof(Snapshot));
    if (!*snapshot) return log_error(&instance->logger, call, OUT_OF_MEMORY, NULL);
    copy_bytes(*snapshot, content, sizeof(Snapshot));
    return true;
}

bool snapshot_take(Instance *instance, const char *call, void **snapshot) {
    if (!instance_given(instance, call, snapshot)) return false;
    Snapshot content = {.state = instance->state, .model_exchange = instance->model_exchange};
    copy_bytes(content.guid, instance->resource.guid, GUID_BYTES);
    content.checksum = checksum(&content, offsetof(Snapshot, checksum));
    return keep(instance, call, &content, snapshot);
}

bool snapshot_restore(Instance *instance, const char *call, const void *snapshot) {
    if (!instance_given(instance, call, snapshot) || !check_belongs(instance, call, snapshot))
        return false;
    const State *saved = &((const Snapshot *)snapshot)->state;
    bool other_supply = saved->supply_temp_c != instance->state.supply_temp_c;
    if (saved->variant != instance->state.variant ||
        saved->name_checksum != instance->state.name_checksum ||
        !same_bytes(&saved->parameters, &instance->state.parameters, sizeof(Parameters)))
        instance->generated = instance->loaded = false;
    if (other_supply && !instance->resource.has_inputs) instance->loaded = false;
    instance->state = *saved;
    if (saved->mode & (INSTANTIATED | CONFIGURING | INITIALISING) || instance_load(instance, call))
        return true;
    instance->state.mode = TERMINATED; /* with no player, it must not step */
    return false;
}

bool snapshot_free(Instance *instance, void **snapshot) {
    if (!instance) return false;
    if (snapshot) {
        platform_free(*snapshot);
        *snapshot = NULL;
    }
    return true;
}

bool snapshot_size(Instance *instance, const char *call, size_t *size) {
    if (!instance_given(instance, call, size)) return false;
    *size = sizeof(Snapshot);
    return true;
}

bool snapshot_write(Instance *instance, const char *call, const void *snapshot, void *bytes,
                    size_t size) {
    if (!instance_given(instance, call, snapshot) || !instance_given(instance, call, bytes))
        return false;
    if (size < sizeof(Snapshot))
        return log_error(&instance->logger, call, "the buffer is too small.", NULL);
    copy_bytes(bytes, snapshot, sizeof(Snapshot));
    return true;
}

bool snapshot_read(Instance *instance, const char *call, const void *bytes, size_t size,
                   void **snapshot) {
    if (!instance_given(instance, call, bytes) || !instance_given(instance, call, snapshot))
        return false;
    Snapshot content = {0};
    if (size >= sizeof content) copy_bytes(&content, bytes, sizeof content);
    if (!check_belongs(instance, call, &content)) return false;
    *snapshot = NULL; /* the standard lets the host pass it uninitialised */
    return keep(instance, call, &content, snapshot);
}
