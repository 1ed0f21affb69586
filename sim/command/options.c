#include "sim/command/options.h"

#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

#include "sim/files/flash/flash_image.h"
#include "sim/files/memory.h"
#include "sim/files/words.h"
#include "sim/lib/glass/glass.h"

enum value_kind { SWITCH, TEXT, LIST, ENGINE, FREQUENCY, TIME, NUMBER };

struct flag_spec {
    const char *name;
    enum flag flag;
    enum value_kind kind;
    size_t offset;
    uint64_t most; // NUMBER
};

#define OPTION(name) .offset = offsetof(struct options, name)

static const struct flag_spec flag_specs[] = {
    {"--chip", FLAG_CHIP, TEXT, OPTION(chip)},
    {"--set", FLAG_CHIP, LIST, OPTION(settings)},
    {"--engine", FLAG_SESSION, ENGINE, OPTION(engine)},
    {"--font", FLAG_FONT, LIST, OPTION(fonts)},
    {"--firmware", FLAG_CHIP, TEXT, OPTION(firmware)},
    {"--flash", FLAG_SESSION, TEXT, OPTION(flash)},
    {"--board", FLAG_BITSTREAM, TEXT, OPTION(board)},
    {"--bitstream", FLAG_BITSTREAM, TEXT, OPTION(bitstream)},
    {"--pin", FLAG_INPUT, LIST, OPTION(pins)},
    {"--mcu", FLAG_INPUT, TEXT, OPTION(mcu)},
    {"--clock", FLAG_INPUT, FREQUENCY, OPTION(clock_hz)},
    {"--start-delay", FLAG_INPUT, TIME, OPTION(start_delay)},
    {"--eeprom", FLAG_INPUT, TEXT, OPTION(eeprom)},
    {"--uart-out", FLAG_INPUT, TEXT, OPTION(uart_out)},
    {"--scenario", FLAG_INPUT, TEXT, OPTION(scenario)},
    {"--samplerate", FLAG_INPUT, FREQUENCY, OPTION(samplerate_hz)},
    {"--scope", FLAG_INPUT, TEXT, OPTION(scope)},
    {"--cold", FLAG_INPUT, SWITCH, OPTION(cold)},
    {"--for", FLAG_FOR, TIME, OPTION(run_for)},
    {"-o", FLAG_OUTPUT, LIST, OPTION(outputs)},
    {"--output", FLAG_OUTPUT, LIST, OPTION(outputs)},
    {"--scale", FLAG_SCALE, NUMBER, OPTION(scale), GLASS_MAX_SCALE},
    {"--expect", FLAG_EXPECT, TEXT, OPTION(expect)},
    {"--report", FLAG_SESSION, TEXT, OPTION(report)},
    {"--strict", FLAG_SESSION, SWITCH, OPTION(strict)},
    {"--allow", FLAG_SESSION, LIST, OPTION(allowed)},
    {"--draw", FLAG_SESSION, SWITCH, OPTION(draw)},
    {"--live", FLAG_SESSION, SWITCH, OPTION(live)},
    {"--wave", FLAG_SESSION, TEXT, OPTION(wave)},
    {"--wave-from", FLAG_SESSION, TIME, OPTION(wave_from)},
    {"--wave-to", FLAG_SESSION, TIME, OPTION(wave_to)},
    {"--wave-depth", FLAG_SESSION, TEXT, OPTION(wave_depth)},
    {"--wave-dot", FLAG_SESSION, LIST, OPTION(wave_dots)},
    {"--wave-layout", FLAG_SESSION, TEXT, OPTION(wave_layout)},
    {"--profile", FLAG_SESSION, TEXT, OPTION(profile)},
    {"--pty", FLAG_PTY, TEXT, OPTION(pty)},
    {"--frames", FLAG_FRAMES, NUMBER, OPTION(frames), UINT32_MAX},
    {"--script", FLAG_SCRIPT, SWITCH, OPTION(script)},
};

#define FLAG_SPECS_END (flag_specs + COUNT_OF(flag_specs))

static bool parse_engine(const char *text, comseg_engine *engine, comseg_error *error) {
    *engine = strcasecmp(text, "rtl") == 0  ? COMSEG_ENGINE_RTL
              : strcasecmp(text, "fw") == 0 ? COMSEG_ENGINE_FW
                                            : COMSEG_ENGINE_DEFAULT;
    return *engine || refuse(error, "'%.40s' is not an engine; they are rtl and fw", text);
}

static bool parse_hertz(const char *text, uint64_t *hertz, comseg_error *error) {
    uint64_t millihertz = 0;
    if (!parse_frequency(text, &millihertz) || millihertz < 1000)
        return refuse(error, "'%.40s' is not a frequency: give 1Hz to 1000MHz, with Hz, kHz or MHz",
                      text);
    *hertz = millihertz / 1000;
    return true;
}

