// Start-up, and the boot.py, main.py, REPL cycle of any MicroPython board.
#include <setjmp.h>

#include "board.h"
#include "py/cstack.h"
#include "py/gc.h"
#include "py/mphal.h"
#include "py/runtime.h"
#include "shared/readline/readline.h"
#include "shared/runtime/gchelper.h"
#include "shared/runtime/pyexec.h"

#define STACK_BYTES (8 * 1024) // as on a Pico

#define CONFIGURATION_CONTROL (*(volatile uint32_t *)0xE000ED14)
#define TRAP_UNALIGNED (1 << 3)
#define COPROCESSOR_ACCESS (*(volatile uint32_t *)0xE000ED88)
#define FLOATING_POINT_UNIT (0xF << 20)

extern char heap_start[], stack_top[]; // memory.ld
extern const uint32_t heap_bytes;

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

static MP_NORETURN void hard_fault(void) {
    mp_hal_stdout_tx_str("\r\nHARD FAULT\r\n");
    clock_pause();
    __asm volatile ("cpsid i");
    for (;;) {
        __asm volatile ("wfi");
    }
}

void nlr_jump_fail(void *exception) {
    hard_fault();
}

static void run_until_soft_reset(void) {
    gc_init(heap_start, heap_start + heap_bytes);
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

static MP_NORETURN __attribute__((noinline)) void serve(void) {
    uart_init();
    clock_run();
    setjmp(power_on);
    mp_hal_set_interrupt_char(-1);
    mp_cstack_init_with_top(stack_top, STACK_BYTES);
    pyexec_mode_kind = PYEXEC_MODE_FRIENDLY_REPL;
    for (;;) {
        run_until_soft_reset();
    }
}

static MP_NORETURN void start(void) {
    #ifdef __ARM_ARCH_6M__
    // QEMU runs the M0's code on an M3, which would forgive unaligned access.
    CONFIGURATION_CONTROL |= TRAP_UNALIGNED;
    #else
    COPROCESSOR_ACCESS |= FLOATING_POINT_UNIT;
    #endif
    serve();
}

__attribute__((section(".vectors"), used))
static const void *const vectors[] = {
    stack_top, start, hard_fault, hard_fault, [16] = uart_interrupt,
};
