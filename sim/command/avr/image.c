#include "sim/command/avr/image.h"

#include <ctype.h>
#include <gelf.h>
#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

#include "sim/files/line_reader.h"
#include "sim/files/whole_file.h"
#include "sim/files/words.h"

// Where the GNU tools put an AVR's memories in their one address space.
enum { RAM_BASE = 0x800000, EEPROM_BASE = 0x810000, FUSE_BASE = 0x820000 };

struct loader {
    struct avr_image *image;
    const char *path;
    uint64_t line;
    struct diagnostic *diagnostic;
    bool for_eeprom; // which then also answers to the flash's addresses
};

static bool refuse_file(const struct loader *loader, const char *cause) {
    return diagnose(loader->diagnostic, loader->path, loader->line, "%s", cause);
}

static bool store(struct loader *loader, uint64_t address, const uint8_t *bytes, size_t count) {
    address += loader->for_eeprom && address < EEPROM_BASE ? EEPROM_BASE : 0;
    bool in_flash = address < RAM_BASE;
    if (!count ||
        (!in_flash && !loader->for_eeprom && (address < EEPROM_BASE || address >= FUSE_BASE)))
        return true;
    const struct memory_area *area = in_flash ? &loader->image->flash : &loader->image->eeprom;
    uint64_t offset = in_flash ? address : address - EEPROM_BASE;
    if (offset + count > area->size)
        return diagnose(loader->diagnostic, loader->path, loader->line,
                        "this needs %" PRIu64 " bytes of %s, and the %s has %zu; is --mcu right?",
                        offset + count, in_flash ? "flash" : "EEPROM", loader->image->mcu,
                        area->size);
    memcpy(area->bytes + offset, bytes, count);
    loader->image->loaded += in_flash ? count : 0;
    return true;
}

// ---- ELF

bool begins_as_elf(const char *path) {
    struct stat status;
    FILE *file = stat(path, &status) == 0 && S_ISREG(status.st_mode) ? fopen(path, "rb") : NULL;
    if (!file)
        return false;
    char head[SELFMAG];
    bool is_elf = fread(head, sizeof head, 1, file) && memcmp(head, ELFMAG, SELFMAG) == 0;
    fclose(file);
    return is_elf;
}

static bool load_segments(struct loader *loader, Elf *elf, const uint8_t *bytes, size_t size) {
    GElf_Ehdr header;
    if (!elf || !gelf_getehdr(elf, &header))
        return refuse_file(loader, "not an ELF file");
    if (header.e_machine != EM_AVR)
        return refuse_file(loader, header.e_machine == EM_RISCV
                                       ? "this is RISC-V code, not AVR; did you mean --firmware?"
                                       : "this ELF file is not for an AVR");
    for (int index = 0; index < header.e_phnum; index++) {
        GElf_Phdr segment;
        if (!gelf_getphdr(elf, index, &segment) || segment.p_offset > size ||
            segment.p_filesz > size - segment.p_offset)
            return refuse_file(loader, "the ELF file is damaged or cut short");
        if (segment.p_type == PT_LOAD &&
            !store(loader, segment.p_paddr, bytes + segment.p_offset, segment.p_filesz))
            return false;
    }
    return true;
}

static bool load_elf(struct loader *loader) {
    size_t size = 0;
    uint8_t *bytes = read_whole_file(loader->path, MAX_ELF_BYTES, &size, loader->diagnostic);
    if (!bytes)
        return false;
    elf_version(EV_CURRENT);
    Elf *elf = elf_memory((char *)bytes, size);
    bool loaded = load_segments(loader, elf, bytes, size);
    elf_end(elf);
    free(bytes);
    return loaded;
}

// ---- Intel HEX

enum record_kind {
    RECORD_DATA,
    RECORD_END,
    RECORD_SEGMENT,
    RECORD_SEGMENT_START,
    RECORD_LINEAR,
    RECORD_LINEAR_START
};

// A record is a count, an address, a kind, the data and a checksum.
enum { AT_COUNT = 0, AT_ADDRESS = 1, AT_KIND = 3, AT_DATA = 4, FRAMING = 5, MAX_RECORD = 260 };

static bool parse_record(const struct loader *loader, const char *text, uint8_t *record) {
    if (*text++ != ':')
        return refuse_file(loader, "not an Intel HEX record, which starts with ':'");
    size_t length = 0;
    unsigned sum = 0;
    for (; *text && length < MAX_RECORD; text += 2) {
        if (!isxdigit((unsigned char)text[0]) || !isxdigit((unsigned char)text[1]))
            return refuse_file(loader, "the record is not pairs of hex digits");
        record[length] = (uint8_t)strtoul((const char[]){text[0], text[1], '\0'}, NULL, 16);
        sum += record[length++];
    }
    if (*text || length != (size_t)record[AT_COUNT] + FRAMING)
        return refuse_file(loader, "the record's length is not what its count says");
    return sum % 256 == 0 || refuse_file(loader, "the record's checksum is wrong");
}

static uint64_t word_at(const uint8_t *bytes) {
    return (uint64_t)bytes[0] << 8 | bytes[1];
}

static bool load_records(struct loader *loader, struct line_reader *lines) {
    uint64_t base = 0;
    struct line line;
    enum line_result result = LINE_READ;
    while ((result = line_reader_next(lines, &line, loader->diagnostic)) == LINE_READ) {
        const char *text = trim_spaces(line.text);
        uint8_t record[MAX_RECORD] = {0};
        loader->line = line.number;
        if (!*text)
            continue;
        if (!parse_record(loader, text, record))
            return false;
        uint8_t kind = record[AT_KIND];
        if (kind == RECORD_END)
            return true;
        if (kind > RECORD_LINEAR_START)
            return refuse_file(loader, "the record is of no known kind");
        if (kind == RECORD_SEGMENT || kind == RECORD_LINEAR)
            base = word_at(record + AT_DATA) << (kind == RECORD_LINEAR ? 16 : 4);
        if (kind == RECORD_DATA &&
            !store(loader, base + word_at(record + AT_ADDRESS), record + AT_DATA, record[AT_COUNT]))
            return false;
    }
    return result == LINE_END &&
           refuse_file(loader, "there is no end record: the file is cut short");
}

static bool load_hex(struct loader *loader) {
    struct line_reader *lines = line_reader_open(loader->path, loader->diagnostic);
    if (!lines)
        return false;
    bool loaded = load_records(loader, lines);
    line_reader_close(lines);
    return loaded;
}

bool avr_image_load(struct avr_image *image, const char *path, struct diagnostic *diagnostic) {
    struct loader loader = {image, path, 1, diagnostic, false};
    if (!(has_extension(path, ".hex") && !begins_as_elf(path) ? load_hex(&loader)
                                                              : load_elf(&loader)))
        return false;
    return image->loaded || refuse_file(&loader, "there is no program in it to put in flash");
}

bool avr_image_load_eeprom(struct avr_image *image, const char *path,
                           struct diagnostic *diagnostic) {
    memset(image->eeprom.bytes, ERASED, image->eeprom.size);
    return load_hex(&(struct loader){image, path, 1, diagnostic, true});
}
