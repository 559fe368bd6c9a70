// `open` and `import`, on the disk and on the one object that `os.mount` takes.
#include <string.h>

#include "board.h"
#include "disk.h"
#include "py/builtin.h"
#include "py/lexer.h"
#include "py/mperrno.h"
#include "py/runtime.h"
#include "py/stream.h"

typedef struct {
    mp_obj_base_t base;
    entry_t *entry; // NULL once closed
    size_t position;
} file_t;

static mp_uint_t fail(int *error, int code) {
    *error = code;
    return MP_STREAM_ERROR;
}

static mp_uint_t file_read(mp_obj_t self, void *buffer, mp_uint_t count, int *error) {
    file_t *file = MP_OBJ_TO_PTR(self);
    if (!file->entry) {
        return fail(error, MP_EBADF);
    }
    size_t size = file->entry->size;
    count = MIN(count, size - MIN(file->position, size));
    memcpy(buffer, file->entry->data + file->position, count);
    file->position += count;
    return count;
}

static mp_uint_t file_write(mp_obj_t self, const void *buffer, mp_uint_t count, int *error) {
    file_t *file = MP_OBJ_TO_PTR(self);
    if (!file->entry) {
        return fail(error, MP_EBADF);
    }
    size_t old_size = file->entry->size;
    if (!disk_resize(file->entry, MAX(old_size, file->position + count))) {
        return fail(error, NO_SPACE);
    }
    if (file->position > old_size) {
        memset(file->entry->data + old_size, 0, file->position - old_size);
    }
    memcpy(file->entry->data + file->position, buffer, count);
    file->position += count;
    return count;
}

static mp_uint_t file_control(mp_obj_t self, mp_uint_t request, uintptr_t argument, int *error) {
    file_t *file = MP_OBJ_TO_PTR(self);
    if (request == MP_STREAM_CLOSE) {
        file->entry = NULL;
        return 0;
    }
    if (!file->entry) {
        return fail(error, MP_EBADF);
    }
    if (request == MP_STREAM_SEEK) {
        struct mp_stream_seek_t *seek = (void *)argument;
        mp_off_t target = seek->offset + (seek->whence == MP_SEEK_END ? file->entry->size
            : seek->whence == MP_SEEK_CUR ? file->position : 0);
        if (target < 0) {
            return fail(error, MP_EINVAL);
        }
        seek->offset = file->position = target;
        return 0;
    }
    return request == MP_STREAM_FLUSH ? 0 : fail(error, MP_EINVAL);
}

static const mp_rom_map_elem_t method_table[] = {
    ENTRY(MP_QSTR___enter__, mp_identity),
    ENTRY(MP_QSTR___exit__, mp_stream___exit__),
    ENTRY(MP_QSTR_close, mp_stream_close),
    ENTRY(MP_QSTR_flush, mp_stream_flush),
    ENTRY(MP_QSTR_read, mp_stream_read),
    ENTRY(MP_QSTR_readinto, mp_stream_readinto),
    ENTRY(MP_QSTR_readline, mp_stream_unbuffered_readline),
    ENTRY(MP_QSTR_seek, mp_stream_seek),
    ENTRY(MP_QSTR_tell, mp_stream_tell),
    ENTRY(MP_QSTR_write, mp_stream_write),
};
static MP_DEFINE_CONST_DICT(methods, method_table);

static const mp_stream_p_t binary_stream = { file_read, file_write, file_control };
static const mp_stream_p_t text_stream = { file_read, file_write, file_control, .is_text = true };

static MP_DEFINE_CONST_OBJ_TYPE(binary_file_type, MP_QSTR_FileIO, MP_TYPE_FLAG_ITER_IS_STREAM,
    protocol, &binary_stream, locals_dict, &methods);
static MP_DEFINE_CONST_OBJ_TYPE(text_file_type, MP_QSTR_TextIOWrapper, MP_TYPE_FLAG_ITER_IS_STREAM,
    protocol, &text_stream, locals_dict, &methods);

