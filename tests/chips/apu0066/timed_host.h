// A host that places each strobe to the nanosecond, and one that times the busy flag.
#ifndef TESTS_CHIPS_APU0066_TIMED_HOST_H
#define TESTS_CHIPS_APU0066_TIMED_HOST_H

#include "tests/support/violations.h"

// A strobe that ends at `end_ns`, with DB7-DB0 as given.
static inline void strobe(uint64_t end_ns, uint32_t levels) {
    levels |= COMSEG_PIN_RESET | (bus_is("4bit") ? 0x0f : 0);
    wait_until(end_ns - 600);
    comseg_set_pins(dut(), levels);
    wait_until(end_ns - 500);
    comseg_set_pins(dut(), levels | COMSEG_PIN_E);
    wait_until(end_ns);
    comseg_set_pins(dut(), levels);
    wait_ns(20);
}

// The first strobe ends at `end_ns`. Gives the time at which the last one does.
static inline uint64_t send(uint64_t end_ns, uint32_t controls, uint8_t byte) {
    strobe(end_ns, controls | byte);
    if (bus_is("4bit"))
        strobe(end_ns += US, controls | (uint8_t)(byte << 4));
    return end_ns;
}

static inline void try_execution_time(uint32_t controls, uint8_t byte, uint64_t ns,
                                      const char *part) {
    uint64_t sent_ns = send(comseg_now(dut()) + 50 * US, controls, byte);
    send(sent_ns + ns, 0, 0x0c);
    expect_clean();
    sent_ns = send(comseg_now(dut()) + 50 * US, controls, byte);
    send(sent_ns + ns - 1, 0, 0x0c);
    expect_report("busy", part);
}

static inline uint64_t time_until_ready(void) {
    uint64_t began = comseg_now(dut());
    comseg_set_pace(dut(), COMSEG_PACE_BURST);
    while (read_status() & 0x80)
        expect_between(comseg_now(dut()) - began, 0, 30 * MS);
    comseg_set_pace(dut(), COMSEG_PACE_NORMAL);
    return comseg_now(dut()) - began;
}

#endif
