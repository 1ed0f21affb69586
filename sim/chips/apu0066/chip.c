// The APU0066 and the HD44780U. The first has timing for 5 V alone, the second from 2.7 V too.
#include <stdlib.h>

#include "firmware/chips/apu0066/state.h"
#include "sim/chips/apu0066/rom.h"
#include "sim/model/wiring.h"

static const struct signal_name controls[] = {
    {"rs", COMSEG_PIN_RS}, {"rw", COMSEG_PIN_RW}, {"e", COMSEG_PIN_E}, {NULL, 0}};

// Function Set is 001x xxxx, and its DL bit is 10h.
#define BUS(setup_ns, delay_ns, ...)                                                               \
    .controls = controls,                                                                          \
    .config = BUS_E_FALLING | BUS_HAS_RS | BUS_HAS_STATUS | BUS_MATCH_WIDTH | BUS_READ_HOLD,       \
    .match = FIELD(MATCH_MASK, 0xe0) | FIELD(MATCH_VALUE, 0x20) | FIELD(MATCH_WIDE, 0x10),         \
    .write = {__VA_ARGS__, .data_setup = (setup_ns), .data_hold = 10},                             \
    .read = {__VA_ARGS__, .data_delay = (delay_ns)}
// Takes a write's data set-up time, a read's data delay, and what the two have in common.
#define BUSES(...)                                                                                 \
    {.name = "8bit", .wired = 0xff, BUS(__VA_ARGS__)},                                             \
        {.name = "4bit", .wired = 0xf0, BUS(__VA_ARGS__)},

static const struct bus_spec apu_buses[] = {BUSES(60, 120, .cycle = 500, .active = 220, .idle = 220,
                                                  .control_setup = 40, .control_hold = 10)};
static const struct bus_spec hd_buses[] = {
    BUSES(80, 160, .cycle = 500, .active = 230, .control_setup = 40, .control_hold = 10)};
static const struct bus_spec hd_low_buses[] = {
    BUSES(195, 360, .cycle = 1000, .active = 450, .control_setup = 60, .control_hold = 20)};

// The order of the panels is stored in flash images.
// clang-format off
#define SHARED_KEYS \
    {KEY("panel", panel, "16x2", "8x1", "8x2", "16x1", "16x1split", "16x4", "20x2", "20x4", \
         "24x2", "40x2", "4x2", "20x1", "40x1"), \
     .refused = "40x4", \
     .reason = "a 40x4 panel has two controllers: replay each half with panel=40x2, " \
               "once with --pin e=E1 and once with --pin e=E2"}, \
    {INIT_KEY("4bit", "8bit", "on")}, \
    {DEGLITCH_KEY}, \
    BACKPACK_KEYS, \
    {KEY("drivers", own[0], "plain", "apu0065"), .straps = APU0066_SLOW_DRIVERS}
// clang-format on

static const struct key apu_keys[] = {SHARED_KEYS, {0}};
static const struct key hd_keys[] = {
    SHARED_KEYS,
    {KEY("rom", ROM_SETTING, "a00", "a02"), .straps = APU0066_ROM_A02},
    {KEY("supply", low_supply, "normal", "low")},
    {0}};

enum { CELL_WIDTH = 5, CELL_HEIGHT = 8, TALL_CELL_HEIGHT = 11, GAP = 1 };

// A panel's name gives its shape. Its lines take COM1-8 and COM9-16 in turn, as do the two halves
// of a split line. The 4x2 is one line, folded.
static void wire(struct wiring *wiring, const struct setup *setup, unsigned rows) {
    char *rest = NULL;
    unsigned columns = strtoul(setting_word(setup->chip, "panel", setup->panel), &rest, 10);
    unsigned lines = strtoul(rest + 1, &rest, 10);
    unsigned run = *rest ? columns / 2 : columns == 4 ? lines * columns : columns;
    // Only a panel that has COM9 to COM11 to spare can have 5x10 cells.
    unsigned room = lines == 1 && columns == run ? TALL_CELL_HEIGHT : CELL_HEIGHT;
    unsigned height = rows == room ? room : CELL_HEIGHT;
    wiring->width = columns * (CELL_WIDTH + GAP) - GAP;
    wiring->height = lines * (room + GAP) - GAP;
    wiring->lines = 2;
    wiring->line_rows = rows == TALL_CELL_HEIGHT ? TALL_CELL_HEIGHT : CELL_HEIGHT;
    wiring->of_characters = true;
    for (unsigned cell = 0; cell < lines * columns; cell++)
        add_block(wiring,
                  (struct block){.segment = (cell / run / 2 * run + cell % run) * CELL_WIDTH,
                                 .common = cell / run % 2 * CELL_HEIGHT,
                                 .segments = CELL_WIDTH,
                                 .commons = height,
                                 .x = cell % columns * (CELL_WIDTH + GAP),
                                 .y = cell / columns * (room + GAP) + (room - height) / 2});
}