static void append(struct text_list *list, const char *text) {
    size_t capacity = list->count;
    list->items = reserve(list->items, &capacity, list->count + 1, sizeof *list->items);
    list->items[list->count++] = text;
}

static bool store(void *field, const struct flag_spec *spec, const char *text,
                  comseg_error *error) {
    switch (spec->kind) {
    case SWITCH:
        return *(bool *)field = true;
    case TEXT:
        *(const char **)field = text;
        return true;
    case LIST:
        append(field, text);
        return true;
    case ENGINE:
        return parse_engine(text, field, error);
    case FREQUENCY:
        return parse_hertz(text, field, error);
    case TIME:
        ((struct time_option *)field)->given = true;
        return parse_duration(text, &((struct time_option *)field)->duration, error);
    case NUMBER:
        return (parse_count(text, spec->most, field) && *(uint64_t *)field) ||
               refuse(error, "'%.40s' is not a number from 1 to %" PRIu64, text, spec->most);
    }
    return false;
}

// A value may be attached, as in --chip=gp1128 and -oout.png.
static const struct flag_spec *find_flag(const char *word, const char **attached) {
    bool is_long = word[1] == '-';
    size_t length = is_long ? strcspn(word, "=") : 2;
    *attached = word[length] ? word + length + is_long : NULL;
    for (const struct flag_spec *spec = flag_specs; spec < FLAG_SPECS_END; spec++)
        if (strlen(spec->name) == length && strncmp(word, spec->name, length) == 0)
            return spec;
    return NULL;
}

struct parser {
    struct options *options;
    unsigned flags;
    char *const *next, *const *end;
    struct diagnostic *diagnostic;
};

static bool parse_flag(struct parser *parser, const char *word) {
    const char *value = NULL;
    const struct flag_spec *spec = find_flag(word, &value);
    if (!spec)
        return diagnose(parser->diagnostic, NULL, 0, "unknown flag '%.40s'", word);
    if (!(spec->flag & parser->flags))
        return diagnose(parser->diagnostic, NULL, 0, "this subcommand has no %s", spec->name);
    if (spec->kind == SWITCH && value)
        return diagnose(parser->diagnostic, NULL, 0, "%s takes no value", spec->name);
    if (spec->kind != SWITCH && !value && parser->next < parser->end &&
        strncmp(*parser->next, "--", 2) != 0)
        value = *parser->next++;
    if (spec->kind != SWITCH && (!value || !*value))
        return diagnose(parser->diagnostic, NULL, 0, "%s needs a value", spec->name);

    void *field = (char *)parser->options + spec->offset;
    // Letting the last one win would drop a check without a word.
    if ((field == &parser->options->expect || field == &parser->options->scenario) &&
        *(const char **)field)
        return diagnose(parser->diagnostic, NULL, 0, "%s is given twice", spec->name);
    comseg_error error;
    return store(field, spec, value, &error) ||
           diagnose(parser->diagnostic, NULL, 0, "%s: %s", spec->name, error.message);
}

static bool parse_operand(struct parser *parser, const char *word) {
    if (parser->options->operand)
        return diagnose(parser->diagnostic, NULL, 0, "'%.200s' is one argument too many%s", word,
                        strchr(word, '=') ? "; each KEY=VALUE needs its own flag" : "");
    parser->options->operand = word;
    return true;
}

bool options_parse(struct options *options, unsigned flags, int count, char *const *words,
                   struct diagnostic *diagnostic) {
    *options = (struct options){0};
    struct parser parser = {options, flags, words, words + count, diagnostic};
    bool flags_ended = false;
    while (parser.next < parser.end && !options->help) {
        const char *word = *parser.next++;
        bool is_flag = !flags_ended && word[0] == '-' && word[1];
        if (is_flag && strcmp(word, "--") == 0)
            flags_ended = true;
        else if (is_flag && (strcmp(word, "--help") == 0 || strcmp(word, "-h") == 0))
            options->help = true;
        else if (!(is_flag ? parse_flag(&parser, word) : parse_operand(&parser, word)))
            return false;
    }
    return true;
}

void options_free(struct options *options) {
    flash_image_free(options->image);
    options->image = NULL;
    for (const struct flag_spec *spec = flag_specs; spec < FLAG_SPECS_END; spec++) {
        if (spec->kind != LIST)
            continue;
        struct text_list *list = (void *)((char *)options + spec->offset);
        free(list->items);
        *list = (struct text_list){0};
    }
}

char *append_list(char *text, const struct text_list *list) {
    for (size_t index = 0; index < list->count; index++)
        text = append_word(text, list->items[index]);
    return text;
}

char *options_settings(const struct options *options, const char *first) {
    char *text = copy_text(first ? first : "");
    if (options->image)
        text = append_word(text, options->image->settings);
    return append_list(text, &options->settings);
}

comseg_engine options_engine(const struct options *options) {
    return options->engine ? options->engine : IN_FULL_BUILD(COMSEG_ENGINE_RTL, COMSEG_ENGINE_FW);
}
