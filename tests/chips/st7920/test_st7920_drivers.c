// Traffic shaped as u8g2's, Marlin's and Klipper's, pin by pin and with their waits, and the serial
// framing that they rely on. docs/chips/st7920.md says what each does.
#include <stdio.h>
#include <string.h>

#include "sim/lib/inspect.h"
#include "sim/lib/rtl/probe.h"
#include "tests/chips/st7920/facts.h"

enum { START_COMMAND = 0xf8, START_DATA = 0xfa, START_READ = 0xfe, ROW_BYTES = 16 };

static struct {
    unsigned first_ns, second_ns; // the two phases of SCLK or E
    bool idles_high;
} host;

static void set(uint32_t pins, uint32_t levels) {
    comseg_set_pins(dut(), (comseg_host_pins(dut()) & ~pins) | (levels & pins));
}

static void begin(unsigned first_ns, unsigned second_ns, bool idles_high) {
    start(DEFAULTS);
    host.first_ns = first_ns;
    host.second_ns = second_ns;
    host.idles_high = idles_high;
    set(COMSEG_PIN_E, idles_high ? COMSEG_PIN_E : 0);
    wait_ns(US);
}

static void shift_bits(unsigned bits, unsigned count) {
    while (count--) {
        set(COMSEG_PIN_E | 1, bits >> count & 1);
        wait_ns(host.first_ns);
        set(COMSEG_PIN_E, COMSEG_PIN_E);
        wait_ns(host.second_ns);
    }
    if (!host.idles_high)
        set(COMSEG_PIN_E, 0);
}

static unsigned padded(unsigned byte) {
    return (byte & 0xf0) << 8 | (byte & 0x0f) << 4;
}

static void shift_payload(unsigned byte) {
    shift_bits(padded(byte), 16);
}

static void select_chip(bool selected) {
    set(COMSEG_PIN_CS, selected ? COMSEG_PIN_CS : 0);
    wait_ns(100);
}

// ---- Pictures, and what every driver must leave

// A byte of the matrix, which is new in each picture.
static uint8_t picture_byte(unsigned picture, unsigned y, unsigned column) {
    return noise(1024 * picture + 32 * y + column);
}

static void want_picture(unsigned picture) {
    for (int y = 0; y < 32; y++)
        for (int column = 0; column < 32; column++)
            want_bits(8 * column, y, picture_byte(picture, y, column), 8);
}

// A backlog that grew would still be there at the end, and would keep BF set beyond its 72 us.
static void expect_to_have_kept_up(const char *driver) {
    wait_ns(100 * US);
    if (on_rtl()) {
        assert_false(*probe_system(dut())->busy_o);
        printf("measured: %s: at most %u writes wait\n", driver,
               (unsigned)device_insight(dut()).queue_peak);
    }
    expect_frame();
    unsigned hasty = 0;
    comseg_violation report;
    for (size_t i = 0; comseg_get_violation(dut(), i, &report) == COMSEG_OK; i++)
        hasty += strcmp(report.rule, "busy") == 0;
    expect_equal(hasty, 1);
}

// ---- u8g2

static void u8g2_send(bool is_data, const uint8_t *bytes, size_t count) {
    if (bus_is("serial"))
        shift_bits(is_data ? START_DATA : START_COMMAND, 8);
    for (size_t i = 0; i < count; i++) {
        if (bus_is("serial")) {
            shift_payload(bytes[i]);
            continue;
        }
        set(COMSEG_PIN_RS | COMSEG_PIN_DATA, (is_data ? COMSEG_PIN_RS : 0) | bytes[i]);
        wait_ns(host.first_ns);
        set(COMSEG_PIN_E, ~comseg_host_pins(dut()));
        wait_ns(host.second_ns);
        set(COMSEG_PIN_E, ~comseg_host_pins(dut()));
    }
}

static void u8g2_commands(const char *bytes, size_t count) {
    for (size_t i = 0; i < count; i++)
        u8g2_send(false, (const uint8_t *)bytes + i, 1);
}

