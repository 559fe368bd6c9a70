// The language features and optimisations of a Raspberry Pi Pico's stock firmware.
#include <alloca.h>
#include <stdint.h>

#define MICROPY_CONFIG_ROM_LEVEL (MICROPY_CONFIG_ROM_LEVEL_EXTRA_FEATURES)
#define MICROPY_ENABLE_GC (1)
#define MICROPY_FLOAT_IMPL (MICROPY_FLOAT_IMPL_FLOAT)
#define MICROPY_LONGINT_IMPL (MICROPY_LONGINT_IMPL_MPZ)
#define MICROPY_OPT_COMPUTED_GOTO (1)
#define MICROPY_STACK_CHECK_MARGIN (256)

// Imports of source and of .mpy files, native code included.
#define MICROPY_HAS_FILE_READER (1)
#define MICROPY_PERSISTENT_CODE_LOAD (1)
#define MICROPY_EMIT_THUMB (1)
#define MICROPY_EMIT_INLINE_THUMB (1)
#define MICROPY_MAKE_POINTER_CALLABLE(pointer) ((void *)((mp_uint_t)(pointer) | 1))

#ifdef __ARM_ARCH_6M__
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
