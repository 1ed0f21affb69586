// UTF-8 to bus bytes: the datasheets' examples, other forms of a character, and what is refused.
#include <stdio.h>
#include <string.h>

#include "sim/lib/text/text.h"
#include "tests/support/bench.h"
#include "tests/support/command.h"

enum { MAX_TEXT = 256, MAX_BYTES = MAX_CODE_BYTES * MAX_TEXT };

static const struct setup *set_up(enum chip_id chip, const char *settings) {
    static struct setup setup;
    assert_true(setup_init(&setup, chip_spec(chip)->name, NULL));
    assert_true(setup_apply(&setup, settings, NULL));
    return &setup;
}

// The bytes in hex, or the message.
static const char *encoded(const struct setup *setup, unsigned dots, const char *text) {
    static char hex[3 * MAX_BYTES];
    static comseg_error error;
    uint8_t bytes[MAX_BYTES];
    size_t count, counted;
    if (!text_encode(setup, dots, text, strlen(text), bytes, &count, &error))
        return error.message;
    assert_true(text_encode(setup, dots, text, strlen(text), NULL, &counted, NULL));
    assert_int_equal(counted, count);
    assert_true(count <= MAX_CODE_BYTES * strlen(text));
    hex[1] = '\0';
    for (size_t i = 0; i < count; i++)
        snprintf(hex + 3 * i, sizeof hex - 3 * i, " %02X", bytes[i]);
    return hex + 1;
}

#define expect_codes(chip, dots, text, hex)                                                        \
    assert_string_equal(encoded(set_up(chip, ""), dots, text), hex)
#define expect_refusal(chip, dots, text, part)                                                     \
    assert_contains(encoded(set_up(chip, ""), dots, text), part)

static void apu0066_takes_a00_codes(void **state) {
    (void)state;
    expect_codes(CHIP_APU0066, 0, "", "");
    expect_codes(CHIP_APU0066, 0, "Az 9}", "41 7A 20 39 7D");
    expect_codes(CHIP_APU0066, 0, "gjpqy", "67 6A 70 71 79");
    expect_codes(CHIP_APU0066, 0, "¥→←｡ｱﾟ", "5C 7E 7F A1 B1 DF");
    expect_codes(CHIP_APU0066, 0, "αäμ√öΩπ千万円÷█", "E0 E1 E4 E8 EF F4 F7 FA FB FC FD FF");
    expect_codes(CHIP_APU0066, 0, "20°C \u00b5\u2126", "32 30 DF 43 20 E4 F4");
}

static const char *in_a02(const char *text) {
    return encoded(set_up(CHIP_HD44780, "rom=a02"), 0, text);
}

static void hd44780_takes_the_codes_of_its_rom(void **state) {
    (void)state;
    expect_codes(CHIP_HD44780, 0, "¥→°ñßβ", "5C 7E DF EE E2 E2");
    assert_string_equal(in_a02("¥→°ñßβ\\~"), "A5 1A B0 F1 DF DF 5C 7E");
    assert_string_equal(in_a02("\u00b5\u03bc\u2126\u00a0"), "B5 B5 9A 20");
    assert_string_equal(in_a02("ØΦøφΓГ"), "D8 D8 F8 F8 92 92");
    assert_string_equal(in_a02("ПРИВЕТ ЁЖ"), "87 50 84 42 45 54 20 CB 82");
    assert_string_equal(in_a02("e\u0301C\u0327И\u0306y\u0308"), "E9 C7 85 FF");
    expect_refusal(CHIP_HD44780, 0, "é", "no 'é' (U+00E9); rom=a02 has it");
    assert_contains(in_a02("ガ"), "no 'ガ' (U+30AC); rom=a00 has it");
    assert_string_equal(in_a02("¬"), "the HD44780 has no '¬' (U+00AC)");
}

static void upd16681_takes_words(void **state) {
    (void)state;
    for (enum chip_id chip = CHIP_UPD16681; chip <= CHIP_UPD16681A; chip++) {
        expect_codes(chip, 0, "漢字あ弌堯", "02 41 05 FA 06 02 10 21 16 01");
        expect_codes(chip, 0, " Aｱ", "80 80 81 01 82 91");
    }
}

static void nju6645_takes_pairs(void **state) {
    (void)state;
    expect_codes(CHIP_NJU6645, 0, "　亜漢熙", "10 A1 18 21 1A 41 3A 26");
    expect_codes(CHIP_NJU6645, 0, " Aｱ①㈱", "00 20 00 41 00 B1 16 A1 16 EA");
}

static void gp1128_takes_triples(void **state) {
    (void)state;
    expect_codes(CHIP_GP1128, 0, "漢字", "41 04 48 7A 0B 48");
    expect_codes(CHIP_GP1128, 16, "漢Aｱ", "41 04 48 01 01 C8 11 25 C8");
    expect_codes(CHIP_GP1128, 24, "漢 ﾟ", "41 04 00 00 00 80 1F 26 80");
    expect_codes(CHIP_GP1128, 7, "A¥→ｱ", "01 01 68 1C 01 68 1E 02 68 11 25 68");
    expect_codes(CHIP_GP1128, 7, "\\~", "1C 01 70 1E 02 70");
}

