// sim/lib/text/builtin_rom.S, as WebAssembly's assembler wants it.
    .section .rodata.builtin_font_rom, "", @
    .p2align 2
    .globl builtin_font_rom
    .type builtin_font_rom, @object
builtin_font_rom:
    .incbin FONT_ROM_FILE
    .size builtin_font_rom, . - builtin_font_rom
