// The PCF8574 backpack through <comseg.h>: at SCL and SDA, by transfers, and by the built-in host.
// Ports are spelt for the usual board: RS 01, R/W 02, E 04, the backlight 08, and DB7-4 on top.
#include <stdlib.h>
#include <string.h>

#include "tests/support/violations.h"

enum { SCL = COMSEG_PIN_SCL, SDA = COMSEG_PIN_SDA, ADDRESS = 0x27 };

static uint64_t half_period_ns;

static void start_backpack(const char *settings) {
    start("backpack=pcf8574 %s", settings);
    half_period_ns = 5 * US;
}

#define write_port(...)                                                                            \
    expect_ok(comseg_i2c_transfer(dut(), ADDRESS, (const uint8_t[]){__VA_ARGS__},                  \
                                  sizeof(const uint8_t[]){__VA_ARGS__}, NULL, 0))

static uint8_t read_port(void) {
    uint8_t port = 0;
    expect_ok(comseg_i2c_transfer(dut(), ADDRESS, NULL, 0, &port, 1));
    return port;
}

static void initialise(void) {
    nibble(3);
    wait_ns(5 * MS);
    nibble(3);
    nibble(3);
    nibble(2);
    cmd("28 0C");
}

// ---- A host at the pins

// Returns the level of SDA.
static bool lines(uint32_t levels) {
    wait_ns(half_period_ns);
    comseg_set_pins(dut(), levels);
    uint32_t driven = 0;
    expect_equal(comseg_device_pins(dut(), &driven), 0);
    return levels & SDA & ~driven;
}

// SDA moves at the very moment at which SCL falls.
static unsigned clock_bits(unsigned bits, unsigned count) {
    unsigned seen = 0;
    while (count--) {
        uint32_t sda = bits >> count & 1 ? SDA : 0;
        lines(sda);
        seen = seen << 1 | lines(SCL | sda);
    }
    return seen;
}

static void start_condition(void) {
    clock_bits(1, 1);
    lines(SCL);
}

static void stop_condition(void) {
    clock_bits(0, 1);
    lines(SCL | SDA);
}

static bool is_acknowledged(uint8_t byte) {
    return !(clock_bits(byte << 1 | 1, 9) & 1);
}

// ---- Cases

static void the_pins_are_scl_and_sda(void) {
    start_backpack("");
    expect_equal(comseg_find_pin(dut(), "SCL"), SCL);
    expect_equal(comseg_find_pin(dut(), "sda"), SDA);
    expect_equal(comseg_find_pin(dut(), "rs") | comseg_find_pin(dut(), "d4"), 0);
    expect_equal(comseg_host_pins(dut()) & (SCL | SDA), SCL | SDA);
    start_backpack("listen=1");
    start_condition();
    assert_false(is_acknowledged(ADDRESS << 1));
}

static void the_built_in_host_writes_and_reads(void) {
    start_backpack("");
    initialise();
    data("48 69");
    expect_status(0x02);
    cmd("80");
    expect_read("48 69 20");
    expect_text("Hi\n\n");
    expect_clean();
}

static void any_wiring_and_address_work(void) {
    start_backpack("address=0x20 wiring=d4,d5,d6,d7,e,rw,rs,/light init=on");
    expect_ok(comseg_i2c_transfer(dut(), 0x20, (const uint8_t[]){0x44, 0x54, 0x44, 0x51, 0x41}, 5,
                                  NULL, 0));
    data("42");
    cmd("80");
    expect_read("41 42");
    expect_text("AB\n\n");
    assert_true(comseg_backlight(dut()));
    expect_clean();
}

static void without_rw_nothing_is_read(void) {
    start_backpack("wiring=rs,none,e,none,d4,d5,d6,d7");
    initialise();
    data("41");
    expect_equal(comseg_status(dut(), &(uint8_t){0}), COMSEG_UNSUPPORTED);
    expect_equal(comseg_set_backlight(dut(), false), COMSEG_UNSUPPORTED);
    expect_text("A\n\n");
}

// Power-on leaves E, RS and R/W high, so the chip is answering a read.
static void the_first_write_ends_a_read(void) {
    start_backpack("");
    expect_equal(read_port(), 0x0f);
    write_port(0x00);
    expect_equal(read_port(), 0x00);
    initialise();
    expect_status(0x00);
    expect_clean();
}