static void katakana_take_the_width_that_the_chip_has(void **state) {
    (void)state;
    const char *full = "。「」、・ヲァィゥェォャュョッーアイウエオカキクケコサシスセソタチツテト"
                       "ナニヌネノハヒフヘホマミムメモヤユヨラリルレロワン゛゜";
    uint8_t bytes[MAX_BYTES];
    size_t count;
    assert_true(text_encode(set_up(CHIP_APU0066, ""), 0, full, strlen(full), bytes, &count, NULL));
    assert_int_equal(count, 63);
    for (size_t i = 0; i < count; i++)
        assert_int_equal(bytes[i], 0xa1 + i);
    expect_codes(CHIP_APU0066, 0, "ガヂボパポヴ", "B6 DE C1 DE CE DE CA DF CE DF B3 DE");
    expect_codes(CHIP_GP1128, 7, "ガ", "16 25 68 1E 26 68");
    expect_codes(CHIP_NJU6645, 0, "ガｶﾞ", "12 AC 00 B6 00 DE");
}

static void combining_marks_join_their_kana(void **state) {
    (void)state;
    expect_codes(CHIP_NJU6645, 0, "カ\u3099か\u3099は\u309a", "12 AC 12 2C 12 51");
    expect_codes(CHIP_APU0066, 0, "カ\u3099ア\u309a", "B6 DE B1 DF");
}

static void windows_forms_are_the_same_characters(void **state) {
    (void)state;
    expect_codes(CHIP_NJU6645, 0, "\u301c\uff5e\u2212\uff0d", "10 C1 10 C1 10 DD 10 DD");
    expect_codes(CHIP_NJU6645, 0, "\u2225\uffe0\uffe1\uffe2", "10 C2 10 F1 10 F2 11 4C");
    expect_codes(CHIP_UPD16681A, 0, "\u301c\uff5e", "08 81 08 81");
    expect_codes(CHIP_APU0066, 0, "\u2212\uff0d\uffe5\u3000Ａ", "2D 2D 5C 20 41");
    expect_codes(CHIP_GP1128, 7, "\u301c\uff5e", "1E 02 70 1E 02 70");
}

static void a_lacking_character_is_named(void **state) {
    (void)state;
    expect_refusal(CHIP_APU0066, 0, "A漢", "the APU0066 has no '漢' (U+6F22)");
    expect_refusal(CHIP_APU0066, 0, "あ", "'あ' (U+3042)");
    expect_refusal(CHIP_APU0066, 0, "ヾ", "'ヾ' (U+30FE)");
    expect_refusal(CHIP_APU0066, 0, "~", "'~' (U+007E)");
    expect_refusal(CHIP_APU0066, 0, "\\", "5Ch is '¥'");
    expect_refusal(CHIP_UPD16681A, 0, "①", "'①' (U+2460)");
    expect_refusal(CHIP_NJU6645, 0, "😀", "'😀' (U+1F600)");
    expect_refusal(CHIP_NJU6645, 0, "\033[2J", "no character U+001B");
    expect_refusal(CHIP_GP1128, 7, "漢", "(U+6F22) at 7 dots");
    expect_refusal(CHIP_GP1128, 7, "α", "(U+03B1) at 7 dots");
    size_t count;
    assert_false(text_encode(set_up(CHIP_APU0066, ""), 0, "", 1, NULL, &count, NULL));
}

static void bad_utf8_is_located(void **state) {
    (void)state;
    static const char *const texts[] = {
        "A\x8a\xbf",     "A\xe6\xbc",         "A\xe6\xbcZ",        "A\xc0\xa0",
        "A\xed\xa0\x80", "A\xf4\x90\x80\x80", "A\xf8\x90\x80\x80", "A\xff",
    };
    for (size_t i = 0; i < COUNT_OF(texts); i++)
        expect_refusal(CHIP_NJU6645, 0, texts[i], "not UTF-8: its byte 2 is");
}

static void a_bad_size_is_refused(void **state) {
    (void)state;
    expect_refusal(CHIP_GP1128, 12, "A", "7, 16 or 24 dots high, not 12");
    expect_refusal(CHIP_NJU6645, 16, "A", "takes no size");
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(apu0066_takes_a00_codes),
        cmocka_unit_test(hd44780_takes_the_codes_of_its_rom),
        cmocka_unit_test(upd16681_takes_words),
        cmocka_unit_test(nju6645_takes_pairs),
        cmocka_unit_test(gp1128_takes_triples),
        cmocka_unit_test(katakana_take_the_width_that_the_chip_has),
        cmocka_unit_test(combining_marks_join_their_kana),
        cmocka_unit_test(windows_forms_are_the_same_characters),
        cmocka_unit_test(a_lacking_character_is_named),
        cmocka_unit_test(bad_utf8_is_located),
        cmocka_unit_test(a_bad_size_is_refused),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
