// The statements that a scenario adds, each checked against the microcontroller that it will work.
#include <stdlib.h>
#include <string.h>
#include <strings.h>

#include "firmware/array.h"
#include "sim/command/script/parser.h"
#include "sim/command/script/tokens.h"
#include "sim/files/words.h"
#include "sim/lib/text/text.h"

static bool in_scenario(const struct parser *parser, const char *statement) {
    return parser->script->host ||
           reject(parser, "'%s' is only for a --scenario, which runs beside AVR firmware",
                  statement);
}

static void keep_bytes(struct parser *parser, const void *bytes, size_t size) {
    parser->statement->size = size;
    memcpy(script_room(parser->script, size), bytes, size);
}

static bool lacks_string(const struct parser *parser, bool opened) {
    return reject(parser, "%s",
                  opened ? "the closing quote is missing"
                         : "a string in straight double quotes is missing, such as \"ABC\"");
}

static bool take_limit(struct parser *parser) {
    struct duration duration;
    comseg_error error;
    if (!*parser->rest)
        return reject(parser, "the longest time to wait is missing, such as 2s");
    if (!parse_duration(parser->rest, &duration, &error))
        return reject(parser, "%s", error.message);
    parser->statement->number = duration_ns(duration, parser->setup->chip->frame_ns);
    return true;
}

// ---- The panel's text

static bool take_text(struct parser *parser) {
    const struct chip_spec *chip = parser->setup->chip;
    if (!chip->cell_width)
        return reject(parser, "the %s keeps dots and no text; use 'expect frame'", chip->name);
    bool opened = *parser->rest == '"';
    const char *text = take_string(&parser->rest);
    if (!text)
        return lacks_string(parser, opened);
    if (!*text)
        return reject(parser, "the string is empty, and any screen would match it");
    keep_bytes(parser, text, strlen(text) + 1);

    // No chip has a code for the character that stands for an unknown glyph.
    for (const char *piece = text, *end = NULL; piece;
         piece = end ? end + strlen("\ufffd") : NULL) {
        size_t count = 0;
        comseg_error error;
        end = strstr(piece, "\ufffd");
        if (!text_encode(parser->setup, 0, piece, end ? (size_t)(end - piece) : strlen(piece), NULL,
                         &count, &error))
            return reject(parser, "%s", error.message);
    }
    return true;
}

bool parse_expect_text(struct parser *parser) {
    parser->statement->kind = DO_EXPECT_TEXT;
    return take_text(parser) && at_end(parser);
}

bool parse_wait_text(struct parser *parser) {
    parser->statement->kind = DO_WAIT_TEXT;
    return in_scenario(parser, "wait text") && take_text(parser) && take_limit(parser);
}

// ---- The UART

static bool take_serial_bytes(struct parser *parser, const char *statement) {
    if (!in_scenario(parser, statement))
        return false;
    if (!parser->script->host->line)
        return reject(parser, "the %s has no UART", parser->script->host->name);
    bool opened = *parser->rest == '"';
    size_t size = 0;
    const char *bytes = take_escaped_string(&parser->rest, &size);
    if (size == SIZE_MAX)
        return reject(parser,
                      "a backslash must begin \\r, \\n, \\t, \\0, \\e, \\xNN, \\\" or \\\\");
    if (!bytes)
        return lacks_string(parser, opened);
    if (!size)
        return reject(parser, "the string is empty");
    keep_bytes(parser, bytes, size);
    return true;
}

bool parse_uart(struct parser *parser) {
    return take_serial_bytes(parser, "uart") && at_end(parser);
}

bool parse_expect_uart(struct parser *parser) {
    parser->statement->kind = DO_EXPECT_UART;
    return take_serial_bytes(parser, "expect uart") && at_end(parser);
}

bool parse_wait_uart(struct parser *parser) {
    parser->statement->kind = DO_WAIT_UART;
    return take_serial_bytes(parser, "wait uart") && take_limit(parser);
}

// ---- Inputs

bool parse_pin(struct parser *parser) {
    static const char *const drives[] = {
        [PIN_LOW] = "low", [PIN_HIGH] = "high", [PIN_OPEN] = "open"};
    if (!in_scenario(parser, "pin"))
        return false;
    const struct scenario_host *host = parser->script->host;
    const char *name = take_word(&parser->rest);
    uint8_t drive = 0;
    while (drive < COUNT_OF(drives) && strcasecmp(parser->rest, drives[drive]) != 0)
        drive++;
    if (drive == COUNT_OF(drives))
        return reject(parser, "'pin' needs a pin and low, high or open, such as pin PD2 low");
    keep_bytes(parser, &drive, 1);
    for (size_t index = 0; index < host->pins->count; index++) {
        parser->statement->number = host->pins->items[index].net;
        if (channel_is_called(&host->pins->items[index], name))
            return true;
    }
    return reject(parser, "there is no pin '%.40s'; %s", name, host->pin_listing);
}

static bool parse_voltage(char *text, uint64_t *millivolts) {
    size_t digits = strspn(text, "0123456789.");
    char *unit = text;
    double number = strtod(text, &unit);
    if (!digits || unit != text + digits)
        return false;
    bool in_volts = strcasecmp(skip_spaces(unit), "V") == 0;
    number *= in_volts ? 1000 : 1;
    if (number > SUPPLY_MILLIVOLTS)
        return false;
    *millivolts = (uint64_t)(number + 0.5);
    return in_volts || strcasecmp(skip_spaces(unit), "mV") == 0;
}

bool parse_adc(struct parser *parser) {
    if (!in_scenario(parser, "adc"))
        return false;
    const struct scenario_host *host = parser->script->host;
    if (!host->adc_channels)
        return reject(parser, "the %s has no ADC", host->name);
    const char *word = take_word(&parser->rest);
    uint64_t channel = 0;
    if (!word || !*parser->rest)
        return reject(parser, "'adc' needs a channel and a voltage, such as adc 0 2.5V");
    const char *digits =
        word + (strncasecmp(word, "ADC", 3) == 0 ? 3 : strncasecmp(word, "A", 1) == 0);
    if (!parse_count(digits, MAX_ADC_CHANNELS - 1, &channel) ||
        !(host->adc_channels >> channel & 1))
        return reject(parser, "the %s has no ADC channel '%.40s'; they are numbered from 0 to %d",
                      host->name, word, 31 - __builtin_clz(host->adc_channels));
    keep_bytes(parser, &(uint8_t){(uint8_t)channel}, 1);
    return parse_voltage(parser->rest, &parser->statement->number) ||
           reject(parser,
                  "'%.40s' is not a voltage from 0V to the supply's 5V, such as 2.5V or 800mV",
                  parser->rest);
}
