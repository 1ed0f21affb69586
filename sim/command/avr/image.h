// Loads an AVR's program from an ELF or Intel HEX file. libsimavr's own loaders are not used: they
// abort on a bad file, and obey a section that tells them to write files.
#ifndef SIM_COMMAND_AVR_IMAGE_H
#define SIM_COMMAND_AVR_IMAGE_H

#include "sim/files/diagnostic.h"

enum { ERASED = 0xff };

struct memory_area {
    uint8_t *bytes;
    size_t size;
};

// The caller provides the memories, erased.
struct avr_image {
    const char *mcu;
    struct memory_area flash, eeprom;
    size_t loaded; // bytes put in flash
};

// Whether it is a plain file with an ELF file's first bytes.
bool begins_as_elf(const char *path);

bool avr_image_load(struct avr_image *image, const char *path, struct diagnostic *diagnostic);

// Replaces the EEPROM's contents with those of an Intel HEX file, such as a .eep.
bool avr_image_load_eeprom(struct avr_image *image, const char *path,
                           struct diagnostic *diagnostic);

#endif