static void u8g2_picture(unsigned picture) {
    for (unsigned row = 0; row < 64; row++) {
        uint8_t bytes[ROW_BYTES];
        if (row % 8 == 0) {
            select_chip(false);
            select_chip(true);
            u8g2_commands("\x3e\x3e", 2);
        }
        u8g2_commands((char[]){(char)(0x80 | row % 32), (char)(0x80 | row / 32 * 8)}, 2);
        for (unsigned i = 0; i < ROW_BYTES; i++)
            bytes[i] = picture_byte(picture, row % 32, row / 32 * ROW_BYTES + i);
        u8g2_send(true, bytes, ROW_BYTES);
    }
}

static void run_u8g2(const char *name, unsigned pictures) {
    select_chip(true);
    u8g2_commands("\x38\x08\x06\x02\x01", 5);
    wait_ns(10 * MS);
    u8g2_commands("\x38\x0c", 2);
    for (unsigned picture = 1; picture <= pictures; picture++)
        u8g2_picture(picture);
    want_picture(pictures);
    expect_to_have_kept_up(name);
}

static void u8g2_on_hardware_spi(void) {
    begin(500, 500, true);
    run_u8g2("u8g2, SPI at 1 MHz", 2);
}

// Only the delays that it asks for, as if the host's own code took no time.
static void u8g2_on_software_spi(void) {
    begin(20, 140, true);
    run_u8g2("u8g2, 160 ns a bit", 16);
    u8g2_commands("\x38\x08\x34\x01", 4);
    want_dark();
    expect_frame();
    u8g2_commands("\x38\x0c\x3e", 3);
    want_picture(16);
    expect_frame();
}

static void u8g2_with_e_idling_low(void) {
    begin(1160, 40, false);
    run_u8g2("u8g2, 6800, 1.2 us a byte", 50);
}

static void u8g2_with_e_idling_high(void) {
    begin(1160, 40, true);
    run_u8g2("u8g2, 8080, 1.2 us a byte", 50);
}

// ---- Marlin

static void marlin_start(unsigned start_byte) {
    shift_bits(start_byte, 8);
    wait_ns(10 * US);
}

static void marlin_bytes(unsigned start_byte, const char *bytes, size_t count) {
    marlin_start(start_byte);
    for (size_t i = 0; i < count; i++) {
        shift_payload((uint8_t)bytes[i]);
        wait_ns(10 * US);
    }
}

static void marlin_rows(unsigned picture, unsigned rows) {
    for (unsigned row = 0; row < rows; row++) {
        marlin_bytes(START_COMMAND, (char[]){(char)(0x80 | row % 32), (char)(0x80 | row / 32 * 8)},
                     2);
        marlin_start(START_DATA);
        for (unsigned i = 0; i < ROW_BYTES; i++)
            shift_payload(picture ? picture_byte(picture, row % 32, row / 32 * ROW_BYTES + i) : 0);
        wait_ns(10 * US);
    }
}

static void marlin_begin(void) {
    begin(100, 100, true);
    select_chip(true);
    marlin_bytes(START_COMMAND, "\x20\x08\x01", 3);
    wait_ns(15 * MS);
    marlin_bytes(START_COMMAND, "\x24\x26", 2);
    marlin_rows(0, 64);
    marlin_bytes(START_COMMAND, "\x0c", 1);
}

static void marlin_draws_pictures(void) {
    marlin_begin();
    for (unsigned picture = 1; picture <= 4; picture++)
        marlin_rows(picture, 64);
    want_picture(4);
    expect_to_have_kept_up("Marlin, 200 ns a bit");
}

// Its light status screen. A three-digit number has no fourth byte.
static void marlin_writes_text_without_a_pause(void) {
    marlin_begin();
    marlin_bytes(START_COMMAND, "\x22", 1);
    for (unsigned turn = 0; turn < 200; turn++) {
        char text[16];
        marlin_bytes(START_COMMAND, turn % 2 ? "\x91" : "\x81", 1);
        marlin_bytes(START_DATA, text, (size_t)sprintf(text, "%3u\x1a%3u", turn, 2 * turn));
    }
    wait_ns(100 * US);
    assert_true(!on_rtl() || !*probe_system(dut())->busy_o);
    expect_text("  198→396\n  199→398\n\n\n");
}

// ---- Klipper

