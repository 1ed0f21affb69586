// The terminal at the far end of a UART: what is still to be typed, and what has arrived.
#ifndef SIM_COMMAND_SCRIPT_SERIAL_LINE_H
#define SIM_COMMAND_SCRIPT_SERIAL_LINE_H

#include <stdbool.h>
#include <stdint.h>
#include <stdio.h>

struct byte_list {
    uint8_t *bytes;
    size_t count, capacity;
};

// Starts zeroed.
struct serial_line {
    struct byte_list typed, sent;
    size_t taken;     // of `typed`
    bool keeps_sent;  // or else `sent` stays empty
    FILE *copy;       // gets all that is sent; may be NULL
    uint64_t byte_ns; // how long the last byte was on the line
};

void serial_line_type(struct serial_line *line, const uint8_t *bytes, size_t count);
size_t serial_line_waiting(const struct serial_line *line);

// The UART's side. A byte must be waiting to be taken.
uint8_t serial_line_take(struct serial_line *line);
void serial_line_send(struct serial_line *line, uint8_t byte);

void serial_line_free(struct serial_line *line);

#endif
