/* One segment that can be written and run, since native code is loaded into it. */
ENTRY(_start)

PHDRS { all PT_LOAD FLAGS(7); }

SECTIONS {
    . = 0x400000;
    .text : { *(.literal* .text*) *(.rodata* .srodata*) } :all
    .data ALIGN(4096) : { *(.data* .sdata*) }
    .bss : { *(.sbss* .bss*) *(COMMON) }
}
