// How soon the first read may come on a chip that has no busy flag.
#include <stdio.h>

#include "tests/support/driver.h"
#include "tests/support/pin_host.h"

static uint8_t known[PATTERN_RAM_MAX];

// With the cursor on, each new DDRAM address also has firmware rebuild its tables.
static void read_ddram(unsigned cell, uint8_t *bytes, size_t count, uint64_t turnaround_ns) {
    pin_host_write(false, 0x48, cell);
    pin_host_select((struct selection){.writes = (const uint8_t[]){0xb4},
                                       .write_count = 1,
                                       .reads = bytes,
                                       .read_count = count,
                                       .turnaround_ns = turnaround_ns});
}

// Returns whether the device counted the read as late. If it did not, the data must be right.
static bool read_is_late(unsigned trial, uint64_t turnaround_ns) {
    uint8_t got[4];
    uint32_t late_before = comseg_get_stats(dut()).late_reads;
    unsigned offset = 2 * (trial * 7 % 70);
    trying("trial %u with %u ns", trial, (unsigned)turnaround_ns);
    wait_ns(100 * US + 1013 * (trial % 97));
    if (chip_is("upd16681") && trial % 2)
        read_ddram(offset / 2, got, sizeof got, turnaround_ns);
    else
        pin_host_read_pattern_ram(offset, got, sizeof got, turnaround_ns);
    wait_ns(1 * US);
    if (comseg_get_stats(dut()).late_reads != late_before)
        return true;
    expect_bytes(got, known + offset, sizeof got);
    return false;
}

static void start_with_known_ram(void) {
    start(DEFAULTS);
    initialise();
    fill_with_noise(known, sizeof known, 0);
    write_pattern_ram(0, known, pattern_ram_size());
    if (chip_is("upd16681")) {
        cmd("1F");
        cmd("48 00");
        data_bytes(known, 144);
    }
    settle();
    pin_host_begin(false);
    pin_host_allow_late_reads();
}

static bool any_read_is_late(unsigned trials, uint64_t turnaround_ns) {
    for (unsigned trial = 0; trial < trials; trial++)
        if (read_is_late(trial, turnaround_ns))
            return true;
    return false;
}

static void the_first_read_may_come_after_40_us_and_is_counted_if_too_soon(void) {
    enum { QUICK = 8, THOROUGH = 300 };
    start_with_known_ram();
    allow_faults();
    assert_true(any_read_is_late(1, 0));
    unsigned us = 1;
    while (any_read_is_late(QUICK, us * US) || any_read_is_late(THOROUGH, us * US))
        expect_between(++us, 1, 200);
    printf("measured: %s, bus=%s: the first read may come %u us after the read command\n",
           case_chip(), case_bus(), us);
    expect_between(us, 1, 40);
    assert_false(any_read_is_late(THOROUGH, 40 * US));
}

int main(void) {
    static const struct bench_case cases[] = {
        RTL_CASE(the_first_read_may_come_after_40_us_and_is_counted_if_too_soon),
    };
    return run_cases("upd16681 upd16681a gp1128", cases);
}
