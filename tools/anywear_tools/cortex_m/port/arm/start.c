// Start-up and faults on an Arm MPS2.
#include "board.h"
#include "py/mphal.h"

#define CONFIGURATION_CONTROL (*(volatile uint32_t *)0xE000ED14)
#define TRAP_UNALIGNED (1 << 3)
#define COPROCESSOR_ACCESS (*(volatile uint32_t *)0xE000ED88)
#define FLOATING_POINT_UNIT (0xF << 20)

extern char heap_start[], stack_top[]; // memory.ld
extern const uint32_t heap_bytes;

void uart_init(void);
void uart_interrupt(void);

void hard_fault(void) {
    mp_hal_stdout_tx_str("\r\nHARD FAULT\r\n");
    clock_pause();
    __asm volatile ("cpsid i");
    for (;;) {
        __asm volatile ("wfi");
    }
}

static MP_NORETURN void start(void) {
    #ifdef __ARM_ARCH_6M__
    // QEMU runs the M0's code on an M3, which would forgive unaligned access.
    CONFIGURATION_CONTROL |= TRAP_UNALIGNED;
    #else
    COPROCESSOR_ACCESS |= FLOATING_POINT_UNIT;
    #endif
    uart_init();
    clock_run();
    serve(heap_start, heap_bytes, stack_top);
}

__attribute__((section(".vectors"), used))
static const void *const vectors[] = {
    stack_top, start, hard_fault, hard_fault, [16] = uart_interrupt,
};
