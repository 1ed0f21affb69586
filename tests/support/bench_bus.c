// The bench's bus statements, and its checks on numbers and bytes.
#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "tests/support/bench.h"

enum { MAX_BYTES = 256 };

struct byte_list {
    uint8_t bytes[MAX_BYTES];
    bool any[MAX_BYTES];
    size_t count;
};

static struct byte_list parse_bytes(struct place place, const char *format, va_list arguments) {
    char text[3 * MAX_BYTES];
    if (vsnprintf(text, sizeof text, format, arguments) >= (int)sizeof text)
        fail_at(place, "a statement takes at most %d bytes", MAX_BYTES);
    struct byte_list list = {0};
    char *rest;
    for (char *word = strtok_r(text, " ", &rest); word; word = strtok_r(NULL, " ", &rest)) {
        bool any = strcmp(word, "xx") == 0;
        if (!any && (strlen(word) != 2 || strspn(word, "0123456789ABCDEF") != 2))
            fail_at(place, "'%s' is not a byte", word);
        list.any[list.count] = any;
        list.bytes[list.count++] = strtoul(word, NULL, 16);
    }
    return list;
}

void bench_expect_ok(struct place place, comseg_result result, const char *call) {
    static const char *const names[] = {"ok", "unsupported", "invalid", "stalled"};
    if (result != COMSEG_OK)
        fail_at(place, "%s: %s", call, names[result]);
}

void bench_write(struct place place, bench_writer *writer, const char *hex, ...) {
    va_list arguments;
    va_start(arguments, hex);
    struct byte_list list = parse_bytes(place, hex, arguments);
    va_end(arguments);
    bench_expect_ok(place, writer(dut(), list.bytes, list.count), "the write");
}

void bench_expect_read(struct place place, const char *hex, ...) {
    va_list arguments;
    va_start(arguments, hex);
    struct byte_list wanted = parse_bytes(place, hex, arguments);
    va_end(arguments);
    uint8_t got[MAX_BYTES];
    bench_expect_ok(place, comseg_read(dut(), got, wanted.count), "the read");
    for (size_t i = 0; i < wanted.count; i++)
        if (wanted.any[i])
            wanted.bytes[i] = got[i];
    bench_expect_bytes(place, got, wanted.bytes, wanted.count);
}

void bench_wait_until(struct place place, uint64_t time_ns) {
    uint64_t now = comseg_now(dut());
    if (time_ns < now)
        fail_at(place, "%" PRIu64 " ns is %" PRIu64 " ns in the past", time_ns, now - time_ns);
    comseg_advance(dut(), time_ns - now);
}

uint8_t read_status(void) {
    uint8_t status = 0;
    expect_ok(comseg_status(dut(), &status));
    return status;
}

void bench_expect_equal(struct place place, const char *what, uint64_t value, uint64_t wanted) {
    if (value != wanted)
        fail_at(place, "%s is %" PRIu64 " (%02" PRIX64 "h), not %" PRIu64 " (%02" PRIX64 "h)", what,
                value, value, wanted, wanted);
}

void bench_expect_between(struct place place, const char *what, double value, double low,
                          double high) {
    if (!(value >= low && value <= high))
        fail_at(place, "%s is %.9g, not from %.9g to %.9g", what, value, low, high);
}

void bench_expect_bytes(struct place place, const uint8_t *got, const uint8_t *wanted,
                        size_t count) {
    enum { BEFORE = 4, SHOWN = 16 };
    size_t wrong = 0;
    while (wrong < count && got[wrong] == wanted[wrong])
        wrong++;
    if (wrong == count)
        return;
    size_t first = wrong > BEFORE ? wrong - BEFORE : 0;
    char got_text[3 * SHOWN + 1] = "", wanted_text[3 * SHOWN + 1] = "";
    for (size_t i = 0; i < SHOWN && first + i < count; i++) {
        snprintf(got_text + 3 * i, 4, " %02X", got[first + i]);
        snprintf(wanted_text + 3 * i, 4, " %02X", wanted[first + i]);
    }
    fail_at(place, "byte %zu of %zu is wrong; from byte %zu:\n     got%s\n  wanted%s", wrong, count,
            first, got_text, wanted_text);
}
