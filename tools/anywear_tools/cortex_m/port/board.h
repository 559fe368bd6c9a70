// What the parts of the port offer one another.
#pragma once

#include "py/obj.h"

#define INSTRUCTIONS_PER_US (125) // the nominal speed, which ties ticks to work done

// An entry of a module's or a type's table, for a function object called NAME_obj.
#define ENTRY(qstr, name) { MP_ROM_QSTR(qstr), MP_ROM_PTR(&name##_obj) }

// main.c
extern size_t peak_live_bytes;
MP_NORETURN void board_reset(void);
MP_NORETURN void serve(char *heap, size_t heap_bytes, void *stack_top);

// arm/ or hosted/
MP_NORETURN void hard_fault(void);
void transfer(void *data, size_t size, bool to_host); // through a file in QEMU's working folder
uint64_t clock_instructions(void);
uint64_t clock_microseconds(void);
void clock_skip(uint64_t microseconds);

// arm/ alone
void clock_run(void);
void clock_pause(void);
