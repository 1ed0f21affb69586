// What a driver would send to the bench's device, whichever chip that is.
#ifndef TESTS_SUPPORT_DRIVER_H
#define TESTS_SUPPORT_DRIVER_H

#include "tests/support/bench.h"

// The chip's normal init sequence. It ends with the display on and does not clear pattern RAM.
void initialise(void);

// Initialises, draws a picture that overwrites whatever could be on show, and wants that picture.
// `seed` picks the dots.
void show_test_card(unsigned seed);

// Arbitrary but repeatable bytes, so that a dot out of place or a byte out of order shows.
uint8_t noise(unsigned index);
void fill_with_noise(uint8_t *bytes, size_t count, unsigned first_index);

// Pattern RAM holds plain bytes: it is an LCD chip's CGRAM, and all of a GP1128's RAM.
enum { PATTERN_RAM_MAX = 0x0c00 };
size_t pattern_ram_size(void);
// After these, data goes to or comes from `offset`. A read must start with read_dummies() bytes.
void seek_to_write(unsigned offset);
void seek_to_read(unsigned offset);
size_t read_dummies(void);

void write_pattern_ram(unsigned offset, const uint8_t *bytes, size_t count);
#define expect_pattern_ram(offset, bytes, count) check_pattern_ram(HERE, offset, bytes, count)
void check_pattern_ram(struct place place, unsigned offset, const uint8_t *bytes, size_t count);

// Function Set with these N and F bits, and the width that the bus is wired for.
enum { APU0066_ONE_LINE = 0x00, APU0066_TALL = 0x04, APU0066_TWO_LINES = 0x08 };
void apu0066_function(unsigned format);

// Sets the address counter, and goes back to the first page of instructions.
void nju6645_seek(unsigned address);

// Sends the low byte with `low_command` and the high byte with the command after it.
enum { GP1128_SCREEN1 = 0x0a, GP1128_SCREEN2 = 0x0c, GP1128_ADDRESS = 0x0e, GP1128_RAM = 0x910 };
void gp1128_set(unsigned low_command, unsigned address);
void gp1128_want_screen(const uint8_t ram[GP1128_RAM], unsigned start_address);

#endif
