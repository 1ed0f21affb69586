// A host that drives the bench's device pin by pin, at the very limits of the datasheet's timing.
// Outside each set-up and hold window it drives the opposite of what is wanted. It fails the case
// if the device drives data when the host does, or if read data is late or does not hold still.
#ifndef TESTS_SUPPORT_PIN_HOST_H
#define TESTS_SUPPORT_PIN_HOST_H

#include "tests/support/bench.h"

// Takes over the bus, leaving it at rest. The cycle is always the shortest; `long_strobes` says
// whether its active or its idle part gets the slack.
void pin_host_begin(bool long_strobes);

// Until the next pin_host_begin(), read data may change in mid-strobe, as that of a late read can.
void pin_host_allow_late_reads(void);

// One selection: writes, then reads.
struct selection {
    bool data; // or else instructions and status
    const uint8_t *writes;
    size_t write_count;
    uint8_t *reads;
    size_t read_count;
    // If longer than the cycle allows, the time from the last write, in this selection or an
    // earlier one, to the first read.
    uint64_t turnaround_ns;
    unsigned strobes;   // if not 0, the host gives up after this many
    bool stay_selected; // and leaves the pins as they are
    bool unanswered;    // the device must not drive the bus at all
};

void pin_host_select(struct selection selection);

// Strobes meant for another chip on the same bus. Nothing happens if there is no select pin.
void pin_host_talk_to_a_neighbour(void);

// Leaves the bus at rest for the built-in host.
void pin_host_end(void);

#define pin_host_write(is_data, ...)                                                               \
    pin_host_select((struct selection){.data = (is_data),                                          \
                                       .writes = (const uint8_t[]){__VA_ARGS__},                   \
                                       .write_count = sizeof((const uint8_t[]){__VA_ARGS__})})

// The strobes that carry one byte.
unsigned pin_host_strobes_per_byte(void);

// The commands that aim at pattern RAM. A uPD16681's last, B0h or B4h, is left to the caller, since
// the data must follow in the same selection.
void pin_host_seek(unsigned offset, bool reading);
void pin_host_write_pattern_ram(unsigned offset, const uint8_t *bytes, size_t count);
// Dummy bytes are dropped.
void pin_host_read_pattern_ram(unsigned offset, uint8_t *bytes, size_t count,
                               uint64_t turnaround_ns);

#endif
