// The PC's end of the viewer's serial line: 8N1 at 1 Mbaud, timed by its own clock.
#ifndef TESTS_BOARDS_SERIAL_LINE_H
#define TESTS_BOARDS_SERIAL_LINE_H

#include "sim/files/flash/packet.h"

struct viewer_line {
    bool idle_seen, in_byte;
    uint64_t next_sample_ns;
    unsigned bit, byte;
    size_t size, searched;
    uint8_t bytes[1 << 16];
};

// Fails the test on a framing error. Returns whether this sample ended a byte.
bool serial_sample(struct viewer_line *line, uint64_t ns, bool level);

// The next packet among the bytes so far. Fails the test if anything else lies before it.
bool serial_packet(struct viewer_line *line, struct packet *packet);

#endif
