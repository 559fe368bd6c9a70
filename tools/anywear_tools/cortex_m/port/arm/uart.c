// Standard input and output on UART 0.
#include "board.h"
#include "py/mphal.h"
#include "py/runtime.h"
#include "py/stream.h"

typedef struct {
    uint32_t data, state, control, interrupt_clear, baud_divider;
} uart_t;

#define UART ((volatile uart_t *)0x40004000)
#define INTERRUPT_ENABLE (*(volatile uint32_t *)0xE000E100)

enum { TX = 1, RX = 2, RX_INTERRUPT = 8 };

// The 16-bit positions wrap round the ring by themselves.
static volatile uint8_t ring[1 << 16];
static volatile uint16_t ring_head, ring_tail;

void uart_init(void) {
    UART->baud_divider = 16;
    UART->control = TX | RX | RX_INTERRUPT;
    INTERRUPT_ENABLE = 1;
}

void uart_interrupt(void) {
    UART->interrupt_clear = RX;
    while (UART->state & RX) {
        int character = UART->data;
        if (character == mp_interrupt_char) {
            mp_sched_keyboard_interrupt();
        } else {
            ring[ring_head++] = character;
        }
    }
}

static void wait_for_input(void) {
    // With interrupts masked, a byte that arrives after the check still ends the wait.
    __asm volatile ("cpsid i");
    if (ring_tail == ring_head) {
        clock_pause();
        __asm volatile ("wfi");
        clock_run();
    }
    __asm volatile ("cpsie i");
}

int mp_hal_stdin_rx_chr(void) {
    while (ring_tail == ring_head) {
        mp_handle_pending(true);
        wait_for_input();
    }
    return ring[ring_tail++];
}

mp_uint_t mp_hal_stdout_tx_strn(const char *text, size_t length) {
    for (size_t index = 0; index < length; index++) {
        while (UART->state & TX) {
        }
        UART->data = text[index];
    }
    return length;
}

uintptr_t mp_hal_stdio_poll(uintptr_t wanted) {
    return wanted & (MP_STREAM_POLL_WR | (ring_tail != ring_head ? MP_STREAM_POLL_RD : 0));
}
