/* Hosts spell a location in many ways, and some leave a URI's percent signs unescaped. So the
 * likely readings are tried in turn; the GUID then shows whether the right file was found. */
#include "location.h"

static int hex_digit(char c) {
    if (c >= '0' && c <= '9') return c - '0';
    c |= 'a' - 'A';
    return c >= 'a' && c <= 'f' ? c - 'a' + 10 : -1;
}

static bool is_slash(char c) { return c == '/' || c == '\\'; }

/* file:/p, file:///p, file://localhost/p; on Windows also with C:/ for p, and //server/share. */
static const char *path_of_uri(const char *uri) {
    const char *path = uri + text_length("file:");
    if (starts_with(path, "//localhost/")) path += text_length("//localhost");
    size_t slashes = 0;
    while (is_slash(path[slashes])) slashes++;
    const char *rest = path + slashes;
#ifdef _WIN32
    if (*rest && (rest[1] == ':' || starts_with(rest + 1, "%3a"))) return rest;
    if (slashes == 2 || slashes > 3) return rest - 2;
#endif
    return slashes ? rest - 1 : rest;
}

static char *find_below(const char *folder, bool decode, const char *name) {
    static const char *const between[] = {"/", "/resources/"};
    size_t name_bytes = text_length(name) + 1;
    char *path = platform_allocate(text_length(folder) + text_length(between[1]) + name_bytes);
    if (!path) return NULL;
    char *end = path;
    for (const char *c = folder; *c; c++) {
        if (decode && *c == '%' && hex_digit(c[1]) >= 0 && hex_digit(c[2]) >= 0) {
            *end++ = (char)(hex_digit(c[1]) * 16 + hex_digit(c[2]));
            c += 2;
        } else {
            *end++ = *c;
        }
    }
    for (size_t i = 0; i < 2; i++) {
        copy_bytes(end, between[i], text_length(between[i]));
        copy_bytes(end + text_length(between[i]), name, name_bytes);
        if (platform_exists(path)) return path;
    }
    platform_free(path);
    return NULL;
}

char *location_find(const char *location, const char *name) {
    if (!location || !*location) return NULL;
    bool is_uri = starts_with(location, "file:");
    const char *folder = is_uri ? path_of_uri(location) : location;
    char *path = find_below(folder, is_uri, name);
    return path ? path : find_below(folder, !is_uri, name);
}

static unsigned char *read_resource(const char *location, const char *name, size_t *size) {
    char *path = location_find(location, name);
    unsigned char *bytes = path ? platform_read_file(path, size) : NULL;
    platform_free(path);
    return bytes;
}

Stamp location_stamp(const char *location, const char *name, const char *guid) {
    static const char ending[] = ".guid";
    char file[128];
    size_t length = text_length(name), size = 0;
    if (length + sizeof ending > sizeof file) return NO_STAMP;
    copy_bytes(file, name, length);
    copy_bytes(file + length, ending, sizeof ending);
    unsigned char *stamp = read_resource(location, file, &size);
    if (!stamp) return NO_STAMP;
    bool is_own = guid && size == text_length(guid) && same_bytes(stamp, guid, size);
    platform_free(stamp);
    return is_own ? OWN_STAMP : OTHER_STAMP;
}

unsigned char *location_read(const char *location, size_t *size) {
    return read_resource(location, "profile.bin", size);
}
