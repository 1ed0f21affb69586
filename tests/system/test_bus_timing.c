// Every bus at its datasheet's limits, at every phase of the system clock.
#include "tests/support/driver.h"
#include "tests/support/pin_host.h"

// Three periods of 24 MHz, so that whole nanoseconds meet the clock every third of one.
enum { PHASES_NS = 125 };
enum { BUSY = 0x80 };
#define TIME_TO_CATCH_UP (120 * US)

static void wait_for_phase(unsigned phase, bool long_strobes) {
    trying("phase %u ns, %s strobes", phase, long_strobes ? "long" : "short");
    wait_ns(TIME_TO_CATCH_UP);
    wait_ns(PHASES_NS - comseg_now(dut()) % PHASES_NS + phase);
}

static void sweep(void (*trial)(unsigned phase, bool long_strobes)) {
    start(DEFAULTS);
    show_test_card(0);
    settle();
    for (int long_strobes = 0; long_strobes < 2; long_strobes++) {
        pin_host_begin(long_strobes);
        for (unsigned phase = 0; phase < PHASES_NS; phase++)
            trial(phase, long_strobes);
    }
    pin_host_end();
}

// ---- RAM

static void write_and_read_back(unsigned phase, bool long_strobes) {
    uint8_t written[8] = {0x00, 0xff, 0x00}, got[sizeof written];
    fill_with_noise(written + 3, sizeof written - 3, 16 * phase + 8 * long_strobes);
    unsigned offset = 29 * phase % (pattern_ram_size() - sizeof written);
    wait_for_phase(phase, long_strobes);
    pin_host_write_pattern_ram(offset, written, sizeof written);
    pin_host_talk_to_a_neighbour();

    wait_for_phase(phase, long_strobes);
    pin_host_read_pattern_ram(offset, got, sizeof got, TIME_TO_CATCH_UP);
    expect_bytes(got, written, sizeof got);
    // A mistake made both ways could cancel out; the built-in host has no reason to make it.
    if (phase % 25 == 0) {
        pin_host_end();
        expect_pattern_ram(offset, written, sizeof written);
        pin_host_begin(long_strobes);
    }
}

static void ram_is_written_and_read(void) {
    sweep(write_and_read_back);
}

// ---- Status

static void read_apu0066_status(unsigned phase, bool long_strobes) {
    unsigned address = phase % 40 + 0x40 * (phase % 2);
    uint8_t got[3];
    wait_for_phase(phase, long_strobes);
    pin_host_write(false, 0x80 | address);
    pin_host_select((struct selection){.reads = got, .read_count = 1});
    expect_equal(got[0] & BUSY, BUSY);
    wait_for_phase(phase, long_strobes);
    pin_host_select((struct selection){.reads = got, .read_count = sizeof got});
    expect_bytes(got, ((uint8_t[]){address, address, address}), sizeof got);
}

static void apu0066_status_is_busy_at_once_and_then_gives_the_address(void) {
    sweep(read_apu0066_status);
}

static uint8_t nju6645_status(void) {
    uint8_t got[2];
    size_t count = bus_is("serial") ? 2 : 1;
    pin_host_select((struct selection){.reads = got, .read_count = count});
    return got[count - 1];
}

static void read_nju6645_status(unsigned phase, bool long_strobes) {
    wait_for_phase(phase, long_strobes);
    expect_between(nju6645_status(), 0x00, 0x5f);
    pin_host_write(false, 0x11);
    if (on_rtl() && !bus_is("serial"))
        expect_equal(nju6645_status() & BUSY, BUSY);
}

static void nju6645_status_is_busy_at_once_and_in_range(void) {
    sweep(read_nju6645_status);
}

// The lone byte is dropped only if the device saw the shortest deselect after it.
static void send_ddram_pairs(unsigned phase, bool long_strobes) {
    uint8_t got[5];
    wait_for_phase(phase, long_strobes);
    pin_host_write(false, 0x11);
    pin_host_write(true, 0x00);
    pin_host_write(true, 0x40, 0x21 + phase);
    pin_host_write(true, 0x9a, 0x41 + phase % 16);
    pin_host_write(false, 0x11);
    wait_for_phase(phase, long_strobes);
    pin_host_select((struct selection){.data = true, .reads = got, .read_count = 3});
    pin_host_select((struct selection){.data = true, .reads = got + 3, .read_count = 2});
    expect_bytes(got + 1, ((uint8_t[]){0x40, 0x21 + phase, 0x9a, 0x41 + phase % 16}), 4);
}

static void nju6645_pairs_are_framed_by_the_shortest_deselect(void) {
    sweep(send_ddram_pairs);
}

// ---- listen=1

static void note_driven(void *user, uint64_t time_ns, uint32_t levels, uint32_t driven) {
    (void)time_ns;
    (void)levels;
    *(uint32_t *)user |= driven;
}

// The controller beside it answers the reads, and they move the address on both.
static void a_listener_never_drives_and_still_follows_reads(void) {
    static uint32_t ever_driven;
    ever_driven = 0;
    start("listen=1");
    expect_ok(comseg_observe(dut(), &(comseg_observer){.user = &ever_driven, .pins = note_driven}));
    show_test_card(0);
    uint8_t right = noise(2) & facts()->pattern_bits, wrong = right ^ 0x15;
    write_pattern_ram(2, &wrong, 1);

    pin_host_begin(false);
    pin_host_seek(0, true);
    pin_host_select((struct selection){.data = true,
                                       .writes = &facts()->read_command,
                                       .write_count = facts()->read_command != 0,
                                       .read_count = read_dummies() + 2,
                                       .turnaround_ns = 5 * MS,
                                       .unanswered = true});
    if (!facts()->read_command)
        pin_host_select((struct selection){.read_count = 2, .unanswered = true});
    pin_host_end();
    if (refuses_reads())
        seek_to_write(2);
    else if (facts()->resume_writing)
        cmd("%s", facts()->resume_writing);
    data_bytes(&right, 1);
    expect_frame();
    expect_equal(ever_driven, 0);
}

int main(void) {
    static const struct bench_case every_chip[] = {
        CASE(ram_is_written_and_read),
        CASE(a_listener_never_drives_and_still_follows_reads),
    };
    static const struct bench_case apu0066[] = {
        CASE(apu0066_status_is_busy_at_once_and_then_gives_the_address),
    };
    static const struct bench_case nju6645[] = {
        CASE(nju6645_status_is_busy_at_once_and_in_range),
        CASE(nju6645_pairs_are_framed_by_the_shortest_deselect),
    };
    return run_cases(EVERY_CHIP, every_chip) + run_cases("apu0066", apu0066) +
           run_cases("nju6645", nju6645);
}
