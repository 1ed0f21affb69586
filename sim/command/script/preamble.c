#include "sim/command/script/preamble.h"

#include <stdio.h>
#include <string.h>
#include <strings.h>

#include "sim/command/script/tokens.h"
#include "sim/files/words.h"

static const char *chip_name(const struct preamble *preamble) {
    return preamble->flag_chip    ? preamble->flag_chip
           : preamble->named_chip ? preamble->named_chip->name
                                  : NULL;
}

static bool work_out_setup(struct preamble *preamble, struct diagnostic *diagnostic) {
    comseg_error error;
    if (!setup_init(&preamble->setup, chip_name(preamble), &error))
        return diagnose(diagnostic, NULL, 0, "--chip: %s", error.message);
    for (unsigned index = 0; index < preamble->setting_count; index++) {
        const struct script_setting *setting = &preamble->settings[index];
        if (!setup_apply(&preamble->setup, setting->text, &error))
            return diagnose(diagnostic, preamble->file, setting->line, "%s", error.message);
    }
    return setup_apply(&preamble->setup, preamble->flag_settings, &error) ||
           diagnose(diagnostic, NULL, 0, "--set: %s", error.message);
}

// Settings that come before the chip's name cannot be checked until it does.
static bool adopt(struct preamble *preamble, struct preamble *changed, const char *keyword,
                  uint64_t line, struct diagnostic *diagnostic) {
    if (chip_name(changed) && !work_out_setup(changed, diagnostic))
        return false;
    if (preamble->fixed && !setup_equals(&preamble->setup, &changed->setup))
        return diagnose(diagnostic, preamble->file, line,
                        "'%s' must come before the first bus statement", keyword);
    *preamble = *changed;
    return true;
}

bool preamble_chip(struct preamble *preamble, char *rest, uint64_t line,
                   struct diagnostic *diagnostic) {
    struct setup named;
    comseg_error error;
    if (!setup_init(&named, *rest ? rest : NULL, &error))
        return diagnose(diagnostic, preamble->file, line, "%s", error.message);
    if (preamble->named_chip && preamble->named_chip != named.chip)
        return diagnose(diagnostic, preamble->file, line,
                        "a script drives one chip, and this one has named the %s already",
                        preamble->named_chip->name);
    if (preamble->flash && strcmp(named.chip->name, preamble->flag_chip) != 0)
        return diagnose(diagnostic, preamble->file, line,
                        "the script is for the %s, but %s is an image for the %s", named.chip->name,
                        preamble->flash, preamble->flag_chip);
    struct preamble changed = *preamble;
    changed.named_chip = named.chip;
    return adopt(preamble, &changed, "chip", line, diagnostic);
}

// Makes "bus = 4bit" one word.
static void close_up_equals(char *text) {
    char *to = text;
    for (const char *from = text; *from;) {
        const char *next = skip_spaces(from);
        if (next == from)
            *to++ = *from++;
        else if (*next != '=' && (to == text || to[-1] != '='))
            *to++ = ' ';
        from = next > from ? next : from;
    }
    *to = '\0';
}

static bool add_setting(struct preamble *preamble, const char *word, uint64_t line,
                        struct diagnostic *diagnostic) {
    size_t key_length = strcspn(word, "=");
    if (!word[key_length] || strlen(word) >= MAX_SETTING_BYTES)
        return diagnose(diagnostic, preamble->file, line, "'%.40s' is not KEY=VALUE", word);
    unsigned index = 0;
    while (index < preamble->setting_count &&
           strncasecmp(preamble->settings[index].text, word, key_length + 1) != 0)
        index++;
    if (index == MAX_SETTINGS)
        return diagnose(diagnostic, preamble->file, line, "no chip has this many settings");
    preamble->setting_count += index == preamble->setting_count;
    snprintf(preamble->settings[index].text, MAX_SETTING_BYTES, "%s", word);
    preamble->settings[index].line = line;
    return !chip_name(preamble) || work_out_setup(preamble, diagnostic);
}

// Commas split settings, but for those within the list that wiring= takes.
static char *take_setting(char **rest) {
    char *setting = take_word(rest);
    while (setting && strncasecmp(setting, "wiring=", strlen("wiring=")) == 0 && **rest &&
           (*rest)[strcspn(*rest, "=, ")] != '=') {
        char *end = setting + strlen(setting);
        const char *word = take_word(rest);
        *end = ',';
        memmove(end + 1, word, strlen(word) + 1);
    }
    return setting;
}

bool preamble_set(struct preamble *preamble, char *rest, uint64_t line,
                  struct diagnostic *diagnostic) {
    if (!*rest)
        return diagnose(diagnostic, preamble->file, line, "'set' needs KEY=VALUE");
    struct preamble changed = *preamble;
    close_up_equals(rest);
    for (const char *word = NULL; (word = take_setting(&rest));)
        if (!add_setting(&changed, word, line, diagnostic))
            return false;
    return adopt(preamble, &changed, "set", line, diagnostic);
}

bool preamble_fix(struct preamble *preamble, uint64_t line, struct diagnostic *diagnostic) {
    if (preamble->fixed)
        return true;
    comseg_error error;
    if (!chip_name(preamble) && !setup_init(&preamble->setup, NULL, &error))
        return diagnose(diagnostic, preamble->file, line,
                        "%s. Start the script with 'chip NAME', or give --chip", error.message);
    if (!work_out_setup(preamble, diagnostic))
        return false;
    if (!setup_finish(&preamble->setup, &error))
        return diagnose(diagnostic, preamble->file, line, "%s", error.message);
    size_t used = 0;
    for (unsigned index = 0; index < preamble->setting_count; index++)
        used += (size_t)snprintf(preamble->joined + used, sizeof preamble->joined - used, " %s",
                                 preamble->settings[index].text);
    preamble->fixed = true;
    return true;
}
