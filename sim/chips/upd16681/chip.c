// The uPD16681 and uPD16681A. Their timing agrees from 2.7 V up, and differs below.
#include "firmware/chips/upd16681/state.h"
#include "sim/model/charset.h"
#include "sim/model/wiring.h"

static const struct signal_name parallel[] = {{"stb", COMSEG_PIN_CS},
                                              {"e", COMSEG_PIN_E},
                                              {"sck", COMSEG_PIN_E},
                                              {"reset", COMSEG_PIN_RESET},
                                              {"d0", 1},
                                              {"data", 1},
                                              {NULL, 0}};
static const struct signal_name serial[] = {
    {"stb", COMSEG_PIN_CS},      {"sck", COMSEG_PIN_E}, {"e", COMSEG_PIN_E},
    {"reset", COMSEG_PIN_RESET}, {"data", 1},           {NULL, 0}};

// B4h to B7h start a read.
#define BUS(config_bits, ...)                                                                      \
    .config = BUS_HAS_SELECT | BUS_MATCH_TURNS | (config_bits),                                    \
    .match = FIELD(MATCH_MASK, 0xfc) | FIELD(MATCH_VALUE, 0xb4), .write = {__VA_ARGS__},           \
    .read = {__VA_ARGS__}
#define BUSES(...)                                                                                 \
    {.name = "parallel", .wired = 0xff, .controls = parallel, BUS(0, __VA_ARGS__)},                \
        {.name = "serial", .wired = 0x01, .controls = serial, BUS(BUS_SERIAL, __VA_ARGS__)},
#define AT_ANY_SUPPLY                                                                              \
    .active = 210, .select_setup = 260, .select_hold = 260, .select_gap = 210, .data_setup = 40,   \
    .data_hold = 40, .data_delay = 60

static const struct bus_spec buses[] = {BUSES(.cycle = 500, .idle = 260, AT_ANY_SUPPLY)};
static const struct bus_spec low_buses[] = {BUSES(.cycle = 600, .idle = 300, AT_ANY_SUPPLY)};
static const struct bus_spec low_a_buses[] = {
    BUSES(.cycle = 2000, .active = 1000, .idle = 1000, .select_setup = 300, .select_hold = 300,
          .select_gap = 300, .data_setup = 150, .data_hold = 150, .data_delay = 150)};

static const struct key keys[] = {{KEY("seginv", own[0], "0", "1"), .straps = UPD16681_SEGINV},
                                  {KEY("cominv", own[1], "0", "1"), .straps = UPD16681_COMINV},
                                  {KEY("bias", bias, "8", "7", "6")},
                                  {KEY("supply", low_supply, "normal", "low")},
                                  {INIT_KEY("on")},
                                  {SEQUENCER_KEY},
                                  {DEGLITCH_KEY},
                                  {0}};

enum { WIDTH = 96, TALL_DUTY = 52, SHORT_DUTY = 39 };

static void wire(struct wiring *wiring, const struct setup *setup, unsigned rows) {
    enum { PCOM = 0, COM1 = 1, COM27 = 27, SHORT_HALF = 19 };
    (void)setup;
    wiring->width = WIDTH;
    wiring->height = ICON_BAND + TALL_DUTY - 1;
    wiring->lines = rows == SHORT_DUTY ? 3 : 4;
    wiring->line_rows = 13;
    unsigned top = rows == SHORT_DUTY ? (TALL_DUTY - SHORT_DUTY) / 2 : 0;
    add_icons(wiring, PCOM, top);
    add_rows(wiring, COM1, rows == SHORT_DUTY ? SHORT_HALF : TALL_DUTY - 1, top + ICON_BAND);
    if (rows == SHORT_DUTY)
        add_rows(wiring, COM27, SHORT_HALF, top + ICON_BAND + SHORT_HALF);
}

// The board's part of the circuit, which no register gives: VDD is 3 V, and two resistors give the
// op amp the gain that suits the bias strap at the contrast after reset. At 1/8 that gain is 4.
#define FULL_VOLTS (3.0 * 4)
enum { LEVEL_MAX = 0x3f, LEVEL_AT_RESET = 0x20 };

static double internal_vlcd(const struct setup *setup, uint32_t supply, double suited) {
    (void)setup;
    double full_volts = suited / REGULATED(1, LEVEL_AT_RESET, LEVEL_MAX);
    return REGULATED(full_volts, FIELD_OF(SUPPLY_LEVEL, supply), LEVEL_MAX);
}

static size_t encode(const struct setup *setup, uint32_t character, unsigned dots, uint8_t *bytes) {
    enum { HALF_WIDTH = 0x8000 };
    (void)setup;
    (void)dots;
    unsigned code = charset_from_unicode(CHARSET_JIS0201, character);
    if (code)
        return put_code_word(bytes, HALF_WIDTH | half_rom_code(code));
    code = charset_from_unicode(CHARSET_JIS0208, character);
    return code ? put_code_word(bytes, kanji_rom_code(code)) : 0;
}

#define SAVED struct upd16681
SAVED_TABLE(upd16681_saved, UP_TO(view.display, UPD16681_ON), UP_TO(view.cursor, UPD16681_BLINKING),
            ALL(view.cursor_at), ALL(view.three_lines), ALL(view.pictographs_blink),
            ALL(view.external_blink), UP_TO(view.scroll_lines, 15),
            UP_TO(view.scroll_strips, 255 / 6), UP_TO(view.scroll_dots, 5),
            UP_TO(ram, UPD16681_IN_CGRAM), UP_TO(step_mode, 3), ALL(awaiting), ALL(has_high_byte),
            ALL(high_byte), UNSAVED(painting), UNSAVED(walk), UNSAVED(row_cycles));

// clang-format off
#define BOTH \
    .buses = buses, .bus_count = COUNT_OF(buses), .data_in_pairs = false, \
    .reset_pulse_ns = 50000, .reset_recovery_ns = 50000, \
    .keys = keys, .fosc_hz = 375000, .fosc_min_hz = 180000, .fosc_max_hz = 560000, \
    .extclk_max_hz = 1180000, .frame_ns = 13312000, \
    .wire = wire, .width = WIDTH, .height = 52, .tall_rows = TALL_DUTY, .short_rows = SHORT_DUTY, \
    .vfd = false, .bare_rgb = 0xbcc6ac, .lit_rgb = 0x0e141c, .scale = 6, /* reflective grey */ \
    .design_vlcd = REGULATED(FULL_VOLTS, LEVEL_AT_RESET, LEVEL_MAX), .design_bias = 8, \
    .design_rows = 0, .internal_vlcd = internal_vlcd, .vee_min_mv = 0, .vee_max_mv = 0, \
    .encode = encode, .text_sizes = NULL, .text_command = 0, .cell_width = 6, \
    .follower = &upd16681_follower, .firmware_saved = &upd16681_saved

DEFINE_CHIP(upd16681, {
    .id = CHIP_UPD16681, .name = "upd16681", .title = "uPD16681", BOTH,
    .low_supply_buses = low_buses, .low_supply_reset_ns = 50000,
    .font_slots = "half12 kanji12 extra12",
});

DEFINE_CHIP(upd16681a, {
    .id = CHIP_UPD16681A, .name = "upd16681a", .title = "uPD16681A", BOTH,
    .low_supply_buses = low_a_buses, .low_supply_reset_ns = 100000,
    .font_slots = "half12 kanji12",
});
