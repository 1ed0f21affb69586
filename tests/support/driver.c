// Init sequences, addressing and a test card for each chip, written from the datasheets.
#include "tests/support/driver.h"

#include "tests/support/traffic.h"

enum { NJU6645_CGRAM = 0x200 };

uint8_t noise(unsigned index) {
    uint64_t seed = index;
    return next_random(&seed);
}

void fill_with_noise(uint8_t *bytes, size_t count, unsigned first_index) {
    for (size_t i = 0; i < count; i++)
        bytes[i] = noise(first_index + i);
}

void apu0066_function(unsigned format) {
    cmd("%02X", (bus_is("8bit") ? 0x30 : 0x20) | format);
}

void nju6645_seek(unsigned address) {
    cmd("F1 6%X 7%X 8%X F0", address & 15, address >> 4 & 15, address >> 8);
}

void gp1128_set(unsigned low_command, unsigned address) {
    cmd("%02X", low_command);
    data("%02X", address & 0xff);
    cmd("%02X", low_command + 1);
    data("%02X", address >> 8);
}

void gp1128_want_screen(const uint8_t ram[GP1128_RAM], unsigned start_address) {
    for (int x = 0; x < 160; x++)
        for (int y = 0; y < 64; y++)
            want_dot(x, y, ram[(start_address + 8 * x + y / 8) % GP1128_RAM] >> (7 - y % 8) & 1);
}

void initialise(void) {
    if (chip_is("apu0066")) {
        for (int i = 0; i < 3; i++)
            nibble(3);
        if (bus_is("4bit"))
            nibble(2);
        apu0066_function(APU0066_TWO_LINES);
        cmd("08 01 06 0C");
    } else if (chip_is("upd16681")) {
        cmd("23");
        cmd("0F");
    } else if (chip_is("nju6645")) {
        cmd("F0 01 11 30 40 50 80 90 C0 23");
    } else {
        cmd("14");
        data("20");
        cmd("13");
        data("00");
        cmd("04 01");
    }
}

// ---- Pattern RAM

size_t pattern_ram_size(void) {
    return chip_is("apu0066")    ? 64
           : chip_is("upd16681") ? 256
           : chip_is("nju6645")  ? 0xc00
                                 : GP1128_RAM;
}

size_t read_dummies(void) {
    return chip_is("nju6645") || chip_is("gp1128");
}

static void seek(unsigned offset, bool reading) {
    if (chip_is("apu0066")) {
        cmd("%02X", 0x40 | offset);
    } else if (chip_is("upd16681")) {
        cmd("4B %02X", offset);
        cmd(reading ? "B4" : "B0");
    } else if (chip_is("nju6645")) {
        nju6645_seek(NJU6645_CGRAM + offset);
    } else {
        gp1128_set(GP1128_ADDRESS, offset);
        cmd(reading ? "09" : "08");
    }
}

void seek_to_write(unsigned offset) {
    seek(offset, false);
}

void seek_to_read(unsigned offset) {
    seek(offset, true);
}

void write_pattern_ram(unsigned offset, const uint8_t *bytes, size_t count) {
    seek_to_write(offset);
    data_bytes(bytes, count);
}

void check_pattern_ram(struct place place, unsigned offset, const uint8_t *bytes, size_t count) {
    uint8_t got[1 + PATTERN_RAM_MAX];
    seek_to_read(offset);
    bench_expect_ok(place, comseg_read(dut(), got, read_dummies() + count), "the read");
    bench_expect_bytes(place, got + read_dummies(), bytes, count);
}

// ---- Test cards

static void apu0066_card(uint8_t *patterns) {
    write_pattern_ram(0, patterns, 64);
    for (int line = 0; line < 2; line++) {
        cmd("%02X", 0x80 + 0x40 * line);
        for (int cell = 0; cell < 4; cell++) {
            int code = 4 * line + cell;
            data("%02X", code);
            for (int row = 0; row < 8; row++)
                want_bits(5 * cell, 8 * line + row, patterns[8 * code + row], 5);
        }
    }
}

static void upd16681_card(uint8_t *patterns) {
    for (int i = 0; i < 256; i++)
        patterns[i] &= 0x3f;
    write_pattern_ram(0, patterns, 256);
    cmd("49 00");
    data("00 00 00 00 00 00 00 00 00 00 00 00 00 00 00 00");
    for (int line = 0; line < 4; line++) {
        cmd("48 %02X", 18 * line);
        for (int cell = 0; cell < 8; cell++) {
            int code = (line + cell) % 8;
            data("00 %02X", code);
            for (int byte = 0; byte < 26; byte++)
                want_bits(12 * cell + 6 * (byte % 2), 1 + 13 * line + byte / 2,
                          patterns[32 * code + byte], 6);
        }
    }
}

static void nju6645_card(uint8_t *patterns) {
    write_pattern_ram(0, patterns, 6 * 32);
    nju6645_seek(0x100);
    data_bytes(patterns, 64);
    for (int byte = 0; byte < 64; byte++)
        want_bits(8 * (byte % 32), 97 * (byte / 32), patterns[byte], 8);
    for (int line = 0; line < 6; line++) {
        nju6645_seek(0x22 * line);
        data("01 %02X", line);
        for (int byte = 0; byte < 32; byte++)
            want_bits(16 * line + 8 * (byte / 16), 1 + 16 * line + byte % 16,
                      patterns[32 * line + byte], 8);
    }
}

static void gp1128_card(uint8_t *patterns) {
    gp1128_set(GP1128_SCREEN1, 0);
    write_pattern_ram(0, patterns, 160 * 8);
    gp1128_want_screen(patterns, 0);
}

void show_test_card(unsigned seed) {
    uint8_t patterns[PATTERN_RAM_MAX];
    fill_with_noise(patterns, sizeof patterns, seed * PATTERN_RAM_MAX);
    initialise();
    want_dark();
    if (chip_is("apu0066"))
        apu0066_card(patterns);
    else if (chip_is("upd16681"))
        upd16681_card(patterns);
    else if (chip_is("nju6645"))
        nju6645_card(patterns);
    else
        gp1128_card(patterns);
}
