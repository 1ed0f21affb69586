// Each board's top, booted from the images of `make bitstream` and of the installed command.
#include <stdio.h>
#include <string.h>

#include "pins.h"
#include "sim/files/duration.h"
#include "tests/boards/checks.h"
#include "tests/boards/pty_view.h"
#include "tests/boards/rig.h"

#define BOOT_NS (30 * NS_PER_MS)
#define BUS_OPEN_NS (2 * NS_PER_MS)
#define PRESS_NS (30 * NS_PER_MS)

static struct rig *boot(const char *choice, bool with_monitor) {
    struct rig *rig = rig_open(choice, with_monitor);
    rig_run(rig, BOOT_NS);
    rig_attach_host(rig);
    return rig;
}

static void expect_twin(struct rig *rig) {
    assert_int_equal(comseg_settle(rig->twin), COMSEG_OK);
    rig_expect(rig, comseg_frame_bits(rig->twin).bits);
}

static void the_shipped_image_shows_text(void **state) {
    (void)state;
    struct rig *rig = boot(NULL, true);
    const struct chip_spec *chip = rig->setup.chip;
    if (chip->buses->config & BUS_MATCH_WIDTH) {
        rig_play(rig, "nibble 3\nwait 5ms\nnibble 3\nwait 1ms\nnibble 3\n");
        rig_play(rig, setup_bus(&rig->setup)->wired == 0xff ? "cmd 38" : "nibble 2\ncmd 28");
        rig_play(rig, "cmd 0C 01 06\ntext \"Hello, board!\"\ncmd C0\ndata BA DD C6 C1 CA");
    } else {
        char path[64];
        snprintf(path, sizeof path, "tests/vectors/%s-text/script.bus",
                 chip->id == CHIP_UPD16681 ? "upd16681a" : chip->name);
        rig_play_file(rig, path);
    }
    expect_twin(rig);
    rig_close(rig);
}

static void check_vector(const char *choice, const char *vector, const char *frame) {
    struct rig *rig = boot(choice, true);
    rig_expect_vector(rig, vector, frame);
    rig_close(rig);
}

static void the_same_bitstream_is_every_other_chip(void **state) {
    (void)state;
    check_vector("upd16681 bus=serial", "upd16681a-text", "0001.a.pbm");
    check_vector("upd16681a", "upd16681a-text", "0001.a.pbm");
    check_vector("nju6645", "nju6645-text", "0001.a.pbm");
    check_vector("gp1128", "gp1128-text", "0000.a.pbm");
    struct rig *rig = boot("hd44780 rom=a02 init=on", true);
    rig_play(rig, "text \"Grüße, ЖЯ\"");
    expect_twin(rig);
    rig_close(rig);
    rig = boot("st7920 bus=serial init=on", true);
    rig_play(rig, "cmd 98\ntext \"中文 OK\"\ncmd 34 36 85 83\ndata F0 0F");
    expect_twin(rig);
    rig_close(rig);
}

// At the fastest oscillator, whose rows leave the least time.
static void slow_drivers_show_what_the_viewers_do(void **state) {
    (void)state;
    static const struct {
        const char *function_set;
        unsigned duty, bias;
    } modes[] = {{"cmd 38", 16, 5}, {"cmd 30", 8, 4}, {"cmd 34", 11, 4}};
    static struct driver_chain chain;
    struct rig *rig = boot("apu0066 drivers=apu0065 fosc=350kHz init=8bit", true);
    rig->chain = &chain;
    rig_play(rig, "cmd A7\ndata 00\ncmd 80"); // a row starts soonest with a user's character
    for (size_t at = 0; at < sizeof modes / sizeof *modes; at++) {
        chain.bias = modes[at].bias;
        rig_play(rig, modes[at].function_set);
        rig_play(rig, "text \"Real glass, on a chain of slow drivers\"");
        expect_twin(rig);
        for (unsigned until = chain.m_rises + 2, ms = 0; chain.m_rises < until && ms < 100; ms++)
            rig_run(rig, NS_PER_MS);
        chain_expect_glass(&chain, comseg_frame_bits(rig->twin).bits, modes[at].duty, 350);
    }
    chain_expect_timing(&chain, rig->name);
    rig_close(rig);
}

