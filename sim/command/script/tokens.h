// The words of a script's line. These cut the line up in place.
#ifndef SIM_COMMAND_SCRIPT_TOKENS_H
#define SIM_COMMAND_SCRIPT_TOKENS_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

// Cuts off a comment and the spaces at both ends. A `#` between double quotes is kept.
char *strip_line(char *text);

// Takes the word at `*rest`; spaces and commas split words. Returns NULL if there is none left.
char *take_word(char **rest);

// Takes the string in double quotes at `*rest`, in which \" and \\ stand for " and \. Returns NULL
// if there is no opening or no closing quote.
char *take_string(char **rest);

// As take_string(), but \r, \n, \t, \0, \e and \xNN also stand for bytes. `size` gets their number,
// or SIZE_MAX with NULL if a backslash begins none of these.
char *take_escaped_string(char **rest, size_t *size);

// Reads 4A, 0x4a or 4Ah.
bool parse_byte(const char *word, uint8_t *byte);

#endif
