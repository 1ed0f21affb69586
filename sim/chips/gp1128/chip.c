// The GP1128A01B. Its own timing figures are lost; these are the GP9002A01A's.
#include "firmware/chips/gp1128/state.h"
#include "sim/model/charset.h"
#include "sim/model/wiring.h"

static const struct signal_name controls[] = {{"cs", COMSEG_PIN_CS},
                                              {"cd", COMSEG_PIN_RS},
                                              {"wr", COMSEG_PIN_WR},
                                              {"rd", COMSEG_PIN_RD},
                                              {"reset", COMSEG_PIN_RESET},
                                              {"int", COMSEG_PIN_INT},
                                              {NULL, 0}};

#define STROBE                                                                                     \
    .active = 60, .control_setup = 40, .control_hold = 10, .select_setup = 40, .select_hold = 10

static const struct bus_spec buses[] = {
    {.name = "80",
     .wired = 0xff,
     .borrowed_limits = UINT32_MAX,
     .controls = controls,
     .config = BUS_WR_STROBE | BUS_HAS_SELECT | BUS_HAS_RS | BUS_RS_INVERT | BUS_DUMMY_READ,
     .write = {STROBE, .cycle = 600, .data_setup = 60, .data_hold = 10},
     .read = {STROBE, .cycle = 1000, .data_delay = 50}},
};

static const struct key keys[] = {{INIT_KEY("on")}, {SEQUENCER_KEY}, {0}};

static void wire(struct wiring *wiring, const struct setup *setup, unsigned rows) {
    (void)rows;
    wiring->width = setup->chip->width;
    wiring->height = setup->chip->height;
    add_rows(wiring, 0, wiring->height, 0);
}

// A character is a triple: its ROM code in two sevens of bits, and a byte for its size.
enum { DOTS_24 = 0x00, DOTS_16 = 0x48, JAPANESE = 0x68, EUROPEAN = 0x70, HALF_WIDTH = 0x80 };
enum { KATAKANA_PAGE = 0x25, A00_TALL_FIRST = 0xe0 };

static size_t put_triple(uint8_t *bytes, unsigned rom_code, unsigned size) {
    bytes[0] = rom_code & 0x7f;
    bytes[1] = rom_code >> 7;
    bytes[2] = size;
    return 3;
}

static size_t put_narrow(uint8_t *bytes, enum charset set, uint32_t character, unsigned size) {
    unsigned code = charset_from_unicode(set, character);
    if (!code || code >= A00_TALL_FIRST)
        return 0;
    return put_triple(bytes,
                      code < 0x80 ? half_rom_code(code - ' ')
                                  : (KATAKANA_PAGE << 7) + half_rom_code(code - 0xa0),
                      size);
}

static size_t encode(const struct setup *setup, uint32_t character, unsigned dots, uint8_t *bytes) {
    (void)setup;
    if (dots == 7) {
        size_t count = put_narrow(bytes, CHARSET_A00, character, JAPANESE);
        return count ? count : put_narrow(bytes, CHARSET_ASCII, character, EUROPEAN);
    }
    if (dots && dots != 16 && dots != 24)
        return 0;
    unsigned size = dots == 24 ? DOTS_24 : DOTS_16;
    size_t count = put_narrow(bytes, CHARSET_JIS0201, character, size | HALF_WIDTH);
    unsigned jis = count ? 0 : charset_from_unicode(CHARSET_JIS0208, character);
    return jis ? put_triple(bytes, kanji_rom_code(jis), size) : count;
}

#define SAVED struct gp1128
SAVED_TABLE(gp1128_saved, UP_TO(view.screens, 3), UP_TO(view.operation, 2),
            UP_TO(view.dimming, 100), ALL(command), UP_TO(code_bytes, 2),
            UP_TO(start[0], GP1128_RAM_WORDS - 1), ALL(code[0]),
            UP_TO(start[1], GP1128_RAM_WORDS - 1), ALL(code[1]), ALL(held_low), UNSAVED(painting));

// clang-format off
DEFINE_CHIP(gp1128, {
    .id = CHIP_GP1128, .name = "gp1128", .title = "GP1128A01B",
    .buses = buses, .bus_count = COUNT_OF(buses), .low_supply_buses = NULL, .data_in_pairs = false,
    .reset_pulse_ns = 0, .reset_recovery_ns = 0, .low_supply_reset_ns = 0,
    .keys = keys, .fosc_hz = 0, .fosc_min_hz = 0, .fosc_max_hz = 0,
    .extclk_max_hz = 0, .frame_ns = 6560000,
    .wire = wire, .width = 160, .height = 64, .tall_rows = 0, .short_rows = 0,
    .vfd = true, .bare_rgb = 0x040a0c, .lit_rgb = 0x58ffd8, .scale = 5, // zinc oxide's blue-green
    .design_vlcd = 0, .design_bias = 0, .design_rows = 0, .internal_vlcd = NULL,
    .vee_min_mv = 0, .vee_max_mv = 0,
    .encode = encode, .text_sizes = "7, 16 or 24", .text_command = 0x07, .cell_width = 0,
    .font_slots = "lcd european half16 kanji16 half24 kanji24",
    .follower = &gp1128_follower, .firmware_saved = &gp1128_saved,
});
