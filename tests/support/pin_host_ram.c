// Pattern RAM, as the pin-level host reaches it on each chip.
#include <string.h>

#include "tests/support/driver.h"
#include "tests/support/pin_host.h"

enum { MAX_BYTES = 32 };

void pin_host_seek(unsigned offset, bool reading) {
    facts()->pin_seek(offset, reading);
}

void pin_host_write_pattern_ram(unsigned offset, const uint8_t *bytes, size_t count) {
    uint8_t writes[1 + MAX_BYTES] = {facts()->write_command};
    size_t commands = facts()->write_command != 0;
    expect_between(count, 1, MAX_BYTES);
    memcpy(writes + commands, bytes, count);
    pin_host_seek(offset, false);
    pin_host_select(
        (struct selection){.data = true, .writes = writes, .write_count = commands + count});
}

void pin_host_read_pattern_ram(unsigned offset, uint8_t *bytes, size_t count,
                               uint64_t turnaround_ns) {
    uint8_t reads[1 + MAX_BYTES] = {0};
    expect_between(count, 1, MAX_BYTES);
    if (has_start_byte()) {
        read_pattern_ram(offset, bytes, count);
        return;
    }
    pin_host_seek(offset, true);
    pin_host_select((struct selection){.data = true,
                                       .writes = &facts()->read_command,
                                       .write_count = facts()->read_command != 0,
                                       .reads = reads,
                                       .read_count = read_dummies() + count,
                                       .turnaround_ns = turnaround_ns});
    memcpy(bytes, reads + read_dummies(), count);
}
