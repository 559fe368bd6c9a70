// Arm semihosting, through which QEMU reads and writes one file in its working folder.
#include "board.h"
#include "py/mperrno.h"
#include "py/runtime.h"

enum { HOST_OPEN = 1, HOST_CLOSE = 2, HOST_WRITE = 5, HOST_READ = 6 };
enum { READ_BINARY = 1, WRITE_BINARY = 5 };
static const char transfer_name[] = "transfer";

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

void transfer(void *data, size_t size, bool to_host) {
    int mode = to_host ? WRITE_BINARY : READ_BINARY;
    int handle = ask_host(HOST_OPEN, (uintptr_t)transfer_name, mode, sizeof(transfer_name) - 1);
    ask_host(to_host ? HOST_WRITE : HOST_READ, handle, (uintptr_t)data, size);
    ask_host(HOST_CLOSE, handle, 0, 0);
}
