// A file system in RAM outside the heap. It outlives resets, as flash does.
#pragma once

#include "py/obj.h"

#define MAX_ENTRIES (512)
#define MAX_PATH_BYTES (128)

enum { UNUSED = 0, FOLDER = 0x4000, REGULAR_FILE = 0x8000 }; // the mode bits of `os.stat`
enum { NO_SPACE = 28, NOT_EMPTY = 39 }; // errno values

typedef struct {
    int kind;
    byte *data;
    size_t size;
    char path[MAX_PATH_BYTES]; // from the root, with no slash at either end
} entry_t;

// Functions that return an entry or nothing raise OSError on failure; `disk_find` gives NULL.
entry_t *disk_find(const char *path);
entry_t *disk_require(const char *path);
entry_t *disk_create(const char *path, int kind);
entry_t *disk_create_file(const char *path); // empties one that exists
void disk_remove(entry_t *entry);
void disk_rename(entry_t *entry, const char *path);
bool disk_resize(entry_t *file, size_t size);

// The folder's next entry after `previous` (NULL to begin), or NULL at the end.
entry_t *disk_next_child(const entry_t *folder, entry_t *previous);
const char *disk_name(const entry_t *entry);
size_t disk_total_bytes(void);
size_t disk_free_bytes(void);
