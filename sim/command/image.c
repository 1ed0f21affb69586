// comseg image: makes a board's flash image, or says what one holds.
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "firmware/array.h"
#include "sim/command/boards.h"
#include "sim/command/parts.h"
#include "sim/command/subcommand.h"
#include "sim/files/atomic_file.h"
#include "sim/files/flash/bitstream.h"
#include "sim/files/flash/flash_image.h"
#include "sim/files/fonts/slots.h"
#include "sim/files/memory.h"
#include "sim/files/whole_file.h"
#include "sim/files/words.h"
#include "sim/lib/inspect.h"

static const char help[] =
    "Usage: comseg image --chip NAME [FLAG]... -o FILE\n"
    "       comseg image FILE\n"
    "\n"
    "Makes the contents of a board's flash: a bitstream, the chip's settings, the\n"
    "firmware and the fonts. It needs no FPGA tool. The second form checks an\n"
    "image, and says what it holds.\n"
    "\n"
    "  --chip NAME        " CHIP_NAMES "\n"
    "  --set KEY=VALUE    a setting of 'comseg run', such as bus=4bit or init=on\n"
    "  --font SLOT=FILE   put a BDF or PCF font in a slot; see 'comseg fonts'\n"
    "  --firmware ELF     this RISC-V firmware in place of the built-in one\n"
    "  --board NAME       add comseg's bitstream for this board\n"
    "  --bitstream FILE   add your own. With neither, its place is left blank\n"
    "  -o, --output FILE  where to save the image\n"
    "\n"
    "--set and --font may be repeated.\n"
    "\n"
    "Examples:\n"
    "  comseg image --board icebreaker --chip apu0066 --set panel=20x4 -o flash.bin\n"
    "  comseg image flash.bin\n"
    "  printf 'cmd 38 0C\\ntext \"Hello\"\\n' | comseg run - --flash flash.bin\n"
    "  openFPGALoader --board ice40_generic --write-flash flash.bin\n";

// ---- Describing

static void print_label(const char *path, const char *label) {
    char name[LABEL_BYTES], text[LABEL_BYTES];
    printf("%s: version %u, %s\n", escape_text(name, sizeof name, path), SETTINGS_VERSION,
           escape_text(text, sizeof text, label));
}

static void print_parts(const struct flash_image *image) {
    struct bitstream bitstream = bitstream_inspect(image->bytes, FLASH_LABEL);
    if (bitstream.size)
        printf("bitstream: %zu bytes, %s", bitstream.size,
               bitstream.family ? bitstream.family : "of no known family");
    else
        printf("bitstream: none");
    if (bitstream.idcode)
        printf(", IDCODE 0x%08x", bitstream.idcode);
    printf("\nfirmware: %zu bytes\nfonts: %s\n", image->firmware.size,
           memcmp(image->bytes + FLASH_FONTS, builtin_font_rom, image->size - FLASH_FONTS) == 0
               ? "as built in"
               : "not as built in");
}

static bool describe(const struct options *options, struct diagnostic *diagnostic) {
    if (options->chip || options->settings.count || options->fonts.count || options->firmware ||
        options->board || options->bitstream || options->outputs.count)
        return diagnose(diagnostic, options->operand, 0,
                        "an image to describe takes no flags; to make one, name it with -o");
    struct flash_image *image = flash_image_load(options->operand, diagnostic);
    if (!image)
        return false;
    print_label(options->operand, image->label);
    print_parts(image);
    bool whole = !image->altered ||
                 diagnose(diagnostic, options->operand, 0,
                          "the image is damaged: its bitstream, label or fonts fail the CRC");
    flash_image_free(image);
    return whole;
}

// ---- Making

struct making {
    const struct options *options;
    struct diagnostic *diagnostic;
    const struct known_board *board;
    struct image_parts parts;

    // What `parts` points into.
    char *choice, *font_choice;
    struct elf_file *firmware;
    uint8_t *bitstream, *font_rom;
};

static bool check_flags(const struct options *options, struct diagnostic *diagnostic) {
    struct setup setup;
    comseg_error error;
    if (!setup_init(&setup, options->chip, &error))
        return diagnose(diagnostic, NULL, 0, "--chip: %s", error.message);
    if (options->board && options->bitstream)
        return diagnose(diagnostic, NULL, 0,
                        "an image has one bitstream: give --board or --bitstream");
    if (options->outputs.count != 1)
        return diagnose(diagnostic, NULL, 0, "name one file for the image, such as -o flash.bin");
    const char *path = options->outputs.items[0];
    if (has_extension(path, ".bit"))
        return diagnose(
            diagnostic, path, 0,
            "a programmer cuts the header off a .bit, which would move every part; name it .bin");
    static const char *const text_formats[] = {".hex", ".jed", ".mcs", ".svf"};
    for (size_t index = 0; index < COUNT_OF(text_formats); index++)
        if (has_extension(path, text_formats[index]))
            return diagnose(
                diagnostic, path, 0,
                "an image is raw bytes, and a programmer reads a %s as text; name it .bin",
                text_formats[index]);
    return strcmp(path, "-") != 0 || !isatty(STDOUT_FILENO) ||
           diagnose(diagnostic, NULL, 0, "-o -: an image is not for a terminal");
}

