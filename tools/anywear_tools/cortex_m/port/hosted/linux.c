// RV32 and Xtensa, as a Linux program under QEMU's user mode. It counts no instructions.
// Standard input is a listening socket, whose one client is the serial port.
#include <string.h>

#include "board.h"
#include "py/mphal.h"
#include "py/runtime.h"
#include "py/stream.h"

#ifdef __riscv
enum { OPENAT = 56, CLOSE = 57, READ = 63, WRITE = 64, EXIT = 93, ACCEPT = 202, SENDTO = 206, PPOLL = 414 };
#else
enum { OPENAT = 288, CLOSE = 9, READ = 12, WRITE = 13, EXIT = 118, ACCEPT = 103, SENDTO = 110, PPOLL = 273 };
#endif
enum { HERE = -100, CREATE_EMPTY = 01101, NO_SIGNAL = 0x4000, LISTENER = 0, NO_CLIENT = -1 };

#define JUMPS_PER_LOOK (1 << 14)
#define PAGE __attribute__((aligned(4096)))

static PAGE char heap[4 << 20];
static PAGE char native_code[1 << 20];
static size_t native_bytes;
static uint64_t microseconds;
static int client = NO_CLIENT;
static uint8_t ring[1 << 16]; // the 16-bit positions wrap round it by themselves
static uint16_t ring_head, ring_tail;

__asm(
    ".pushsection .bss\n.global disk_start, disk_end\n"
    "disk_start: .space 16 << 20\ndisk_end:\n.popsection"
    );

static int call_linux(int number, intptr_t first, intptr_t second, intptr_t third, intptr_t fourth) {
    #ifdef __riscv
    register intptr_t result __asm("a0") = first, a1 __asm("a1") = second, a2 __asm("a2") = third;
    register intptr_t a3 __asm("a3") = fourth, a4 __asm("a4") = 0, a5 __asm("a5") = 0, a7 __asm("a7") = number;
    __asm volatile ("ecall" : "+r" (result) : "r" (a1), "r" (a2), "r" (a3), "r" (a4), "r" (a5), "r" (a7) : "memory");
    #else
    register intptr_t result __asm("a2") = number, a6 __asm("a6") = first, a3 __asm("a3") = second;
    register intptr_t a4 __asm("a4") = third, a5 __asm("a5") = fourth, a8 __asm("a8") = 0, a9 __asm("a9") = 0;
    __asm volatile ("syscall" : "+r" (result) : "r" (a6), "r" (a3), "r" (a4), "r" (a5), "r" (a8), "r" (a9) : "memory");
    #endif
    return result;
}

void transfer(void *data, size_t size, bool to_host) {
    int file = call_linux(OPENAT, HERE, (intptr_t)"transfer", to_host ? CREATE_EMPTY : 0, 0600);
    call_linux(to_host ? WRITE : READ, file, (intptr_t)data, size, 0);
    call_linux(CLOSE, file, 0, 0, 0);
}

static void take_input(bool waits) {
    static const uint64_t no_time[2];
    struct {
        int file;
        short wanted, found;
    } poll = { client == NO_CLIENT ? LISTENER : client, 1 };
    if (call_linux(PPOLL, (intptr_t)&poll, 1, waits ? 0 : (intptr_t)no_time, 0) <= 0) {
        return;
    }
    if (client == NO_CLIENT) {
        int accepted = call_linux(ACCEPT, LISTENER, 0, 0, 0);
        client = MAX(accepted, NO_CLIENT);
        return;
    }
    uint8_t bytes[256];
    int count = call_linux(READ, client, (intptr_t)bytes, sizeof(bytes), 0);
    if (count <= 0) {
        call_linux(CLOSE, client, 0, 0, 0);
        client = NO_CLIENT;
    }
    for (int index = 0; index < count; index++) {
        if (bytes[index] == mp_interrupt_char) {
            mp_sched_keyboard_interrupt();
        } else {
            ring[ring_head++] = bytes[index];
        }
    }
}

void look_for_interrupt(void) {
    static unsigned jumps;
    if (!(++jumps % JUMPS_PER_LOOK)) {
        take_input(false);
    }
}

int mp_hal_stdin_rx_chr(void) {
    while (ring_tail == ring_head) {
        mp_handle_pending(true);
        take_input(true);
    }
    return ring[ring_tail++];
}

mp_uint_t mp_hal_stdout_tx_strn(const char *text, size_t length) {
    call_linux(SENDTO, client, (intptr_t)text, length, NO_SIGNAL);
    return length;
}

uintptr_t mp_hal_stdio_poll(uintptr_t wanted) {
    return wanted & (MP_STREAM_POLL_WR | (ring_tail != ring_head ? MP_STREAM_POLL_RD : 0));
}

// As on an ESP32, native code moves out of the heap. Beside data, QEMU would translate it anew
// after every write.
void *commit_native_code(void *code, size_t size) {
    if (native_bytes + size > sizeof(native_code)) {
        native_bytes = 0; // what lay there went many resets ago
    }
    void *place = memcpy(native_code + native_bytes, code, size);
    native_bytes += (size + 3) & ~3;
    return place;
}

uint64_t clock_instructions(void) {
    return 0;
}

uint64_t clock_microseconds(void) {
    return ++microseconds;
}

void clock_skip(uint64_t skipped) {
    microseconds += skipped;
}

void hard_fault(void) {
    mp_hal_stdout_tx_str("\r\nHARD FAULT\r\n");
    for (;;) {
        call_linux(EXIT, 1, 0, 0, 0);
    }
}

MP_NORETURN void _start(void) {
    uint32_t heap_bytes = 0;
    transfer(&heap_bytes, sizeof(heap_bytes), false);
    serve(heap, heap_bytes, __builtin_frame_address(0));
}
