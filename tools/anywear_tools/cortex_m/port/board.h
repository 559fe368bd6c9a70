// What the parts of the port offer one another.
#pragma once

#include "py/obj.h"

#define INSTRUCTIONS_PER_US (125) // the nominal speed, which ties ticks to work done

// An entry of a module's or a type's table, for a function object called NAME_obj.
#define ENTRY(qstr, name) { MP_ROM_QSTR(qstr), MP_ROM_PTR(&name##_obj) }

// clock.c
void clock_run(void);
void clock_pause(void);
uint64_t clock_instructions(void);
uint64_t clock_microseconds(void);
void clock_skip(uint64_t microseconds);

// main.c
extern size_t peak_live_bytes;
MP_NORETURN void board_reset(void);

// uart.c
void uart_init(void);
void uart_interrupt(void);
