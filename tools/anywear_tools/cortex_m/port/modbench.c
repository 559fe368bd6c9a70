// The `bench` module: the instruction counter, and a fast way to move whole files.
#include "board.h"
#include "disk.h"
#include "py/mperrno.h"
#include "py/runtime.h"

// Arm semihosting, through which QEMU reads and writes one file in its working folder.
enum { HOST_OPEN = 1, HOST_CLOSE = 2, HOST_WRITE = 5, HOST_READ = 6, HOST_LENGTH = 12 };
enum { READ_BINARY = 1, WRITE_BINARY = 5 };
static const char transfer_name[] = "transfer";

static uint64_t count_origin;

static int ask_host(int operation, uintptr_t first, uintptr_t second, uintptr_t third) {
    uintptr_t arguments[] = { first, second, third };
    register int r0 __asm("r0") = operation;
    register uintptr_t *r1 __asm("r1") = arguments;
    __asm volatile ("bkpt 0xAB" : "+r" (r0) : "r" (r1) : "memory");
    if (r0 < 0) {
        mp_raise_OSError(MP_EIO);
    }
    return r0;
}

static int open_transfer(int mode) {
    return ask_host(HOST_OPEN, (uintptr_t)transfer_name, mode, sizeof(transfer_name) - 1);
}

static mp_obj_t bench_receive(mp_obj_t path) {
    entry_t *file = disk_create_file(mp_obj_str_get_str(path));
    int handle = open_transfer(READ_BINARY);
    bool fits = disk_resize(file, ask_host(HOST_LENGTH, handle, 0, 0));
    ask_host(HOST_READ, handle, (uintptr_t)file->data, file->size);
    ask_host(HOST_CLOSE, handle, 0, 0);
    if (!fits) {
        mp_raise_OSError(NO_SPACE);
    }
    return mp_const_none;
}
static MP_DEFINE_CONST_FUN_OBJ_1(bench_receive_obj, bench_receive);

static mp_obj_t bench_send(mp_obj_t path) {
    entry_t *file = disk_require(mp_obj_str_get_str(path));
    int handle = open_transfer(WRITE_BINARY);
    ask_host(HOST_WRITE, handle, (uintptr_t)file->data, file->size);
    ask_host(HOST_CLOSE, handle, 0, 0);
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
