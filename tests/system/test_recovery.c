// The host's faults: transfers cut short, an exhausted queue, early reads and early writes. After
// each, the chip's normal init sequence must give a right picture.
#include "tests/support/command.h"
#include "tests/support/driver.h"
#include "tests/support/pin_host.h"

enum { QUEUE_ENTRIES = 16384 };

static void expect_a_working_bus(unsigned seed) {
    uint8_t bytes[4];
    fill_with_noise(bytes, sizeof bytes, seed);
    initialise();
    write_pattern_ram(8, bytes, sizeof bytes);
    expect_pattern_ram(8, bytes, sizeof bytes);
}

static void expect_a_working_display(void) {
    show_test_card(2);
    expect_frame();
}

// ---- Transfers cut short

// Each is two or three bytes that belong together.
enum { ADDRESS, CHARACTER, READ, UNFINISHED_KINDS };

static void begin_and_give_up(int kind, unsigned strobes, bool stay_selected) {
    static const uint8_t without_rs[][3] = {{0x48, 0x05, 0x12}, {0xb0, 0x02, 0x41}, {0xb4}};
    static const uint8_t with_rs[][3] = {{0x0e, 0x41, 0x0f}, {0x1a, 0x41, 0x48}, {0}};
    uint8_t reads[3];
    struct selection selection = {.data = kind != ADDRESS,
                                  .writes =
                                      facts()->read_command ? without_rs[kind] : with_rs[kind],
                                  .write_count = kind != READ ? 3 : facts()->read_command != 0,
                                  .reads = reads,
                                  .read_count = kind == READ ? 3 : 0,
                                  .turnaround_ns = 200 * US,
                                  .strobes = strobes,
                                  .stay_selected = stay_selected};
    cmd("%s", kind == READ ? facts()->before_reading : facts()->before_text);
    wait_ns(200 * US);
    pin_host_begin(false);
    pin_host_select(selection);
}

static void cut_everywhere(void (*cut)(int kind, unsigned strobes), unsigned stride) {
    start(DEFAULTS);
    initialise();
    pin_host_begin(false);
    unsigned trial = 0;
    for (int kind = 0; kind < UNFINISHED_KINDS; kind++)
        for (unsigned strobes = 1; strobes < 3 * pin_host_strobes_per_byte(); strobes += stride) {
            trying("kind %d, cut after %u strobes", kind, strobes);
            cut(kind, strobes);
            expect_a_working_bus(++trial);
        }
    expect_a_working_display();
}

static void deselect(int kind, unsigned strobes) {
    begin_and_give_up(kind, strobes, false);
    pin_host_end();
}

static void a_deselect_may_come_at_any_bit(void) {
    cut_everywhere(deselect, 1);
}

static void reset_while_selected(int kind, unsigned strobes) {
    begin_and_give_up(kind, strobes, true);
    if (facts()->has_no_reset_pin) {
        pulse_reset();
        return;
    }
    comseg_set_pins(dut(), comseg_host_pins(dut()) & ~COMSEG_PIN_RESET);
    wait_ns(facts()->reset_pulse_ns ? facts()->reset_pulse_ns : 50 * US);
    comseg_set_pins(dut(), comseg_host_pins(dut()) | COMSEG_PIN_RESET);
    wait_ns(50 * US);
    pin_host_end();
}

static void a_reset_may_come_at_any_bit(void) {
    cut_everywhere(reset_while_selected, bus_is("serial") ? 3 : facts()->has_no_reset_pin ? 2 : 1);
}

// ---- Past the device's limits

static void press_button(void) {
    expect_ok(comseg_press_button(dut(), true));
    wait_ns(1 * MS);
    expect_ok(comseg_press_button(dut(), false));
    wait_ns(1 * MS);
}

static void expect_reset_to_cure(bool by_button) {
    assert_true(comseg_get_stats(dut()).fault_led);
    if (by_button)
        press_button();
    else
        pulse_reset();
    comseg_set_pace(dut(), COMSEG_PACE_NORMAL);
    expect_a_working_display();
    assert_false(comseg_get_stats(dut()).fault_led);
}

static void send_idle_commands(unsigned count) {
    while (count-- > 0)
        cmd("%s", facts()->idle_command);
}

static void start_without_sequencer(void) {
    start("%s", facts()->has_sequencer ? "sequencer=0" : "");
}

// With the core halted nothing leaves the queue, so its size shows exactly.
static void an_exhausted_queue_is_counted_and_cured_by_a_reset(void) {
    start_without_sequencer();
    allow_faults();
    initialise();
    settle();
    expect_ok(comseg_halt_core(dut(), true));
    comseg_set_pace(dut(), COMSEG_PACE_BURST);
    send_idle_commands(QUEUE_ENTRIES - 4);
    wait_ns(1 * US);
    expect_no_faults();
    send_idle_commands(4 + 10);
    wait_ns(1 * US);
    expect_between(comseg_get_stats(dut()).lost_writes, 10 - 2, 10 + 4);
    expect_ok(comseg_halt_core(dut(), false));
    expect_reset_to_cure(facts()->cured_by_button);
}

// The queue holds one more at its head, so the reset's own entry is the first that does not fit.
static void a_reset_is_not_lost_on_a_queue_that_is_just_full(void) {
    start_without_sequencer();
    allow_faults();
    expect_a_working_display();
    expect_ok(comseg_halt_core(dut(), true));
    comseg_set_pace(dut(), COMSEG_PACE_BURST);
    send_idle_commands(QUEUE_ENTRIES + 1);
    pulse_reset();
    expect_ok(comseg_halt_core(dut(), false));
    want_dark();
    expect_frame();
    assert_int_not_equal(comseg_get_stats(dut()).lost_writes, 0);
}

