#include "sim/model/setup.h"

#include <ctype.h>
#include <stdarg.h>
#include <stdio.h>
#include <string.h>
#include <strings.h>

#define SPACE " \t\r\n"

#define SAVED struct setup
SAVED_TABLE(setup_saved, UNSAVED(chip), ALL(fosc_hz), ALL(extclk_millihz), ALL(bus), ALL(panel),
            ALL(preset), ALL(own[0]), ALL(own[1]), ALL(bias), ALL(comb), ALL(listen),
            ALL(low_supply), SINCE(2, deglitch), SINCE(2, vee_mv), SINCE(2, own[2]),
            SINCE(2, own[3]), SINCE(2, no_check), PART(backpack, backpack_setup_saved),
            UNSAVED(no_sequencer), UNSAVED(no_skip));

static const struct key bus_key = {.name = "bus", .offset = offsetof(struct setup, bus)};
static const struct key listen_key = {KEY("listen", listen, "0", "1")};
static const struct key skip_key = {KEY("skip", no_skip, "1", "0")};
static const struct key check_key = {KEY("check", no_check, "1", "0")};
static const struct key fosc_key = {.name = "fosc"}, extclk_key = {.name = "extclk"};
static const struct key vee_key = {.name = "vee"};

bool refuse(comseg_error *error, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    if (error)
        vsnprintf(error->message, sizeof error->message, format, arguments);
    va_end(arguments);
    return false;
}

struct word_list {
    char text[160];
};

static void list_word(struct word_list *list, const char *word) {
    size_t used = strlen(list->text);
    snprintf(list->text + used, sizeof list->text - used, "%s%s", used ? ", " : "", word);
}

// A number, which is digits / divisor, and the text after it. That is empty if there is no number.
struct quantity {
    uint64_t digits, divisor;
    const char *unit;
};

// strtod() would follow the locale.
static struct quantity read_quantity(const char *text) {
    uint64_t digits = 0;
    uint64_t divisor = 1;
    unsigned count = 0;
    bool fraction = false;
    for (; isdigit((unsigned char)*text) || (*text == '.' && !fraction); text++) {
        if (*text == '.') {
            fraction = true;
            continue;
        }
        digits = digits * 10 + (uint64_t)(*text - '0');
        divisor *= fraction ? 10 : 1;
        if (++count > 10)
            return (struct quantity){0, 1, ""};
    }
    return (struct quantity){digits, divisor, count ? text : ""};
}

bool parse_frequency(const char *text, uint64_t *millihz) {
    struct quantity given = read_quantity(text);
    uint64_t unit = strcasecmp(given.unit, "Hz") == 0    ? 1000
                    : strcasecmp(given.unit, "kHz") == 0 ? 1000000
                    : strcasecmp(given.unit, "MHz") == 0 ? 1000000000
                                                         : 0;
    *millihz = given.digits * unit / given.divisor;
    return unit && *millihz <= 1000000000000;
}

bool setup_init(struct setup *setup, const char *chip, comseg_error *error) {
    struct word_list names = {""};
    for (enum chip_id id = 0; id < CHIP_COUNT; id++) {
        const struct chip_spec *spec = chip_spec(id);
        if (chip && strcasecmp(chip, spec->name) == 0) {
            *setup =
                (struct setup){.chip = spec, .fosc_hz = spec->fosc_hz, .backpack = no_backpack};
            return true;
        }
        list_word(&names, spec->name);
    }
    if (!chip)
        return refuse(error, "no chip is named; the chips are %s", names.text);
    return refuse(error, "unknown chip '%.40s'; the chips are %s", chip, names.text);
}

// The chip's settings in turn, and then NULL.
static const struct key *key_at(const struct chip_spec *chip, unsigned index) {
    if (index-- == 0)
        return &bus_key;
    for (const struct key *key = chip->keys; key->name; key++)
        if (index-- == 0)
            return key;
    if (index-- == 0)
        return &listen_key;
    if (index-- == 0)
        return &skip_key;
    if (index-- == 0)
        return &check_key;
    if (chip->fosc_hz && index-- == 0)
        return &fosc_key;
    if (chip->extclk_max_hz && index-- == 0)
        return &extclk_key;
    return chip->vee_max_mv && index == 0 ? &vee_key : NULL;
}

const char *setting_word(const struct chip_spec *chip, const char *key, unsigned index) {
    if (strcmp(key, bus_key.name) == 0)
        return index < chip->bus_count ? chip->buses[index].name : NULL;
    const struct key *found = NULL;
    for (unsigned at = 0; (found = key_at(chip, at)); at++)
        for (unsigned word = 0; found->words && found->words[word]; word++)
            if (word == index && strcmp(key, found->name) == 0)
                return found->words[word];
    return NULL;
}

static bool keep_backpack_narrow(struct setup *setup, const struct key *key, comseg_error *error) {
    unsigned narrow = setup->chip->bus_count - 1;
    if (!setup->backpack.fitted || setup->bus == narrow)
        return true;
    if (key == &bus_key)
        return refuse(error, "bus=%s: a backpack has only four data wires", setup_bus(setup)->name);
    setup->bus = narrow;
    return true;
}

bool setup_parse_address(struct setup *setup, const char *value, comseg_error *error) {
    return backpack_set_address(&setup->backpack, value, error);
}

bool setup_parse_wiring(struct setup *setup, const char *value, comseg_error *error) {
    return backpack_set_wiring(&setup->backpack, value, error);
}