static void a_host_that_starts_first_loses_nothing(void **state) {
    (void)state;
    struct rig *rig = rig_open("apu0066 bus=4bit init=4bit", false);
    rig_run(rig, BUS_OPEN_NS);
    rig_attach_host(rig);
    rig_play(rig, "text \"No init was sent\"");
    assert_false(rig->ever_high & SENSE_SCANNING);
    expect_twin(rig);
    rig_close(rig);
}

// A status read that is held from power-on is answered as soon as the bus opens.
static void the_time_to_ready_is_short(void **state) {
    (void)state;
    struct rig *rig = rig_open("apu0066 init=8bit", false);
    rig->drive |= COMSEG_PIN_RW | COMSEG_PIN_E | DRIVE_RELEASED;
    rig_run_until(rig, SENSE_OUTWARD, BUS_OPEN_NS);
    uint64_t open_ns = rig->ns;
    rig_run_until(rig, SENSE_SCANNING, BOOT_NS);
    printf("measured: %s: the bus opens %.2f ms after PLL lock, and scanning starts at %.1f ms\n",
           rig->name, (double)open_ns / NS_PER_MS, (double)rig->ns / NS_PER_MS);
    rig_close(rig);
}

static void reads_turn_the_bus_unless_only_listening(void **state) {
    (void)state;
    for (int listening = 0; listening <= 1; listening++) {
        struct rig *rig = boot(listening ? "gp1128 listen=1" : "gp1128", false);
        assert_false(rig->ever_high & SENSE_OUTWARD);
        rig_play(rig, "cmd 14\ndata 20\ncmd 13\ndata 00\ncmd 01 08\ndata 5A\n"
                      "cmd 0E\ndata 00\ncmd 0F\ndata 00\ncmd 09\nwait 1ms\nread 2");
        assert_int_equal(rig->last_read, listening ? 0xff : 0x5a);
        assert_false(rig->sense & SENSE_OUTWARD);
        expect_twin(rig);
        assert_int_equal(!(rig->ever_high & SENSE_OUTWARD), listening);
        assert_int_equal(!(rig->ever_low & SENSE_INT), listening);
        rig_close(rig);
    }
}

// Checks the newest of what `comseg view` says of the host.
static void expect_host(struct rig *rig, const char *const lines[4]) {
    rig_run(rig, NS_PER_MS);
    while (serial_packet(&rig->line, &rig->packet))
        continue;
    rig_next_packet(rig); // this one may have begun already
    rig_next_packet(rig);
    struct outcome outcome = view_through_pty(
        rig->line.bytes + rig->line.searched - rig->packet.size, rig->packet.size, "--frames 1");
    assert_status(outcome, 0);
    for (unsigned line = 0; line < 4; line++)
        assert_contains(outcome.out, lines[line]);
    rig_close(rig);
}

// No script here switches the display on.
static void the_viewer_tells_what_the_host_did(void **state) {
    (void)state;
    static const struct {
        const char *choice, *script, *lines[4];
    } cases[] = {
        {"apu0066 bus=4bit",
         "pace burst\nnibble 2\nwait 1ms\ncmd 28\nwait 1ms\ndata 48 F9\nwait 1ms\n"
         "status\nstatus\nread 1",
         {"commands 2, data 2, reads 3,", "last: cmd 2F 28, data 48 F9\n",
          "\nmoved: D4 D5 D6 D7 RS WR E\n", "never moved: none\n"}},
        {"upd16681 bus=serial",
         "pace burst\ncmd 40\ndata 12 34",
         {"data 2, reads 0,", "last: cmd 40, data 12 34\n", "\nmoved: D0 E CS\n",
          "never moved: high RESET\n"}},
        {"nju6645 bus=80",
         "pace burst\ncmd 00\ndata 01 02 03 04 05 06 07 FF\nrepeat 50\nstatus\nend",
         {"commands 1, data 8, reads 50,", "last: data 01 02 03 04 05 06 07 FF\n",
          "\nmoved: D0 D1 D2 D3 D4 D5 D6 D7 RS WR E CS\n", "never moved: high RESET\n"}},
        {"gp1128",
         "cmd 0E\ndata 00\ncmd 09\nwait 1ms\nread 2",
         {"commands 2, data 1, reads 2,", "last: cmd 0E, data 00, cmd 09\n",
          "\nmoved: D0 D1 D2 D3 RS WR E CS\n", "never moved: high RESET; low D4 D5 D6 D7\n"}},
    };
    for (size_t index = 0; index < COUNT_OF(cases); index++) {
        struct rig *rig = boot(cases[index].choice, false);
        rig_play(rig, cases[index].script);
        expect_host(rig, cases[index].lines);
    }
}

