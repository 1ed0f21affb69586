#include "sim/command/script/expected_text.h"

#include <stdlib.h>
#include <string.h>

#include "sim/files/line_reader.h"
#include "sim/files/memory.h"
#include "sim/files/words.h"
#include "sim/lib/text/text.h"
#include "sim/model/charset.h"

#define FULL_WIDTH_SPACE "\u3000"

enum { MOST_SPELLING_BYTES = 8 }; // of two characters

static bool add_line(struct expected_text *expected, const struct line *line,
                     struct diagnostic *diagnostic) {
    bool readable = false;
    for (enum encoding encoding = 0; encoding < ENCODING_COUNT; encoding++) {
        char *text = decode_text(line->text, encoding);
        if (text && encoding == ENCODING_SHIFT_JIS)
            text = spell_yen(text, false);
        expected->ruled_out[encoding] |= !text;
        readable |= !expected->ruled_out[encoding];
        bool blank = !text || !*trim_spaces(text);
        if (!blank && line->number <= MAX_EXPECTED_LINES) {
            expected->lines[encoding][line->number - 1] = text;
            continue;
        }
        free(text);
        if (!blank)
            return diagnose(diagnostic, expected->path, line->number,
                            "no panel has this many lines");
    }
    return readable || diagnose(diagnostic, expected->path, line->number,
                                "this line is not " ENCODING_NAMES "; save the file as UTF-8");
}

bool expected_text_load(struct expected_text *expected, const char *path,
                        struct diagnostic *diagnostic) {
    expected->path = path;
    struct line_reader *reader = line_reader_open(path, diagnostic);
    if (!reader)
        return false;
    line_reader_set_reading(reader, TEXT_UNCHANGED);
    struct line line;
    enum line_result result = LINE_END;
    do
        result = line_reader_next(reader, &line, diagnostic);
    while (result == LINE_READ && add_line(expected, &line, diagnostic));
    line_reader_close(reader);
    for (enum encoding other = ENCODING_UTF8 + 1; other < ENCODING_COUNT; other++)
        expected->ruled_out[other] |= !expected->ruled_out[ENCODING_UTF8];
    return result == LINE_END;
}

void expected_text_free(struct expected_text *expected) {
    for (enum encoding encoding = 0; encoding < ENCODING_COUNT; encoding++)
        for (unsigned index = 0; index < MAX_EXPECTED_LINES; index++)
            free(expected->lines[encoding][index]);
}

// ---- Spellings

// The first `count` characters of some text, and the chip's codes for them.
struct spelling {
    size_t length, size; // in bytes, of the one and the other; no size if the chip lacks them
    uint8_t codes[MAX_CODE_BYTES * MOST_SPELLING_BYTES];
};

static struct spelling spell(const struct setup *setup, const char *text, unsigned count) {
    struct spelling spelling = {0};
    for (uint32_t character = 0; count && text[spelling.length]; count--)
        spelling.length += next_character(text + spelling.length, &character);
    if (!text_encode(setup, 0, text, spelling.length, spelling.codes, &spelling.size, NULL))
        spelling.size = 0;
    return spelling;
}

// A file saved on Windows has its own code points for some of the chips' characters.
static bool same_character(uint32_t wanted, uint32_t shown) {
    uint32_t variant = wanted;
    for (unsigned index = 0; variant && variant != shown; index++)
        variant = unicode_variant(wanted, index);
    return variant == shown && variant;
}

// Moves past a character of each, if they are the same to the chip. Either may be written as two: a
// letter or kana and its mark, or a blank of full width.
static bool take_same(const struct setup *setup, const char **wanted, const char **shown) {
    for (unsigned counts = 1; counts <= 3; counts++) {
        struct spelling left = spell(setup, *wanted, counts == 3 ? 2 : 1);
        struct spelling right = spell(setup, *shown, counts == 2 ? 2 : 1);
        if (left.size && left.size == right.size &&
            memcmp(left.codes, right.codes, left.size) == 0) {
            *wanted += left.length;
            *shown += right.length;
            return true;
        }
    }
    if (strncmp(*wanted, FULL_WIDTH_SPACE, strlen(FULL_WIDTH_SPACE)) == 0 &&
        strncmp(*shown, "  ", 2) == 0) {
        *wanted += strlen(FULL_WIDTH_SPACE);
        *shown += 2;
        return true;
    }
    uint32_t wanted_character = 0, shown_character = 0;
    *wanted += next_character(*wanted, &wanted_character);
    *shown += next_character(*shown, &shown_character);
    return same_character(wanted_character, shown_character);
}

bool text_contains(const struct setup *setup, const char *shown, const char *wanted) {
    for (uint32_t character = 0; *shown; shown += next_character(shown, &character)) {
        const char *left = wanted, *at = shown;
        bool same = true;
        while (same && *left)
            same = *at && *at != '\n' && take_same(setup, &left, &at);
        if (same)
            return true;
    }
    return false;
}

// Counts characters from 1; 0 if the lines are the same.
static size_t first_difference(const struct setup *setup, const char *wanted, const char *shown) {
    for (size_t column = 1; *wanted || *shown; column++)
        if (!take_same(setup, &wanted, &shown))
            return column;
    return 0;
}

// Gives its line and column as one number, or 0 if there is none.
static uint64_t find_mismatch(const char *path, char *const *lines, const struct setup *setup,
                              char *text, struct diagnostic *mismatch) {
    for (unsigned index = 0; index < MAX_EXPECTED_LINES; index++) {
        char *shown = text;
        text += strcspn(text, "\n");
        if (*text)
            *text++ = '\0';
        if (!*trim_spaces(shown))
            *shown = '\0';
        const char *wanted = lines[index] ? lines[index] : "";
        size_t column = first_difference(setup, wanted, shown);
        if (!column)
            continue;
        diagnose(mismatch, path, index + 1,
                 "line %u differs at column %zu: expected \"%.400s\", but the panel "
                 "shows \"%s\"",
                 index + 1, column, wanted, shown);
        return (uint64_t)index << 32 | column;
    }
    return 0;
}

// The mismatch is worded in the encoding that got furthest.
bool expected_text_matches(const struct expected_text *expected, const struct setup *setup,
                           const char *shown, struct diagnostic *mismatch) {
    uint64_t furthest = 0;
    for (enum encoding encoding = 0; encoding < ENCODING_COUNT; encoding++) {
        if (expected->ruled_out[encoding])
            continue;
        struct diagnostic own;
        char *text = copy_text(shown);
        uint64_t place =
            find_mismatch(expected->path, expected->lines[encoding], setup, text, &own);
        free(text);
        if (!place)
            return true;
        if (place > furthest) {
            furthest = place;
            *mismatch = own;
        }
    }
    return false;
}
