// The NJU6645.
#include "firmware/chips/nju6645/state.h"
#include "sim/model/charset.h"
#include "sim/model/wiring.h"

#define CONTROLS                                                                                   \
    {"cs", COMSEG_PIN_CS}, {"rs", COMSEG_PIN_RS}, {                                                \
        "reset", COMSEG_PIN_RESET                                                                  \
    }

static const struct signal_name controls_80[] = {CONTROLS,
                                                 {"wr", COMSEG_PIN_WR},
                                                 {"rd", COMSEG_PIN_RD},
                                                 {"rw", COMSEG_PIN_RW},
                                                 {"e", COMSEG_PIN_E},
                                                 {NULL, 0}};
static const struct signal_name controls_68[] = {CONTROLS,
                                                 {"rw", COMSEG_PIN_RW},
                                                 {"e", COMSEG_PIN_E},
                                                 {"wr", COMSEG_PIN_WR},
                                                 {"rd", COMSEG_PIN_RD},
                                                 {NULL, 0}};
// On the chip, SCL and SDA share pads with D6 and D7.
static const struct signal_name controls_serial[] = {CONTROLS,
                                                     {"rw", COMSEG_PIN_RW},
                                                     {"wr", COMSEG_PIN_WR},
                                                     {"scl", COMSEG_PIN_E},
                                                     {"sda", 1},
                                                     {"d6", COMSEG_PIN_E},
                                                     {"d7", 1},
                                                     {NULL, 0}};

#define CONFIG (BUS_HAS_SELECT | BUS_HAS_RS | BUS_HAS_STATUS | BUS_LIVE_STATUS | BUS_DUMMY_READ)

// RS and CSb have the same set-up and hold time. Only the serial table gives it for R/W too.
#define SETUP_AND_HOLD(ns)                                                                         \
    .control_setup = (ns), .control_hold = (ns), .select_setup = (ns), .select_hold = (ns)
#define PARALLEL                                                                                   \
    .wired = 0xff,                                                                                 \
    .write = {.cycle = 180,                                                                        \
              .active = 80,                                                                        \
              .idle = 80,                                                                          \
              SETUP_AND_HOLD(30),                                                                  \
              .select_gap = 180,                                                                   \
              .data_setup = 70,                                                                    \
              .data_hold = 40},                                                                    \
    .read = {.cycle = 250,                                                                         \
             .active = 120,                                                                        \
             .idle = 120,                                                                          \
             SETUP_AND_HOLD(40),                                                                   \
             .select_gap = 140,                                                                    \
             .data_delay = 110}
#define SERIAL_STROBE .cycle = 160, .active = 75, .idle = 75, SETUP_AND_HOLD(35), .select_gap = 75

static const struct bus_spec buses[] = {
    {.name = "80", .controls = controls_80, .config = CONFIG | BUS_WR_STROBE, PARALLEL},
    {.name = "68",
     .controls = controls_68,
     .config = CONFIG | BUS_E_FALLING,
     .borrowed_limits = COMSEG_PIN_RW,
     PARALLEL},
    {.name = "serial",
     .wired = 0x01,
     .controls = controls_serial,
     .config = CONFIG | BUS_SERIAL,
     .rests_active = true,
     .may_cut_bytes = true,
     .write = {SERIAL_STROBE, .data_setup = 35, .data_hold = 35},
     .read = {SERIAL_STROBE, .data_delay = 40}},
};

static const struct key keys[] = {
    {KEY("csel", comb, "0", "1"), .straps = NJU6645_CSEL}, {INIT_KEY("on")}, {0}};

