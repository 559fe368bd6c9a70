// Counts instructions. Under `-icount shift=7`, each takes 128 ns of QEMU's virtual time. That is
// over three ticks of a 25 MHz timer, so rounding recovers the exact number.
#include "board.h"

typedef struct {
    uint32_t enabled, countdown, reload;
} timer_registers_t;

#define TIMER ((volatile timer_registers_t *)0x40000000)
#define CENTISECONDS (*(volatile uint32_t *)0x40028014)

#define NS_PER_INSTRUCTION (128)
#define NS_PER_TICK (40)
#define TICKS_PER_CENTISECOND (250000ULL)

static uint64_t instructions_before_run, skipped_microseconds;
static uint32_t centiseconds_at_run;

void clock_run(void) {
    centiseconds_at_run = CENTISECONDS;
    TIMER->reload = TIMER->countdown = UINT32_MAX;
    TIMER->enabled = 1;
}

// Virtual time follows the host's clock while the processor waits, and must not be counted.
void clock_pause(void) {
    instructions_before_run = clock_instructions();
    TIMER->enabled = 0;
}

uint64_t clock_instructions(void) {
    // The timer wraps; a slow counter tells how often, with no interrupt to disturb the count.
    uint32_t wrapped_ticks = UINT32_MAX - TIMER->countdown;
    uint64_t rough_ticks = (CENTISECONDS - centiseconds_at_run) * TICKS_PER_CENTISECOND;
    uint64_t ticks = rough_ticks + (int32_t)(wrapped_ticks - (uint32_t)rough_ticks);
    uint64_t nanoseconds = ticks * NS_PER_TICK;
    return instructions_before_run + (nanoseconds + NS_PER_INSTRUCTION / 2) / NS_PER_INSTRUCTION;
}

uint64_t clock_microseconds(void) {
    return clock_instructions() / INSTRUCTIONS_PER_US + skipped_microseconds;
}

void clock_skip(uint64_t microseconds) {
    skipped_microseconds += microseconds;
}
