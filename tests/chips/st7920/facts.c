// What the shared tests need to know of the ST7920. Its pattern RAM is CGRAM.
#include "tests/chips/st7920/facts.h"

#include "firmware/chips/st7920/state.h"
#include "tests/support/pin_host.h"

// The datasheet does not say when a read must let go of the pins, nor how long E must rest. 100 ns
// is our own promise for the first, and the second is taken to be as long as its pulse.
#define PARALLEL                                                                                   \
    {                                                                                              \
        .cycle = 1200, .active = 140, .idle = 140, .control_setup = 10, .control_hold = 20,        \
        .data_setup = 40, .data_hold = 20, .data_delay = 100, .read_hold = 20, .read_release = 100 \
    }

static const struct pin_bus buses[] = {
    {"8bit", E_HIGH, COMSEG_PIN_RS | COMSEG_PIN_RW, 0xff, PARALLEL, PARALLEL},
    {"4bit", E_HIGH, COMSEG_PIN_RS | COMSEG_PIN_RW, 0xf0, PARALLEL, PARALLEL},
    {"serial", E_LOW, COMSEG_PIN_CS, 0x01,
     .write = {.cycle = 400,
               .active = 200,
               .idle = 200,
               .select_setup = 60,
               .select_hold = 60,
               .data_setup = 40,
               .data_hold = 40}},
    {0},
};

// SCLK's cycle is the sum of its halves, so it cannot be too short alone.
// clang-format off
#define PARALLEL_TABLES(bus) \
    {"st7920", bus, "", false, {1200, 140, 0, 10, 20, 0, 0, 0, 40, 20}}, \
    {"st7920", bus, "", true, {1200, 140, 0, 10, 20}}, \
    {"st7920", bus, "supply=low", false, {1800, 160, 0, 10, 20, 0, 0, 0, 40, 20}}, \
    {"st7920", bus, "supply=low", true, {1800, 320, 0, 10, 20}}
// clang-format on

static const struct ac_table ac_tables[] = {
    PARALLEL_TABLES("8bit"),
    PARALLEL_TABLES("4bit"),
    {"st7920", "serial", "", false, {0, 200, 200, 0, 0, 60, 60, 0, 40, 40}},
    {"st7920", "serial", "supply=low", false, {0, 300, 300, 0, 0, 60, 60, 0, 40, 40}},
    {0},
};

void st7920_function(enum st7920_set set) {
    cmd("%02X", (bus_is("4bit") ? 0x20 : 0x30) | set);
}

// On four wires the pull-ups set RE and G meanwhile, which the extended set must undo.
static void set_up(void) {
    if (bus_is("4bit")) {
        for (int i = 0; i < 4; i++)
            nibble(i < 3 ? 3 : 2);
        st7920_function(EXTENDED);
    }
    st7920_function(BASIC);
    cmd("0C 01 06");
}

void st7920_start(void) {
    start(DEFAULTS);
    set_up();
}

void st7920_define_characters(void) {
    uint8_t bytes[64];
    fill_with_noise(bytes, sizeof bytes, 0);
    write_pattern_ram(0, bytes, sizeof bytes);
}

void st7920_want_character(int x, int y, unsigned index) {
    for (unsigned byte = 0; byte < 32; byte++)
        want_bits(x + byte % 2 * 8, y + byte / 2, noise(32 * index + byte), 8);
}

static void seek(unsigned offset, bool reading) {
    (void)reading;
    cmd("%02X", 0x40 | offset / 2);
}

static void pin_seek(unsigned offset, bool reading) {
    (void)reading;
    pin_host_write(false, 0x40 | offset / 2);
}

// A cursor move goes to the high byte of the next word, or the last.
static int steer(struct walk *walk, bool forward) {
    cmd(forward ? "14" : "10");
    walk->address = (walk->address + (forward ? 2 : 126)) & 126;
    return 0;
}

static void blink_the_cursor(void) {
    cmd("0D");
    want_lit(0, 0, 16, 16);
}

static void test_card(uint8_t *patterns) {
    write_pattern_ram(0, patterns, 128);
    for (int glyph = 0; glyph < 4; glyph++) {
        int line = glyph % 2, word = 5 * glyph;
        cmd("%02X", 0x80 + 0x10 * line + word);
        data("00 %02X", 2 * glyph);
        for (int byte = 0; byte < 32; byte++)
            want_bits(16 * word + byte % 2 * 8, 16 * line + byte / 2, patterns[32 * glyph + byte],
                      8);
    }
}

static void datasheet_example(void) {
    wait_ns(40 * MS);
    if (bus_is("4bit"))
        nibble(2);
    else
        st7920_function(BASIC);
    wait_ns(100 * US);
    st7920_function(BASIC);
    wait_ns(100 * US);
    cmd("0C");
    wait_ns(100 * US);
    cmd("01");
    wait_ns(10 * MS);
    cmd("06");
    data("53 54 D6 D0");
}

const struct chip_facts st7920_facts = {
    .chips = "st7920",
    .buses = buses,
    .ac_tables = ac_tables,
    .deselect_resets_serial = true,
    .start_byte = true,
    .read_dummies = 1,
    .reset_pulse_ns = 10 * US,
    .has_deglitch = true,
    .initialise = set_up,
    .datasheet_example = datasheet_example,
    .pattern_ram_size = 128,
    .pattern_ram_word = ST7920_CGRAM,
    .pattern_bits = 0xff,
    .seek = seek,
    .pin_seek = pin_seek,
    .test_card = test_card,
    .steer = steer,
    .idle_command = "06",
    .first_command = "33", // on four wires that is two Function sets
    .before_text = "80",
    .before_reading = "80",
    .display_off = "08",
    .display_on = "0C",
    .straps = "",
    .strap_choices = (const char *const[]){"panel=128x64 panel=256x32 panel=192x32 panel=160x32 "
                                           "panel=144x32 panel=128x32",
                                           "fosc=600kHz fosc=470kHz", NULL},
    .blink_the_cursor = blink_the_cursor,
    .polled_settings = "fosc=600kHz",
    .polled_transfers = 1500,
    .bytes_between_polls = 1,
};