// With CSEL the commons are a comb: the lines take their two halves in turn.
static void wire(struct wiring *wiring, const struct setup *setup, unsigned rows) {
    enum { LINES = 6, LINE_HEIGHT = 16, COMMK0 = 0, COM0 = 1, COMMK1 = 97 };
    (void)rows;
    wiring->width = setup->chip->width;
    wiring->height = 2 * ICON_BAND + LINES * LINE_HEIGHT;
    wiring->lines = LINES;
    wiring->line_rows = LINE_HEIGHT;
    add_icons(wiring, COMMK0, 0);
    for (unsigned line = 0; line < LINES; line++) {
        unsigned group = setup->comb ? line % 2 * (LINES / 2) + line / 2 : line;
        add_rows(wiring, COM0 + group * LINE_HEIGHT, LINE_HEIGHT, ICON_BAND + line * LINE_HEIGHT);
    }
    add_icons(wiring, COMMK1, wiring->height - ICON_HEIGHT);
}

// No register gives VEE. Unless it is set, it is that of the datasheet's operating point.
static double internal_vlcd(const struct setup *setup, uint32_t supply, double suited) {
    (void)suited;
    const double vba = 0.75; // the reference, as a share of VEE
    unsigned boost = FIELD_OF(SUPPLY_BOOST, supply);
    double vee = setup->vee_mv ? setup->vee_mv / 1000.0 : boost == 4 ? 3.6 : boost == 6 ? 2.4 : 3.0;
    return REGULATED(vee * vba * boost, FIELD_OF(SUPPLY_LEVEL, supply), 0x7f);
}

static size_t encode(const struct setup *setup, uint32_t character, unsigned dots, uint8_t *bytes) {
    (void)setup;
    (void)dots;
    unsigned code = charset_from_unicode(CHARSET_JIS0201, character);
    if (!code)
        code = kanji16_code(charset_from_unicode(CHARSET_JIS0208, character) |
                            charset_from_unicode(CHARSET_SYMBOLS, character));
    return code ? put_code_word(bytes, code) : 0;
}

#define SAVED struct nju6645
SAVED_TABLE(nju6645_saved, UP_TO(view.control, 15), UP_TO(view.cursor, 15), UP_TO(view.mode, 7),
            UP_TO(view.direction, 3), UP_TO(view.scroll_line, NJU6645_LINES - 1),
            UP_TO(view.scroll_row, 15), UP_TO(view.start_line, NJU6645_LINES - 1),
            UP_TO(view.duty, NJU6645_LINES - 1), UP_TO(view.inversion, 97),
            UP_TO(view.capacitance, 6), ALL(view.external_clock), ALL(view.cursor_at), ALL(page2),
            ALL(discharge), ALL(amplifier), UP_TO(boost, 5), UP_TO(bias, 9), UP_TO(volume, 0x7f),
            UP_TO(next_inversion, 0x7f), UP_TO(next_volume, 0x70), ALL(next_address), ALL(in_ddram),
            ALL(has_first_byte), ALL(first_byte), UNSAVED(painting));

// clang-format off
DEFINE_CHIP(nju6645, {
    .id = CHIP_NJU6645, .name = "nju6645", .title = "NJU6645",
    .buses = buses, .bus_count = COUNT_OF(buses), .low_supply_buses = NULL, .data_in_pairs = true,
    .reset_pulse_ns = 1500000, .reset_recovery_ns = 500, .low_supply_reset_ns = 0,
    .keys = keys, .fosc_hz = 1000000, .fosc_min_hz = 250000, .fosc_max_hz = 1180000,
    .extclk_max_hz = 1180000, .frame_ns = 12544000,
    .wire = wire, .width = 256, .height = 98, .tall_rows = 0, .short_rows = 0,
    .vfd = false, .bare_rgb = 0xd6e0e2, .lit_rgb = 0x040a38, .scale = 4, // white backlight
    .design_vlcd = 11, .design_bias = 11, .design_rows = 98, .internal_vlcd = internal_vlcd,
    .vee_min_mv = 2400, .vee_max_mv = 3600,
    .encode = encode, .text_sizes = NULL, .text_command = 0, .cell_width = 8,
    .font_slots = "half16 kanji16 extra16",
    .follower = &nju6645_follower, .firmware_saved = &nju6645_saved,
});
