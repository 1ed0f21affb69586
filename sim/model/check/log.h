// The rules, and the bounded log in which repeats of a report fold into one entry.
#ifndef SIM_MODEL_CHECK_LOG_H
#define SIM_MODEL_CHECK_LOG_H

#include <comseg.h>

#include "sim/model/codec.h"

// Their numbers are stored in saved states: add new ones at the end.
#define RULES(RULE)                                                                                \
    RULE(STROBE_CYCLE, "strobe-cycle")                                                             \
    RULE(STROBE_WIDTH, "strobe-width")                                                             \
    RULE(STROBE_GAP, "strobe-gap")                                                                 \
    RULE(STROBE_OVERLAP, "strobe-overlap")                                                         \
    RULE(CONTROL_SETUP, "control-setup")                                                           \
    RULE(CONTROL_HOLD, "control-hold")                                                             \
    RULE(SELECT_SETUP, "select-setup")                                                             \
    RULE(SELECT_HOLD, "select-hold")                                                               \
    RULE(SELECT_GAP, "select-gap")                                                                 \
    RULE(DATA_SETUP, "data-setup")                                                                 \
    RULE(DATA_HOLD, "data-hold")                                                                   \
    RULE(RESET_PULSE, "reset-pulse")                                                               \
    RULE(RESET_RECOVERY, "reset-recovery")                                                         \
    RULE(BUSY, "busy")                                                                             \
    RULE(PARTIAL_BYTE, "partial-byte")                                                             \
    RULE(PARTIAL_CHARACTER, "partial-character")                                                   \
    RULE(SELECT_HELD, "select-held")                                                               \
    RULE(MISSING_PARAMETER, "missing-parameter")                                                   \
    RULE(STRAY_DATA, "stray-data")                                                                 \
    RULE(MISSING_DUMMY_READ, "missing-dummy-read")                                                 \
    RULE(READ_AFTER_WRITE, "read-after-write")                                                     \
    RULE(UNDEFINED_COMMAND, "undefined-command")                                                   \
    RULE(INHIBITED_CODE, "inhibited-code")                                                         \
    RULE(TEST_CODE, "test-code")                                                                   \
    RULE(BAD_ADDRESS, "bad-address")                                                               \
    RULE(REGISTER_ORDER, "register-order")                                                         \
    RULE(POWER_ORDER, "power-order")                                                               \
    RULE(MISSING_INIT, "missing-init")                                                             \
    RULE(UNWRITTEN_RAM, "unwritten-ram")                                                           \
    RULE(BROKEN_PAIR, "broken-pair")                                                               \
    RULE(USER_CHARACTER, "user-character")                                                         \
    RULE(DC_DRIVE, "dc-drive")                                                                     \
    RULE(MIXED_SCROLL, "mixed-scroll")                                                             \
    RULE(NO_ADDRESS, "no-address")                                                                 \
    RULE(OVER_VOLTAGE, "over-voltage")                                                             \
    RULE(SUPPLY_MODE, "supply-mode")                                                               \
    RULE(NO_ACCESS, "no-access")                                                                   \
    RULE(DISPLAY_OFF, "display-off")                                                               \
    RULE(CLOCK_RATE, "clock-rate")                                                                 \
    RULE(NO_GLYPH, "no-glyph")                                                                     \
    RULE(CONTRAST, "contrast")                                                                     \
    RULE(NOTHING_LIT, "nothing-lit")                                                               \
    RULE(I2C_ADDRESS, "i2c-address")                                                               \
    RULE(I2C_RATE, "i2c-rate")                                                                     \
    RULE(INIT_WAIT, "init-wait")

#define RULE_NUMBER(id, name) RULE_##id,
enum rule { RULES(RULE_NUMBER) RULE_COUNT };

// Added to a rule, for a report that rests on a reading or is only advice.
enum { AS_NOTE = 0x100 };

static inline unsigned note_if(bool is_note) {
    return is_note ? AS_NOTE : 0;
}

struct moment {
    uint64_t time_ns;
    uint64_t line;
};

struct log_entry {
    struct moment first;
    uint64_t count;
    uint32_t wording;     // a hash of the message's format
    uint16_t rule;        // enum rule
    uint16_t provisional; // how much of the count may yet be withdrawn
    char message[sizeof((comseg_violation *)0)->message];
};

struct log_list {
    uint32_t count;
    struct log_entry entries[COMSEG_MAX_VIOLATIONS];
};

struct log {
    bool off;         // check=0: no report is ever taken
    bool muted;       // nor are they while this is set
    bool provisional; // reports are taken only until log_withdraw()
    // Unless NULL, reports hold only if this is so. They become notes, and say it in place of their
    // advice.
    const char *assumption;
    const char *cause; // unless NULL, reports fold only if this is the same too
    struct log_list violations, notes;
};

extern const struct saved_table moment_saved;
#define MOMENT(name) PART(name, moment_saved)

// Reports with the same rule and the same format fold into the first one's entry.
__attribute__((format(printf, 4, 5))) void log_report(struct log *log, struct moment moment,
                                                      unsigned rule, const char *format, ...);

// Takes back the provisional reports.
void log_withdraw(struct log *log);

// Spares from that the notes so far whose rule has its bit set in `rules`.
void log_keep_notes(struct log *log, uint64_t rules);

// Gives COMSEG_INVALID past the last entry.
comseg_result log_get(const struct log_list *list, size_t index, comseg_violation *report);

// Measures, saves or restores.
void log_code(struct log *log, struct codec *codec);

// Whether a list, as a saved state left it, is safe to use.
bool log_is_sound(const struct log_list *list);

#endif
