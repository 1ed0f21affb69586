#include "sim/files/flash/flash_image.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <zlib.h>

#include "sim/files/flash/bitstream.h"
#include "sim/files/flash/board_words.h"
#include "sim/files/memory.h"
#include "sim/files/whole_file.h"
#include "sim/files/words.h"
#include "sim/lib/rtl/image.h"

// The label's last word. The first images had none.
#define CRC_WORD " CRC="

enum { ERASED = 0xff, CRC_WORD_LENGTH = sizeof CRC_WORD - 1 + 8, LABEL_MOST_SETTINGS = 1024 };

// The words after the chip's name.
static const char *settings_of(const char *choice) {
    choice = skip_spaces(choice);
    return skip_spaces(choice + strcspn(choice, " \t"));
}

static bool parse_choice(struct setup *setup, const char *choice, comseg_error *error) {
    char chip[64];
    if (!setup_init(setup, sscanf(choice, "%63s", chip) == 1 ? chip : NULL, error) ||
        !setup_apply(setup, settings_of(choice), error))
        return false;
    if (memcmp(&setup->backpack, &no_backpack, sizeof no_backpack) != 0)
        return refuse(error, "the backpack is for simulation; on a board, set bus=4bit and wire a "
                             "real PCF8574 to the host pins");
    if (strlen(settings_of(choice)) > LABEL_MOST_SETTINGS)
        return refuse(error, "the settings are too long for the label; give each key once");
    if (setup->no_check || setup->no_skip)
        return refuse(error, "%s is for simulation; give it to 'comseg run'",
                      setup->no_check ? "check" : "skip");
    return setup->extclk_millihz == 0 ||
           refuse(error, "extclk is for simulation; on a board, drive the external clock pin");
}

// Of the bitstream's place, the label as far as that word, and the font ROM.
static void spell_crc(char word[CRC_WORD_LENGTH + 1], const uint8_t *image, size_t size,
                      size_t label_length) {
    uLong crc =
        crc32(crc32(0, image, FLASH_LABEL + label_length), image + FLASH_FONTS, size - FLASH_FONTS);
    snprintf(word, CRC_WORD_LENGTH + 1, CRC_WORD "%08x", (unsigned)crc);
}

static void write_label(uint8_t *image, const struct image_parts *parts, const char *chip) {
    char *label = (char *)image + FLASH_LABEL;
    const char *device = bitstream_inspect(image, FLASH_LABEL).device;
    int length =
        snprintf(label, LABEL_BYTES, "CHIP=%s SET=\"%s\" FONT=\"%.2048s\"%s%.64s%s%s", chip,
                 settings_of(parts->choice), parts->font_choice, parts->board ? " BOARD=" : "",
                 parts->board ? parts->board : "", device ? " DEVICE=" : "", device ? device : "");
    spell_crc(label + length, image, FLASH_IMAGE_BYTES, (size_t)length);
}

bool flash_image_build(uint8_t *image, const struct image_parts *parts, comseg_error *error) {
    struct setup setup;
    if (!parse_choice(&setup, parts->choice, error))
        return false;
    if (parts->bitstream.size > FLASH_LABEL)
        return refuse(error, "the bitstream has %zu bytes, and there is room for %u",
                      parts->bitstream.size, FLASH_LABEL);
    if (parts->fonts.size != FONT_ROM_BYTES)
        return refuse(error, "the font ROM has %zu bytes, and must have %u", parts->fonts.size,
                      FONT_ROM_BYTES);

    memset(image, ERASED, FLASH_IMAGE_BYTES);
    if (parts->bitstream.size)
        memcpy(image, parts->bitstream.bytes, parts->bitstream.size);
    memcpy(image + FLASH_FONTS, parts->fonts.bytes, parts->fonts.size);
    write_label(image, parts, setup.chip->name);

    struct settings settings = setup_settings(&setup);
    board_words(&setup, settings.board);
    return image_build(image + FLASH_SETTINGS, settings, parts->firmware.bytes,
                       parts->firmware.size, error);
}

// ---- Reading

static struct settings record_of(const uint8_t *image) {
    struct settings settings;
    return *(struct settings *)memcpy(&settings, image + FLASH_SETTINGS, sizeof settings);
}

static struct image_part firmware_of(const uint8_t *image) {
    return (struct image_part){image + FLASH_FIRMWARE,
                               record_of(image).firmware_words * sizeof(uint32_t)};
}

const char *flash_image_label(const uint8_t *image, size_t size, comseg_error *error) {
    struct settings settings = size >= FLASH_FIRMWARE ? record_of(image) : (struct settings){0};
    struct bitstream start = bitstream_inspect(image, size);
    if (!start.size)
        refuse(error, "this is blank, and no comseg flash image");
    else if (settings.magic != SETTINGS_MAGIC && start.family)
        refuse(error, "this is a bitstream alone; 'comseg image --bitstream' makes an image of it");
    else if (size < FLASH_FIRMWARE)
        refuse(error, "this is not a comseg flash image, or is cut short: it has %zu bytes of %u",
               size, FLASH_IMAGE_BYTES);
    else if (settings.magic != SETTINGS_MAGIC)
        refuse(error, "this is not a comseg flash image: it has no settings at %06Xh",
               FLASH_SETTINGS);
    else if (settings.version != SETTINGS_VERSION)
        refuse(error, "the image is of version %u, not %u; build it again", settings.version,
               SETTINGS_VERSION);
    else if (size < FLASH_IMAGE_BYTES && size != SHORT_IMAGE_BYTES)
        refuse(error, "the image is cut short: it has %zu bytes of %u", size, FLASH_IMAGE_BYTES);
    else if (!image_check(image + FLASH_SETTINGS, error))
        return NULL;
    else if (!memchr(image + FLASH_LABEL, '\0', LABEL_BYTES))
        refuse(error, "the image's label is damaged; build it again");
    else
        return (const char *)image + FLASH_LABEL;
    return NULL;
}

static bool read_label(struct flash_image *image, comseg_error *error) {
    char chip[64];
    comseg_error cause = {"it names no chip"};
    if (sscanf(image->label, "CHIP=%63s SET=\"%4095[^\"]", chip, image->settings) < 1 ||
        !setup_init(&image->setup, chip, &cause) ||
        !setup_apply(&image->setup, image->settings, &cause))
        return refuse(error, "the image's label is damaged, or from a later comseg: %.180s",
                      cause.message);

    size_t length = strlen(image->label);
    char crc[CRC_WORD_LENGTH + 1];
    if (length > CRC_WORD_LENGTH && image->label[length - 1] != '"') {
        spell_crc(crc, image->bytes, image->size, length - CRC_WORD_LENGTH);
        image->altered = strcmp(crc, image->label + length - CRC_WORD_LENGTH) != 0;
    }
    return true;
}

struct flash_image *flash_image_load(const char *path, struct diagnostic *diagnostic) {
    struct flash_image *image = allocate(sizeof *image);
    size_t size = 0;
    image->bytes = read_whole_file(path, FLASH_MAX_BYTES, &size, diagnostic);
    if (image->bytes) {
        comseg_error error;
        image->size = size < FLASH_IMAGE_BYTES ? size : FLASH_IMAGE_BYTES;
        image->label = flash_image_label(image->bytes, size, &error);
        if (image->label && read_label(image, &error)) {
            image->firmware = firmware_of(image->bytes);
            return image;
        }
        diagnose(diagnostic, path, 0, "%s", error.message);
    }
    flash_image_free(image);
    return NULL;
}

void flash_image_free(struct flash_image *image) {
    if (image)
        free(image->bytes);
    free(image);
}
