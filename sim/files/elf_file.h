// The RISC-V firmware's ELF file: its flat image, its functions and its source lines.
#ifndef SIM_FILES_ELF_FILE_H
#define SIM_FILES_ELF_FILE_H

#include "sim/files/diagnostic.h"
#include "sim/files/source_place.h"

struct elf_file;

// Copies what it needs from `bytes`. Returns NULL with a diagnostic that starts with `name`.
struct elf_file *elf_parse(const char *name, const uint8_t *bytes, size_t size,
                           struct diagnostic *diagnostic);
void elf_free(struct elf_file *elf);

// What is loaded at MAP_MAIN_RAM, in whole words.
const uint8_t *elf_image(const struct elf_file *elf, size_t *size);

// How many chips of firmware/chips/list.h it was built with; 0 if its symbols do not say.
size_t elf_chip_count(const struct elf_file *elf);

// The function that holds `address`, or NULL. The name is escaped already, and
// is the same pointer for the same function. `offset`, unless NULL, gets the distance into it.
const char *elf_function(const struct elf_file *elf, uint32_t address, uint32_t *offset);

struct source_place elf_place(struct elf_file *elf, uint32_t address);

#endif