static bool set_choice(struct setup *setup, const struct key *key, const char *value,
                       comseg_error *error) {
    if (key->refused && strcasecmp(value, key->refused) == 0)
        return refuse(error, "%s", key->reason);
    struct word_list choices = {""};
    const char *name = NULL;
    for (unsigned index = 0; (name = setting_word(setup->chip, key->name, index)); index++) {
        if (strcasecmp(value, name) == 0) {
            ((uint8_t *)setup)[key->offset] = index;
            return keep_backpack_narrow(setup, key, error);
        }
        list_word(&choices, name);
    }
    return refuse(error, "%s=%s: the %s takes %s", key->name, value, setup->chip->name,
                  choices.text);
}

static bool set_frequency(struct setup *setup, const struct key *key, const char *value,
                          comseg_error *error) {
    uint64_t millihz = 0;
    if (!parse_frequency(value, &millihz))
        return refuse(error, "%s=%s: a frequency is a number with Hz, kHz or MHz", key->name,
                      value);
    uint64_t least = key == &fosc_key ? setup->chip->fosc_min_hz : 0;
    uint64_t most = key == &fosc_key ? setup->chip->fosc_max_hz : setup->chip->extclk_max_hz;
    if (millihz < least * 1000 || millihz > most * 1000)
        return refuse(error, "%s=%s: the %s takes %ukHz to %ukHz", key->name, value,
                      setup->chip->name, (unsigned)(least / 1000), (unsigned)(most / 1000));
    if (key == &fosc_key)
        setup->fosc_hz = (uint32_t)(millihz / 1000);
    else
        setup->extclk_millihz = millihz;
    return true;
}

static bool set_vee(struct setup *setup, const char *value, comseg_error *error) {
    const struct chip_spec *chip = setup->chip;
    struct quantity given = read_quantity(value);
    uint64_t unit = strcasecmp(given.unit, "V") == 0 ? 1000 : strcasecmp(given.unit, "mV") == 0;
    uint64_t mv = given.digits * unit / given.divisor;
    if (mv < chip->vee_min_mv || mv > chip->vee_max_mv)
        return refuse(error, "vee=%s: the %s takes a voltage from %u.%uV to %u.%uV", value,
                      chip->name, chip->vee_min_mv / 1000U, chip->vee_min_mv / 100U % 10,
                      chip->vee_max_mv / 1000U, chip->vee_max_mv / 100U % 10);
    setup->vee_mv = (uint16_t)mv;
    return true;
}

static bool apply_word(struct setup *setup, char *word, comseg_error *error) {
    char *value = strchr(word, '=');
    if (!value)
        return refuse(error, "'%s' is not KEY=VALUE", word);
    *value++ = '\0';

    struct word_list known = {""};
    const struct key *key = NULL;
    for (unsigned index = 0; (key = key_at(setup->chip, index)); index++) {
        if (strcasecmp(word, key->name) == 0)
            return key->parse        ? key->parse(setup, value, error)
                   : key == &vee_key ? set_vee(setup, value, error)
                   : key == &fosc_key || key == &extclk_key
                       ? set_frequency(setup, key, value, error)
                       : set_choice(setup, key, value, error);
        list_word(&known, key->name);
    }
    return refuse(error, "the %s has no setting '%s'; it has %s", setup->chip->name, word,
                  known.text);
}

bool setup_apply(struct setup *setup, const char *text, comseg_error *error) {
    while (text && *(text += strspn(text, SPACE))) {
        char word[64];
        size_t length = strcspn(text, SPACE);
        if (length >= sizeof word)
            return refuse(error, "the setting '%.24s...' is too long to be one", text);
        memcpy(word, text, length);
        word[length] = '\0';
        if (!apply_word(setup, word, error))
            return false;
        text += length;
    }
    return true;
}

bool setup_finish(const struct setup *setup, comseg_error *error) {
    return setup->backpack.fitted ||
           memcmp(&setup->backpack, &no_backpack, sizeof no_backpack) == 0 ||
           refuse(error, "%s= is a backpack's; set backpack=pcf8574 too",
                  setup->backpack.address == no_backpack.address ? "wiring" : "address");
}

bool setup_equals(const struct setup *one, const struct setup *other) {
    for (const struct saved_member *member = setup_saved.members; member->size; member++)
        if (memcmp((const char *)one + member->offset, (const char *)other + member->offset,
                   member->size) != 0)
            return false;
    return true;
}

bool setup_starts_narrow(const struct setup *setup) {
    const struct bus_spec *bus = setup_bus(setup);
    return (bus->config & BUS_MATCH_WIDTH) &&
           (setup->preset == PRESET_AS_WIRED ? bus->wired != 0xff : setup->preset == PRESET_4BIT);
}

struct settings setup_settings(const struct setup *setup) {
    const struct bus_spec *bus = setup_bus(setup);
    uint32_t straps = 0;
    for (const struct key *key = setup->chip->keys; key->name; key++)
        straps |= ((const uint8_t *)setup)[key->offset] ? key->straps : 0;
    return (struct settings){
        .magic = SETTINGS_MAGIC,
        .version = SETTINGS_VERSION,
        .bus = bus->config | BUS_OPEN | (setup->listen ? 0 : BUS_DRIVE) |
               (setup->deglitch ? BUS_DEGLITCH : 0) | (setup_starts_narrow(setup) ? BUS_NARROW : 0),
        .match = bus->match,
        .chip = setup->chip->id,
        .straps = straps,
        .fosc_hz = setup->fosc_hz,
        .bias = 8 - setup->bias,
    };
}
