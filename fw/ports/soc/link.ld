/* Everything lives in the block RAM. RAM_BYTES comes from the build. */
ENTRY(_start)
PHDRS { ram PT_LOAD FLAGS(5); }
SECTIONS {
    . = 0;
    .text : { KEEP(*(.text.start)) *(.text*) *(.rodata* .srodata*) *(.data* .sdata*) . = ALIGN(4); } :ram
    .bss : { __bss_start = .; *(.bss* .sbss* COMMON) . = ALIGN(4); __bss_end = .; } :ram
    __stack_top = RAM_BYTES;
    ASSERT(__bss_end + 512 <= __stack_top, "the firmware leaves less than 512 bytes of RAM for the stack")
    /DISCARD/ : { *(.eh_frame*) }
}
