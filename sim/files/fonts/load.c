// Reads a BDF or PCF font with FreeType, and stores the glyphs that belong to a slot.
#include <errno.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

#include <ft2build.h>
#include FT_FREETYPE_H
#include FT_BDF_H

#include "sim/files/fonts/bdf.h"
#include "sim/files/fonts/slots.h"
#include "sim/model/setup.h"

enum { SUBPIXELS = 64 }; // FreeType's lengths are 26.6 fixed point

enum encoding {
    ENCODING_BYTES,
    ENCODING_JIS0201,
    ENCODING_JIS,
    ENCODING_GB,
    ENCODING_UNICODE,
    ENCODING_OTHER
};

struct font {
    const char *path;
    struct bdf bdf;
    FT_Face face;
    const char *registry, *plane; // CHARSET_REGISTRY and CHARSET_ENCODING
    enum encoding encoding;
    int ascent, height;
};

static bool starts_with(const char *text, const char *start) {
    return !strncasecmp(text, start, strlen(start));
}

static bool has_wide_codes(FT_Face face) {
    FT_UInt index;
    FT_Get_Next_Char(face, UINT8_MAX, &index);
    return index != 0;
}

static enum encoding find_encoding(const struct font *font) {
    if (starts_with(font->registry, "ISO10646"))
        return ENCODING_UNICODE;
    if (starts_with(font->registry, "JISX0201"))
        return ENCODING_JIS0201;
    if (starts_with(font->registry, "JISX0208") || starts_with(font->registry, "JISC6226") ||
        (starts_with(font->registry, "JISX0213") && !strcmp(font->plane, "1")))
        return ENCODING_JIS;
    if (starts_with(font->registry, "GB2312"))
        return ENCODING_GB;
    return has_wide_codes(font->face) ? ENCODING_OTHER : ENCODING_BYTES;
}

// FreeType gives no cause for a file that it cannot open.
static bool check_readable(const char *path, comseg_error *error) {
    FILE *file = fopen(path, "rb");
    int cause = !file || (fgetc(file) == EOF && ferror(file)) ? errno : 0;
    if (file)
        fclose(file);
    return !cause || refuse(error, "%s: %s", path, strerror(cause));
}

static bool open_font(struct font *font, FT_Library library, comseg_error *error) {
    FT_Error failure = bdf_tidy(font->path, &font->bdf)
                           ? FT_New_Memory_Face(library, (const FT_Byte *)font->bdf.text,
                                                (FT_Long)font->bdf.size, 0, &font->face)
                           : FT_New_Face(library, font->path, 0, &font->face);
    if (failure && font->bdf.text && *font->bdf.fault)
        return refuse(error, "%s%s, so the font is damaged", font->path, font->bdf.fault);
    if (failure || FT_IS_SCALABLE(font->face) || !font->face->num_charmaps ||
        FT_Select_Size(font->face, 0) || FT_Set_Charmap(font->face, font->face->charmaps[0]))
        return refuse(error, "%s: not a BDF or PCF font, or a damaged one", font->path);
    if (FT_Get_BDF_Charset_ID(font->face, &font->plane, &font->registry) || !font->registry) {
        font->registry = font->bdf.registry;
        font->plane = font->bdf.plane;
    }
    if (!font->plane)
        font->plane = "";
    font->encoding = find_encoding(font);
    font->ascent = (int)(font->face->size->metrics.ascender / SUBPIXELS);
    font->height = font->ascent - (int)(font->face->size->metrics.descender / SUBPIXELS);
    return true;
}

static bool check_height(const struct font *font, const struct slot *slot, comseg_error *error) {
    if (font->height >= (int)slot->min_height && font->height <= (int)slot->height)
        return true;
    if (slot->min_height == slot->height)
        return refuse(error, "%s: the font is %d dots high, but slot %s is %ux%u", font->path,
                      font->height, slot->name, slot->width, slot->height);
    return refuse(error, "%s: the font is %d dots high, but slot %s takes %u to %u", font->path,
                  font->height, slot->name, slot->min_height, slot->height);
}

static bool check_encoding(const struct font *font, const struct slot *slot, comseg_error *error) {
    bool gb = slot->charset == CHARSET_GB2312, jis = slot_has_wide_codes(slot) && !gb;
    bool unicode = slot->charset != CHARSET_PRIVATE;
    bool bytes = font->encoding == ENCODING_BYTES || font->encoding == ENCODING_JIS0201;
    if ((font->encoding == ENCODING_UNICODE && unicode) || (gb    ? font->encoding == ENCODING_GB
                                                            : jis ? font->encoding == ENCODING_JIS
                                                                  : bytes))
        return true;
    return refuse(error, "%s: the font's encoding is %.24s%s%.12s, but slot %s takes %s%s",
                  font->path, font->registry, *font->registry ? "-" : "not named", font->plane,
                  slot->name,
                  gb    ? "GB2312"
                  : jis ? "JISX0208, JISX0213 plane 1"
                        : "one-byte codes",
                  unicode ? " or ISO10646" : "");
}

static FT_UInt find_character(FT_Face face, uint32_t character) {
    FT_UInt index = character ? FT_Get_Char_Index(face, character) : 0;
    for (unsigned i = 0; !index && unicode_variant(character, i); i++)
        index = FT_Get_Char_Index(face, unicode_variant(character, i));
    return index;
}

