// Spells a frame out: the scan table names each cell, and the frame's dots must bear the name out.
#include "firmware/fonts/layout.h"
#include "sim/lib/text/cells.h"
#include "sim/lib/text/text.h"
#include "sim/model/charset.h"
#include "sim/model/utf8.h"

enum { UNKNOWN = 0xfffd };

// Reads firmware/fonts/layout.h backwards. Gives 0 for a strip that stands for no character.
static uint32_t strip_character(unsigned strip) {
    if (strip >= STRIP_HANZI16) {
        unsigned index = (strip - STRIP_HANZI16) / 2;
        return charset_to_unicode(CHARSET_GB2312, (HANZI_FIRST_ROW + index / HANZI_CELLS) << 8 |
                                                      (HANZI_FIRST_CELL + index % HANZI_CELLS));
    }
    if (strip >= STRIP_HALF437)
        return charset_to_unicode(CHARSET_CP437, strip - STRIP_HALF437);
    if (strip >= STRIP_KANJI16)
        return kanji16_character(KANJI16_FIRST + (strip - STRIP_KANJI16) / 2);
    if (strip >= STRIP_KANJI12)
        return charset_to_unicode(CHARSET_JIS0208, kanji_rom_jis((strip - STRIP_KANJI12) / 2));
    if (strip >= STRIP_HALF12)
        return charset_to_unicode(CHARSET_JIS0201, strip & UINT8_MAX);
    return charset_to_unicode(strip >= STRIP_LCD ? CHARSET_A00 : CHARSET_A02, strip & UINT8_MAX);
}

// If so, an even strip is the glyph's left half and the next is its right half.
static bool is_half_a_glyph(unsigned strip) {
    return strip >= STRIP_HANZI16 || (strip >= STRIP_KANJI12 && strip < STRIP_HALF437);
}

struct writer {
    char *text;
    size_t capacity, length;
};

static void put_character(struct writer *writer, uint32_t character) {
    char bytes[UTF8_MAX_BYTES];
    size_t count = utf8_put(character, bytes);
    for (size_t i = 0; i < count; i++, writer->length++)
        if (writer->length + 1 < writer->capacity)
            writer->text[writer->length] = bytes[i];
}

static bool is_blank(const struct seen_cell *cell) {
    return cell->confirmed ? cell->empty : cell->dark;
}

static bool is_legible(const struct seen_cell *cell) {
    return cell->confirmed && !cell->cut && !cell->in_ram;
}

static uint32_t single_character(const struct seen_cell *cell) {
    if (is_legible(cell) && !is_half_a_glyph(cell->strip) && strip_character(cell->strip))
        return strip_character(cell->strip);
    return is_blank(cell) ? ' ' : UNKNOWN;
}

static bool are_halves(const struct seen_cell *left, const struct seen_cell *right) {
    if (left->in_ram != right->in_ram)
        return false;
    if (left->in_ram)
        return !(left->strip & STRIP_BYTES) && right->strip == left->strip + STRIP_BYTES;
    return is_half_a_glyph(left->strip) && left->strip % 2 == 0 && right->strip == left->strip + 1;
}

static void put_halves(struct writer *writer, const struct seen_cell *left,
                       const struct seen_cell *right) {
    uint32_t character = strip_character(left->strip);
    if (is_legible(left) && is_legible(right) && character) {
        put_character(writer, character);
    } else if (is_blank(left) && is_blank(right)) {
        put_character(writer, ' ');
        put_character(writer, ' ');
    } else {
        put_character(writer, UNKNOWN);
    }
}

static void put_mixed_line(struct writer *writer, const struct seen_cell *cells, unsigned count) {
    for (unsigned i = 0; i < count; i++) {
        if (i + 1 < count && are_halves(&cells[i], &cells[i + 1])) {
            put_halves(writer, &cells[i], &cells[i + 1]);
            i++;
        } else {
            put_character(writer, single_character(&cells[i]));
        }
    }
    put_character(writer, '\n');
}

// A panel that is narrower than the matrix shows a part of every line in each of its blocks.
static void put_narrow_panel(struct writer *writer, const struct wiring *wiring,
                             const struct seen_line *lines, unsigned cell_width) {
    const struct block *end = wiring->blocks + wiring->block_count;
    for (const struct block *block = wiring->blocks; block < end; block++)
        for (unsigned i = 0; i < wiring->lines; i++)
            put_mixed_line(writer, lines[i].cells + block->segment / cell_width,
                           block->segments / cell_width);
}

// Each cell of the panel is somewhere in one of the lines.
static void put_character_panel(struct writer *writer, const struct wiring *wiring,
                                const struct seen_line *lines) {
    const struct block *end = wiring->blocks + wiring->block_count;
    for (const struct block *block = wiring->blocks; block < end; block++) {
        unsigned line = block->common != 0, cell = block->segment / block->segments;
        put_character(writer,
                      cell < lines[line].count ? single_character(&lines[line].cells[cell]) : ' ');
        if (block + 1 == end || block[1].y != block->y)
            put_character(writer, '\n');
    }
}

size_t frame_text(const struct setup *setup, const struct frame *frame,
                  const struct frame_source *source, char *text, size_t capacity) {
    struct writer writer = {text, capacity, 0};
    struct wiring wiring;
    struct seen_line lines[MAX_PANEL_LINES] = {0};
    wire_panel(&wiring, setup, frame->row_count);
    see_lines(setup->chip, &wiring, frame, source, lines);
    if (wiring.of_characters)
        put_character_panel(&writer, &wiring, lines);
    else if (wiring.lines && wiring.blocks[0].segments < setup->chip->width)
        put_narrow_panel(&writer, &wiring, lines, setup->chip->cell_width);
    else
        for (unsigned i = 0; i < wiring.lines; i++)
            put_mixed_line(&writer, lines[i].cells, lines[i].count);
    if (capacity)
        text[writer.length < capacity ? writer.length : capacity - 1] = '\0';
    return writer.length;
}
