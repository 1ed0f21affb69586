// Where the HD44780U differs from the APU0066: its times and its second ROM.
#include <string.h>

#include "firmware/fonts/layout.h"
#include "tests/chips/apu0066/facts.h"
#include "tests/chips/apu0066/timed_host.h"
#include "tests/support/listener.h"
#include "tests/support/periods.h"

// ---- Times

static void frames_follow_270_khz(void) {
    start("init=on");
    expect_period("1/16", 16 * 200 / 0.27);
    apu0066_function(APU0066_TALL);
    expect_period("1/11", 11 * 400 / 0.27);
}

static void a_blink_phase_lasts_379_ms(void) {
    start("init=on");
    cmd("0D");
    want_in(PHASE_B);
    want_lit(0, 0, 5, 8);
    expect_near(frames_in_phases(1) * frame_ns(), 379 * MS, TOLERANCE);
}

// A poll on four wires takes 1 us, and the flag is timed in whole microseconds.
static void expect_busy_for(double us) {
    expect_between(time_until_ready(), (us - 2) * US, (us + 3) * US);
}

// The RC oscillator's typical frequency, and its limits. BF does not cover tADD.
static void busy_lasts_37_us_or_1520(void) {
    static const unsigned frequencies_khz[] = {270, 190, 350};
    for (size_t i = 0; i < COUNT_OF(frequencies_khz); i++) {
        double scale = 270.0 / frequencies_khz[i];
        trying("%u kHz", frequencies_khz[i]);
        start(i ? "init=on fosc=%ukHz" : "init=on", frequencies_khz[i]);
        data("41");
        expect_busy_for(37 * scale);
        cmd("80");
        expect_busy_for(37 * scale);
        expect_read("41");
        expect_busy_for(37 * scale);
        cmd("02");
        expect_busy_for(1520 * scale);
        cmd("01");
        expect_busy_for(1520 * scale);
        expect_clean();
    }
}

static void a_host_that_does_not_poll_must_add_tadd(void) {
    start("init=on");
    try_execution_time(0, 0x06, 37 * US, "takes 37.000 us at fosc=270kHz");
    try_execution_time(COMSEG_PIN_RS, 'A', 41 * US, "takes 41.000 us");
    try_execution_time(0, 0x01, 1520 * US, "takes 1520.000 us");
    start("init=on fosc=337.5kHz");
    try_execution_time(COMSEG_PIN_RS, 'A', 32800, "takes 32.800 us");
}

static void a_burst_keeps_each_supplys_cycle(void) {
    for (unsigned low = 0; low < 2; low++) {
        start("bus=8bit init=on supply=%s", low ? "low" : "normal");
        comseg_set_pace(dut(), COMSEG_PACE_BURST);
        read_status();
        uint64_t began = comseg_now(dut());
        for (unsigned i = 0; i < 10; i++)
            read_status();
        expect_equal(comseg_now(dut()) - began, low ? 10 * 1000 : 10 * 500);
        expect_clean();
    }
}

// ---- ROM A02

// Each screen is 80 codes, from 10h on.
static const char *const a02_screens[] = {
    "▶◀“”⏫⏬●↵↑↓→←≤≥▲▼ !\"#$%&'()*+,-./01234567\n"
    "89:;<=>?@ABCDEFGHIJKLMNOPQRSTUVWXYZ[\\]^_\n",
    "`abcdefghijklmnopqrstuvwxyz{|}~⌂БДЖЗИЙЛП\n"
    "УЦЧШЩЪЫЭα♪ΓπΣσ♬τ🔔ΘΩδ∞♥ε∩⏸¡¢£¤¥¦§ƒ©ª«ЮЯ®‘\n",
    "°±²³₧µ¶·ω¹º»¼½¾¿ÀÁÂÃÄÅÆÇÈÉÊËÌÍÎÏÐÑÒÓÔÕÖ×\n"
    "ØÙÚÛÜÝÞßàáâãäåæçèéêëìíîïðñòóôõö÷øùúûüýþÿ\n"};

static void every_a02_character_is_sent_and_read_as_its_code(void) {
    start("rom=a02 init=on panel=40x2");
    for (unsigned screen = 0; screen < COUNT_OF(a02_screens); screen++) {
        for (const char *line = a02_screens[screen]; *line; line = strchr(line, '\n') + 1) {
            char text[256];
            snprintf(text, sizeof text, "%.*s", (int)strcspn(line, "\n"), line);
            expect_ok(comseg_text(dut(), text));
        }
        expect_text(a02_screens[screen]);
        cmd("80");
        for (unsigned i = 0; i < 80; i++)
            expect_read("%02X", 0x10 + 80 * screen + i);
    }
    expect_clean();
}

static void the_rom_is_a00_unless_set(void) {
    start("init=on");
    data("5C 7E B1 E2");
    expect_text("¥→ｱβ\n\n");
    expect_equal(comseg_text(dut(), "é"), COMSEG_INVALID);
    data("82");
    expect_note("no-glyph", "82h");
}

static void a02_keeps_the_user_characters_and_outlasts_a_power_cycle(void) {
    start("rom=a02");
    pulse_reset();
    initialise();
    cmd("78");
    data("1F 00 00 00 00 00 00 11");
    cmd("80");
    data("07 0F 5F");
    want_art(0, 0, "##########");
    want_art(0, 7, "#...##...######"); // A02's underscore is on the eighth row
    expect_frame();
}

static void a_font_rom_without_a02_says_so(void) {
    static const uint8_t empty[FONT_ROM_BYTES];
    start_from(&(comseg_config){.font_rom = empty, .font_rom_size = sizeof empty},
               "rom=a02 init=on");
    data("41");
    expect_note("no-glyph", "41h");
}

static void transfers_are_named_by_the_rom(void) {
    start_listening("rom=a02 init=on");
    data("B1");
    cmd("38");
    expect_heard("data B1h '±' at 00h | Set function: 8 bits, 2 lines, 5x8");
}

int main(void) {
    static const struct bench_case cases[] = {
        SLOW_CASE(frames_follow_270_khz),
        FW_CASE(a_blink_phase_lasts_379_ms),
        SLOW_CASE(busy_lasts_37_us_or_1520),
        SLOW_CASE(a_host_that_does_not_poll_must_add_tadd),
        SLOW_CASE(a_burst_keeps_each_supplys_cycle),
        SLOW_CASE(every_a02_character_is_sent_and_read_as_its_code),
        FW_CASE(the_rom_is_a00_unless_set),
        SLOW_CASE(a02_keeps_the_user_characters_and_outlasts_a_power_cycle),
        FW_CASE(a_font_rom_without_a02_says_so),
        FW_CASE(transfers_are_named_by_the_rom),
    };
    return run_cases("hd44780", cases);
}
