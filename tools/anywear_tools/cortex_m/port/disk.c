// Files lie end to end, so reading is a plain copy; resizing one shifts those behind it.
#include "disk.h"

#include <string.h>

#include "py/mperrno.h"
#include "py/runtime.h"

extern byte disk_start[], disk_end[]; // memory.ld

static entry_t entries[MAX_ENTRIES] = { { .kind = FOLDER } };
static entry_t *const root = entries;
static byte *first_free = disk_start;

#define FOR_EACH(entry) for (entry_t *entry = entries; entry < entries + MAX_ENTRIES; entry++)

// Drops empty and "." parts. The working folder is always the root.
static void normalise(const char *path, char *normal) {
    if (strlen(path) >= MAX_PATH_BYTES) {
        mp_raise_OSError(MP_EINVAL);
    }
    *normal = '\0';
    while (*path) {
        size_t length = strcspn(path, "/");
        if (length > 1 || (length == 1 && *path != '.')) {
            strncat(strcat(normal, *normal ? "/" : ""), path, length);
        }
        path += length + (path[length] == '/');
    }
}

static bool lies_within(const char *path, const entry_t *folder) {
    size_t length = strlen(folder->path);
    return folder == root ? *path : !strncmp(path, folder->path, length) && path[length] == '/';
}

static void require_parent(const char *path) {
    char parent[MAX_PATH_BYTES];
    normalise(path, parent);
    char *slash = strrchr(parent, '/');
    *(slash ? slash : parent) = '\0';
    if (disk_require(parent)->kind != FOLDER) {
        mp_raise_OSError(MP_ENOTDIR);
    }
}

entry_t *disk_find(const char *path) {
    char normal[MAX_PATH_BYTES];
    normalise(path, normal);
    FOR_EACH(entry) {
        if (entry->kind != UNUSED && !strcmp(entry->path, normal)) {
            return entry;
        }
    }
    return NULL;
}

entry_t *disk_require(const char *path) {
    entry_t *entry = disk_find(path);
    if (!entry) {
        mp_raise_OSError(MP_ENOENT);
    }
    return entry;
}

entry_t *disk_create(const char *path, int kind) {
    if (disk_find(path)) {
        mp_raise_OSError(MP_EEXIST);
    }
    require_parent(path);
    FOR_EACH(entry) {
        if (entry->kind == UNUSED) {
            normalise(path, entry->path);
            entry->kind = kind;
            return entry;
        }
    }
    mp_raise_OSError(NO_SPACE);
}

entry_t *disk_create_file(const char *path) {
    entry_t *entry = disk_find(path);
    if (!entry) {
        return disk_create(path, REGULAR_FILE);
    }
    if (entry->kind == FOLDER) {
        mp_raise_OSError(MP_EISDIR);
    }
    disk_resize(entry, 0);
    return entry;
}

void disk_remove(entry_t *entry) {
    if (entry == root) {
        mp_raise_OSError(MP_EINVAL);
    }
    if (disk_next_child(entry, NULL)) {
        mp_raise_OSError(NOT_EMPTY);
    }
    disk_resize(entry, 0);
    entry->kind = UNUSED;
}

// Like littlefs, replaces a file or an empty folder of the new name.
void disk_rename(entry_t *entry, const char *path) {
    char normal[MAX_PATH_BYTES];
    normalise(path, normal);
    require_parent(normal);
    size_t old_length = strlen(entry->path), new_length = strlen(normal);
    FOR_EACH(inner) {
        bool moves = inner->kind != UNUSED && lies_within(inner->path, entry);
        if (moves && new_length + strlen(inner->path + old_length) >= MAX_PATH_BYTES) {
            mp_raise_OSError(MP_EINVAL);
        }
    }
    if (lies_within(normal, entry)) {
        mp_raise_OSError(MP_EINVAL);
    }
    entry_t *replaced = disk_find(normal);
    if (replaced && replaced != entry) {
        if (replaced->kind != entry->kind) {
            mp_raise_OSError(replaced->kind == FOLDER ? MP_EISDIR : MP_ENOTDIR);
        }
        disk_remove(replaced);
    }
    FOR_EACH(inner) {
        if (inner->kind != UNUSED && lies_within(inner->path, entry)) {
            char *rest = inner->path + old_length;
            memmove(inner->path + new_length, rest, strlen(rest) + 1);
            memcpy(inner->path, normal, new_length);
        }
    }
    strcpy(entry->path, normal);
}

bool disk_resize(entry_t *file, size_t size) {
    if (size > file->size + disk_free_bytes()) {
        return false;
    }
    if (!file->size) {
        file->data = first_free;
    }
    ptrdiff_t growth = size - file->size;
    byte *behind = file->data + file->size;
    if (behind < first_free) {
        memmove(behind + growth, behind, first_free - behind);
        FOR_EACH(other) {
            if (other->size && other->data >= behind) {
                other->data += growth;
            }
        }
    }
    first_free += growth;
    file->size = size;
    return true;
}

entry_t *disk_next_child(const entry_t *folder, entry_t *previous) {
    size_t prefix_length = folder == root ? 0 : strlen(folder->path) + 1;
    for (entry_t *entry = (previous ? previous : root) + 1; entry < entries + MAX_ENTRIES; entry++) {
        if (entry->kind != UNUSED && lies_within(entry->path, folder)
            && !strchr(entry->path + prefix_length, '/')) {
            return entry;
        }
    }
    return NULL;
}

const char *disk_name(const entry_t *entry) {
    const char *slash = strrchr(entry->path, '/');
    return slash ? slash + 1 : entry->path;
}

size_t disk_total_bytes(void) {
    return disk_end - disk_start;
}

size_t disk_free_bytes(void) {
    return disk_end - first_free;
}