static void hold_host(struct rig *rig, uint32_t levels, uint64_t ns) {
    rig->drive = (rig->drive & ~DRIVE_HOST) | levels;
    rig_run(rig, ns);
}

// The host writes command 0Ch and data 41h, but only `reaching` of its lines arrive. The others
// rest at `rest`.
static void write_through(const char *choice, uint32_t reaching, uint32_t rest, bool ringing,
                          const char *const lines[4]) {
    static const uint32_t writes[] = {0x0c, COMSEG_PIN_RS | 0x41};
    struct rig *rig = rig_open(choice, false);
    rest |= reaching & COMSEG_PIN_RESET;
    hold_host(rig, rest, BOOT_NS);
    for (size_t index = 0; index < COUNT_OF(writes); index++) {
        uint32_t levels = (writes[index] & reaching) | rest;
        uint32_t strobed = levels | (COMSEG_PIN_E & reaching);
        hold_host(rig, levels, NS_PER_MS);
        hold_host(rig, strobed, NS_PER_US);
        hold_host(rig, levels, 1);
        hold_host(rig, ringing ? strobed : levels, 1);
        hold_host(rig, levels, NS_PER_US);
    }
    expect_host(rig, lines);
}

static void a_wrong_wire_shows(void **state) {
    (void)state;
    write_through("apu0066", ~COMSEG_PIN_RESET, 0, false,
                  (const char *[]){"commands 0, data 0, reads 0,", "last: none\n",
                                   "\nmoved: D0 D2 D3 D6 RS E\n", "low D1 D4 D5 D7 WR RESET\n"});
    write_through("apu0066", ~COMSEG_PIN_E, 0, false,
                  (const char *[]){"commands 0, data 0, reads 0,", "last: none\n",
                                   "\nmoved: D0 D2 D3 D6 RS\n", "low D1 D4 D5 D7 WR E\n"});
    write_through("apu0066", ~COMSEG_PIN_RS, COMSEG_PIN_RS, false,
                  (const char *[]){"commands 0, data 2, reads 0,", "last: data 0C 41\n",
                                   "\nmoved: D0 D2 D3 D6 E\n", "never moved: high RS; low"});
    write_through("apu0066", ~COMSEG_PIN_RW, COMSEG_PIN_RW, false,
                  (const char *[]){"commands 0, data 0, reads 2,", "last: none\n", " RS E\n",
                                   "never moved: high WR; low"});
    write_through("apu0066 deglitch=1", DRIVE_HOST, 0, true,
                  (const char *[]){"commands 1, data 1, reads 0, glitches 2\n",
                                   "last: cmd 0C, data 41\n", "\nmoved: D0 D2 D3 D6 RS E\n",
                                   "never moved: low D1 D4 D5 D7 WR\n"});
}

static void press_button(struct rig *rig) {
    rig->drive |= DRIVE_BUTTON;
    rig_run(rig, PRESS_NS);
    rig->drive &= ~DRIVE_BUTTON;
}

