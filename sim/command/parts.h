// What a device is made from: the chip's settings, the font ROM and the firmware.
#ifndef SIM_COMMAND_PARTS_H
#define SIM_COMMAND_PARTS_H

#include "sim/command/options.h"
#include "sim/files/elf_file.h"
#include "sim/model/setup.h"

// Zero it first. It must outlive the device.
struct parts {
    struct setup setup;
    char *settings;
    uint8_t *font_rom;         // NULL for the built-in one
    struct elf_file *firmware; // NULL on the fw engine, and for unknown firmware in --flash
};

// That file, or if `path` is NULL the built-in firmware, which only a full build has. It must
// know the chip.
struct elf_file *parts_firmware(const char *path, const struct chip_spec *chip,
                                struct diagnostic *diagnostic);

// `chip` and `settings` are the input's, or NULL; the flags win over them.
bool parts_gather(struct parts *parts, const struct options *options, const char *chip,
                  const char *settings, struct diagnostic *diagnostic);

// `flags` are comseg_config's. Returns NULL with a diagnostic.
comseg *parts_create_device(const struct parts *parts, const struct options *options,
                            unsigned flags, struct diagnostic *diagnostic);

void parts_free(struct parts *parts);

#endif