static void klipper_bytes(unsigned start_byte, const uint8_t *bytes, size_t count) {
    enum { BYTE_NS = 16 * 400 };
    shift_bits(start_byte, 8);
    wait_ns(25 * US - BYTE_NS / 2);
    for (size_t i = 0; i < count; i++) {
        shift_payload(bytes[i]);
        wait_ns(20 * US - BYTE_NS);
    }
}

#define klipper_commands(...)                                                                      \
    klipper_bytes(START_COMMAND, (const uint8_t[]){__VA_ARGS__},                                   \
                  sizeof((const uint8_t[]){__VA_ARGS__}))

static void klipper_mixes_text_and_graphics(void) {
    uint8_t bytes[64];
    begin(200, 200, false);
    select_chip(true);
    klipper_commands(0x24, 0x40, 0x02, 0x26, 0x22, 0x02, 0x06, 0x0c);
    for (unsigned picture = 1; picture <= 2; picture++) {
        fill_with_noise(bytes, sizeof bytes, 0);
        klipper_commands(0x22, 0x40);
        klipper_bytes(START_DATA, bytes, sizeof bytes);
        memset(bytes, ' ', sizeof bytes);
        bytes[62] = 0;
        bytes[63] = 2 * (picture - 1);
        klipper_commands(0x80);
        klipper_bytes(START_DATA, bytes, sizeof bytes);
        klipper_commands(0x26);
        for (unsigned y = 0; y < 32; y++) {
            for (unsigned i = 0; i < 32; i++)
                bytes[i] = i < 30 ? picture_byte(picture, y, i) : 0;
            klipper_commands(0x80 | y, 0x80);
            klipper_bytes(START_DATA, bytes, 32);
        }
    }
    want_picture(2);
    want_unlit(240, 0, 16, 32);
    st7920_want_character(240, 16, 1);
    expect_to_have_kept_up("Klipper");
}

// ---- Framing

// Nothing follows the last payload, so none of its bits may be left waiting for more clocks.
static void a_start_byte_mends_a_slip_of_any_length(void) {
    begin(200, 200, false);
    select_chip(true);
    for (unsigned slip = 0; slip < 24; slip++) {
        const uint8_t bytes[] = {0xff, noise(slip) | 1};
        trying("%u clocks", slip);
        klipper_commands(0x40 | slip);
        shift_bits(START_COMMAND << 16 >> (24 - slip), slip);
        shift_bits(0, slip < 8 ? 3 : 0);
        klipper_bytes(START_DATA, bytes, sizeof bytes);
        expect_pattern_ram(2 * slip, bytes, sizeof bytes);
    }
}

static void payload_counts_only_after_a_start_byte_for_writing(void) {
    begin(200, 200, true);
    select_chip(true);
    klipper_commands(0x40);
    shift_bits(START_DATA, 8);
    shift_bits(padded(0x12) | 0x0505, 16); // the padding is not checked
    shift_bits(START_READ, 8);
    shift_payload(0x77);
    shift_bits(START_DATA, 8);
    select_chip(false);
    shift_bits(START_DATA, 8);
    shift_payload(0x77);
    select_chip(true);
    shift_payload(0x77);
    shift_bits(START_DATA, 8);
    shift_bits(padded(0x77) >> 5, 11);
    select_chip(false);
    select_chip(true);
    shift_bits(START_DATA, 8);
    shift_payload(0x34);
    expect_pattern_ram(0, ((const uint8_t[]){0x12, 0x34, 0x00}), 3);
}

int main(void) {
    static const struct bench_case serial[] = {
        CASE(u8g2_on_hardware_spi),
        CASE(u8g2_on_software_spi),
        CASE(marlin_draws_pictures),
        CASE(marlin_writes_text_without_a_pause),
        CASE(klipper_mixes_text_and_graphics),
        CASE(a_start_byte_mends_a_slip_of_any_length),
        CASE(payload_counts_only_after_a_start_byte_for_writing),
    };
    static const struct bench_case parallel[] = {CASE(u8g2_with_e_idling_low),
                                                 CASE(u8g2_with_e_idling_high)};
    return run_cases("st7920 serial", serial) + run_cases("st7920 8bit", parallel);
}
