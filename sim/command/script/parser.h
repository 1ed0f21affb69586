// What the parts of the script's parser share.
#ifndef SIM_COMMAND_SCRIPT_PARSER_H
#define SIM_COMMAND_SCRIPT_PARSER_H

#include "sim/command/script/script.h"

struct parser {
    struct script *script;
    const struct setup *setup;
    const char *keyword;
    char *rest;
    struct statement *statement;
    struct diagnostic *diagnostic;
};

// ---- script.c

// Makes room after the pool's end. The bytes become the script's when their statement is added.
uint8_t *script_room(struct script *script, size_t size);

// Gives a diagnostic at the statement's line, and returns false.
__attribute__((format(printf, 2, 3))) bool reject(const struct parser *parser, const char *format,
                                                  ...);

// Rejects whatever is left of the line.
bool at_end(struct parser *parser);

// ---- scenario_syntax.c. Each takes what follows its keywords.

bool parse_expect_text(struct parser *parser);
bool parse_wait_text(struct parser *parser);
bool parse_expect_uart(struct parser *parser);
bool parse_wait_uart(struct parser *parser);
bool parse_uart(struct parser *parser);
bool parse_pin(struct parser *parser);
bool parse_adc(struct parser *parser);

// ---- limits.c

// How often a statement that is added now will run.
uint64_t current_runs(const struct script *script);

// Adds the statement's cost to the script's, unless that passes a limit.
bool charge(struct script *script, const struct statement *statement,
            struct diagnostic *diagnostic);

#endif
