// The comseg command: picks the subcommand, parses its flags and runs it.
#include <stdio.h>
#include <string.h>

#include "firmware/array.h"
#include "sim/command/flash_option.h"
#include "sim/command/process.h"
#include "sim/command/subcommand.h"
#include "sim/files/atomic_file.h"
#include "sim/files/notes.h"

static const struct subcommand *const subcommands[] = {
    &run_subcommand,
    &decode_subcommand,
    &serve_subcommand,
    &view_subcommand,
    &image_subcommand,
    &fonts_subcommand,
    NULL,
};

static void print_help(FILE *stream) {
    fputs("Usage: comseg SUBCOMMAND [ARGUMENT] [FLAG]...\n"
          "\n"
          "Stands in for a dot-matrix display controller, of the HD44780 class or "
          "another:\n" CHIP_NAMES ".\n"
          "\n",
          stream);
    for (const struct subcommand *const *entry = subcommands; *entry; entry++)
        fprintf(stream, "  %-8s %s\n", (*entry)->name, (*entry)->summary);
    fputs("\n"
          "Examples:\n"
          "  printf 'cmd 38 0C\\ntext \"Hello\"\\n' | comseg run - --chip apu0066 -o hi.png\n"
          "  comseg run capture.sr --chip apu0066 --set panel=20x4\n"
          "  comseg decode capture.sr --chip apu0066\n"
          "  comseg image --board icebreaker --chip apu0066 -o flash.bin\n"
          "\n"
          "'comseg SUBCOMMAND --help' lists its flags. --version gives the version.\n",
          stream);
}

static void protect_inputs(const struct subcommand *subcommand, const struct options *options) {
    atomic_protect(subcommand == &serve_subcommand ? "-" : options->operand, "the input");
    atomic_protect(options->expect, "the expectation");
    atomic_protect(options->firmware, "the firmware");
    atomic_protect(options->scenario, "the scenario");
    atomic_protect(options->eeprom, "the EEPROM's contents");
    atomic_protect(options->flash, "the flash image");
    for (size_t index = 0; index < options->fonts.count; index++) {
        const char *equals = strchr(options->fonts.items[index], '=');
        atomic_protect(equals ? equals + 1 : NULL, "a font");
    }
}

static bool check_operand(const struct subcommand *subcommand, const struct options *options,
                          struct diagnostic *diagnostic) {
    if (options->operand && !subcommand->operand)
        return diagnose(diagnostic, NULL, 0, "%s takes no argument, but got '%.200s'",
                        subcommand->name, options->operand);
    if (!options->operand && subcommand->operand && !subcommand->operand_optional)
        return diagnose(diagnostic, NULL, 0, "%s needs its %s", subcommand->name,
                        subcommand->operand);
    return true;
}

static int run_with(const struct subcommand *subcommand, int count, char *const *words) {
    struct options options;
    struct diagnostic diagnostic;
    int status = STATUS_OK;
    if (!options_parse(&options, subcommand->flags, count, words, &diagnostic) ||
        (!options.help && !check_operand(subcommand, &options, &diagnostic))) {
        diagnostic_print(&diagnostic);
        fprintf(stderr, "Try 'comseg %s --help'.\n", subcommand->name);
        status = STATUS_BAD_INPUT;
    } else if (options.help) {
        fputs(subcommand->help, stdout);
    } else if (options.flash && !flash_option_load(&options, &diagnostic)) {
        diagnostic_print(&diagnostic);
        status = STATUS_BAD_INPUT;
    } else {
        protect_inputs(subcommand, &options);
        for (size_t index = 0; index < options.allowed.count; index++)
            notes_allow(options.allowed.items[index]);
        if (options.outputs.count || options.report || options.wave || options.profile)
            process_has_outputs();
        status = subcommand->run(&options);
    }
    options_free(&options);
    return status;
}

static int dispatch(int count, char *const *words) {
    bool wants_help = strcmp(words[0], "--help") == 0 || strcmp(words[0], "-h") == 0 ||
                      strcmp(words[0], "help") == 0;
    if (strcmp(words[0], "--version") == 0) {
        printf("comseg " COMSEG_VERSION "%s\n", IN_FULL_BUILD("", " (fw engine only)"));
        return STATUS_OK;
    }
    if (wants_help && count == 1) {
        print_help(stdout);
        return STATUS_OK;
    }
    const char *name = words[wants_help];
    for (const struct subcommand *const *entry = subcommands; *entry; entry++) {
        if (strcmp(name, (*entry)->name) != 0)
            continue;
        if (!wants_help)
            return run_with(*entry, count - 1, words + 1);
        fputs((*entry)->help, stdout);
        return STATUS_OK;
    }
    complain(NULL, 0, "unknown subcommand '%.200s'; 'comseg --help' lists them", name);
    return STATUS_BAD_INPUT;
}

int main(int argc, char **argv) {
    if (argc < 2) {
        print_help(stderr);
        return STATUS_BAD_INPUT;
    }
    process_start();
    int status = dispatch(argc - 1, argv + 1);
    return process_finish() ? status : STATUS_BAD_INPUT;
}
