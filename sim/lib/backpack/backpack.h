// A backpack in front of a device's pins. The host has SCL and SDA, and the expander's port drives
// the chip, so the bus model, the checker and both engines see four-bit wiring and nothing else.
#ifndef SIM_LIB_BACKPACK_BACKPACK_H
#define SIM_LIB_BACKPACK_BACKPACK_H

#include "sim/lib/backpack/pcf8574.h"
#include "sim/model/backpack.h"

struct backpack {
    struct pcf8574 expander;
    bool fresh;       // E has been high since power-on
    bool addressed;   // the host has reached it
    uint64_t rose_ns; // SCL, last

    // For a recording, which has the real expander's bits in it, unless it has only the host's.
    bool has_slave;    // it shows the last address acknowledged
    bool has_read;     // and a read since the port last changed
    uint8_t read_port; // of this

    // Sets of the addresses that were not its own.
    uint64_t unanswered[2], answered[2];
};

extern const struct saved_table backpack_saved;

void backpack_power_on(comseg *device);

void backpack_set_lines(comseg *device, uint32_t levels);

// Says where the host's transfers went, if none has come here.
void backpack_explain_blank(comseg *device);

// The built-in host's accesses: `count` bytes from `out`, or into `in` for a read, in `strobes`
// strobes each. One strobe moves just the high nibble.
comseg_result backpack_move(comseg *device, comseg_transfer_kind kind, unsigned strobes,
                            const uint8_t *out, uint8_t *in, size_t count);

#endif
