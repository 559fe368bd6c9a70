// The `os` module: what mpremote and `anywear flash` ask of a file system.
#include "board.h"
#include "disk.h"
#include "py/mperrno.h"
#include "py/runtime.h"

#define BLOCK_BYTES (4096)
#define INT MP_OBJ_NEW_SMALL_INT

static entry_t *entry_at(mp_obj_t path) {
    return disk_require(mp_obj_str_get_str(path));
}

static mp_obj_t list_folder(size_t count, const mp_obj_t *arguments, bool with_details) {
    entry_t *folder = count ? entry_at(arguments[0]) : disk_require("/");
    if (folder->kind != FOLDER) {
        mp_raise_OSError(MP_ENOTDIR);
    }
    mp_obj_t items = mp_obj_new_list(0, NULL);
    for (entry_t *child = NULL; (child = disk_next_child(folder, child));) {
        mp_obj_t name = mp_obj_new_str_from_cstr(disk_name(child));
        mp_obj_t details[] = { name, INT(child->kind), INT(0), INT(child->size) };
        mp_obj_list_append(items, with_details ? mp_obj_new_tuple(4, details) : name);
    }
    return items;
}

static mp_obj_t os_listdir(size_t count, const mp_obj_t *arguments) {
    return list_folder(count, arguments, false);
}
static MP_DEFINE_CONST_FUN_OBJ_VAR_BETWEEN(os_listdir_obj, 0, 1, os_listdir);

static mp_obj_t os_ilistdir(size_t count, const mp_obj_t *arguments) {
    return mp_getiter(list_folder(count, arguments, true), NULL);
}
static MP_DEFINE_CONST_FUN_OBJ_VAR_BETWEEN(os_ilistdir_obj, 0, 1, os_ilistdir);

static mp_obj_t os_getcwd(void) {
    return MP_OBJ_NEW_QSTR(MP_QSTR__slash_);
}
static MP_DEFINE_CONST_FUN_OBJ_0(os_getcwd_obj, os_getcwd);

static mp_obj_t os_mkdir(mp_obj_t path) {
    disk_create(mp_obj_str_get_str(path), FOLDER);
    return mp_const_none;
}
static MP_DEFINE_CONST_FUN_OBJ_1(os_mkdir_obj, os_mkdir);

MP_REGISTER_ROOT_POINTER(mp_obj_t mounted);
MP_REGISTER_ROOT_POINTER(mp_obj_t mount_point);

static mp_obj_t os_mount(mp_obj_t files, mp_obj_t point) {
    if (MP_STATE_VM(mounted)) {
        mp_raise_OSError(MP_EPERM);
    }
    MP_STATE_VM(mounted) = files;
    MP_STATE_VM(mount_point) = point;
    return mp_const_none;
}
static MP_DEFINE_CONST_FUN_OBJ_2(os_mount_obj, os_mount);

static mp_obj_t os_umount(mp_obj_t point) {
    if (!MP_STATE_VM(mounted)) {
        mp_raise_OSError(MP_EINVAL);
    }
    MP_STATE_VM(mounted) = MP_OBJ_NULL;
    return mp_const_none;
}
static MP_DEFINE_CONST_FUN_OBJ_1(os_umount_obj, os_umount);

static mp_obj_t os_remove(mp_obj_t path) {
    disk_remove(entry_at(path));
    return mp_const_none;
}
static MP_DEFINE_CONST_FUN_OBJ_1(os_remove_obj, os_remove);

static mp_obj_t os_rename(mp_obj_t old_path, mp_obj_t new_path) {
    disk_rename(entry_at(old_path), mp_obj_str_get_str(new_path));
    return mp_const_none;
}
static MP_DEFINE_CONST_FUN_OBJ_2(os_rename_obj, os_rename);

static mp_obj_t os_stat(mp_obj_t path) {
    entry_t *entry = entry_at(path);
    mp_obj_t fields[] = { INT(entry->kind), [1 ... 5] = INT(0), INT(entry->size), [7 ... 9] = INT(0) };
    return mp_obj_new_tuple(MP_ARRAY_SIZE(fields), fields);
}
static MP_DEFINE_CONST_FUN_OBJ_1(os_stat_obj, os_stat);

static mp_obj_t os_statvfs(mp_obj_t path) {
    mp_obj_t total = INT(disk_total_bytes() / BLOCK_BYTES), free = INT(disk_free_bytes() / BLOCK_BYTES);
    mp_obj_t fields[] = {
        INT(BLOCK_BYTES), INT(BLOCK_BYTES), total, free, free, [5 ... 8] = INT(0), INT(MAX_PATH_BYTES - 1),
    };
    return mp_obj_new_tuple(MP_ARRAY_SIZE(fields), fields);
}
static MP_DEFINE_CONST_FUN_OBJ_1(os_statvfs_obj, os_statvfs);

static const mp_rom_map_elem_t os_table[] = {
    { MP_ROM_QSTR(MP_QSTR___name__), MP_ROM_QSTR(MP_QSTR_os) },
    ENTRY(MP_QSTR_getcwd, os_getcwd),
    ENTRY(MP_QSTR_ilistdir, os_ilistdir),
    ENTRY(MP_QSTR_listdir, os_listdir),
    ENTRY(MP_QSTR_mkdir, os_mkdir),
    ENTRY(MP_QSTR_mount, os_mount),
    ENTRY(MP_QSTR_remove, os_remove),
    ENTRY(MP_QSTR_rename, os_rename),
    ENTRY(MP_QSTR_rmdir, os_remove),
    ENTRY(MP_QSTR_stat, os_stat),
    ENTRY(MP_QSTR_statvfs, os_statvfs),
    ENTRY(MP_QSTR_umount, os_umount),
};
static MP_DEFINE_CONST_DICT(os_globals, os_table);

const mp_obj_module_t os_module = { { &mp_type_module }, (mp_obj_dict_t *)&os_globals };
MP_REGISTER_EXTENSIBLE_MODULE(MP_QSTR_os, os_module);
