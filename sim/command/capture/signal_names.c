#include "sim/command/capture/signal_names.h"

#include <ctype.h>
#include <stdio.h>
#include <string.h>
#include <strings.h>

#include "firmware/array.h"

enum { LONGEST_PLAIN_NAME = 24, NIBBLE_BITS = 4, BYTE_BITS = 8 };

// These two give the name that the bus knows the signal by, or NULL.
static const char *find_synonym(const struct bus_spec *bus, const char *word) {
    static const char *const synonyms[][2] = {
        {"en", "e"},     {"enable", "e"}, {"rst", "reset"}, {"res", "reset"}, {"dc", "rs"},
        {"dc", "cd"},    {"cd", "rs"},    {"rs", "cd"},     {"cs", "stb"},    {"ss", "cs"},
        {"ss", "stb"},   {"clk", "sck"},  {"clk", "scl"},   {"sclk", "sck"},  {"sclk", "scl"},
        {"sck", "scl"},  {"scl", "sck"},  {"mosi", "data"}, {"mosi", "sda"},  {"sda", "data"},
        {"clk", "sclk"}, {"sck", "sclk"}, {"scl", "sclk"},  {"mosi", "sid"},  {"sda", "sid"},
    };
    if (bus_find_pin(bus, word))
        return word;
    for (size_t index = 0; index < COUNT_OF(synonyms); index++)
        if (strcmp(word, synonyms[index][0]) == 0 && bus_find_pin(bus, synonyms[index][1]))
            return synonyms[index][1];
    return NULL;
}

// The chips' own names do not say that a pin is active low, but people do: nCS, CS_N, CSb.
static const char *find_control(const struct bus_spec *bus, char *word) {
    const char *name = find_synonym(bus, word);
    size_t length = strlen(word);
    if (!name && length > 2 && word[0] == 'n')
        name = find_synonym(bus, word + 1);
    if (!name && length > 2 && strchr("nb", word[length - 1])) {
        word[length - 1] = '\0';
        name = find_synonym(bus, word);
    }
    return name;
}

// `word` is such as "db4", or "data" for a vector's bit. A vector of bits 3 to 0 fits four wires.
static uint32_t find_data(const struct bus_spec *bus, const char *word,
                          const struct channel *channel, int bit) {
    size_t stem = strcspn(word, "0123456789");
    if (!stem || (strncmp(word, "data", stem) != 0 && strncmp(word, "db", stem) != 0))
        return 0;
    if (!channel->numbered)
        bit = word[stem] && !word[stem + 1] ? word[stem] - '0' : -1;
    else if (word[stem])
        return 0;
    if (bus->wired == 0xf0 && range_width(channel->range) == NIBBLE_BITS &&
        channel->range.left + channel->range.right == NIBBLE_BITS - 1)
        bit += NIBBLE_BITS;
    char name[] = {'d', (char)('0' + bit), '\0'};
    return bit >= 0 && bit < BYTE_BITS ? bus_find_pin(bus, name) : 0;
}

// I2C's lines often carry their bus's name or their pin's: "I2C1_SCL", "SDA (A4)".
static const char *find_line(const struct bus_spec *bus, const char *word) {
    for (const struct signal_name *line = bus->controls; bus->open_drain && line->name; line++)
        if (strstr(word, line->name))
            return line->name;
    return NULL;
}

static bool is_direction(const char *text, size_t length) {
    static const char *const directions[] = {"i", "o", "io", "in", "out"};
    for (size_t index = 0; index < COUNT_OF(directions); index++)
        if (strlen(directions[index]) == length && !strncasecmp(text, directions[index], length))
            return true;
    return false;
}

// Keeps letters and digits, in lower case, but not a port's direction, as in "o_rs" and "rs_out".
// Gives "" if there are too many for a signal's name.
static void make_plain(char plain[LONGEST_PLAIN_NAME + 1], const char *name) {
    size_t first = strcspn(name, "_");
    name += name[first] && is_direction(name, first) ? first + 1 : 0;
    const char *end = strrchr(name, '_');
    if (!end || !is_direction(end + 1, strlen(end + 1)))
        end = name + strlen(name);
    size_t length = 0;
    for (; name < end && length < LONGEST_PLAIN_NAME; name++)
        if (isalnum((unsigned char)*name))
            plain[length++] = (char)tolower((unsigned char)*name);
    plain[name < end ? 0 : length] = '\0';
}

bool is_usual_name(const struct bus_spec *bus, const char *name) {
    return strcasecmp(name, bus_pin_name(bus, bus_find_pin(bus, name))) == 0;
}

struct name_match match_signal_name(const struct channel *channel, int bit,
                                    const struct bus_spec *bus) {
    struct name_match match = {.pin = channel->numbered ? 0 : bus_find_pin(bus, channel->name)};
    if (match.pin) {
        match.usual = is_usual_name(bus, channel->name);
        return match;
    }
    char plain[LONGEST_PLAIN_NAME + 1] = "";
    make_plain(plain, channel->name);
    match.of_display = strncmp(plain, "lcd", 3) == 0 || strncmp(plain, "vfd", 3) == 0;
    char *word = match.of_display ? plain + 3 : plain;
    // A design has a clock and a wide data bus of its own.
    bool vague = strcmp(word, "clk") == 0 || range_width(channel->range) > BYTE_BITS;
    match.likeness = vague ? NAME_VAGUE : NAME_DECORATED;
    match.pin = find_data(bus, word, channel, bit);
    const char *name =
        match.pin || channel->range.left || channel->range.right ? NULL : find_control(bus, word);
    if (!name && range_width(channel->range) == 1 && (name = find_line(bus, word)))
        match.likeness = NAME_VAGUE;
    if (name) {
        match.pin = bus_find_pin(bus, name);
        match.usual = is_usual_name(bus, name);
    }
    return match;
}
