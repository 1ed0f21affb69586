// A board's whole flash: the bitstream, a label for people, the settings, the firmware, the fonts.
#ifndef SIM_FILES_FLASH_FLASH_IMAGE_H
#define SIM_FILES_FLASH_FLASH_IMAGE_H

#include "firmware/fonts/layout.h"
#include "sim/files/diagnostic.h"
#include "sim/model/setup.h"

// The label is text that says how the image was built. The board never reads it.
#define LABEL_BYTES 0x1000U
#define FLASH_LABEL (FLASH_SETTINGS - LABEL_BYTES)
#define FLASH_IMAGE_BYTES (FLASH_FONTS + FONT_ROM_BYTES)
#define SHORT_IMAGE_BYTES (FLASH_FONTS + SHORT_FONT_ROM_BYTES) // as the first release made them

// The largest flash that three address bytes reach.
#define FLASH_MAX_BYTES ((size_t)16 << 20)

struct image_part {
    const uint8_t *bytes;
    size_t size;
};

struct image_parts {
    struct image_part bitstream, firmware, fonts; // the bitstream may be empty
    const char *choice;                           // the chip's name, then any KEY=VALUE words
    const char *font_choice, *board;              // only for the label; `board` may be NULL
};

// Fills FLASH_IMAGE_BYTES of `image`.
bool flash_image_build(uint8_t *image, const struct image_parts *parts, comseg_error *error);

// The label of an image that the boot ROM would accept; otherwise NULL. More flash may follow it.
const char *flash_image_label(const uint8_t *image, size_t size, comseg_error *error);

// Such an image, from a file, with the choices that its label records.
struct flash_image {
    uint8_t *bytes;
    size_t size; // FLASH_IMAGE_BYTES or SHORT_IMAGE_BYTES, without any more flash that follows
    const char *label;
    char settings[LABEL_BYTES];
    struct setup setup;
    struct image_part firmware;
    bool altered; // the parts that the boot ROM does not check differ from the label's CRC
};

// Returns NULL with a diagnostic.
struct flash_image *flash_image_load(const char *path, struct diagnostic *diagnostic);
void flash_image_free(struct flash_image *image);

#endif
