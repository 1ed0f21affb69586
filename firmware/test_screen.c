// What the board's button shows while no host has written: each chip's name and a few glyphs of
// each kind, sent through the chip's own command decoder.
#include "firmware/firmware.h"

// 表示試験, "display test", in JIS X 0208.
static const uint16_t kanji[] = {0x493d, 0x3c28, 0x3b6e, 0x3833};
#define KANJI_COUNT (sizeof kanji / sizeof *kanji)

static void command(struct firmware *fw, unsigned byte) {
    fw->chip->write(fw, QUEUE_VALID | QUEUE_FIRST | byte);
}

static void data(struct firmware *fw, unsigned byte) {
    fw->chip->write(fw, QUEUE_VALID | QUEUE_DATA | byte);
}

static void data_word(struct firmware *fw, unsigned word) {
    data(fw, word >> 8);
    data(fw, word & 0xff);
}

// The 13-bit kanji ROM code of a level 1 kanji.
static unsigned rom_code(unsigned jis) {
    return (jis >> 14) << 11 | (jis >> 8 & 15) << 7 | (jis & 0x7f);
}

static void apu0066_screen(struct firmware *fw) {
    command(fw, 0x38);
    command(fw, 0x0f);
    for (const char *text = "comseg APU0066"; *text; text++)
        data(fw, *text);
    command(fw, 0xc0);
    for (const char *text = "\xc3\xbd\xc4 0123456789"; *text; text++) // テスト
        data(fw, (uint8_t)*text);
}

static void upd16681_line(struct firmware *fw, unsigned attribute, const char *text) {
    for (unsigned column = 0; column < UPD16681_LINE_WORDS; column++) {
        unsigned code = *text ? (unsigned)*text++ : ' ';
        data_word(fw, 0x8000 | attribute << 13 | (code >> 5) << 7 | (code & 31));
    }
}

static void upd16681_screen(struct firmware *fw) {
    command(fw, 0x0f);
    upd16681_line(fw, 1,
                  fw->settings.chip == CHIP_UPD16681 ? "comseg uPD16681" : "comseg uPD16681A");
    for (unsigned column = 0; column < UPD16681_LINE_WORDS; column++)
        data_word(fw, rom_code(kanji[column % KANJI_COUNT]));
    upd16681_line(fw, 0, "0123456789ABCDEF");
    upd16681_line(fw, 2, "no host");
    command(fw, 0x49);
    data(fw, 0x00);
    for (unsigned i = 0; i < UPD16681_PICTOGRAPH_WORDS; i++)
        data(fw, 0x0f);
}

static void nju6645_start_line(struct firmware *fw, unsigned line) {
    const uint8_t set_address[] = {0xf1, 0x60, 0x70 | 2 * line, 0x80, 0xf0};
    for (unsigned i = 0; i < sizeof set_address; i++)
        command(fw, set_address[i]);
}

static void nju6645_line(struct firmware *fw, unsigned line, unsigned attribute, const char *text) {
    nju6645_start_line(fw, line);
    for (; *text; text++)
        data_word(fw, attribute << 14 | *text);
}

static void nju6645_screen(struct firmware *fw) {
    command(fw, 0x01);
    command(fw, 0x21);
    nju6645_line(fw, 0, 1, "         comseg NJU6645         ");
    nju6645_line(fw, 3, 0, "0123456789ABCDEFGHIJKLMNOPQRSTUV");
    nju6645_line(fw, 5, 2, "no host");
    nju6645_start_line(fw, 1);
    for (unsigned i = 0; i < NJU6645_LINE_WORDS / 2; i++)
        data_word(fw, (kanji[i % KANJI_COUNT] >> 8) << 7 | (kanji[i % KANJI_COUNT] & 0x7f));
}

static void gp1128_start_text(struct firmware *fw, unsigned address) {
    command(fw, 0x0e);
    data(fw, address & 0xff);
    command(fw, 0x0f);
    data(fw, address >> 8);
    command(fw, 0x07);
}

static void gp1128_character(struct firmware *fw, unsigned code, unsigned size) {
    data(fw, code & 0x7f);
    data(fw, code >> 7);
    data(fw, size);
}

static void gp1128_screen(struct firmware *fw) {
    command(fw, 0x01);
    command(fw, 0x13);
    data(fw, 0x00);
    gp1128_start_text(fw, 12 * 8);
    for (const char *text = "comseg GP1128A01B"; *text; text++)
        gp1128_character(fw, (*text / 32 - 1) << 7 | (*text & 31), 0xc8);
    gp1128_start_text(fw, 32 * 8 + 4);
    for (unsigned i = 0; i < KANJI_COUNT; i++)
        gp1128_character(fw, rom_code(kanji[i]), 0x00);
}

void show_test_screen(struct firmware *fw) {
    static void (*const screens[CHIP_COUNT])(struct firmware *) = {
        [CHIP_APU0066] = apu0066_screen,    [CHIP_UPD16681] = upd16681_screen,
        [CHIP_UPD16681A] = upd16681_screen, [CHIP_NJU6645] = nju6645_screen,
        [CHIP_GP1128] = gp1128_screen,
    };
    screens[fw->settings.chip](fw);
}
