// Builds a script line by line.
#include <ctype.h>
#include <inttypes.h>
#include <search.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

#include "sim/command/output/frame_file.h"
#include "sim/command/script/expectation.h"
#include "sim/command/script/parser.h"
#include "sim/command/script/tokens.h"
#include "sim/files/memory.h"
#include "sim/files/words.h"
#include "sim/lib/text/text.h"

struct script *script_new(const char *name, const char *chip, const char *settings) {
    struct script *script = allocate(sizeof *script);
    script->name = name;
    script->preamble.file = name;
    script->preamble.flag_chip = chip;
    script->preamble.flag_settings = settings;
    return script;
}

static int by_path(const void *left, const void *right) {
    return strcmp(left, right);
}

static bool script_snaps_to(const struct script *script, const char *path) {
    return tfind(path, &script->snaps, by_path) != NULL;
}

static void remember_snap(struct script *script, const char *path) {
    if (!script_snaps_to(script, path))
        tsearch(copy_text(path), &script->snaps, by_path);
}

struct script *script_copy(const struct script *script) {
    struct script *copy = allocate(sizeof *copy);
    *copy = *script;
    copy->snaps = NULL;
    copy->capacity = copy->pool_capacity = 0;
    copy->statements = reserve(NULL, &copy->capacity, script->count + 1, sizeof *copy->statements);
    copy->pool = reserve(NULL, &copy->pool_capacity, script->pool_used + 1, 1);
    if (script->pool_used)
        memcpy(copy->pool, script->pool, script->pool_used);
    for (size_t index = 0; index < script->count; index++) {
        copy->statements[index] = script->statements[index];
        if (script->statements[index].kind == DO_SNAP)
            remember_snap(copy, (const char *)copy->pool + script->statements[index].start);
    }
    return copy;
}

void script_forget(struct script *script) {
    script->count = script->pool_used = 0;
    script->steps = script->ns = 0;
}

void script_free(struct script *script) {
    if (!script)
        return;
    while (script->snaps) {
        char *path = *(char **)script->snaps;
        tdelete(path, &script->snaps, by_path);
        free(path);
    }
    free(script->statements);
    free(script->pool);
    free(script->answer);
    free(script);
}

uint8_t *script_room(struct script *script, size_t size) {
    script->pool = reserve(script->pool, &script->pool_capacity, script->pool_used + size, 1);
    return script->pool + script->pool_used;
}

// ---- Statements, each checked against the chip that it will drive

enum { MAX_NIBBLE = 0x0f, MAX_TEXT_DOTS = 99 };

bool reject(const struct parser *parser, const char *format, ...) {
    char cause[sizeof parser->diagnostic->text];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(cause, sizeof cause, format, arguments);
    va_end(arguments);
    return diagnose(parser->diagnostic, parser->script->name, parser->statement->line, "%s", cause);
}

bool at_end(struct parser *parser) {
    return !*parser->rest ||
           reject(parser, "'%.40s' is left over after '%s'", parser->rest, parser->keyword);
}

// Moves past the next word if it is this one.
static bool take_keyword(struct parser *parser, const char *keyword) {
    size_t length = strlen(keyword);
    if (strncasecmp(parser->rest, keyword, length) != 0 ||
        isalnum((unsigned char)parser->rest[length]))
        return false;
    parser->rest = skip_spaces(parser->rest + length);
    return true;
}

static bool not_a_byte(const struct parser *parser, const char *word) {
    return reject(parser, "'%.40s' is not a byte; write 00 to FF in hex, as 4A, 0x4a or 4Ah", word);
}

static bool take_count(struct parser *parser, uint64_t least, uint64_t most) {
    uint64_t *count = &parser->statement->number;
    return (parse_count(parser->rest, most, count) && *count >= least) ||
           reject(parser,
                  "'%s' needs a decimal count from %" PRIu64 " to the limit of %" PRIu64
                  ", not '%.40s'",
                  parser->keyword, least, most, parser->rest);
}

// A name needs quotes only to hold a `#`.
static const char *take_path(struct parser *parser) {
    bool quoted = *parser->rest == '"';
    const char *path = quoted ? take_string(&parser->rest) : parser->rest;
    if (!path || !*path) {
        reject(parser, "%s", path ? "a file's name is missing" : "the closing quote is missing");
        return NULL;
    }
    parser->statement->size = strlen(path) + 1;
    memcpy(script_room(parser->script, parser->statement->size), path, parser->statement->size);
    return !quoted || at_end(parser) ? path : NULL;
}

