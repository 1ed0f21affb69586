/* The boot ROM: 1 KiB at MAP_BOOT_ROM, with no variables but those on the stack. */
MEMORY { rom (rx) : ORIGIN = 0, LENGTH = 1K }

SECTIONS {
    .text : { KEEP(*(.text.reset)) *(.text .text.* .rodata .rodata.* .srodata .srodata.*) } >rom
}
