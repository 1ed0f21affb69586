// What the shared tests need to know of the APU0066.
#include "tests/chips/apu0066/facts.h"

#include "tests/support/pin_host.h"

// The datasheet does not say when a read must let go of the pins; 100 ns is our own promise.
#define LIMITS                                                                                     \
    {                                                                                              \
        .cycle = 500, .active = 220, .idle = 220, .control_setup = 40, .control_hold = 10,         \
        .data_setup = 60, .data_hold = 10, .data_delay = 120, .read_hold = 20, .read_release = 100 \
    }

static const struct pin_bus buses[] = {
    {"8bit", E_HIGH, COMSEG_PIN_RS | COMSEG_PIN_RW, 0xff, LIMITS, LIMITS},
    {"4bit", E_HIGH, COMSEG_PIN_RS | COMSEG_PIN_RW, 0xf0, LIMITS, LIMITS},
    {0},
};

static const struct ac_table ac_tables[] = {
    {"apu0066", NULL, "", false, {500, 220, 220, 40, 10, 0, 0, 0, 60, 10}},
    {"apu0066", NULL, "", true, {500, 220, 220, 40, 10}},
    {"hd44780", NULL, "", false, {500, 230, 0, 40, 10, 0, 0, 0, 80, 10}},
    {"hd44780", NULL, "", true, {500, 230, 0, 40, 10}},
    {"hd44780", NULL, "supply=low", false, {1000, 450, 0, 60, 20, 0, 0, 0, 195, 10}},
    {"hd44780", NULL, "supply=low", true, {1000, 450, 0, 60, 20}},
    {0},
};

void apu0066_function(unsigned format) {
    cmd("%02X", (bus_is("8bit") ? 0x30 : 0x20) | format);
}

static void set_up(void) {
    for (int i = 0; i < 3; i++)
        nibble(3);
    if (bus_is("4bit"))
        nibble(2);
    apu0066_function(APU0066_TWO_LINES);
    cmd("08 01 06 0C");
}

static void seek(unsigned offset, bool reading) {
    (void)reading;
    cmd("%02X", 0x40 | offset);
}

static void pin_seek(unsigned offset, bool reading) {
    (void)reading;
    pin_host_write(false, 0x40 | offset);
}

static int steer(struct walk *walk, bool forward) {
    cmd(forward ? "06" : "04");
    walk->step = forward ? 1 : -1;
    return 0;
}

static void start_text(const comseg_config *config, unsigned marker) {
    start_from(config, "init=%s", case_bus());
    cmd("%02X", marker | (bus_is("8bit") ? 0x10 : 0));
}

static void go_to_line(unsigned line, unsigned pitch) {
    (void)pitch;
    cmd("%02X", 0x80 + 0x40 * line);
}

static void send_code(unsigned code, unsigned marker) {
    (void)marker;
    data("%02X", code);
}

static void start_blinking_fast(void) {
    start("fosc=350kHz");
    initialise();
    data("FF");
    cmd("0D");
    want_lit(0, 0, 5, 8);
    want_in(PHASE_B);
    want_lit(5, 0, 5, 8);
}

static void blink_the_cursor(void) {
    cmd("0D");
    want_lit(0, 0, 5, 8);
}

static void test_card(uint8_t *patterns) {
    write_pattern_ram(0, patterns, 64);
    for (int line = 0; line < 2; line++) {
        cmd("%02X", 0x80 + 0x40 * line);
        for (int cell = 0; cell < 4; cell++) {
            int code = 4 * line + cell;
            data("%02X", code);
            for (int row = 0; row < 8; row++)
                want_bits(5 * cell, 8 * line + row, patterns[8 * code + row], 5);
        }
    }
}

// Initialising by instruction, from the HD44780U's datasheet.
static void datasheet_example(void) {
    wait_ns(15 * MS);
    nibble(3);
    wait_ns(4100 * US);
    nibble(3);
    wait_ns(100 * US);
    nibble(3);
    if (bus_is("4bit"))
        nibble(2);
    apu0066_function(APU0066_TWO_LINES);
    cmd("08 01 06 0E");
    data("48 49 54 41 43 48 49");
}

const struct chip_facts apu0066_facts = {
    .chips = "apu0066 hd44780",
    .buses = buses,
    .ac_tables = ac_tables,
    .has_deglitch = true,
    .datasheet_example = datasheet_example,
    .strap_choices =
        (const char *const[]){"panel=16x2 panel=8x1 panel=8x2 panel=16x1 panel=16x1split "
                              "panel=16x4 panel=20x2 panel=20x4 panel=24x2 panel=40x2 panel=4x2 "
                              "panel=20x1 panel=40x1",
                              "fosc=350kHz fosc=125kHz", NULL},
    .initialise = set_up,
    .seek = seek,
    .pin_seek = pin_seek,
    .steer = steer,
    .start_text = start_text,
    .go_to_line = go_to_line,
    .send_code = send_code,
    .start_blinking_fast = start_blinking_fast,
    .blink_the_cursor = blink_the_cursor,
    .test_card = test_card,
    .has_no_reset_pin = true,
    .pattern_ram_size = 64,
    .pattern_bits = 0xff,
    .idle_command = "06",
    .before_text = "80",
    .before_reading = "80",
    .display_off = "08",
    .straps = "",
    .polled_settings = "fosc=350kHz",
    .polled_transfers = 5000,
    .bytes_between_polls = 1,
    .cured_by_button = true,
};
