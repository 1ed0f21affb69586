// Reads a script from a file whose encoding is not known. A byte such as B0h is a degree sign in
// Windows-1252 and a kana in Shift_JIS, so from the first line that is not ASCII the script is
// built once for each encoding. Those that name a character which the chip lacks drop out.
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

#include "sim/command/script/script.h"
#include "sim/files/memory.h"
#include "sim/files/notes.h"
#include "sim/files/words.h"

struct reading {
    struct script *script; // NULL until the first such line
    uint64_t failed_line;  // 0 while it is sound
    bool undecodable;      // which is why it failed
    struct diagnostic fault;
};

struct readings {
    struct reading in[ENCODING_COUNT];
    bool begun;
    uint64_t first_foreign_line; // that is not UTF-8, or 0
    bool surely_utf8;
};

static bool may_show_yen(const char *line) {
    const char *quote = strchr(line, '"');
    for (const char *at = line; quote && at < quote; at++)
        if (strncasecmp(at, "text", strlen("text")) == 0)
            return strchr(quote, '\\');
    return false;
}

// In UTF-8, bytes that are no characters do no harm in a comment.
static void add_line(struct reading *reading, enum encoding encoding, const struct line *line) {
    if (!reading->script || reading->failed_line)
        return;
    char *text =
        encoding == ENCODING_UTF8 ? copy_text(line->text) : decode_text(line->text, encoding);
    if (text && encoding == ENCODING_SHIFT_JIS && may_show_yen(text))
        text = spell_yen(text, true);
    if (!text || !script_add_line(reading->script, &(struct line){text, strlen(text), line->number},
                                  &reading->fault)) {
        reading->failed_line = line->number;
        reading->undecodable = !text || (encoding == ENCODING_UTF8 && !is_utf8(line->text));
    }
    free(text);
}

// Other encodings make two-byte sequences of UTF-8 by chance, but hardly ever longer ones.
static bool has_long_sequence(const char *text) {
    while (*text && (unsigned char)*text < 0xe0)
        text++;
    return *text;
}

static void take_line(struct readings *readings, const struct line *line, bool is_unicode) {
    if (!is_ascii(line->text) || may_show_yen(line->text)) {
        bool valid = is_utf8(line->text);
        if (!valid && !readings->first_foreign_line)
            readings->first_foreign_line = line->number;
        readings->surely_utf8 |=
            is_unicode || (valid && has_long_sequence(line->text) && !readings->first_foreign_line);
        for (enum encoding other = ENCODING_UTF8 + 1; other < ENCODING_COUNT; other++)
            if (!readings->begun && !readings->surely_utf8)
                readings->in[other].script = script_copy(readings->in[ENCODING_UTF8].script);
        readings->begun = true;
    }
    for (enum encoding encoding = 0; encoding < (readings->surely_utf8 ? 1 : ENCODING_COUNT);
         encoding++)
        add_line(&readings->in[encoding], encoding, line);
}

static bool is_sound(const struct readings *readings, enum encoding encoding) {
    const struct reading *reading = &readings->in[encoding];
    return reading->script && !reading->failed_line &&
           (encoding == ENCODING_UTF8 || !readings->surely_utf8);
}

// The first line on which they differ, or 0.
static uint64_t first_difference(const struct script *one, const struct script *other) {
    for (size_t index = 0; index < one->count && index < other->count; index++) {
        const struct statement *left = &one->statements[index], *right = &other->statements[index];
        if (left->line != right->line || left->size != right->size ||
            (left->size &&
             memcmp(one->pool + left->start, other->pool + right->start, left->size) != 0))
            return left->line;
    }
    return one->count == other->count ? 0 : one->last_line;
}

