// Turns UTF-8 into the bytes that a chip's host would send.
#include <stdio.h>
#include <string.h>

#include "sim/lib/text/text.h"
#include "sim/model/charset.h"
#include "sim/model/utf8.h"

// ---- The forms that one character takes in Japanese text: full and half width, and with marks

enum {
    COMBINING_VOICED = 0x3099,
    COMBINING_SEMI_VOICED = 0x309a,
    HIRAGANA_TO_KATAKANA = U'ア' - U'あ',
    ASCII_TO_FULL_WIDTH = U'Ａ' - 'A',
    IDEOGRAPHIC_SPACE = 0x3000,
    NOT_FOUND = -1,
    NARROW_MAX_CHARACTERS = 2,
};

// In the order of the half-width forms, from U+FF61.
static const uint32_t full_width[] = U"。「」、・ヲァィゥェォャュョッー"
                                     U"アイウエオカキクケコサシスセソタチツテトナニヌネノ"
                                     U"ハヒフヘホマミムメモヤユヨラリルレロワン゛゜";

static const struct voicing {
    uint32_t combining, narrow;
    const uint32_t *plain, *marked;
} voicings[] = {
    {COMBINING_VOICED, U'ﾞ', U"カキクケコサシスセソタチツテトハヒフヘホウワヲヽ",
     U"ガギグゲゴザジズゼゾダヂヅデドバビブベボヴヷヺヾ"},
    {COMBINING_SEMI_VOICED, U'ﾟ', U"ハヒフヘホ", U"パピプペポ"},
};

static int find(const uint32_t *characters, uint32_t character) {
    for (int i = 0; characters[i]; i++)
        if (characters[i] == character)
            return i;
    return NOT_FOUND;
}

// The kana that `base` and a combining voiced mark make together, or 0.
static uint32_t kana_compose(uint32_t base, uint32_t mark) {
    uint32_t shift = base >= U'ぁ' && base <= U'ゝ' ? HIRAGANA_TO_KATAKANA : 0;
    if (base == U'わ' || base == U'を') // only their katakana have voiced forms
        return 0;
    for (size_t i = 0; i < COUNT_OF(voicings); i++) {
        int index =
            mark == voicings[i].combining ? find(voicings[i].plain, base + shift) : NOT_FOUND;
        if (index != NOT_FOUND)
            return voicings[i].marked[index] - shift;
    }
    return 0;
}

static uint32_t narrow_character(uint32_t character) {
    if (character >= U'！' && character <= U'～')
        return character - ASCII_TO_FULL_WIDTH;
    if (character == IDEOGRAPHIC_SPACE)
        return ' ';
    if (character == U'°') // drivers have always used this mark as the degree sign
        return U'ﾟ';
    int index = find(full_width, character);
    return index == NOT_FOUND ? 0 : U'｡' + index;
}

// Spells a character at half width, where a voiced mark is a character of its own. Returns how
// many characters that takes, or 0 if there is no half-width form.
static unsigned narrow_form(uint32_t character, uint32_t narrow[NARROW_MAX_CHARACTERS]) {
    for (size_t i = 0; i < COUNT_OF(voicings); i++) {
        if (character == voicings[i].combining) {
            narrow[0] = voicings[i].narrow;
            return 1;
        }
        int index = find(voicings[i].marked, character);
        if (index != NOT_FOUND) {
            narrow[0] = narrow_character(voicings[i].plain[index]);
            narrow[1] = voicings[i].narrow;
            return narrow[0] ? 2 : 0;
        }
    }
    narrow[0] = narrow_character(character);
    return narrow[0] ? 1 : 0;
}

// ---- Letters with accents, which macOS and others may write as a letter and a combining mark

static const struct accent {
    uint32_t combining;
    const uint32_t *plain, *marked;
} accents[] = {
    {0x0300, U"AEIOUaeiou", U"ÀÈÌÒÙàèìòù"},
    {0x0301, U"AEIOUYaeiouy", U"ÁÉÍÓÚÝáéíóúý"},
    {0x0302, U"AEIOUaeiou", U"ÂÊÎÔÛâêîôû"},
    {0x0303, U"ANOano", U"ÃÑÕãñõ"},
    {0x0306, U"Ии", U"Йй"},
    {0x0308, U"AEIOUaeiouyЕе", U"ÄËÏÖÜäëïöüÿЁё"},
    {0x030a, U"Aa", U"Åå"},
    {0x0327, U"Cc", U"Çç"},
};

// The character that `base` and a combining mark make together, or 0.
static uint32_t compose(uint32_t base, uint32_t mark) {
    for (size_t i = 0; i < COUNT_OF(accents); i++) {
        int index = mark == accents[i].combining ? find(accents[i].plain, base) : NOT_FOUND;
        if (index != NOT_FOUND)
            return accents[i].marked[index];
    }
    return kana_compose(base, mark);
}

// ---- Encoding