// The reset comes straight after the flood, while the queue is still full.
static void a_flood_of_commands_is_counted_and_cured_by_a_reset(void) {
    start(DEFAULTS);
    allow_faults();
    initialise();
    comseg_set_pace(dut(), COMSEG_PACE_BURST);
    send_idle_commands(2 * QUEUE_ENTRIES);
    assert_int_not_equal(comseg_get_stats(dut()).lost_writes, 0);
    expect_reset_to_cure(false);
}

static void an_early_read_is_counted_and_cured_by_a_reset(void) {
    uint8_t bytes[3];
    start_without_sequencer();
    allow_faults();
    if (refuses_reads())
        return;
    initialise();
    comseg_set_pace(dut(), COMSEG_PACE_BURST);
    send_idle_commands(20);
    seek_to_read(0);
    read_bytes(bytes, sizeof bytes);
    wait_ns(1 * US);
    assert_int_not_equal(comseg_get_stats(dut()).late_reads, 0);
    expect_reset_to_cure(!facts()->cured_by_button);
}

static void the_command_says_which_limit_was_passed(void **state) {
    (void)state;
    scratch_write("flood.bus", "chip nju6645\npace burst\nrepeat 20000\ncmd F0\nend\n");
    struct outcome outcome = run_comseg("run flood.bus --report flood.json");
    assert_status(outcome, 1);
    assert_contains(outcome.err, "queue");
    assert_contains(outcome.err, "lost");

    scratch_write("early.bus", "chip gp1128\npace burst\ncmd 0F\ndata 01\ncmd 09\nread 2\n");
    outcome = run_comseg("run early.bus --set sequencer=0");
    assert_status(outcome, 1);
    assert_contains(outcome.err, "read");
    assert_lacks(outcome.err, "lost");
    assert_status(run_comseg("run flood.bus --engine fw"), 0);
    assert_status(run_comseg("run early.bus --engine fw"), 0);
}

// ---- Power-on

static void start_cold(const char *settings) {
    start_from(&(comseg_config){.flags = COMSEG_COLD}, "%s", settings);
}

static void writes_queue_while_the_firmware_loads(void) {
    start_cold("");
    wait_ns(200 * US);
    comseg_set_pace(dut(), COMSEG_PACE_BURST);
    show_test_card(3);
    assert_false(comseg_get_stats(dut()).scanning);
    expect_frame();
}

static void a_preset_display_takes_text_while_the_firmware_loads(void) {
    start_cold(bus_is("4bit") ? "init=4bit" : "init=8bit");
    wait_ns(200 * US);
    comseg_set_pace(dut(), COMSEG_PACE_BURST);
    cmd("C0");
    data("4F 4B");
    expect_text("\nOK\n");
}

// Whenever the host starts, its first command is either carried out or counted.
static void a_write_before_the_bus_port_opens_is_counted(void) {
    unsigned lost = 0, kept = 0;
    for (unsigned us = 0; us < 200; us += us < 60 ? 30 : 7) {
        trying("after %u us", us);
        start_cold(bus_is("4bit") ? "init=4bit" : "");
        allow_faults();
        wait_ns(us * US);
        comseg_set_pace(dut(), COMSEG_PACE_BURST);
        uint8_t byte = 1 + us % 0x3f;
        write_pattern_ram(1, &byte, 1);
        comseg_set_pace(dut(), COMSEG_PACE_NORMAL);
        if (comseg_get_stats(dut()).lost_writes) {
            lost++;
            continue;
        }
        expect_pattern_ram(1, &byte, 1);
        kept++;
    }
    assert_true(lost > 2 && kept > 2);
}

// ---- The button

static void the_button_shows_a_test_screen_until_a_host_has_written(void) {
    start(DEFAULTS);
    press_button();
    settle();
    assert_true(count_lit(0, 0, 400, 98) > 100);

    expect_a_working_display();
    press_button();
    want_dark();
    expect_frame();
    expect_a_working_bus(0);
}

int main(void) {
    static const struct bench_case each_chip[] = {
        CASE(a_deselect_may_come_at_any_bit),
        CASE(a_reset_may_come_at_any_bit),
        RTL_CASE(writes_queue_while_the_firmware_loads),
        SLOW_RTL_CASE(a_write_before_the_bus_port_opens_is_counted),
        SLOW_RTL_CASE(an_exhausted_queue_is_counted_and_cured_by_a_reset),
        SLOW_RTL_CASE(an_early_read_is_counted_and_cured_by_a_reset),
        SLOW_RTL_CASE(the_button_shows_a_test_screen_until_a_host_has_written),
    };
    static const struct bench_case gp1128[] = {
        RTL_CASE(a_reset_is_not_lost_on_a_queue_that_is_just_full),
        RTL_CASE(a_flood_of_commands_is_counted_and_cured_by_a_reset),
    };
    static const struct bench_case apu0066[] = {
        RTL_CASE(a_preset_display_takes_text_while_the_firmware_loads),
    };
    const struct CMUnitTest command[] = {scratch_test(the_command_says_which_limit_was_passed)};
    return run_cases_by_folder(each_chip) + run_cases("gp1128", gp1128) +
           run_cases("apu0066", apu0066) + cmocka_run_group_tests(command, NULL, NULL);
}
