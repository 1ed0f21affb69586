#include "tests/support/driver.h"

#include <string.h>

#include "sim/lib/device.h"
#include "sim/lib/rtl/probe.h"
#include "tests/support/traffic.h"

uint8_t noise(unsigned index) {
    uint64_t seed = index;
    return next_random(&seed);
}

void fill_with_noise(uint8_t *bytes, size_t count, unsigned first_index) {
    for (size_t i = 0; i < count; i++)
        bytes[i] = noise(first_index + i);
}

void initialise(void) {
    facts()->initialise();
}

size_t pattern_ram_size(void) {
    return facts()->pattern_ram_size;
}

size_t read_dummies(void) {
    return facts()->read_dummies;
}

void seek_to_write(unsigned offset) {
    facts()->seek(offset, false);
}

void seek_to_read(unsigned offset) {
    facts()->seek(offset, true);
}

void write_pattern_ram(unsigned offset, const uint8_t *bytes, size_t count) {
    seek_to_write(offset);
    data_bytes(bytes, count);
}

bool refuses_reads(void) {
    if (has_start_byte())
        expect_equal(comseg_read(dut(), (uint8_t[1]){0}, 1), COMSEG_UNSUPPORTED);
    return has_start_byte();
}

// Such a chip's addresses are those of 16-bit words, so its `seek` rounds the offset down.
static void look_into_pattern_ram(unsigned offset, uint8_t *bytes, size_t count) {
    wait_ns(1 * US);
    expect_ok(device_wait_ready(dut()));
    const uint16_t *ram =
        on_rtl() ? probe_system(dut())->display_ram : device_frame_source(dut()).ram;
    for (size_t i = 0; i < count; i++)
        bytes[i] = ram[facts()->pattern_ram_word + offset / 2 * 2 + i];
}

void read_pattern_ram(unsigned offset, uint8_t *bytes, size_t count) {
    uint8_t got[1 + PATTERN_RAM_MAX];
    if (has_start_byte()) {
        look_into_pattern_ram(offset, bytes, count);
        return;
    }
    seek_to_read(offset);
    read_bytes(got, read_dummies() + count);
    memcpy(bytes, got + read_dummies(), count);
}

void check_pattern_ram(struct place place, unsigned offset, const uint8_t *bytes, size_t count) {
    uint8_t got[PATTERN_RAM_MAX];
    read_pattern_ram(offset, got, count);
    bench_expect_bytes(place, got, bytes, count);
}

void show_test_card(unsigned seed) {
    uint8_t patterns[PATTERN_RAM_MAX];
    fill_with_noise(patterns, sizeof patterns, seed * PATTERN_RAM_MAX);
    initialise();
    want_dark();
    facts()->test_card(patterns);
}
