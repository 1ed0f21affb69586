// Where the HD44780U differs from the APU0066: its times, its start-up and its second ROM.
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

// ---- Initialising by instruction

static void power_on(const char *settings) {
    start_from(&(comseg_config){.flags = COMSEG_COLD}, "%s", settings);
}

static void send_three(uint64_t first_ns, uint64_t second_ns, uint64_t third_ns) {
    uint64_t ns = comseg_now(dut());
    strobe(ns += first_ns, 0x30);
    strobe(ns += second_ns, 0x30);
    strobe(ns + third_ns, 0x30);
}

static void the_waits_are_exact(void) {
    power_on("");
    send_three(15 * MS, 4100 * US, 100 * US);
    expect_clean();
    pulse_reset();
    send_three(15 * MS - 1, 4100 * US, 100 * US);
    expect_note("init-wait", "14999.999 us after power-on; wait more than 15 ms");
    pulse_reset();
    send_three(15 * MS, 4100 * US - 1, 100 * US);
    expect_note("init-wait", "second 3xh of initialising by instruction came after 4099.999 us");
    pulse_reset();
    send_three(15 * MS, 4100 * US, 100 * US - 1);
    expect_note("init-wait", "third 3xh of initialising by instruction came after 99.999 us");
}

static void a_low_supply_needs_40_ms(void) {
    power_on("supply=low");
    send_three(40 * MS, 4100 * US, 100 * US);
    expect_clean();
    power_on("supply=low");
    send_three(40 * MS - 1, 4100 * US, 100 * US);
    expect_note("init-wait", "wait more than 40 ms");
}

static void the_internal_reset_needs_only_10_ms(void) {
    power_on("bus=8bit");
    strobe(10 * MS - 1, 0x38);
    expect_report("reset-recovery", "wait at least 10000.000 us");
    power_on("bus=8bit");
    strobe(10 * MS, 0x38);
    strobe(10 * MS + 37 * US, 0x0c);
    send_three(37 * US, 37 * US, 37 * US);
    expect_clean();
}

static void the_busy_flag_is_no_guide_until_the_third(void) {
    power_on("bus=8bit");
    read_status();
    cmd("30 30 30");
    read_status();
    cmd("38");
    expect_clean();
    pulse_reset();
    cmd("30");
    read_status();
    cmd("30");
    expect_note("init-wait", "BF cannot be relied on");
}

static void a_normal_pace_keeps_the_waits(void) {
    power_on("supply=low");
    initialise();
    expect_between(comseg_now(dut()), 44200 * US, 47 * MS);
    expect_clean();
}

static void a_late_start_is_not_blamed(void) {
    start(DEFAULTS);
    send_three(US, 4100 * US, 100 * US);
    expect_clean();
    start("bus=8bit init=on");
    send_three(US, 37 * US, 37 * US);
    expect_clean();
    start(DEFAULTS);
    comseg_set_resolution(dut(), 5);
    send_three(US, 100 * US, 100 * US);
    expect_note("init-wait", "if the capture has the first Function Set");
}

static void a_state_keeps_its_rom_and_its_place_in_the_sequence(void) {
    static uint8_t saved[1 << 18];
    power_on("bus=8bit rom=a02");
    strobe(12 * MS, 0x30);
    size_t size = comseg_save(dut(), saved, sizeof saved);
    start("bus=8bit");
    expect_equal(comseg_restore(dut(), saved, size, NULL), COMSEG_INVALID);
    start("bus=8bit rom=a02");
    expect_ok(comseg_restore(dut(), saved, size, NULL));
    cmd("30 38 0C");
    expect_note("init-wait", "12000.000 us after power-on");
    data("E9");
    expect_text("é\n\n");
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
        SLOW_CASE(the_waits_are_exact),
        FW_CASE(a_low_supply_needs_40_ms),
        FW_CASE(the_internal_reset_needs_only_10_ms),
        FW_CASE(the_busy_flag_is_no_guide_until_the_third),
        FW_CASE(a_normal_pace_keeps_the_waits),
        FW_CASE(a_late_start_is_not_blamed),
        FW_CASE(a_state_keeps_its_rom_and_its_place_in_the_sequence),
        SLOW_CASE(every_a02_character_is_sent_and_read_as_its_code),
        FW_CASE(the_rom_is_a00_unless_set),
        SLOW_CASE(a02_keeps_the_user_characters_and_outlasts_a_power_cycle),
        FW_CASE(a_font_rom_without_a02_says_so),
        FW_CASE(transfers_are_named_by_the_rom),
    };
    return run_cases("hd44780", cases);
}
