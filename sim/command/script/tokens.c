#include "sim/command/script/tokens.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

#include "sim/files/words.h"

#define FULL_WIDTH_COMMA "\uff0c"

static bool is_escape(const char *text) {
    return text[0] == '\\' && (text[1] == '"' || text[1] == '\\');
}

char *strip_line(char *text) {
    bool quoted = false;
    char *at = text;
    for (; *at && (quoted || *at != '#'); at++) {
        if (quoted && is_escape(at))
            at++;
        else if (*at == '"')
            quoted = !quoted;
    }
    *at = '\0';
    return trim_spaces(text);
}

static size_t separator_length(const char *text) {
    if (*text == FULL_WIDTH_COMMA[0] &&
        strncmp(text, FULL_WIDTH_COMMA, strlen(FULL_WIDTH_COMMA)) == 0)
        return strlen(FULL_WIDTH_COMMA);
    return *text == ',' ? 1 : space_length(text);
}

static char *skip_separators(char *text) {
    for (size_t length = 0; (length = separator_length(text));)
        text += length;
    return text;
}

char *take_word(char **rest) {
    char *word = skip_separators(*rest);
    char *end = word;
    while (*end && !separator_length(end))
        end++;
    *rest = skip_separators(end);
    *end = '\0';
    return *word ? word : NULL;
}

char *take_string(char **rest) {
    char *string = *rest;
    if (*string != '"')
        return NULL;
    char *to = string;
    char *from = string + 1;
    for (; *from != '"'; from++) {
        if (!*from)
            return NULL;
        from += is_escape(from);
        *to++ = *from;
    }
    *to = '\0';
    *rest = skip_spaces(from + 1);
    return string;
}

// `*from` is after the backslash, and is left at the escape's last character.
static bool take_escape(char **from, char *byte) {
    static const char letters[] = "rnt0e\"\\", bytes[] = "\r\n\t\0\33\"\\";
    const char *at = *from, *letter = *at ? strchr(letters, *at) : NULL;
    if (letter) {
        *byte = bytes[letter - letters];
        return true;
    }
    if (*at != 'x' || !isxdigit((unsigned char)at[1]) || !isxdigit((unsigned char)at[2]))
        return false;
    *byte = (char)strtoul((const char[]){at[1], at[2], '\0'}, NULL, 16);
    *from += 2;
    return true;
}

char *take_escaped_string(char **rest, size_t *size) {
    char *string = *rest;
    *size = 0;
    if (*string != '"')
        return NULL;
    char *from = string + 1;
    for (; *from != '"'; from++) {
        char byte = *from;
        if (!byte)
            return NULL;
        from += byte == '\\';
        if (byte == '\\' && !take_escape(&from, &byte)) {
            *size = SIZE_MAX;
            return NULL;
        }
        string[(*size)++] = byte;
    }
    *rest = skip_spaces(from + 1);
    return string;
}

bool parse_byte(const char *word, uint8_t *byte) {
    bool prefixed = strncasecmp(word, "0x", 2) == 0;
    const char *digits = prefixed ? word + 2 : word;
    size_t count = 0;
    while (isxdigit((unsigned char)digits[count]))
        count++;
    bool suffixed = !prefixed && strcasecmp(digits + count, "h") == 0;
    // Assemblers want 0FFh. A bare 010 is more likely a slip than a byte.
    size_t most = suffixed && *digits == '0' ? 3 : 2;
    if (!count || count > most || (digits[count] && !suffixed))
        return false;
    *byte = (uint8_t)strtoul(digits, NULL, 16);
    return true;
}
