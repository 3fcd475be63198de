/* Reset: clear the zero-initialised data, which a reset by button would otherwise keep. */
    .section .text.start
    .global _start
_start:
    la sp, __stack_top
    la a0, __bss_start
    la a1, __bss_end
1:  sw zero, 0(a0)
    addi a0, a0, 4
    bltu a0, a1, 1b
    j app_main
