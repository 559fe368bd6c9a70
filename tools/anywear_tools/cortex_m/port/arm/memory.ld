/* Arm MPS2 under QEMU. Its loader fills .data and zeroes the rest, so there is no start-up copy. */
MEMORY {
    CODE : ORIGIN = 0x00000000, LENGTH = 4M
    OPTIONS : ORIGIN = 0x20000000, LENGTH = 16
    RAM : ORIGIN = 0x20000010, LENGTH = 4M - 16
    DISK : ORIGIN = 0x21000000, LENGTH = 16M
}

SECTIONS {
    .text : { KEEP(*(.vectors)) *(.text*) *(.rodata*) } > CODE
    .ARM.exidx : { *(.ARM.exidx*) } > CODE
    .data : { *(.data*) } > RAM
    .bss : { *(.bss*) *(COMMON) } > RAM
    heap_start = ALIGN(16);
    end = heap_start;
}

heap_bytes = ORIGIN(OPTIONS); /* written by the host before the first instruction */
stack_top = ORIGIN(RAM) + LENGTH(RAM);
disk_start = ORIGIN(DISK);
disk_end = ORIGIN(DISK) + LENGTH(DISK);
