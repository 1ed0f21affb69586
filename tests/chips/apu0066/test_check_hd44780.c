// The HD44780U's start-up rules: its own reset, and initialising by instruction.
#include "tests/chips/apu0066/facts.h"
#include "tests/chips/apu0066/timed_host.h"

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

int main(void) {
    static const struct bench_case cases[] = {
        SLOW_CASE(the_waits_are_exact),
        FW_CASE(a_low_supply_needs_40_ms),
        FW_CASE(the_internal_reset_needs_only_10_ms),
        FW_CASE(the_busy_flag_is_no_guide_until_the_third),
        FW_CASE(a_normal_pace_keeps_the_waits),
        FW_CASE(a_late_start_is_not_blamed),
        FW_CASE(a_state_keeps_its_rom_and_its_place_in_the_sequence),
    };
    return run_cases("hd44780", cases);
}
