# Driven by anywear_tools.cortex_m.build, which sets SOURCE (MicroPython's tree), CPU, CROSS_COMPILE
# and BUILD.
include $(SOURCE)/py/mkenv.mk

QSTR_DEFS = qstrdefsport.h
MICROPY_ROM_TEXT_COMPRESSION = 0
include $(TOP)/py/py.mk

# The Arm processors are measured. The others are only run, so they are built quickly instead.
CPU_FLAGS_m0 = -Os -mthumb -mcpu=cortex-m0plus
CPU_FLAGS_m4f = -Os -mthumb -mcpu=cortex-m4 -mfpu=fpv4-sp-d16 -mfloat-abi=hard
CPU_FLAGS_rv32 = -Og -march=rv32imac -mabi=ilp32 -mno-relax --specs=picolibc.specs
CPU_FLAGS_xtensa = -Og -mlongcalls -mtext-section-literals

CFLAGS += -I. -I$(TOP) -I$(BUILD) -std=gnu99 -Wall -DNDEBUG $(CPU_FLAGS_$(CPU))
CFLAGS += -ffunction-sections -fdata-sections
# No fused multiply-add, so that all processors round floats alike.
CFLAGS += -fsingle-precision-constant -ffp-contract=off -fno-math-errno

RUNTIME = interrupt_char pyexec stdout_helpers sys_stdio_mphal
ifneq ($(filter m0 m4f,$(CPU)),)
PLATFORM = arm
RUNTIME += gchelper_native
ASSEMBLY = $(BUILD)/shared/runtime/gchelper_thumb1.o
LINK_FLAGS = --specs=nano.specs --specs=nosys.specs
else
PLATFORM = hosted
RUNTIME += gchelper_generic
endif

SRC_C = $(sort $(wildcard *.c $(PLATFORM)/*.c)) shared/libc/printf.c shared/readline/readline.c
SRC_C += $(RUNTIME:%=shared/runtime/%.c)
SRC_QSTR += $(SRC_C)
OBJ = $(PY_CORE_O) $(SRC_C:%.c=$(BUILD)/%.o) $(ASSEMBLY)

$(BUILD)/firmware.elf: $(OBJ)
	$(Q)$(CC) $(CFLAGS) $(LINK_FLAGS) -nostartfiles -T $(PLATFORM)/memory.ld -Wl,--gc-sections -o $@ $^ -lm

include $(TOP)/py/mkrules.mk