// Tells the fault of the reading that got furthest.
static bool refuse_all(const struct readings *readings, const char *name,
                       struct diagnostic *diagnostic) {
    const struct reading *best = &readings->in[ENCODING_UTF8];
    for (const struct reading *other = best + 1;
         !readings->surely_utf8 && other < readings->in + ENCODING_COUNT; other++)
        if (other->failed_line > best->failed_line ||
            (other->failed_line == best->failed_line && best->undecodable))
            best = other;
    if (best->undecodable)
        return diagnose(diagnostic, name, best->failed_line,
                        "this line is not %s; save the file as UTF-8",
                        readings->surely_utf8 ? "UTF-8, as earlier ones are" : ENCODING_NAMES);
    *diagnostic = best->fault;
    size_t used = strlen(diagnostic->text);
    if (best != &readings->in[ENCODING_UTF8])
        snprintf(diagnostic->text + used, sizeof diagnostic->text - used,
                 " (read as %s: the file is not UTF-8, and is no sound script in either Shift_JIS "
                 "or Windows-1252)",
                 encoding_name((enum encoding)(best - readings->in)));
    return false;
}

// A file that is all UTF-8 is taken for that, whatever else it could be.
static bool choose_utf8(const struct readings *readings, struct diagnostic *diagnostic) {
    if (is_sound(readings, ENCODING_UTF8))
        return true;
    *diagnostic = readings->in[ENCODING_UTF8].fault;
    size_t used = strlen(diagnostic->text);
    if (is_sound(readings, ENCODING_SHIFT_JIS))
        snprintf(diagnostic->text + used, sizeof diagnostic->text - used,
                 " (read as UTF-8; if the file is Shift_JIS, save it as UTF-8)");
    return false;
}

void note_encoding(const char *file, uint64_t line, enum encoding encoding) {
    note_input(
        NOTE_ENCODING, file, line,
        "this is not UTF-8, and was read as %s; if it is %s, save it as UTF-8",
        encoding_name(encoding),
        encoding_name(encoding == ENCODING_SHIFT_JIS ? ENCODING_WINDOWS_1252 : ENCODING_SHIFT_JIS));
}

static bool choose(struct readings *readings, struct script *script,
                   struct diagnostic *diagnostic) {
    if (!readings->first_foreign_line)
        return choose_utf8(readings, diagnostic);
    enum encoding chosen = 0;
    while (chosen < ENCODING_COUNT && !is_sound(readings, chosen))
        chosen++;
    if (chosen == ENCODING_COUNT)
        return refuse_all(readings, script->name, diagnostic);
    struct script *best = readings->in[chosen].script;
    for (enum encoding other = chosen + 1; other < ENCODING_COUNT; other++) {
        uint64_t line =
            is_sound(readings, other) ? first_difference(best, readings->in[other].script) : 0;
        if (line)
            return diagnose(
                diagnostic, script->name, line,
                "the encoding is ambiguous: this line means one thing in %s and another "
                "in %s; save the file as UTF-8",
                encoding_name(chosen), encoding_name(other));
    }
    if (chosen != ENCODING_UTF8) {
        note_encoding(script->name, readings->first_foreign_line, chosen);
        struct script unwanted = *script;
        *script = *best;
        *best = unwanted;
    }
    return true;
}

bool script_read(struct script *script, struct line_reader *reader, struct diagnostic *diagnostic) {
    struct readings readings = {.in[ENCODING_UTF8].script = script};
    line_reader_set_reading(reader, TEXT_UNCHANGED);
    struct line line;
    enum line_result result = LINE_END;
    bool any_sound = true;
    while (any_sound && (result = line_reader_next(reader, &line, diagnostic)) == LINE_READ) {
        take_line(&readings, &line, line_reader_is_unicode(reader));
        any_sound = false;
        for (enum encoding encoding = 0; encoding < ENCODING_COUNT; encoding++)
            any_sound |= is_sound(&readings, encoding);
    }
    bool read = result != LINE_FAILED && choose(&readings, script, diagnostic) &&
                script_end(script, diagnostic);
    for (enum encoding other = ENCODING_UTF8 + 1; other < ENCODING_COUNT; other++)
        script_free(readings.in[other].script);
    return read;
}
