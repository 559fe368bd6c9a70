// The `time` module. Sleeping moves the clock on at once, so that it costs next to nothing.
#include "board.h"
#include "py/runtime.h"

#define TICKS_PERIOD (1 << 30)

static mp_obj_t wrapped(uint32_t ticks) {
    return MP_OBJ_NEW_SMALL_INT(ticks % TICKS_PERIOD);
}

static mp_obj_t sleep_for(int64_t microseconds) {
    clock_skip(MAX(microseconds, 0));
    mp_handle_pending(true);
    return mp_const_none;
}

mp_uint_t mp_hal_ticks_ms(void) {
    return clock_microseconds() / 1000;
}

static mp_obj_t time_ticks_ms(void) {
    return wrapped(mp_hal_ticks_ms());
}
static MP_DEFINE_CONST_FUN_OBJ_0(time_ticks_ms_obj, time_ticks_ms);

static mp_obj_t time_ticks_us(void) {
    return wrapped(clock_microseconds());
}
static MP_DEFINE_CONST_FUN_OBJ_0(time_ticks_us_obj, time_ticks_us);

static mp_obj_t time_ticks_add(mp_obj_t ticks, mp_obj_t delta) {
    return wrapped(mp_obj_get_int(ticks) + mp_obj_get_int(delta));
}
static MP_DEFINE_CONST_FUN_OBJ_2(time_ticks_add_obj, time_ticks_add);

static mp_obj_t time_ticks_diff(mp_obj_t later, mp_obj_t earlier) {
    uint32_t shifted = mp_obj_get_int(later) - mp_obj_get_int(earlier) + TICKS_PERIOD / 2;
    return MP_OBJ_NEW_SMALL_INT((mp_int_t)(shifted % TICKS_PERIOD) - TICKS_PERIOD / 2);
}
static MP_DEFINE_CONST_FUN_OBJ_2(time_ticks_diff_obj, time_ticks_diff);

static mp_obj_t time_sleep(mp_obj_t seconds) {
    #if MICROPY_PY_BUILTINS_FLOAT
    return sleep_for(mp_obj_get_float(seconds) * 1e6f);
    #else
    return sleep_for(mp_obj_get_int(seconds) * 1000000LL);
    #endif
}
static MP_DEFINE_CONST_FUN_OBJ_1(time_sleep_obj, time_sleep);

static mp_obj_t time_sleep_ms(mp_obj_t milliseconds) {
    return sleep_for(mp_obj_get_int(milliseconds) * 1000LL);
}
static MP_DEFINE_CONST_FUN_OBJ_1(time_sleep_ms_obj, time_sleep_ms);

static mp_obj_t time_sleep_us(mp_obj_t microseconds) {
    return sleep_for(mp_obj_get_int(microseconds));
}
static MP_DEFINE_CONST_FUN_OBJ_1(time_sleep_us_obj, time_sleep_us);

static const mp_rom_map_elem_t time_table[] = {
    { MP_ROM_QSTR(MP_QSTR___name__), MP_ROM_QSTR(MP_QSTR_time) },
    ENTRY(MP_QSTR_sleep, time_sleep),
    ENTRY(MP_QSTR_sleep_ms, time_sleep_ms),
    ENTRY(MP_QSTR_sleep_us, time_sleep_us),
    ENTRY(MP_QSTR_ticks_add, time_ticks_add),
    ENTRY(MP_QSTR_ticks_diff, time_ticks_diff),
    ENTRY(MP_QSTR_ticks_ms, time_ticks_ms),
    ENTRY(MP_QSTR_ticks_us, time_ticks_us),
};
static MP_DEFINE_CONST_DICT(time_globals, time_table);

const mp_obj_module_t time_module = { { &mp_type_module }, (mp_obj_dict_t *)&time_globals };
MP_REGISTER_EXTENSIBLE_MODULE(MP_QSTR_time, time_module);
