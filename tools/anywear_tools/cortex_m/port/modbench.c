// The `bench` module: the instruction counter, and a fast way to move whole files.
#include "board.h"
#include "disk.h"
#include "py/mperrno.h"
#include "py/runtime.h"

static uint64_t count_origin;

static mp_obj_t bench_receive(mp_obj_t path, mp_obj_t size) {
    entry_t *file = disk_create_file(mp_obj_str_get_str(path));
    if (!disk_resize(file, mp_obj_get_int(size))) {
        mp_raise_OSError(NO_SPACE);
    }
    transfer(file->data, file->size, false);
    return mp_const_none;
}
static MP_DEFINE_CONST_FUN_OBJ_2(bench_receive_obj, bench_receive);

static mp_obj_t bench_send(mp_obj_t path) {
    entry_t *file = disk_require(mp_obj_str_get_str(path));
    transfer(file->data, file->size, true);
    return mp_const_none;
}
static MP_DEFINE_CONST_FUN_OBJ_1(bench_send_obj, bench_send);

static mp_obj_t bench_restart(void) {
    count_origin = clock_instructions();
    return mp_const_none;
}
static MP_DEFINE_CONST_FUN_OBJ_0(bench_restart_obj, bench_restart);

// Instructions since `restart`. A count below 2^30 takes no heap.
static mp_obj_t bench_instructions(void) {
    uint64_t count = clock_instructions() - count_origin;
    return count < (1 << 30) ? MP_OBJ_NEW_SMALL_INT((mp_int_t)count) : mp_obj_new_int_from_ull(count);
}
static MP_DEFINE_CONST_FUN_OBJ_0(bench_instructions_obj, bench_instructions);

// The most heap that any collection has left in use since the last call.
static mp_obj_t bench_peak(void) {
    size_t peak = peak_live_bytes;
    peak_live_bytes = 1;
    return MP_OBJ_NEW_SMALL_INT(peak);
}
static MP_DEFINE_CONST_FUN_OBJ_0(bench_peak_obj, bench_peak);

static const mp_rom_map_elem_t bench_table[] = {
    { MP_ROM_QSTR(MP_QSTR___name__), MP_ROM_QSTR(MP_QSTR_bench) },
    ENTRY(MP_QSTR_instructions, bench_instructions),
    ENTRY(MP_QSTR_peak, bench_peak),
    ENTRY(MP_QSTR_receive, bench_receive),
    ENTRY(MP_QSTR_restart, bench_restart),
    ENTRY(MP_QSTR_send, bench_send),
};
static MP_DEFINE_CONST_DICT(bench_globals, bench_table);

const mp_obj_module_t bench_module = { { &mp_type_module }, (mp_obj_dict_t *)&bench_globals };
MP_REGISTER_MODULE(MP_QSTR_bench, bench_module);