static void a_host_may_clear_the_port_at_power_on(void) {
    start_from(&(comseg_config){.flags = COMSEG_COLD}, "backpack=pcf8574");
    write_port(0x08);
    wait_ns(16 * MS);
    initialise();
    expect_status(0x00);
    expect_clean();
}

static void the_first_read_is_not_late_after_a_boot(void) {
    start_from(&(comseg_config){.flags = COMSEG_COLD}, "backpack=pcf8574");
    wait_ns(16 * MS);
    write_port(0xff, 0xfb);
    initialise();
    cmd("80");
    expect_read("20");
    expect_no_faults();
    expect_clean();
}

static void a_read_gives_the_latch_and_the_chip_together(void) {
    start_backpack("init=on");
    cmd("C5");
    write_port(0xfa, 0xfe);
    expect_equal(read_port(), 0x4e);
    write_port(0xfa, 0x3a, 0x3e); // DB7 and DB6 are held low against the 5
    expect_equal(read_port(), 0x1e);
    write_port(0x3a);
    expect_equal(read_port(), 0x3a);
}

static void the_port_changes_as_the_ninth_clock_rises(void) {
    start_backpack("init=on");
    start_condition();
    assert_true(is_acknowledged(ADDRESS << 1));
    clock_bits(0x00, 8);
    assert_false(lines(SDA));
    assert_true(comseg_backlight(dut()));
    lines(SCL | SDA);
    assert_false(comseg_backlight(dut()));

    clock_bits(0x7f, 7); // an unfinished byte is lost
    start_condition();
    assert_true(is_acknowledged(ADDRESS << 1 | 1));
    expect_equal(clock_bits(0x1fe, 9), 0x00 << 1);
    expect_equal(clock_bits(0x1ff, 9), 0x00 << 1 | 1);
    expect_equal(clock_bits(0x1ff, 9), 0x1ff); // it has let go
    stop_condition();
    expect_clean();
}

static void a_transfer_frees_a_bus_that_was_left_held(void) {
    start_backpack("init=on");
    start_condition();
    assert_true(is_acknowledged(ADDRESS << 1 | 1));
    data("41");
    expect_text("A\n\n");
}

static void a_wrong_address_is_not_acknowledged(void) {
    start_backpack("init=on");
    expect_equal(comseg_i2c_transfer(dut(), 0x3f, (const uint8_t[]){0}, 1, NULL, 0), COMSEG_NO_ACK);
    assert_true(comseg_backlight(dut()));
    expect_note("i2c-address", "address 3Fh; the backpack is at 27h, unless address=3F");
    for (unsigned address = 0x20; address < 0x40; address++)
        expect_equal(comseg_i2c_transfer(dut(), address, NULL, 0, NULL, 0),
                     address == ADDRESS ? COMSEG_OK : COMSEG_NO_ACK);
    expect_note("i2c-address", "addresses 20h, 21h, 22h, 23h and 27 more;");
    expect_equal(comseg_i2c_transfer(dut(), 0x80, NULL, 0, NULL, 0), COMSEG_INVALID);
    start(DEFAULTS);
    expect_equal(comseg_i2c_transfer(dut(), ADDRESS, NULL, 0, NULL, 0), COMSEG_UNSUPPORTED);
}

static void another_device_matters_only_if_the_backpack_gets_nothing(void) {
    start_backpack("init=on");
    start_condition();
    clock_bits(0x68 << 2, 9);
    assert_false(is_acknowledged(ADDRESS << 1)); // which here is only data
    stop_condition();
    expect_equal(comseg_note_count(dut()), 0);
    settle();
    comseg_violation note;
    expect_ok(comseg_get_note(dut(), 0, &note));
    assert_non_null(strstr(note.message, "only I2C address 68h"));
    data("41");
    settle();
    expect_clean();
}

static void the_checker_sees_both_sides(void) {
    start_backpack("init=on");
    write_port(0x08, 0x0c, 0x08, 0x1c, 0x18, 0x49, 0x4d, 0x49, 0x1d, 0x19);
    expect_report("busy", "an access came 270.000 us");
    wait_ns(2 * MS);
    write_port(0x8c, 0x88, 0x0c, 0x08);
    expect_report("control-setup", "RS was set 0 ns before");
    half_period_ns = 1250;
    start_condition();
    assert_true(is_acknowledged(ADDRESS << 1) && is_acknowledged(0x08));
    expect_note("i2c-rate", "2500 ns");
}

