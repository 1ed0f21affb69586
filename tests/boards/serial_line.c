#include "tests/boards/serial_line.h"

#include "tests/boards/checks.h"

enum { BIT_NS = 1000, STOP_BIT = 8 };

bool serial_sample(struct viewer_line *line, uint64_t ns, bool level) {
    if (!line->in_byte) {
        line->in_byte = line->idle_seen && !level;
        line->idle_seen = level;
        line->next_sample_ns = ns + BIT_NS + BIT_NS / 2;
        line->bit = line->byte = 0;
        return false;
    }
    if (ns < line->next_sample_ns)
        return false;
    line->next_sample_ns += BIT_NS;
    if (line->bit < STOP_BIT) {
        line->byte |= (unsigned)level << line->bit++;
        return false;
    }
    assert_true(level);
    assert_true(line->size < sizeof line->bytes);
    line->bytes[line->size++] = (uint8_t)line->byte;
    line->in_byte = false;
    line->idle_seen = true;
    return true;
}

bool serial_packet(struct viewer_line *line, struct packet *packet) {
    size_t used = 0;
    if (!packet_find(line->bytes + line->searched, line->size - line->searched, &used, packet))
        return false;
    assert_int_equal(used, packet->size);
    line->searched += used;
    return true;
}
