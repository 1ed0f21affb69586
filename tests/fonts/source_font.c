// Just enough of the two formats for the fonts that the tests read.
#include "tests/fonts/source_font.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "tests/support/bench.h"

enum {
    MAX_FONTS = 16,
    MAX_FILE_BYTES = 4 << 20,
    CODE_COUNT = 0x10000,
    PCF_ACCELERATORS = 1 << 1,
    PCF_METRICS = 1 << 2,
    PCF_BITMAPS = 1 << 3,
    PCF_ENCODINGS = 1 << 5,
    PCF_HIGH_FIRST = 0x0c,     // in a table's format: both byte order and bit order
    PCF_SHORT_METRICS = 0x100, // the same
    PCF_NO_GLYPH = 0xffff,
};

static uint32_t big_endian(const uint8_t *bytes, unsigned count) {
    uint32_t value = 0;
    while (count--)
        value = value << 8 | *bytes++;
    return value;
}

static uint32_t little_endian(const uint8_t *bytes) {
    return bytes[0] | bytes[1] << 8 | bytes[2] << 16 | (uint32_t)bytes[3] << 24;
}

// A table starts with its format.
static const uint8_t *find_table(const uint8_t *file, uint32_t type) {
    const uint8_t *entry = file + 8;
    for (uint32_t left = little_endian(file + 4); little_endian(entry) != type; entry += 16)
        assert_true(--left);
    const uint8_t *table = file + little_endian(entry + 12);
    assert_int_equal(little_endian(table) & PCF_HIGH_FIRST, PCF_HIGH_FIRST);
    return table;
}

static void put_row(struct shape *shape, int y, int left, uint32_t dots) {
    if (dots && y >= 0 && y < SHAPE_ROWS)
        shape->rows[y] = left < 0 ? dots << -left : dots >> left;
}

static struct shape read_pcf_glyph(const uint8_t *file, unsigned index) {
    const uint8_t *metrics = find_table(file, PCF_METRICS);
    const uint8_t *bitmaps = find_table(file, PCF_BITMAPS);
    assert_true(little_endian(metrics) & PCF_SHORT_METRICS);
    assert_int_equal(little_endian(bitmaps) & 3, 2); // rows are padded to four bytes
    int font_ascent = (int)big_endian(find_table(file, PCF_ACCELERATORS) + 12, 4);
    const uint8_t *metric = metrics + 6 + 5 * index;
    int left = metric[0] - 0x80, ascent = metric[3] - 0x80, descent = metric[4] - 0x80;
    const uint8_t *rows =
        bitmaps + 24 + 4 * big_endian(bitmaps + 4, 4) + big_endian(bitmaps + 8 + 4 * index, 4);
    struct shape shape = {0};
    for (int y = 0; y < ascent + descent; y++)
        put_row(&shape, font_ascent - ascent + y, left, big_endian(rows + 4 * y, 4));
    return shape;
}

static void read_pcf(const char *path, struct shape *shapes) {
    static uint8_t file[MAX_FILE_BYTES];
    char command[256];
    snprintf(command, sizeof command, "gzip -dc %s", path);
    FILE *pipe = popen(command, "r");
    assert_non_null(pipe);
    assert_in_range(fread(file, 1, sizeof file, pipe), 1, sizeof file - 1);
    assert_int_equal(pclose(pipe), 0);
    const uint8_t *table = find_table(file, PCF_ENCODINGS), *entry = table + 14;
    for (unsigned high = big_endian(table + 8, 2); high <= big_endian(table + 10, 2); high++)
        for (unsigned low = big_endian(table + 4, 2); low <= big_endian(table + 6, 2);
             low++, entry += 2)
            if (big_endian(entry, 2) != PCF_NO_GLYPH)
                shapes[high << 8 | low] = read_pcf_glyph(file, big_endian(entry, 2));
}

// Reads the numbers after `keyword`, if the line starts with it.
static bool take_numbers(const char *line, const char *keyword, int *numbers, unsigned count) {
    if (strncmp(line, keyword, strlen(keyword)) != 0)
        return false;
    char *rest = (char *)line + strlen(keyword);
    for (unsigned i = 0; i < count; i++)
        numbers[i] = (int)strtol(rest, &rest, 10);
    return true;
}

static void read_bdf(const char *path, struct shape *shapes) {
    enum { WIDTH, HEIGHT, LEFT, BOTTOM, BOX_NUMBERS };
    FILE *file = fopen(path, "r");
    assert_non_null(file);
    int ascent = 0, code = 0, box[BOX_NUMBERS] = {0};
    for (char line[256]; fgets(line, sizeof line, file);) {
        take_numbers(line, "FONT_ASCENT", &ascent, 1);
        take_numbers(line, "ENCODING", &code, 1);
        take_numbers(line, "BBX", box, BOX_NUMBERS);
        if (!take_numbers(line, "BITMAP", NULL, 0))
            continue;
        for (int y = 0; y < box[HEIGHT] && fgets(line, sizeof line, file); y++)
            put_row(&shapes[code], ascent - box[BOTTOM] - box[HEIGHT] + y, box[LEFT],
                    strtoul(line, NULL, 16) << (32 - 4 * strcspn(line, "\n")));
    }
    fclose(file);
}

struct shape source_glyph(const char *path, unsigned code) {
    static struct {
        const char *path;
        struct shape shapes[CODE_COUNT];
    } fonts[MAX_FONTS];
    unsigned i = 0;
    while (fonts[i].path && strcmp(fonts[i].path, path) != 0)
        assert_true(++i < MAX_FONTS);
    if (!fonts[i].path) {
        (strstr(path, ".bdf") ? read_bdf : read_pcf)(path, fonts[i].shapes);
        fonts[i].path = path;
    }
    return fonts[i].shapes[code];
}

bool shape_is_blank(const struct shape *shape) {
    static const struct shape blank;
    return !memcmp(shape, &blank, sizeof blank);
}