// Characters that a ROM lacks, each above the one whose glyph serves for it. A02 has only those
// Cyrillic and Greek capitals that look like no other letter.
static const struct look_alikes {
    const uint32_t *lacking, *serving;
} a00_look_alikes = {U"ß", U"β"}, a02_look_alikes = {U"АВГЕЁКМНОРСТФХЬΑΒΕΖΗΙΚΜΝΟΠΡΤΥΦΧφβ►◄’",
                                                     U"ABΓEËKMHOPCTØXbABEZHIKMNOПPTYØXøß▶◀'"};

static size_t encode(const struct setup *setup, uint32_t character, unsigned dots, uint8_t *bytes) {
    (void)dots;
    enum charset rom = rom_charset(setup);
    const struct look_alikes *alike = rom == CHARSET_A02 ? &a02_look_alikes : &a00_look_alikes;
    bytes[0] = charset_from_unicode(rom, character);
    for (size_t i = 0; !bytes[0] && alike->lacking[i]; i++)
        if (alike->lacking[i] == character)
            bytes[0] = charset_from_unicode(rom, alike->serving[i]);
    return bytes[0] != 0;
}

#define SAVED struct apu0066
SAVED_TABLE(apu0066_saved, ALL(view.on), ALL(view.cursor), ALL(view.blink), ALL(view.two_lines),
            ALL(view.tall), UP_TO(view.shift, APU0066_DDRAM_WORDS - 1), ALL(decrement),
            ALL(shift_on_write), ALL(counter), UNSAVED(view.cursor_at), UNSAVED(view.rom),
            UNSAVED(painting), UNSAVED(instruction_us), UNSAVED(data_us), UNSAVED(clear_us),
            UNSAVED(line_cycles));

// clang-format off
#define BOTH \
    .bus_count = COUNT_OF(apu_buses), .data_in_pairs = false, \
    .reset_pulse_ns = 0, .reset_recovery_ns = 10000000, .low_supply_reset_ns = 0, \
    .fosc_min_hz = 125000, .fosc_max_hz = 350000, .extclk_max_hz = 0, \
    .wire = wire, .width = 400, .height = 16, .tall_rows = 11, .short_rows = 8, \
    .vfd = false, .bare_rgb = 0xa6c830, .lit_rgb = 0x0c2014, .scale = 6, /* yellow-green */ \
    .design_vlcd = 4.6, .design_bias = 5, .design_rows = 16, .internal_vlcd = NULL, \
    .vee_min_mv = 0, .vee_max_mv = 0, \
    .encode = encode, .text_sizes = NULL, .text_command = 0, .cell_width = CELL_WIDTH, \
    .follower = &apu0066_follower, .firmware_saved = &apu0066_saved

DEFINE_CHIP(apu0066, {
    .id = CHIP_APU0066, .name = "apu0066", .title = "APU0066", BOTH,
    .buses = apu_buses, .low_supply_buses = NULL, .keys = apu_keys,
    .fosc_hz = 250000, .frame_ns = 12800000, .font_slots = "lcd",
});

DEFINE_CHIP(hd44780, {
    .id = CHIP_HD44780, .name = "hd44780", .title = "HD44780", BOTH,
    .buses = hd_buses, .low_supply_buses = hd_low_buses, .keys = hd_keys,
    .fosc_hz = 270000, .frame_ns = 11851852, .font_slots = "lcd a02",
});
