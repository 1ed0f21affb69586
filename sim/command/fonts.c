// comseg fonts: lists the font ROM's slots, or draws the glyphs of one.
#include <stdlib.h>
#include <string.h>

#include "sim/command/subcommand.h"
#include "sim/files/atomic_file.h"
#include "sim/files/fonts/sheet.h"
#include "sim/files/png_file.h"
#include "sim/files/words.h"
#include "sim/model/chip.h"

#define COLUMNS "%-9s %-6s %-22s %-20s "

static void list_slot(const struct slot *slot) {
    char size[sizeof "4294967295x4294967295"];
    snprintf(size, sizeof size, "%ux%u", slot->width, slot->height);
    char chips[128] = "";
    for (enum chip_id id = 0; id < CHIP_COUNT; id++)
        if (strstr(chip_spec(id)->font_slots, slot->name))
            snprintf(chips + strlen(chips), sizeof chips - strlen(chips), " %s",
                     chip_spec(id)->name);
    printf(COLUMNS, slot->name, size, skip_spaces(chips), slot->codes);
    for (unsigned i = 0; i < SLOT_MAX_SOURCES && slot->sources[i].file; i++)
        printf("%s%s", i ? ", " : "", slot->sources[i].file);
    puts(slot->sources[0].file ? "" : "none");
}

static void list_slots(const struct slot *only) {
    printf(COLUMNS "%s\n", "SLOT", "SIZE", "CHIPS", "CODES", "DEFAULT SOURCE");
    for (unsigned i = 0; i < SLOT_COUNT; i++)
        if (!only || only == &font_slots[i])
            list_slot(&font_slots[i]);
}

static bool check_outputs(const struct slot *slot, const struct text_list *outputs,
                          struct diagnostic *diagnostic) {
    if (!slot)
        return diagnose(diagnostic, NULL, 0,
                        "name the slot to draw: comseg fonts SLOT -o FILE.png");
    for (size_t i = 0; i < outputs->count; i++) {
        if (!has_extension(outputs->items[i], ".png"))
            return diagnose(diagnostic, outputs->items[i], 0, "a font sheet is saved as .png");
        if (!atomic_check(outputs->items[i], diagnostic))
            return false;
    }
    return true;
}

static bool save_sheets(const struct slot *slot, const uint8_t *rom,
                        const struct text_list *outputs, struct diagnostic *diagnostic) {
    struct sheet sheet;
    if (!check_outputs(slot, outputs, diagnostic))
        return false;
    sheet_draw(slot, rom, &sheet);
    bool saved = true;
    for (size_t i = 0; saved && i < outputs->count; i++)
        saved = atomic_commit(
            write_png(outputs->items[i], sheet.pixels, sheet.width, sheet.height, diagnostic),
            diagnostic);
    free(sheet.pixels);
    return saved;
}

static bool show_fonts(const struct options *options, struct diagnostic *diagnostic) {
    comseg_error error;
    const char *name = options->operand;
    const struct slot *slot = name ? slot_find(name, strlen(name), &error) : NULL;
    if (name && !slot)
        return diagnose(diagnostic, NULL, 0, "%s", error.message);
    uint8_t *rom = fontrom_create(options->fonts.items, options->fonts.count, &error);
    if (!rom)
        return diagnose(diagnostic, NULL, 0, "%s", error.message);
    bool shown = true;
    if (options->outputs.count)
        shown = save_sheets(slot, rom, &options->outputs, diagnostic);
    else
        list_slots(slot);
    free(rom);
    return shown;
}

static int run(const struct options *options) {
    struct diagnostic diagnostic;
    if (show_fonts(options, &diagnostic))
        return STATUS_OK;
    diagnostic_print(&diagnostic);
    return STATUS_BAD_INPUT;
}

const struct subcommand fonts_subcommand = {
    .name = "fonts",
    .summary = "list the font slots, or draw the glyphs of one",
    .help =
        "Usage: comseg fonts [SLOT] [-o FILE.png] [--font SLOT=FILE]...\n"
        "\n"
        "Lists the slots of the font ROM. With -o, draws every glyph of SLOT instead.\n"
        "\n"
        "  -o, --output FILE.png  save the slot's sheet\n"
        "  --font SLOT=FILE       first load a BDF or PCF font over a slot\n"
        "\n"
        "A font must have the slot's size; for the 5x11 slots, 7 to 11 dots high will do. It\n"
        "is encoded by the slot's own codes or by ISO 10646. Glyphs that it lacks stay as built\n"
        "in.\n"
        "\n"
        "Examples:\n"
        "  comseg fonts\n"
        "  comseg fonts lcd -o lcd.png\n"
        "  comseg fonts half16 --font half16=/usr/share/fonts/X11/misc/8x16rk.pcf.gz -o 8x16.png\n",
    .operand = "SLOT",
    .operand_optional = true,
    .flags = FLAG_OUTPUT | FLAG_FONT,
    .run = run,
};
