// Pattern RAM, as the pin-level host reaches it on each chip.
#include <string.h>

#include "tests/support/driver.h"
#include "tests/support/pin_host.h"

enum { MAX_BYTES = 32 };

void pin_host_seek(unsigned offset, bool reading) {
    if (chip_is("apu0066")) {
        pin_host_write(false, 0x40 | offset);
    } else if (chip_is("upd16681")) {
        pin_host_write(false, 0x4b, offset);
    } else if (chip_is("nju6645")) {
        unsigned address = 0x200 + offset;
        pin_host_write(false, 0xf1, 0x60 | (address & 15), 0x70 | (address >> 4 & 15),
                       0x80 | address >> 8, 0xf0);
    } else {
        pin_host_write(false, 0x0e);
        pin_host_write(true, offset & 0xff);
        pin_host_write(false, 0x0f);
        pin_host_write(true, offset >> 8);
        pin_host_write(false, reading ? 0x09 : 0x08);
    }
}

void pin_host_write_pattern_ram(unsigned offset, const uint8_t *bytes, size_t count) {
    uint8_t writes[1 + MAX_BYTES] = {0xb0};
    size_t commands = chip_is("upd16681");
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
    pin_host_seek(offset, true);
    pin_host_select((struct selection){.data = true,
                                       .writes = (const uint8_t[]){0xb4},
                                       .write_count = chip_is("upd16681"),
                                       .reads = reads,
                                       .read_count = read_dummies() + count,
                                       .turnaround_ns = turnaround_ns});
    memcpy(bytes, reads + read_dummies(), count);
}