static bool check_bitstream(const struct making *making, const char *path) {
    struct image_part part = making->parts.bitstream;
    struct bitstream found = bitstream_inspect(part.bytes, part.size);
    const struct known_board *board = making->board;
    if (board && (!found.family || strcmp(found.design, board->design) != 0))
        return diagnose(making->diagnostic, path, 0,
                        "this bitstream %s; 'make bitstream BOARD=%s' builds it again",
                        found.family ? "is from other sources than this comseg"
                                     : "is damaged: delete it",
                        board->name);
    if (found.mistake)
        return diagnose(making->diagnostic, path, 0, "this is not a bitstream: it is %s",
                        found.mistake);
    if (flash_image_label(part.bytes, part.size, NULL))
        return diagnose(making->diagnostic, path, 0,
                        "this is a whole flash image, not a bitstream");
    if (found.size > FLASH_LABEL)
        return diagnose(
            making->diagnostic, path, 0,
            "the bitstream has %zu bytes, and there is room for %u; have your tools compress it",
            found.size, FLASH_LABEL);
    if (!found.family)
        complain(path, 0,
                 "warning: this is not a whole iCE40 or ECP5 bitstream; it goes in as it is");
    return true;
}

static bool read_bitstream(struct making *making, const char *path) {
    struct image_part *part = &making->parts.bitstream;
    atomic_protect(path, "the bitstream");
    part->bytes = making->bitstream =
        read_whole_file(path, FLASH_MAX_BYTES, &part->size, making->diagnostic);
    if (!part->bytes || !check_bitstream(making, path))
        return false;
    if (part->size > FLASH_LABEL) // the rest is FFh
        part->size = FLASH_LABEL;
    // One of ours has its board's limits, even if it comes by --bitstream.
    making->board = board_of_design(bitstream_inspect(part->bytes, part->size).design);
    return true;
}

static bool add_bitstream(struct making *making) {
    const struct options *options = making->options;
    if (!options->board)
        return !options->bitstream || read_bitstream(making, options->bitstream);
    making->board = board_named(options->board, making->diagnostic);
    char *path = making->board ? board_bitstream(making->board, making->diagnostic) : NULL;
    if (!path)
        return false;
    making->parts.board = making->board->name;
    bool read = read_bitstream(making, path);
    free(path);
    return read;
}

static bool add_firmware(struct making *making) {
    const char *path = making->options->firmware;
    if (!path && IN_FULL_BUILD(false, true))
        return diagnose(
            making->diagnostic, NULL, 0,
            "'make fw' builds no RISC-V firmware; give --firmware, or run 'make setup all'");
    struct setup setup;
    setup_init(&setup, making->options->chip, NULL); // check_flags() has found the chip
    making->firmware = parts_firmware(path, setup.chip, making->diagnostic);
    if (!making->firmware)
        return false;
    struct image_part *part = &making->parts.firmware;
    part->bytes = elf_image(making->firmware, &part->size);
    return !making->board || part->size <= making->board->firmware_bytes ||
           diagnose(making->diagnostic, path, 0,
                    "the firmware has %zu bytes, and the %s has room for %zu", part->size,
                    making->board->name, making->board->firmware_bytes);
}

static bool add_fonts(struct making *making) {
    const struct text_list *fonts = &making->options->fonts;
    making->font_choice = append_list(copy_text(""), fonts);
    making->parts.font_choice = skip_spaces(making->font_choice);
    comseg_error error;
    making->font_rom = fontrom_create(fonts->items, fonts->count, &error);
    making->parts.fonts = (struct image_part){making->font_rom, FONT_ROM_BYTES};
    return making->font_rom || diagnose(making->diagnostic, NULL, 0, "--font: %s", error.message);
}

static bool save(const struct making *making, const char *path) {
    static uint8_t image[FLASH_IMAGE_BYTES];
    comseg_error error;
    if (!flash_image_build(image, &making->parts, &error))
        return diagnose(making->diagnostic, NULL, 0, "--set: %s", error.message);
    struct atomic_file *file = atomic_open(path, making->diagnostic);
    if (file)
        fwrite(image, 1, sizeof image, atomic_stream(file));
    return atomic_commit(file, making->diagnostic);
}

static bool make(const struct options *options, struct diagnostic *diagnostic) {
    struct making making = {.options = options, .diagnostic = diagnostic};
    making.parts.choice = making.choice = options_settings(options, options->chip);
    bool made = check_flags(options, diagnostic) && add_bitstream(&making) &&
                add_firmware(&making) && add_fonts(&making) &&
                save(&making, options->outputs.items[0]);
    free(making.choice);
    free(making.font_choice);
    elf_free(making.firmware);
    free(making.bitstream);
    free(making.font_rom);
    return made;
}

static int run(const struct options *options) {
    struct diagnostic diagnostic;
    if (options->operand ? describe(options, &diagnostic) : make(options, &diagnostic))
        return STATUS_OK;
    diagnostic_print(&diagnostic);
    return STATUS_BAD_INPUT;
}

const struct subcommand image_subcommand = {
    .name = "image",
    .summary = "make a board's flash image, or say what one holds",
    .help = help,
    .operand = "FILE",
    .operand_optional = true,
    .flags = FLAG_CHIP | FLAG_FONT | FLAG_BITSTREAM | FLAG_OUTPUT,
    .run = run,
};
