// The `machine` module. It has no buses or pins; a machine.py on the disk takes its place.
#include "board.h"

static mp_obj_t machine_freq(void) {
    return MP_OBJ_NEW_SMALL_INT(INSTRUCTIONS_PER_US * 1000000);
}
static MP_DEFINE_CONST_FUN_OBJ_0(machine_freq_obj, machine_freq);

static mp_obj_t machine_reset(void) {
    board_reset();
}
static MP_DEFINE_CONST_FUN_OBJ_0(machine_reset_obj, machine_reset);

static const mp_rom_map_elem_t machine_table[] = {
    { MP_ROM_QSTR(MP_QSTR___name__), MP_ROM_QSTR(MP_QSTR_machine) },
    ENTRY(MP_QSTR_freq, machine_freq),
    ENTRY(MP_QSTR_reset, machine_reset),
};
static MP_DEFINE_CONST_DICT(machine_globals, machine_table);

const mp_obj_module_t machine_module = { { &mp_type_module }, (mp_obj_dict_t *)&machine_globals };
MP_REGISTER_EXTENSIBLE_MODULE(MP_QSTR_machine, machine_module);