static unsigned corner_brightness(void) {
    size_t size = comseg_frame_rgba(dut(), 1, NULL, 0, NULL, NULL);
    uint8_t *pixels = malloc(size);
    comseg_frame_rgba(dut(), 1, pixels, size, NULL, NULL);
    unsigned sum = pixels[0] + pixels[1] + pixels[2];
    free(pixels);
    return sum;
}

static void the_backlight_dims_the_picture_and_no_more(void) {
    start_backpack("init=on");
    data("41");
    settle();
    uint64_t serial = comseg_frame_serial(dut());
    unsigned lit = corner_brightness();
    expect_ok(comseg_set_backlight(dut(), false));
    assert_true(comseg_frame_serial(dut()) != serial);
    data("42");
    expect_text("AB\n\n");
    expect_between(corner_brightness(), 1, lit / 2.0);
    write_port(0x08);
    expect_equal(corner_brightness(), lit);
}

static void a_power_cycle_resets_the_port(void) {
    start_backpack("");
    initialise();
    expect_ok(comseg_set_backlight(dut(), false));
    pulse_reset();
    expect_equal(read_port() & 0x0f, 0x0f);
    wait_ns(16 * MS);
    initialise();
    data("41");
    expect_text("A\n\n");
    expect_clean();
}

static void a_state_is_saved_in_the_middle_of_a_byte(void) {
    start_backpack("init=on");
    start_condition();
    assert_true(is_acknowledged(ADDRESS << 1));
    clock_bits(0xa, 4);
    size_t size = comseg_save(dut(), NULL, 0);
    void *state = malloc(size);
    comseg_save(dut(), state, size);
    start_backpack("init=on address=26");
    expect_equal(comseg_restore(dut(), state, size, NULL), COMSEG_INVALID);
    start_backpack("init=on");
    expect_ok(comseg_restore(dut(), state, size, NULL));
    free(state);
    expect_equal(clock_bits(0x1 << 1 | 1, 5) & 1, 0);
    stop_condition();
    expect_equal(read_port(), 0xa1);
}

static void bad_settings_are_refused(void) {
    static const char *const refusals[][2] = {
        {"backpack=mcp23008", "takes none, pcf8574"},
        {"backpack=pcf8574 bus=8bit", "only four data wires"},
        {"address=3F", "set backpack=pcf8574 too"},
        {"address=", "two hex digits"},
        {"address=127", "two hex digits"},
        {"address=7E", "give address=3F"},
        {"address=0", "from 08 to 77"},
        {"wiring=rs,rw,e,light,d4,d5,d6", "all eight pins"},
        {"wiring=rs,rw,e,light,d4,d5,d6,d7,", "all eight pins"},
        {"wiring=rs,rw,e,lamp,d4,d5,d6,d7", "P3 cannot be 'lamp'"},
        {"wiring=rs,/light,e,light,d4,d5,d6,d7", "light is there twice"},
        {"wiring=rs,rw,none,light,d4,d5,d6,d7", "e is missing"},
    };
    for (size_t index = 0; index < COUNT_OF(refusals); index++) {
        comseg_error error;
        assert_null(comseg_create(case_chip(), refusals[index][0], &error));
        if (!strstr(error.message, refusals[index][1]))
            fail_at(HERE, "%s gave: %s", refusals[index][0], error.message);
    }
}

int main(void) {
    static const struct bench_case cases[] = {
        FW_CASE(the_pins_are_scl_and_sda),
        SLOW_CASE(the_built_in_host_writes_and_reads),
        FW_CASE(any_wiring_and_address_work),
        FW_CASE(without_rw_nothing_is_read),
        SLOW_CASE(the_first_write_ends_a_read),
        SLOW_CASE(a_host_may_clear_the_port_at_power_on),
        SLOW_CASE(the_first_read_is_not_late_after_a_boot),
        SLOW_CASE(a_read_gives_the_latch_and_the_chip_together),
        FW_CASE(the_port_changes_as_the_ninth_clock_rises),
        FW_CASE(a_transfer_frees_a_bus_that_was_left_held),
        FW_CASE(a_wrong_address_is_not_acknowledged),
        FW_CASE(another_device_matters_only_if_the_backpack_gets_nothing),
        FW_CASE(the_checker_sees_both_sides),
        SLOW_CASE(the_backlight_dims_the_picture_and_no_more),
        SLOW_CASE(a_power_cycle_resets_the_port),
        FW_CASE(a_state_is_saved_in_the_middle_of_a_byte),
        FW_CASE(bad_settings_are_refused),
    };
    return run_cases("apu0066 hd44780", cases);
}
