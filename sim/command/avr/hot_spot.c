#include "sim/command/avr/hot_spot.h"

#include <gelf.h>
#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

#include "sim/command/avr/image.h"
#include "sim/files/notes.h"
#include "sim/files/whole_file.h"

enum { MAX_FUNCTION_NAME = 80 };

struct spot {
    size_t first, end; // words of flash
    uint64_t cycles;
    char name[MAX_FUNCTION_NAME]; // or empty
};

static struct spot measure(const struct mcu *mcu, size_t first, size_t end) {
    size_t words = mcu->avr->flashend / 2 + 1;
    struct spot spot = {.first = first, .end = end < words ? end : words};
    for (size_t word = first; word < spot.end; word++)
        spot.cycles += mcu->spent[word];
    return spot;
}

static struct spot busiest_word(const struct mcu *mcu, const struct spot *within) {
    size_t best = within->first;
    for (size_t word = best; word < within->end; word++)
        best = mcu->spent[word] > mcu->spent[best] ? word : best;
    return measure(mcu, best, best + 1);
}

// Gives Serial::flush for C++'s _ZN6Serial5flushEv, and any other name as it is.
static void spell_name(char *plain, const char *name) {
    size_t used = 0;
    const char *at = strncmp(name, "_Z", 2) == 0 ? name + 2 + strspn(name + 2, "NKL") : "";
    for (bool more = true; more && *at >= '1' && *at <= '9'; more = name[2] == 'N') {
        char *part = NULL;
        size_t length = strtoul(at, &part, 10);
        if (length > strlen(part) || used + length + strlen("::") >= MAX_FUNCTION_NAME)
            break;
        used += (size_t)snprintf(plain + used, MAX_FUNCTION_NAME - used, "%s%.*s", used ? "::" : "",
                                 (int)length, part);
        at = part + length;
    }
    if (!used)
        snprintf(plain, MAX_FUNCTION_NAME, "%s", name);
}

// avr-libc's own loops, such as the one after main(), are labels with no size.
static void search_symbols(const struct mcu *mcu, Elf *elf, struct spot *best) {
    Elf_Scn *section = NULL;
    GElf_Shdr table = {0};
    while (table.sh_type != SHT_SYMTAB && (section = elf_nextscn(elf, section)))
        gelf_getshdr(section, &table);
    Elf_Data *symbols = elf_getdata(section, NULL);
    GElf_Sym symbol;
    for (int index = 0; gelf_getsym(symbols, index, &symbol); index++) {
        const char *name = elf_strptr(elf, table.sh_link, symbol.st_name);
        unsigned type = GELF_ST_TYPE(symbol.st_info);
        if (!name || !*name || symbol.st_shndx == SHN_ABS || symbol.st_shndx == SHN_UNDEF ||
            (type != STT_FUNC && type != STT_NOTYPE))
            continue;
        size_t first = symbol.st_value / 2;
        struct spot spot = measure(mcu, first, first + (symbol.st_size ? symbol.st_size / 2 : 1));
        if (spot.cycles < best->cycles ||
            (spot.cycles == best->cycles && *best->name && type != STT_FUNC))
            continue;
        *best = spot;
        spell_name(best->name, name);
    }
}

static void find_function(const struct mcu *mcu, struct spot *best) {
    struct diagnostic unwanted;
    size_t size = 0;
    uint8_t *bytes = begins_as_elf(mcu->path)
                         ? read_whole_file(mcu->path, MAX_ELF_BYTES, &size, &unwanted)
                         : NULL;
    Elf *elf = bytes ? elf_memory((char *)bytes, size) : NULL;
    if (elf)
        search_symbols(mcu, elf, best);
    elf_end(elf);
    free(bytes);
}

void note_hot_spot(const struct mcu *mcu) {
    struct spot whole = measure(mcu, 0, SIZE_MAX), spot = busiest_word(mcu, &whole);
    if (!whole.cycles)
        return;
    find_function(mcu, &spot);
    note_input(
        NOTE_AVR, mcu->path, 0,
        "the screen is blank, and the program spent %.0f%% of its time %s%s%s%sat address 0x%04zx",
        100.0 * (double)spot.cycles / (double)whole.cycles,
        mcu->slept > whole.cycles / 2 ? "asleep " : "", *spot.name ? "in " : "", spot.name,
        *spot.name ? ", mostly " : "", 2 * busiest_word(mcu, &spot).first);
    if (mcu->watchdog_resets)
        note_input(NOTE_AVR, mcu->path, 0, "the watchdog reset the AVR %" PRIu64 " time%s",
                   mcu->watchdog_resets, mcu->watchdog_resets == 1 ? "" : "s");
}
