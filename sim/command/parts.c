#include "sim/command/parts.h"

#include <stdlib.h>
#include <string.h>

#include "sim/command/flash_option.h"
#include "sim/command/guard.h"
#include "sim/files/flash/flash_image.h"
#include "sim/files/fonts/slots.h"
#include "sim/files/whole_file.h"
#include "sim/lib/rtl/builtin.h"

struct elf_file *parts_firmware(const char *path, const struct chip_spec *chip,
                                struct diagnostic *diagnostic) {
    if (!path)
        return IN_FULL_BUILD(elf_parse("the built-in firmware", builtin_firmware_elf,
                                       builtin_firmware_elf_size, diagnostic),
                             NULL);
    size_t size = 0;
    uint8_t *bytes = read_whole_file(path, MAX_ELF_BYTES, &size, diagnostic);
    struct elf_file *firmware = bytes ? elf_parse(path, bytes, size, diagnostic) : NULL;
    free(bytes);
    if (!firmware || !elf_chip_count(firmware) || chip->id < elf_chip_count(firmware))
        return firmware;
    elf_free(firmware);
    diagnose(diagnostic, path, 0,
             "this firmware was built without the %s; rebuild it from sources that have that chip",
             chip->title);
    return NULL;
}

// With --flash, an ELF file only names the functions, and so must be the one in the image.
static bool match_firmware(struct parts *parts, const struct options *options,
                           struct diagnostic *diagnostic) {
    size_t size = 0;
    const uint8_t *code = elf_image(parts->firmware, &size);
    if (size == options->image->firmware.size &&
        memcmp(code, options->image->firmware.bytes, size) == 0)
        return true;
    elf_free(parts->firmware);
    parts->firmware = NULL;
    return !options->firmware ||
           diagnose(
               diagnostic, options->flash, 0,
               "the image holds other firmware than %s; 'comseg image --firmware' puts that in one",
               options->firmware);
}

static bool gather_firmware(struct parts *parts, const struct options *options,
                            struct diagnostic *diagnostic) {
    if (options_engine(options) == COMSEG_ENGINE_FW)
        return !options->firmware ||
               diagnose(
                   diagnostic, NULL, 0,
                   "--firmware needs the rtl engine; the fw engine has its firmware compiled in");
    if (IN_FULL_BUILD(false, true))
        return diagnose(diagnostic, NULL, 0,
                        "this comseg has only the fw engine; 'make setup all' builds both");
    parts->firmware = parts_firmware(options->firmware, parts->setup.chip, diagnostic);
    return parts->firmware && (!options->image || match_firmware(parts, options, diagnostic));
}

bool parts_gather(struct parts *parts, const struct options *options, const char *chip,
                  const char *settings, struct diagnostic *diagnostic) {
    comseg_error error;
    if (!setup_init(&parts->setup, options->chip ? options->chip : chip, &error))
        return diagnose(diagnostic, NULL, 0, "--chip: %s", error.message);
    parts->settings = options_settings(options, settings);
    if (!setup_apply(&parts->setup, parts->settings, &error))
        return diagnose(diagnostic, NULL, 0, "--set: %s", error.message);
    if ((options->image && !flash_option_agrees(options, settings, diagnostic)) ||
        !gather_firmware(parts, options, diagnostic))
        return false;
    return !options->fonts.count ||
           (parts->font_rom = fontrom_create(options->fonts.items, options->fonts.count, &error)) ||
           diagnose(diagnostic, NULL, 0, "--font: %s", error.message);
}

comseg *parts_create_device(const struct parts *parts, const struct options *options,
                            unsigned flags, struct diagnostic *diagnostic) {
    comseg_config config = {
        .size = sizeof config,
        .chip = parts->setup.chip->name,
        .settings = parts->settings,
        .engine = options_engine(options),
        .flags = flags,
        .font_rom = parts->font_rom,
        .font_rom_size = parts->font_rom ? FONT_ROM_BYTES : 0,
        .flash = options->image ? options->image->bytes : NULL,
        .flash_size = options->image ? options->image->size : 0,
    };
    if (options->firmware)
        config.firmware = elf_image(parts->firmware, &config.firmware_size);
    comseg_error error;
    comseg *device = create_guarded(&config, &error);
    if (!device)
        diagnose(diagnostic, NULL, 0, "%s", error.message);
    return device;
}

void parts_free(struct parts *parts) {
    free(parts->settings);
    free(parts->font_rom);
    elf_free(parts->firmware);
}