static bool parse_bytes(struct parser *parser) {
    uint8_t *bytes = script_room(parser->script, strlen(parser->rest));
    for (const char *word = NULL; (word = take_word(&parser->rest));)
        if (!parse_byte(word, &bytes[parser->statement->size++]))
            return not_a_byte(parser, word);
    return parser->statement->size ||
           reject(parser, "'%s' needs at least one byte", parser->keyword);
}

static bool can_read(const struct parser *parser) {
    const struct bus_spec *bus = setup_bus(parser->setup);
    if (bus->config & BUS_START_BYTE)
        return reject(parser, "nothing can be read from the %s with bus=%s",
                      parser->setup->chip->name, bus->name);
    return !parser->setup->backpack.fitted || port_bit(&parser->setup->backpack, ROLE_RW) ||
           reject(parser, "nothing can be read, since wiring= has no rw");
}

static bool parse_nibble(struct parser *parser) {
    if (parser->setup->chip->buses->config & ~setup_bus(parser->setup)->config & BUS_MATCH_WIDTH)
        return reject(parser, "bus=%s cannot carry a 'nibble'", setup_bus(parser->setup)->name);
    if (!(setup_bus(parser->setup)->config & BUS_MATCH_WIDTH))
        return reject(parser, "the %s has no 4-bit bus for a 'nibble'", parser->setup->chip->name);
    if (strcasecmp(parser->rest, "read") == 0) {
        parser->statement->kind = DO_NIBBLE_READ;
        return can_read(parser);
    }
    if (strncasecmp(parser->rest, "data", 4) == 0 && space_length(parser->rest + 4)) {
        parser->statement->kind = DO_NIBBLE_DATA;
        take_word(&parser->rest);
    }
    uint8_t nibble = 0;
    if (!parse_byte(parser->rest, &nibble) || nibble > MAX_NIBBLE)
        return reject(parser, "'nibble' needs one hex digit, not '%.40s'", parser->rest);
    parser->statement->number = nibble;
    return true;
}

static bool parse_text(struct parser *parser) {
    const struct chip_spec *chip = parser->setup->chip;
    uint64_t dots = 0;
    if (*parser->rest >= '0' && *parser->rest <= '9') {
        const char *word = take_word(&parser->rest);
        if (!parse_count(word, MAX_TEXT_DOTS, &dots) || !dots)
            return reject(parser, "'%.40s' is not a size in dots", word);
    }
    bool opened = *parser->rest == '"';
    const char *text = take_string(&parser->rest);
    if (!text)
        return reject(parser, "%s",
                      opened ? "the closing quote is missing"
                             : "'text' needs a string in straight double quotes: text \"ABC\"");
    if (chip->text_command)
        parser->statement->kind = DO_TEXT;
    uint8_t *bytes = script_room(parser->script, MAX_CODE_BYTES * strlen(text));
    comseg_error error;
    return text_encode(parser->setup, dots, text, strlen(text), bytes, &parser->statement->size,
                       &error)
               ? at_end(parser)
               : reject(parser, "%s", error.message);
}

static bool parse_read(struct parser *parser) {
    return can_read(parser) && take_count(parser, 1, MAX_READ_BYTES);
}

static bool parse_status(struct parser *parser) {
    if (!can_read(parser))
        return false;
    if (!(setup_bus(parser->setup)->config & BUS_HAS_STATUS))
        return reject(parser, "the %s has no status to read", parser->setup->chip->name);
    return at_end(parser);
}

static bool parse_expect_frame(struct parser *parser) {
    parser->statement->kind = DO_EXPECT_FRAME;
    const char *path = take_path(parser);
    if (!path)
        return false;
    struct diagnostic cause;
    if (!expectation_suits(path, parser->setup->chip, &cause))
        return reject(parser, "%s", cause.text);
    if (script_snaps_to(parser->script, path))
        return true;
    atomic_protect(path, "an expectation");
    struct expectation *expectation = expectation_load(path, parser->setup->chip, &cause);
    bool loaded = expectation != NULL;
    expectation_free(expectation);
    return loaded || reject(parser, "%s", cause.text);
}

static bool parse_expect(struct parser *parser) {
    if (take_keyword(parser, "text"))
        return parse_expect_text(parser);
    if (take_keyword(parser, "uart"))
        return parse_expect_uart(parser);
    uint8_t *pairs = script_room(parser->script, 2 * strlen(parser->rest));
    const char *word = take_word(&parser->rest);
    if (word && strcasecmp(word, "frame") == 0)
        return parse_expect_frame(parser);
    if (parser->script->host)
        return reject(parser, "in a scenario, 'expect' needs 'text', 'uart' or 'frame'");
    if (!word)
        return reject(parser,
                      "'expect' needs bytes, or 'frame' and a file, or 'text' and a string");
    for (; word; word = take_word(&parser->rest)) {
        bool any = strcasecmp(word, "xx") == 0;
        uint8_t value = 0;
        if (!any && !parse_byte(word, &value))
            return not_a_byte(parser, word);
        pairs[parser->statement->size++] = value;
        pairs[parser->statement->size++] = any ? 0 : UINT8_MAX;
    }
    return parser->script->reads || reject(parser, "no 'read' or 'status' comes before this");
}

