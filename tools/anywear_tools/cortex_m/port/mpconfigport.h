// The language features and optimisations of a Raspberry Pi Pico's stock firmware.
#include <alloca.h>
#include <stdint.h>

#define MICROPY_CONFIG_ROM_LEVEL (MICROPY_CONFIG_ROM_LEVEL_EXTRA_FEATURES)
#define MICROPY_ENABLE_GC (1)
#ifndef __xtensa__ // whose float routines are in a ROM that QEMU lacks
#define MICROPY_FLOAT_IMPL (MICROPY_FLOAT_IMPL_FLOAT)
#endif
#define MICROPY_LONGINT_IMPL (MICROPY_LONGINT_IMPL_MPZ)
#define MICROPY_OPT_COMPUTED_GOTO (1)
#define MICROPY_STACK_CHECK_MARGIN (256)

// Imports of source and of .mpy files, native code included.
#define MICROPY_HAS_FILE_READER (1)
#define MICROPY_PERSISTENT_CODE_LOAD (1)

#ifdef __arm__
#define STACK_BYTES (8 * 1024) // as on a Pico
#define MICROPY_EMIT_THUMB (1)
#define MICROPY_EMIT_INLINE_THUMB (1)
#define MICROPY_MAKE_POINTER_CALLABLE(pointer) ((void *)((mp_uint_t)(pointer) | 1))
#else
#define STACK_BYTES (32 * 1024)
#define MICROPY_GCREGS_SETJMP (1)
#define MICROPY_VM_HOOK_LOOP look_for_interrupt();
#define MP_PLAT_COMMIT_EXEC(code, size, relocations) ((void)(relocations), commit_native_code(code, size))
void look_for_interrupt(void);
void *commit_native_code(void *code, __SIZE_TYPE__ size);
#endif

#if defined(__riscv)
#define MICROPY_HW_MCU_NAME "RV32"
#define MICROPY_EMIT_RV32 (1)
#elif defined(__xtensa__)
#define MICROPY_HW_MCU_NAME "Xtensa LX106"
#define MICROPY_EMIT_XTENSA (1)
#define MICROPY_NLR_SETJMP (1)
#elif defined(__ARM_ARCH_6M__)
#define MICROPY_HW_MCU_NAME "Cortex-M0+"
#define MICROPY_EMIT_THUMB_ARMV7M (0)
#define MICROPY_EMIT_INLINE_THUMB_FLOAT (0)
#else
#define MICROPY_HW_MCU_NAME "Cortex-M4F"
#endif
#define MICROPY_HW_BOARD_NAME "anywear bench board"
#define MICROPY_PY_SYS_PLATFORM "qemu"

#define MICROPY_PY_BUILTINS_HELP (0)
#define MICROPY_PY_UCTYPES (0) // lives in extmod/

#define MP_SSIZE_MAX (INT32_MAX)
#define MP_STATE_PORT MP_STATE_VM
typedef long mp_off_t;
