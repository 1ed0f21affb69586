#include "sim/files/elf_file.h"

#include <elfutils/libdw.h>
#include <gelf.h>
#include <stdlib.h>
#include <string.h>

#include "firmware/settings.h"
#include "sim/files/memory.h"

enum { MAX_NAME_BYTES = 96 };

struct function {
    uint32_t address, size;
    char name[MAX_NAME_BYTES];
};

struct elf_file {
    uint8_t image[FIRMWARE_MAX_BYTES];
    size_t image_size;
    size_t chip_count;
    struct function *functions;
    size_t function_count, function_capacity;
    char *bytes;
    Elf *file;
    Dwarf *dwarf; // opened when a line is first wanted
};

struct source {
    const char *name;
    const uint8_t *bytes;
    size_t size;
    Elf *elf;
    struct diagnostic *diagnostic;
};

#define REFUSE(source, ...) diagnose((source)->diagnostic, (source)->name, 0, __VA_ARGS__)
#define CORRUPT "the ELF file is cut short or corrupt"

static bool check_header(const struct source *source, GElf_Ehdr *header) {
    size_t sections = 0;
    if (source->size < SELFMAG || memcmp(source->bytes, ELFMAG, SELFMAG) != 0)
        return REFUSE(source, "this is not an ELF file");
    if (!gelf_getehdr(source->elf, header))
        return REFUSE(source, CORRUPT);
    if (header->e_ident[EI_CLASS] != ELFCLASS32 || header->e_ident[EI_DATA] != ELFDATA2LSB ||
        header->e_machine != EM_RISCV || header->e_type != ET_EXEC)
        return REFUSE(source, "this is not a 32-bit RISC-V program; 'make firmware' builds one");
    if (header->e_entry != MAP_MAIN_RAM)
        return REFUSE(source, "it starts at 0x%08x, but the boot ROM jumps to 0x%08x",
                      (unsigned)header->e_entry, MAP_MAIN_RAM);
    // libelf takes a table of sections that is cut short for none.
    return (elf_getshdrnum(source->elf, &sections) == 0 && sections == header->e_shnum) ||
           REFUSE(source, CORRUPT);
}

static bool load_segment(struct elf_file *elf, const struct source *source, GElf_Phdr segment) {
    // A plain `ld -Ttext` puts the file's own headers at the front of the first segment.
    uint64_t headers =
        !segment.p_offset && segment.p_paddr < MAP_MAIN_RAM ? MAP_MAIN_RAM - segment.p_paddr : 0;
    if (segment.p_type != PT_LOAD || segment.p_filesz <= headers)
        return true;
    uint64_t address = segment.p_paddr + headers, size = segment.p_filesz - headers;
    if (address < MAP_MAIN_RAM || address + size > MAP_MAIN_RAM + FIRMWARE_MAX_BYTES)
        return REFUSE(source,
                      "%u bytes at 0x%08x lie outside the %u bytes at 0x%08x that are loaded",
                      (unsigned)size, (unsigned)address, FIRMWARE_MAX_BYTES, MAP_MAIN_RAM);
    if (segment.p_offset + segment.p_filesz > source->size)
        return REFUSE(source, CORRUPT);
    memcpy(elf->image + (address - MAP_MAIN_RAM), source->bytes + segment.p_offset + headers, size);
    size_t whole_words = (address + size - MAP_MAIN_RAM + 3) / 4 * 4;
    elf->image_size = whole_words > elf->image_size ? whole_words : elf->image_size;
    return true;
}

static bool load_symbols(struct elf_file *elf, const struct source *source) {
    Elf_Scn *section = NULL;
    GElf_Shdr table = {0};
    while (table.sh_type != SHT_SYMTAB && (section = elf_nextscn(source->elf, section)))
        gelf_getshdr(section, &table);
    Elf_Data *symbols = elf_getdata(section, NULL);
    GElf_Sym symbol;
    for (int index = 0; gelf_getsym(symbols, index, &symbol); index++) {
        const char *name = elf_strptr(source->elf, table.sh_link, symbol.st_name);
        if (GELF_ST_TYPE(symbol.st_info) == STT_OBJECT && name && strcmp(name, "chips") == 0)
            elf->chip_count = symbol.st_size / sizeof(uint32_t); // the table in firmware/firmware.c
        if (GELF_ST_TYPE(symbol.st_info) != STT_FUNC || !name)
            continue;
        elf->functions = reserve(elf->functions, &elf->function_capacity, elf->function_count + 1,
                                 sizeof *elf->functions);
        struct function *function = &elf->functions[elf->function_count++];
        *function = (struct function){.address = symbol.st_value, .size = symbol.st_size};
        escape_text(function->name, sizeof function->name, name);
    }
    return !section || symbols || REFUSE(source, CORRUPT);
}

struct elf_file *elf_parse(const char *name, const uint8_t *bytes, size_t size,
                           struct diagnostic *diagnostic) {
    elf_version(EV_CURRENT);
    struct elf_file *elf = allocate(sizeof *elf);
    elf->bytes = memcpy(allocate(size), bytes, size);
    elf->file = elf_memory(elf->bytes, size);
    const struct source source = {name, bytes, size, elf->file, diagnostic};
    GElf_Ehdr header = {0};
    GElf_Phdr segment;
    bool sound = check_header(&source, &header);
    for (int index = 0; sound && index < header.e_phnum; index++)
        sound = gelf_getphdr(source.elf, index, &segment) ? load_segment(elf, &source, segment)
                                                          : REFUSE(&source, CORRUPT);
    sound = sound && (elf->image_size || REFUSE(&source, "it holds no code")) &&
            load_symbols(elf, &source);
    if (!sound)
        elf_free(elf);
    return sound ? elf : NULL;
}

void elf_free(struct elf_file *elf) {
    if (!elf)
        return;
    dwarf_end(elf->dwarf);
    elf_end(elf->file);
    free(elf->bytes);
    free(elf->functions);
    free(elf);
}

const uint8_t *elf_image(const struct elf_file *elf, size_t *size) {
    *size = elf->image_size;
    return elf->image;
}

size_t elf_chip_count(const struct elf_file *elf) {
    return elf->chip_count;
}

const char *elf_function(const struct elf_file *elf, uint32_t address, uint32_t *offset) {
    const struct function *function = NULL;
    for (size_t index = 0; index < elf->function_count; index++)
        if (elf->functions[index].address <= address &&
            (!function || elf->functions[index].address >= function->address))
            function = &elf->functions[index];
    if (!function)
        return NULL;
    // A function written in assembly may state no size; it then runs up to the next one.
    uint32_t distance = address - function->address;
    if (function->size ? distance >= function->size : address - MAP_MAIN_RAM >= elf->image_size)
        return NULL;
    if (offset)
        *offset = distance;
    return function->name;
}

struct source_place elf_place(struct elf_file *elf, uint32_t address) {
    if (!elf->dwarf)
        elf->dwarf = dwarf_begin_elf(elf->file, DWARF_C_READ, NULL);
    return find_source_place(elf->dwarf, address);
}
