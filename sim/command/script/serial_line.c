#include "sim/command/script/serial_line.h"

#include <stdlib.h>
#include <string.h>

#include "sim/files/memory.h"

static void append(struct byte_list *list, const uint8_t *bytes, size_t count) {
    list->bytes = reserve(list->bytes, &list->capacity, list->count + count, 1);
    memcpy(list->bytes + list->count, bytes, count);
    list->count += count;
}

void serial_line_type(struct serial_line *line, const uint8_t *bytes, size_t count) {
    if (!serial_line_waiting(line))
        line->typed.count = line->taken = 0;
    append(&line->typed, bytes, count);
}

size_t serial_line_waiting(const struct serial_line *line) {
    return line->typed.count - line->taken;
}

uint8_t serial_line_take(struct serial_line *line) {
    return line->typed.bytes[line->taken++];
}

void serial_line_send(struct serial_line *line, uint8_t byte) {
    if (line->keeps_sent)
        append(&line->sent, &byte, 1);
    if (line->copy)
        fputc(byte, line->copy);
}

void serial_line_free(struct serial_line *line) {
    free(line->typed.bytes);
    free(line->sent.bytes);
}