static bool parse_wait_int(struct parser *parser) {
    parser->statement->kind = DO_WAIT_INT;
    if (!bus_find_pin(setup_bus(parser->setup), "int"))
        return reject(parser, "the %s has no INT pin", parser->setup->chip->name);
    return !parser->setup->listen || reject(parser, "with listen=1, INT is never driven");
}

static bool parse_wait(struct parser *parser) {
    if (take_keyword(parser, "text"))
        return parse_wait_text(parser);
    if (take_keyword(parser, "uart"))
        return parse_wait_uart(parser);
    if (strcasecmp(parser->rest, "int") == 0 && !parser->script->host)
        return parse_wait_int(parser);
    struct duration duration;
    comseg_error error;
    if (!parse_duration(parser->rest, &duration, &error))
        return reject(parser, "%s", error.message);
    parser->statement->kind = duration.in_frames ? DO_WAIT_FRAMES : DO_WAIT_TIME;
    parser->statement->number = duration.amount;
    return true;
}

static bool parse_pace(struct parser *parser) {
    bool burst = strcasecmp(parser->rest, "burst") == 0;
    parser->statement->number = burst ? COMSEG_PACE_BURST : COMSEG_PACE_NORMAL;
    return burst || strcasecmp(parser->rest, "normal") == 0 ||
           reject(parser, "the pace is 'normal' or 'burst', not '%.40s'", parser->rest);
}

static bool needs_backpack(const struct parser *parser) {
    return parser->setup->backpack.fitted ||
           reject(parser, "'%s' needs backpack=pcf8574", parser->keyword);
}

static bool parse_port(struct parser *parser) {
    return needs_backpack(parser) && parse_bytes(parser);
}

static bool parse_backlight(struct parser *parser) {
    parser->statement->number = strcasecmp(parser->rest, "on") == 0;
    if (!parser->statement->number && strcasecmp(parser->rest, "off") != 0)
        return reject(parser, "the backlight is 'on' or 'off', not '%.40s'", parser->rest);
    return needs_backpack(parser) && (switches_light(&parser->setup->backpack) ||
                                      reject(parser, "wiring= has no light to switch"));
}

static bool parse_snap(struct parser *parser) {
    const char *path = take_path(parser);
    struct diagnostic cause;
    return path && (check_frame_file(path, parser->setup->chip, &cause) ||
                    reject(parser, "%s", cause.text));
}

static bool parse_repeat(struct parser *parser) {
    if (parser->script->depth == MAX_NESTING)
        return reject(parser, "repeats are nested past the limit of %d", MAX_NESTING);
    return take_count(parser, 0, MAX_STEPS);
}

static bool parse_end(struct parser *parser) {
    return parser->script->depth ? at_end(parser) : reject(parser, "this 'end' has no 'repeat'");
}

static const struct syntax {
    const char *keyword;
    enum statement_kind kind;            // unless `parse` says otherwise
    enum { ON_THE_BUS, ANYWHERE } place; // a scenario leaves the bus to the AVR
    bool (*parse)(struct parser *parser);
} syntaxes[] = {
    {"cmd", DO_COMMAND, ON_THE_BUS, parse_bytes},
    {"data", DO_DATA, ON_THE_BUS, parse_bytes},
    {"nibble", DO_NIBBLE, ON_THE_BUS, parse_nibble},
    {"text", DO_DATA, ON_THE_BUS, parse_text},
    {"read", DO_READ, ON_THE_BUS, parse_read},
    {"status", DO_STATUS, ON_THE_BUS, parse_status},
    {"expect", DO_EXPECT_BYTES, ANYWHERE, parse_expect},
    {"wait", DO_WAIT_TIME, ANYWHERE, parse_wait},
    {"pace", DO_PACE, ON_THE_BUS, parse_pace},
    {"reset", DO_RESET, ON_THE_BUS, at_end},
    {"port", DO_PORT, ON_THE_BUS, parse_port},
    {"backlight", DO_BACKLIGHT, ON_THE_BUS, parse_backlight},
    {"snap", DO_SNAP, ANYWHERE, parse_snap},
    {"repeat", DO_REPEAT, ANYWHERE, parse_repeat},
    {"end", DO_END, ANYWHERE, parse_end},
    {"uart", DO_UART, ANYWHERE, parse_uart},
    {"pin", DO_PIN, ANYWHERE, parse_pin},
    {"adc", DO_ADC, ANYWHERE, parse_adc},
};

