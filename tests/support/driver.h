// What a driver would send to the bench's device, whichever chip that is.
#ifndef TESTS_SUPPORT_DRIVER_H
#define TESTS_SUPPORT_DRIVER_H

#include "tests/support/facts.h"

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
// On a bus that cannot read, this waits for the device and then looks into its display RAM.
void read_pattern_ram(unsigned offset, uint8_t *bytes, size_t count);
#define expect_pattern_ram(offset, bytes, count) check_pattern_ram(HERE, offset, bytes, count)
void check_pattern_ram(struct place place, unsigned offset, const uint8_t *bytes, size_t count);

// For a case about reads: if the bus has none, sees that one is refused, and gives true.
bool refuses_reads(void);

#endif