// The rest of a path that lies within the mounted object, or NULL.
static mp_obj_t within_mount(const char *path) {
    if (!MP_STATE_VM(mounted)) {
        return MP_OBJ_NULL;
    }
    size_t length;
    const char *point = mp_obj_str_get_data(MP_STATE_VM(mount_point), &length);
    bool is_within = !strncmp(path, point, length) && path[length] == '/';
    return is_within ? mp_obj_new_str_from_cstr(path + length) : MP_OBJ_NULL;
}

static mp_obj_t open_mounted(mp_obj_t path) {
    mp_obj_t method = mp_load_attr(MP_STATE_VM(mounted), MP_QSTR_open);
    return mp_call_function_2(method, path, MP_OBJ_NEW_QSTR(MP_QSTR_rb));
}

static mp_import_stat_t stat_mounted(mp_obj_t path) {
    nlr_buf_t caught;
    if (nlr_push(&caught)) {
        return MP_IMPORT_STAT_NO_EXIST;
    }
    mp_obj_t fields = mp_call_function_1(mp_load_attr(MP_STATE_VM(mounted), MP_QSTR_stat), path);
    nlr_pop();
    mp_obj_t kind = mp_obj_subscr(fields, MP_OBJ_NEW_SMALL_INT(0), MP_OBJ_SENTINEL);
    return mp_obj_get_int(kind) == FOLDER ? MP_IMPORT_STAT_DIR : MP_IMPORT_STAT_FILE;
}

static mp_uint_t next_byte(void *stream) {
    byte value;
    int error;
    return mp_stream_rw(stream, &value, 1, &error, MP_STREAM_RW_READ) ? value : MP_READER_EOF;
}

static void close_stream(void *stream) {
    mp_stream_close(stream);
}

mp_obj_t mp_builtin_open(size_t count, const mp_obj_t *arguments, mp_map_t *keywords) {
    const char *path = mp_obj_str_get_str(arguments[0]);
    mp_obj_t inner = within_mount(path);
    if (inner) {
        return open_mounted(inner);
    }
    const char *mode = count > 1 ? mp_obj_str_get_str(arguments[1]) : "r";
    bool appends = strchr(mode, 'a');
    bool creates = strchr(mode, 'w') || (appends && !disk_find(path));
    entry_t *entry = creates ? disk_create_file(path) : disk_require(path);
    if (entry->kind == FOLDER) {
        mp_raise_OSError(MP_EISDIR);
    }
    file_t *file = mp_obj_malloc(file_t, strchr(mode, 'b') ? &binary_file_type : &text_file_type);
    file->entry = entry;
    file->position = appends ? entry->size : 0;
    return MP_OBJ_FROM_PTR(file);
}
MP_DEFINE_CONST_FUN_OBJ_KW(mp_builtin_open_obj, 1, mp_builtin_open);

mp_import_stat_t mp_import_stat(const char *path) {
    mp_obj_t inner = within_mount(path);
    if (inner) {
        return stat_mounted(inner);
    }
    entry_t *entry = disk_find(path);
    if (!entry) {
        return MP_IMPORT_STAT_NO_EXIST;
    }
    return entry->kind == FOLDER ? MP_IMPORT_STAT_DIR : MP_IMPORT_STAT_FILE;
}

void mp_reader_new_file(mp_reader_t *reader, qstr path) {
    mp_obj_t inner = within_mount(qstr_str(path));
    if (inner) {
        *reader = (mp_reader_t) { open_mounted(inner), next_byte, close_stream };
        return;
    }
    entry_t *entry = disk_require(qstr_str(path));
    mp_reader_new_mem(reader, entry->data, entry->size, 0);
}

mp_lexer_t *mp_lexer_new_from_file(qstr path) {
    mp_reader_t reader;
    mp_reader_new_file(&reader, path);
    return mp_lexer_new(path, reader);
}