static void check_test_screen(const char *chip) {
    comseg_config config = {.size = sizeof config, .chip = chip, .engine = COMSEG_ENGINE_RTL};
    struct rig *rig = rig_open(chip, false);
    config.flash = rig->image;
    config.flash_size = rig->flash.regions[0].size;
    comseg *bare = comseg_create_from(&config, NULL);
    assert_non_null(bare);
    comseg_press_button(bare, true);
    comseg_advance(bare, PRESS_NS);
    comseg_press_button(bare, false);
    comseg_advance(bare, PRESS_NS);
    assert_int_equal(comseg_settle(bare), COMSEG_OK);

    // With no host, every input rests on its pull-up.
    rig->drive = DRIVE_HOST | DRIVE_RELEASED;
    rig_run(rig, BOOT_NS);
    press_button(rig);
    rig_expect(rig, comseg_frame_bits(bare).bits);
    comseg_destroy(bare);
    rig_close(rig);
}

static void the_button_shows_the_test_screen_with_no_host(void **state) {
    (void)state;
    for (enum chip_id id = 0; id < CHIP_COUNT; id++)
        check_test_screen(chip_spec(id)->name);
}

static void an_overrun_is_reported_until_the_button_is_pressed(void **state) {
    (void)state;
    struct rig *rig = boot("nju6645", false);
    rig_play(rig, "pace burst\nrepeat 30000\ncmd 01\nend");
    assert_true(rig->sense & SENSE_ALARM);
    do
        rig_next_packet(rig);
    while (rig->packet.lost_writes == 0 && rig->frames < 4);
    assert_in_range(rig->packet.lost_writes, 1, 30000 - QUEUE_ENTRIES);
    assert_true(rig->packet.fault);
    press_button(rig);
    rig_run(rig, PRESS_NS);
    assert_false(rig->sense & SENSE_ALARM);
    rig_close(rig);
}

static void corrupt_firmware_blinks_and_leaves_the_bus_alone(void **state) {
    (void)state;
    struct rig *rig = rig_open("apu0066", false);
    rig->image[FLASH_FIRMWARE + 8] ^= 1;
    rig->drive |= COMSEG_PIN_RW | COMSEG_PIN_E | DRIVE_RELEASED;
    for (int lit = 1; lit >= 0; lit--) {
        rig_run(rig, 100 * NS_PER_MS);
        assert_int_equal(rig->sense & (SENSE_ALARM | SENSE_OUTWARD | SENSE_SCANNING),
                         lit ? SENSE_ALARM : 0);
    }
    struct outcome outcome = view_through_pty(rig->line.bytes, rig->line.size, "-o a.pbm");
    assert_status(outcome, 1);
    assert_contains(outcome.err, "blank or corrupt");
    assert_contains(outcome.out, "boot failed\nhost: commands 0, data 0,");
    rig_close(rig);
}

// The iCEBreaker has one light for both.
static void a_light_shows_life_with_no_host(void **state) {
    (void)state;
    struct rig *rig = rig_open("apu0066", false);
    bool winks = strcmp(rig->name, "icebreaker") == 0;
    rig_run(rig, BOOT_NS);
    assert_false(rig->sense & SENSE_ALARM);
    rig_run_until(rig, winks ? SENSE_ALARM : SENSE_SCANNING, 1100 * NS_PER_MS);
    rig_run(rig, 50 * NS_PER_MS);
    assert_false(rig->sense & SENSE_ALARM);
    rig_close(rig);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        scratch_test(the_shipped_image_shows_text),
        scratch_test(the_same_bitstream_is_every_other_chip),
        scratch_test(slow_drivers_show_what_the_viewers_do),
        scratch_test(a_host_that_starts_first_loses_nothing),
        scratch_test(the_time_to_ready_is_short),
        scratch_test(reads_turn_the_bus_unless_only_listening),
        scratch_test(the_viewer_tells_what_the_host_did),
        scratch_test(a_wrong_wire_shows),
        scratch_test(the_button_shows_the_test_screen_with_no_host),
        scratch_test(an_overrun_is_reported_until_the_button_is_pressed),
        scratch_test(a_light_shows_life_with_no_host),
        scratch_test(corrupt_firmware_blinks_and_leaves_the_bus_alone),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
