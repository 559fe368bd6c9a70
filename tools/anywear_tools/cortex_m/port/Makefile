# Driven by anywear_tools.cortex_m.build, which sets SOURCE (MicroPython's tree), CPU and BUILD.
include $(SOURCE)/py/mkenv.mk

CROSS_COMPILE = arm-none-eabi-
QSTR_DEFS = qstrdefsport.h
MICROPY_ROM_TEXT_COMPRESSION = 0
include $(TOP)/py/py.mk

CPU_FLAGS_m0 = -mcpu=cortex-m0plus
CPU_FLAGS_m4f = -mcpu=cortex-m4 -mfpu=fpv4-sp-d16 -mfloat-abi=hard

CFLAGS += -I. -I$(TOP) -I$(BUILD) -std=gnu99 -Wall -Os -DNDEBUG -mthumb $(CPU_FLAGS_$(CPU))
CFLAGS += -ffunction-sections -fdata-sections
# No fused multiply-add, so that both processors round floats alike.
CFLAGS += -fsingle-precision-constant -ffp-contract=off -fno-math-errno
LINK_FLAGS = -nostartfiles --specs=nano.specs --specs=nosys.specs -T memory.ld -Wl,--gc-sections

RUNTIME = gchelper_native interrupt_char pyexec stdout_helpers sys_stdio_mphal
SRC_C = $(sort $(wildcard *.c)) shared/libc/printf.c shared/readline/readline.c
SRC_C += $(RUNTIME:%=shared/runtime/%.c)
SRC_QSTR += $(SRC_C)
OBJ = $(PY_CORE_O) $(SRC_C:%.c=$(BUILD)/%.o) $(BUILD)/shared/runtime/gchelper_thumb1.o

$(BUILD)/firmware.elf: $(OBJ)
	$(Q)$(CC) $(CFLAGS) $(LINK_FLAGS) -o $@ $^ -lm

include $(TOP)/py/mkrules.mk