// Any but `chip` and `set`. `rest` is what follows the keyword.
static bool parse_statement(struct script *script, const char *keyword, char *rest,
                            struct statement *statement, struct diagnostic *diagnostic) {
    struct parser parser = {script, &script->preamble.setup, keyword, rest, statement, diagnostic};
    for (size_t index = 0; index < COUNT_OF(syntaxes); index++) {
        const struct syntax *syntax = &syntaxes[index];
        if (strcasecmp(keyword, syntax->keyword) != 0 ||
            (script->host && syntax->place == ON_THE_BUS))
            continue;
        statement->kind = syntax->kind;
        // `pace` touches no pin, so `chip` and `set` may still follow it.
        return (syntax->kind == DO_PACE ||
                preamble_fix(&script->preamble, statement->line, diagnostic)) &&
               syntax->parse(&parser);
    }
    if (script->host)
        return reject(&parser,
                      "'%.40s' is not a scenario's statement; there are chip, set, wait, expect, "
                      "snap, uart, pin, adc, repeat and end",
                      keyword);
    if (statement->line == 1 &&
        (*keyword == '$' || strcmp(keyword, "META") == 0 || strncmp(rest, "CSV", 3) == 0) &&
        strcmp(script->name, "<stdin>") == 0)
        return reject(
            &parser,
            "'%.40s' begins a capture, and only a script can be piped in; export it to a file",
            keyword);
    return reject(&parser,
                  "unknown statement '%.40s'; there are chip, set, cmd, data, nibble, text, read, "
                  "status, expect, wait, pace, reset, port, backlight, snap, repeat and end",
                  keyword);
}

// ---- Lines

bool is_check(const struct statement *statement) {
    enum statement_kind kind = statement->kind;
    return kind == DO_EXPECT_BYTES || kind == DO_EXPECT_FRAME || kind == DO_EXPECT_TEXT ||
           kind == DO_EXPECT_UART || kind == DO_WAIT_TEXT || kind == DO_WAIT_UART;
}

static void note_effects(struct script *script, const struct statement *statement) {
    const char *path = (const char *)script_room(script, 0);
    uint64_t runs = current_runs(script);
    if (statement->kind == DO_REPEAT)
        script->repeats[script->depth++] =
            (struct open_repeat){statement->line, runs * statement->number};
    if (statement->kind == DO_END)
        script->depth--;
    if (statement->kind == DO_SNAP)
        remember_snap(script, path);
    script->reads |= statement->kind == DO_READ || statement->kind == DO_STATUS;
    script->has_result |= script->reads || statement->kind == DO_SNAP || is_check(statement);
}

static void append(struct script *script, const struct statement *statement) {
    script->statements = reserve(script->statements, &script->capacity, script->count + 1,
                                 sizeof *script->statements);
    script->statements[script->count++] = *statement;
    script->pool_used += statement->size;
}

bool script_add_line(struct script *script, const struct line *line,
                     struct diagnostic *diagnostic) {
    script->last_line = line->number;
    char *rest = strip_line(line->text);
    const char *keyword = take_word(&rest);
    if (!keyword)
        return true;
    if (strcasecmp(keyword, "chip") == 0)
        return preamble_chip(&script->preamble, rest, line->number, diagnostic);
    if (strcasecmp(keyword, "set") == 0)
        return preamble_set(&script->preamble, rest, line->number, diagnostic);

    struct statement statement = {.line = line->number, .start = script->pool_used};
    if (!parse_statement(script, keyword, rest, &statement, diagnostic) ||
        !charge(script, &statement, diagnostic))
        return false;
    // What `repeat 0` holds is checked but not kept, so the runner never has to skip.
    bool runs_before = current_runs(script);
    note_effects(script, &statement);
    if (runs_before && current_runs(script))
        append(script, &statement);
    return true;
}

bool script_is_runnable(const struct script *script) {
    return script->count && !script->depth && script->preamble.fixed;
}

bool script_fix_setup(struct script *script, struct diagnostic *diagnostic) {
    return preamble_fix(&script->preamble, script->last_line ? script->last_line : 1, diagnostic);
}

bool script_end(struct script *script, struct diagnostic *diagnostic) {
    if (script->depth)
        return diagnose(diagnostic, script->name, script->repeats[script->depth - 1].line,
                        "this 'repeat' has no 'end'");
    return script_fix_setup(script, diagnostic);
}
