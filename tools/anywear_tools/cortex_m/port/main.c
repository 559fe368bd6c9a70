// The boot.py, main.py, REPL cycle of any MicroPython board.
#include <setjmp.h>

#include "board.h"
#include "py/cstack.h"
#include "py/gc.h"
#include "py/mphal.h"
#include "py/runtime.h"
#include "shared/readline/readline.h"
#include "shared/runtime/gchelper.h"
#include "shared/runtime/pyexec.h"

static jmp_buf power_on;

size_t peak_live_bytes;

void gc_collect(void) {
    gc_collect_start();
    gc_helper_collect_regs_and_stack();
    gc_collect_end();
    if (peak_live_bytes) { // only once asked for, since the count takes instructions
        gc_info_t info;
        gc_info(&info);
        peak_live_bytes = MAX(peak_live_bytes, info.used);
    }
}

void board_reset(void) {
    longjmp(power_on, 1);
}

void nlr_jump_fail(void *exception) {
    hard_fault();
}

static void run_until_soft_reset(void) {
    mp_init();
    MP_STATE_VM(mounted) = MP_OBJ_NULL;
    mp_obj_list_append(mp_sys_path, MP_OBJ_NEW_QSTR(MP_QSTR__slash_lib));
    readline_init0();

    int outcome = pyexec_file_if_exists("boot.py");
    if (!(outcome & PYEXEC_FORCED_EXIT) && pyexec_mode_kind == PYEXEC_MODE_FRIENDLY_REPL) {
        outcome = pyexec_file_if_exists("main.py");
    }
    while (!(outcome & PYEXEC_FORCED_EXIT)) {
        bool raw = pyexec_mode_kind == PYEXEC_MODE_RAW_REPL;
        outcome = raw ? pyexec_raw_repl() : pyexec_friendly_repl();
    }

    mp_hal_stdout_tx_str("MPY: soft reboot\r\n");
    gc_sweep_all();
    mp_deinit();
}

void serve(char *heap, size_t heap_bytes, void *stack_top) {
    setjmp(power_on);
    mp_hal_set_interrupt_char(-1);
    mp_cstack_init_with_top(stack_top, STACK_BYTES);
    pyexec_mode_kind = PYEXEC_MODE_FRIENDLY_REPL;
    for (;;) {
        gc_init(heap, heap + heap_bytes);
        run_until_soft_reset();
    }
}
