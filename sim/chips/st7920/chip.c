// The ST7920, with the GB 2312 ROM of its -0B part.
#include <stdlib.h>

#include "firmware/chips/st7920/state.h"
#include "sim/model/charset.h"
#include "sim/model/wiring.h"

// Three of the chip's pins have a name for each kind of bus.
static const struct signal_name parallel[] = {{"rs", COMSEG_PIN_RS},       {"rw", COMSEG_PIN_RW},
                                              {"e", COMSEG_PIN_E},         {"cs", COMSEG_PIN_RS},
                                              {"sid", COMSEG_PIN_RW},      {"sclk", COMSEG_PIN_E},
                                              {"reset", COMSEG_PIN_RESET}, {NULL, 0}};
static const struct signal_name serial[] = {
    {"cs", COMSEG_PIN_CS},       {"sid", 1}, {"sclk", COMSEG_PIN_E},
    {"rs", COMSEG_PIN_CS},       {"rw", 1},  {"e", COMSEG_PIN_E},
    {"reset", COMSEG_PIN_RESET}, {NULL, 0}};

// Function Set is 001x xxxx in both instruction sets, and its DL bit is 10h.
#define PARALLEL(cycle_ns, write_ns, read_ns, delay_ns)                                            \
    .controls = parallel,                                                                          \
    .config = BUS_E_FALLING | BUS_HAS_RS | BUS_HAS_STATUS | BUS_MATCH_WIDTH | BUS_READ_HOLD |      \
              BUS_DUMMY_READ,                                                                      \
    .match = FIELD(MATCH_MASK, 0xe0) | FIELD(MATCH_VALUE, 0x20) | FIELD(MATCH_WIDE, 0x10),         \
    .write = {E_PULSE(cycle_ns, write_ns), .data_setup = 40, .data_hold = 20},                     \
    .read = {E_PULSE(cycle_ns, read_ns), .data_delay = (delay_ns)}
#define E_PULSE(cycle_ns, active_ns)                                                               \
    .cycle = (cycle_ns), .active = (active_ns), .control_setup = 10, .control_hold = 20

// There is no R/W pin, and no byte can match, so the bus never turns.
#define SERIAL(phase_ns)                                                                           \
    .controls = serial,                                                                            \
    .config = BUS_SERIAL | BUS_START_BYTE | BUS_HAS_SELECT | BUS_SELECT_HIGH | BUS_MATCH_TURNS,    \
    .match = FIELD(MATCH_VALUE, 1), .may_cut_bytes = true,                                         \
    .write = {.cycle = 2 * (phase_ns),                                                             \
              .active = (phase_ns),                                                                \
              .idle = (phase_ns),                                                                  \
              .select_setup = 60,                                                                  \
              .select_hold = 60,                                                                   \
              .data_setup = 40,                                                                    \
              .data_hold = 40}

#define BUSES(phase_ns, ...)                                                                       \
    {.name = "8bit", .wired = 0xff, PARALLEL(__VA_ARGS__)},                                        \
        {.name = "4bit", .wired = 0xf0, PARALLEL(__VA_ARGS__)},                                    \
        {.name = "serial", .wired = 0x01, SERIAL(phase_ns)},

// SCLK high and low; E's cycle, its pulse for a write and for a read; the read data's delay.
static const struct bus_spec buses[] = {BUSES(200, 1200, 140, 140, 100)};
static const struct bus_spec low_supply_buses[] = {BUSES(300, 1800, 160, 320, 260)};

// The order of the panels is stored in flash images.
static const struct key keys[] = {
    {KEY("panel", panel, "128x64", "256x32", "192x32", "160x32", "144x32", "128x32")},
    {INIT_KEY("4bit", "8bit", "on")},
    {KEY("graphics", own[0], "0", "1"), .straps = ST7920_PRESET_GRAPHICS},
    {DEGLITCH_KEY},
    {KEY("supply", low_supply, "normal", "low")},
    {0}};

// A panel's name gives its shape. One of 64 rows has the matrix's right half below its left.
static void wire(struct wiring *wiring, const struct setup *setup, unsigned rows) {
    enum { COMMONS = 32, LINE_ROWS = 16 };
    (void)rows;
    char *rest = NULL;
    wiring->width = strtoul(setting_word(setup->chip, "panel", setup->panel), &rest, 10);
    wiring->height = strtoul(rest + 1, NULL, 10);
    wiring->lines = COMMONS / LINE_ROWS;
    wiring->line_rows = LINE_ROWS;
    for (unsigned y = 0; y < wiring->height; y += COMMONS)
        add_block(wiring, (struct block){.segment = y / COMMONS * wiring->width,
                                         .segments = wiring->width,
                                         .commons = COMMONS,
                                         .y = y});
}

static size_t encode(const struct setup *setup, uint32_t character, unsigned dots, uint8_t *bytes) {
    (void)setup, (void)dots;
    bytes[0] = charset_from_unicode(CHARSET_CP437, character);
    if (bytes[0])
        return 1;
    unsigned code = charset_from_unicode(CHARSET_GB2312, character);
    return code ? put_code_word(bytes, code) : 0;
}

#define SAVED struct st7920
SAVED_TABLE(st7920_saved, ALL(view.on), ALL(view.cursor), ALL(view.blink), ALL(view.graphics),
            UP_TO(view.shift, 15), UP_TO(view.scroll, 63), UP_TO(view.reversed, 15),
            ALL(view.cursor_at), ALL(extended), ALL(scroll_selected), ALL(decrement),
            ALL(shift_on_write), ALL(standby), ALL(awaiting_x), ALL(drawing), UP_TO(left_x, 15),
            UP_TO(window, ST7920_CGRAM), ALL(counter), UNSAVED(painting), UNSAVED(usual_hold),
            UNSAVED(clear_hold), UNSAVED(row_cycles));

// clang-format off
DEFINE_CHIP(st7920, {
    .id = CHIP_ST7920, .name = "st7920", .title = "ST7920",
    .buses = buses, .bus_count = COUNT_OF(buses), .low_supply_buses = low_supply_buses,
    .data_in_pairs = false, .reset_pulse_ns = 10000, .reset_recovery_ns = 0, .low_supply_reset_ns = 0,
    .keys = keys, .fosc_hz = 540000, .fosc_min_hz = 470000, .fosc_max_hz = 600000,
    .extclk_max_hz = 0, .frame_ns = 18333333,
    .wire = wire, .width = 256, .height = 32, .tall_rows = 0, .short_rows = 0,
    .vfd = false, .bare_rgb = 0x1838d0, .lit_rgb = 0xf0f4ff, .scale = 6, // white on blue
    .design_vlcd = 5, .design_bias = 5, .design_rows = 33, .internal_vlcd = NULL,
    .vee_min_mv = 0, .vee_max_mv = 0,
    .encode = encode, .text_sizes = NULL, .text_command = 0, .cell_width = 8,
    .font_slots = "half437 hanzi16",
    .follower = &st7920_follower, .firmware_saved = &st7920_saved,
});