struct encoder {
    const struct setup *setup;
    unsigned dots;
    uint8_t *bytes;
    size_t count;
};

static void put_bytes(struct encoder *encoder, const uint8_t *bytes, size_t count) {
    if (encoder->bytes)
        memcpy(encoder->bytes + encoder->count, bytes, count);
    encoder->count += count;
}

// Where codes are of one byte or two, the longer must fill a word, so a space may go before one.
static bool put_exactly(struct encoder *encoder, uint32_t character) {
    uint8_t code[MAX_CODE_BYTES];
    size_t count = encoder->setup->chip->encode(encoder->setup, character, encoder->dots, code);
    if (count == 2 && encoder->count % 2)
        put_bytes(encoder, (const uint8_t[]){' '}, 1);
    put_bytes(encoder, code, count);
    return count > 0;
}

// Every set that has a half-width kana also has the marks, so a form is put whole or not at all.
static bool put_narrow(struct encoder *encoder, uint32_t character) {
    uint32_t narrow[NARROW_MAX_CHARACTERS];
    unsigned count = narrow_form(character, narrow);
    for (unsigned i = 0; i < count; i++)
        if (!put_exactly(encoder, narrow[i]))
            return false;
    return count > 0;
}

static bool put_any_variant(struct encoder *encoder, uint32_t character,
                            bool (*put)(struct encoder *, uint32_t)) {
    if (put(encoder, character))
        return true;
    for (unsigned i = 0; unicode_variant(character, i); i++)
        if (put(encoder, unicode_variant(character, i)))
            return true;
    return false;
}

static bool put_any_form(struct encoder *encoder, uint32_t character) {
    return put_any_variant(encoder, character, put_exactly) ||
           put_any_variant(encoder, character, put_narrow);
}

// Names a setting with which the chip would have the character, if there is one.
static void suggest_setting(const struct encoder *encoder, uint32_t character, char *advice,
                            size_t size) {
    for (const struct key *key = encoder->setup->chip->keys; key->name; key++) {
        for (unsigned word = 0; key->words && key->words[word]; word++) {
            struct setup other = *encoder->setup;
            ((uint8_t *)&other)[key->offset] = word;
            if (put_any_form(&(struct encoder){&other, encoder->dots, NULL, 0}, character))
                snprintf(advice, size, "; %s=%s has it", key->name, key->words[word]);
        }
    }
}

// Control characters, and those that would reorder the message, are named by number alone.
static bool is_quotable(uint32_t character) {
    return character >= ' ' && (character < 0x7f || character >= 0xa0) &&
           (character < 0x2028 || character > 0x202e) && (character < 0x2060 || character > 0x206f);
}

static bool refuse_character(const struct encoder *encoder, uint32_t character,
                             comseg_error *error) {
    const char *title = encoder->setup->chip->title;
    if (!is_quotable(character))
        return refuse(error, "the %s has no character U+%04X", title, character);
    char spelling[UTF8_MAX_BYTES];
    int length = (int)utf8_put(character, spelling);
    char advice[48] = "";
    suggest_setting(encoder, character, advice, sizeof advice);
    return refuse(error, "the %s has no '%.*s' (U+%04X)%s%s%s", title, length, spelling, character,
                  encoder->dots == 7 ? " at 7 dots" : "",
                  character == '\\' ? "; its code 5Ch is '¥'" : "", advice);
}

// Takes a character together with any combining mark after it.
static size_t take_composed(const char *text, size_t length, uint32_t *character) {
    size_t taken = utf8_take(text, length, character);
    uint32_t mark;
    size_t more = taken ? utf8_take(text + taken, length - taken, &mark) : 0;
    uint32_t composed = more ? compose(*character, mark) : 0;
    if (!composed)
        return taken;
    *character = composed;
    return taken + more;
}

static bool check_size(const struct setup *setup, unsigned dots, comseg_error *error) {
    const struct chip_spec *chip = setup->chip;
    if (dots && !chip->text_sizes)
        return refuse(error, "the %s has one size of text, so it takes no size", chip->title);
    if (!chip->encode(setup, ' ', dots, (uint8_t[MAX_CODE_BYTES]){0}))
        return refuse(error, "the %s's text is %s dots high, not %u", chip->title, chip->text_sizes,
                      dots);
    return true;
}

bool text_encode(const struct setup *setup, unsigned dots, const char *text, size_t length,
                 uint8_t *bytes, size_t *count, comseg_error *error) {
    if (!check_size(setup, dots, error))
        return false;
    struct encoder encoder = {setup, dots, bytes, 0};
    for (size_t at = 0; at < length;) {
        uint32_t character;
        size_t taken = take_composed(text + at, length - at, &character);
        if (!taken)
            return refuse(error, "the text is not UTF-8: its byte %zu is %02Xh", at + 1,
                          (uint8_t)text[at]);
        if (!put_any_form(&encoder, character))
            return refuse_character(&encoder, character, error);
        at += taken;
    }
    *count = encoder.count;
    return true;
}