// Returns FreeType's index of the glyph for a code of the slot, or 0.
static FT_UInt find_glyph(const struct font *font, const struct slot *slot, unsigned code) {
    if (font->encoding == ENCODING_UNICODE)
        return find_character(font->face, charset_to_unicode(slot->charset, code));
    // X11's JIS X 0201 fonts keep line drawing and the like in the codes that the standard leaves.
    if (font->encoding == ENCODING_JIS0201 && !charset_to_unicode(CHARSET_JIS0201, code))
        return 0;
    FT_UInt index = FT_Get_Char_Index(font->face, code);
    // Most GB 2312 fonts leave the high bits out of their codes.
    return !index && font->encoding == ENCODING_GB
               ? FT_Get_Char_Index(font->face, code ^ GB_HIGH_BITS)
               : index;
}

// Places the loaded glyph in the slot's cell. Returns false if a dot falls outside.
static bool place_dots(const struct font *font, const struct slot *slot, struct glyph *glyph) {
    const FT_GlyphSlotRec *loaded = font->face->glyph;
    const FT_Bitmap *bitmap = &loaded->bitmap;
    for (int row = 0; row < (int)bitmap->rows; row++) {
        for (int column = 0; column < (int)bitmap->width; column++) {
            if (!(bitmap->buffer[row * bitmap->pitch + column / 8] >> (7 - column % 8) & 1))
                continue;
            int x = loaded->bitmap_left + column, y = font->ascent - loaded->bitmap_top + row;
            if (x < 0 || x >= (int)slot->width || y < 0 || y >= (int)slot->height)
                return false;
            glyph->rows[y] |= 1U << x;
        }
    }
    return true;
}

static void move_gap_left(const struct slot *slot, struct glyph *glyph) {
    for (unsigned y = 0; y < slot->height; y++)
        if (glyph->rows[y] >> (slot->width - 1))
            return;
    for (unsigned y = 0; y < slot->height; y++)
        glyph->rows[y] <<= 1;
}

static bool fit_glyph(const struct font *font, const struct slot *slot, unsigned code,
                      struct glyph *glyph, comseg_error *error) {
    long pitch = font->face->glyph->advance.x / SUBPIXELS;
    if (pitch < (long)slot->min_pitch || pitch > (long)slot->max_pitch)
        return refuse(error, "%s: the glyph for %02Xh is %ld dots wide, but slot %s is %ux%u",
                      font->path, code, pitch, slot->name, slot->width, slot->height);
    if (!place_dots(font, slot, glyph))
        return refuse(error, "%s: the glyph for %02Xh has dots outside slot %s's %ux%u cell",
                      font->path, code, slot->name, slot->width, slot->height);
    if (slot->gap_on_left)
        move_gap_left(slot, glyph);
    return true;
}

// FreeType gives a BDF glyph that lacks its BITMAP a size, but no dots.
static bool is_whole(const FT_Bitmap *bitmap) {
    return bitmap->pixel_mode == FT_PIXEL_MODE_MONO &&
           (bitmap->buffer || !bitmap->rows || !bitmap->width);
}

static bool store_glyphs(const struct font *font, const struct slot *slot, uint8_t *rom,
                         comseg_error *error) {
    unsigned stored = 0, misfits = 0;
    for (unsigned code = 0; code < slot_code_end(slot); code++) {
        FT_UInt index = slot_has_code(slot, code) ? find_glyph(font, slot, code) : 0;
        if (!index)
            continue;
        if (FT_Load_Glyph(font->face, index, FT_LOAD_DEFAULT) ||
            !is_whole(&font->face->glyph->bitmap))
            return refuse(error, "%s: the glyph for %02Xh is damaged, or has shades of grey",
                          font->path, code);
        struct glyph glyph = {0};
        if (fit_glyph(font, slot, code, &glyph, error)) {
            slot_store(slot, rom, code, &glyph);
            stored++;
        } else if (font->encoding == ENCODING_UNICODE) {
            misfits++; // such a font mixes half and full widths
        } else {
            return false;
        }
    }
    if (!stored && !misfits)
        refuse(error, "%s: the font has none of slot %s's characters", font->path, slot->name);
    return stored > 0;
}

bool slot_load(const struct slot *slot, uint8_t *rom, const char *path, comseg_error *error) {
    FT_Library library;
    if (!check_readable(path, error))
        return false;
    if (FT_Init_FreeType(&library))
        return refuse(error, "%s: FreeType could not start", path);
    struct font font = {.path = path};
    bool loaded = open_font(&font, library, error) && check_height(&font, slot, error) &&
                  check_encoding(&font, slot, error) && store_glyphs(&font, slot, rom, error);
    FT_Done_FreeType(library);
    free(font.bdf.text);
    return loaded;
}

bool fontrom_assign(uint8_t *rom, const char *assignment, comseg_error *error) {
    const char *equals = strchr(assignment, '=');
    if (!equals || !equals[1])
        return refuse(error, "'%.80s' is not SLOT=FILE; `comseg fonts` lists the slots",
                      assignment);
    const struct slot *slot = slot_find(assignment, equals - assignment, error);
    return slot && slot_load(slot, rom, equals + 1, error);
}
