// Sends the steps of random traffic to a device, or writes them out.
#include <stdio.h>

#include "tests/support/traffic.h"

comseg_result traffic_send(comseg *device, struct traffic_step *step) {
    switch (step->kind) {
    case TRAFFIC_COMMAND:
        return comseg_command(device, step->bytes, step->count);
    case TRAFFIC_DATA:
        return comseg_data(device, step->bytes, step->count);
    case TRAFFIC_NIBBLE:
        return comseg_nibble(device, step->bytes[0]);
    case TRAFFIC_READ:
        return comseg_read(device, step->bytes, step->count);
    case TRAFFIC_STATUS:
        return comseg_status(device, step->bytes);
    default:
        return comseg_reset(device);
    }
}

void traffic_format(const struct traffic_step *step, char *line, size_t capacity) {
    static const char *const words[] = {"cmd", "data", "nibble", "read", "status", "reset"};
    size_t used = snprintf(line, capacity, "%s", words[step->kind]);
    if (step->kind == TRAFFIC_READ && used < capacity)
        snprintf(line + used, capacity - used, " %zu", step->count);
    int digits = step->kind == TRAFFIC_NIBBLE ? 1 : 2;
    for (size_t i = 0; step->kind <= TRAFFIC_NIBBLE && i < step->count && used < capacity; i++)
        used += snprintf(line + used, capacity - used, " %0*X", digits, step->bytes[i]);
}

// FNV-1a.
static uint64_t mix(uint64_t digest, const void *bytes, size_t count) {
    for (const uint8_t *byte = bytes; count-- > 0; byte++)
        digest = (digest ^ *byte) * 0x100000001b3U;
    return digest;
}

uint64_t traffic_digest(comseg *device, struct traffic *traffic, int steps, uint64_t digest) {
    while (steps-- > 0) {
        struct traffic_step step = traffic_next(traffic);
        comseg_result result = traffic_send(device, &step);
        digest = mix(mix(digest, &result, sizeof result), step.bytes, step.count);
    }
    comseg_advance(device, 3000000);
    comseg_bitmap frame = comseg_frame_bits(device);
    uint64_t now = comseg_now(device);
    return mix(mix(digest, frame.bits, frame.stride * frame.height), &now, sizeof now);
}
