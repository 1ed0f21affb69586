// The font ROM's slots: the sets of glyphs that can be replaced, and where each glyph lies.
#ifndef SIM_FILES_FONTS_SLOTS_H
#define SIM_FILES_FONTS_SLOTS_H

#include <comseg.h>

#include "firmware/fonts/layout.h"
#include "sim/model/charset.h"

enum { GLYPH_MAX_DOTS = 24, SLOT_COUNT = 13, SLOT_MAX_SOURCES = 2 };

// Dot x of row y is bit x of rows[y].
struct glyph {
    uint32_t rows[GLYPH_MAX_DOTS];
};

struct slot_source {
    const char *file;
    const char *package; // Debian's; NULL for a file in firmware/fonts
};

// Where one copy of a glyph lies in the ROM.
struct glyph_place {
    bool columns; // otherwise strips
    unsigned offset;
    unsigned width, height;
};

enum { GLYPH_MAX_PLACES = 3 };

struct slot {
    const char *name;
    const char *codes;
    enum charset charset;
    unsigned width, height;
    unsigned min_height;           // a shorter font than `height` hangs from the top
    unsigned min_pitch, max_pitch; // the character widths that a font may declare
    bool gap_on_left;              // glyphs move one dot right, where they have the room
    struct slot_source sources[SLOT_MAX_SOURCES]; // of the built-in glyphs, later over earlier

    // Fills in the places of a code's glyph, the whole one first. Returns how many, which is 0 for
    // a code that is not in the slot.
    unsigned (*places)(unsigned code, struct glyph_place places[GLYPH_MAX_PLACES]);
};

extern const struct slot font_slots[SLOT_COUNT];

// Looks up the first `length` bytes of `name`. The message lists the slots.
const struct slot *slot_find(const char *name, size_t length, comseg_error *error);

// Codes are a row and a cell if this is so, and bytes if not.
bool slot_has_wide_codes(const struct slot *slot);

// One past the highest code that a slot of this kind may have.
unsigned slot_code_end(const struct slot *slot);
bool slot_has_code(const struct slot *slot, unsigned code);

// The code must be in the slot.
void slot_store(const struct slot *slot, uint8_t *rom, unsigned code, const struct glyph *glyph);
struct glyph slot_fetch(const struct slot *slot, const uint8_t *rom, unsigned code);

// Loads a BDF or PCF file over the slot.
bool slot_load(const struct slot *slot, uint8_t *rom, const char *path, comseg_error *error);

// A copy of the built-in ROM, FONT_ROM_BYTES long, with each "SLOT=FILE" loaded over it in turn.
// The caller frees it. Returns NULL on failure; a message about a file starts with "FILE: ".
uint8_t *fontrom_create(const char *const *assignments, size_t count, comseg_error *error);

// Loads one "SLOT=FILE" into `rom`. Glyphs that the font lacks stay as they were. On failure some
// glyphs may have been replaced.
bool fontrom_assign(uint8_t *rom, const char *assignment, comseg_error *error);

#endif
