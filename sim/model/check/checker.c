// Hands each transfer to its chip's follower, and holds the rules that all the chips share.
#include "sim/model/check/checker.h"

#include <string.h>

#include "sim/model/check/follower.h"

#define SAVED struct checker
SAVED_TABLE(checker_saved, MOMENT(now), ALL(resolution_ns), ALL(reset_ns), ALL(recovered_ns),
            ALL(busy_until_ns), ALL(written_ns), ALL(unknown), ALL(cold), ALL(capture),
            ALL(in_reset), ALL(any_write), ALL(written), ALL(judged_unfinished),
            PART(timing, timing_saved), SINCE(2, any_read), SINCE(2, unaddressed),
            SINCE(2, switched_on), SINCE(2, explained), SINCE(2, any_data), SINCE(2, recorded),
            SINCE(2, cut_short), SINCE(2, advised_ns), UNSAVED(setup), UNSAVED(font_rom),
            UNSAVED(access_ns), UNSAVED(data_write_ns), UNSAVED(meaning), UNSAVED(chip),
            UNSAVED(log), UNSAVED(passed_writes));

void checker_code(struct checker *checker, struct codec *codec) {
    codec_struct(codec, &checker_saved, checker);
    codec_struct(codec, checker->setup->chip->follower->saved, checker->chip);
    log_code(&checker->log, codec);
    if (checker->setup->no_check)
        checker->passed_writes = codec_number(codec, checker->passed_writes, UINT64_MAX);
}

// A chip with no reset pin is reset by cycling its power.
static bool cycles_power(const struct checker *checker) {
    return !bus_pin_name(setup_bus(checker->setup), COMSEG_PIN_RESET);
}

static void reset_chip(struct checker *checker, bool set_up) {
    const struct follower *follower = checker->setup->chip->follower;
    timing_init(&checker->timing);
    checker->passed_writes = 0;
    follower->reset(checker);
    if (set_up)
        follower->set_up(checker);
    checker->switched_on = set_up;
    checker->unaddressed = !set_up;
}

void checker_init(struct checker *checker, const struct setup *setup, const uint8_t *font_rom,
                  bool cold) {
    memset(checker, 0, sizeof *checker);
    checker->setup = setup;
    checker->font_rom = font_rom;
    checker->cold = cold;
    checker->log.off = setup->no_check;
    // With init=, the chip was powered and set up before the device was.
    if (setup->preset)
        checker->unknown = UNKNOWN_RAM | UNKNOWN_SETUP;
    else if (cold)
        checker->recovered_ns = setup_reset_recovery_ns(setup);
    reset_chip(checker, setup->preset);
}

void checker_set_resolution(struct checker *checker, uint64_t ns) {
    checker->resolution_ns = ns;
    checker->recorded |= ns != 0;
    if (ns && !checker->cold && !checker->capture) {
        checker->capture = true;
        checker->unaddressed = false;
        checker->unknown =
            UNKNOWN_RAM | UNKNOWN_FRAMING | UNKNOWN_MODE | UNKNOWN_ADDRESS | UNKNOWN_SETUP;
    }
}

bool find_unwritten(const uint64_t *set, unsigned *address, unsigned count) {
    unsigned end = *address + count;
    for (unsigned at = *address; at < end; at = (at / 64 + 1) * 64) {
        uint64_t missing = ~set[at / 64] >> at % 64;
        if (missing) {
            *address = at + (unsigned)__builtin_ctzll(missing);
            return *address < end;
        }
    }
    return false;
}

bool has_ink(const struct checker *checker, size_t offset, size_t count) {
    while (count--)
        if (checker->font_rom[offset++])
            return true;
    return false;
}

void note_no_glyph(struct checker *checker, const char *kind, int digits, unsigned code) {
    NOTE(checker, RULE_NO_GLYPH,
         "%s code %0*Xh has no glyph, so it shows blank; `comseg fonts` lists the sets of glyphs",
         kind, digits, code);
}

bool take_read(struct checker *checker, struct read_run *run) {
    // Until a capture shows a write, the dummy may have been read before it began.
    bool dummy = run->reads == 0 && (checker->any_write || !checker->capture);
    if (dummy)
        run->dummy = checker->now;
    run->reads = dummy ? 1 : 2;
    return dummy;
}

void check_lone_dummy(struct checker *checker, const struct read_run *run) {
    if (run->reads == 1)
        REPORT_AT(checker, run->dummy, RULE_MISSING_DUMMY_READ,
                  "only one byte was read, and the first read after a write is a dummy; "
                  "discard it and read again");
}

static void begin_reset(struct checker *checker) {
    bool seen = !checker->capture || checker->now.time_ns > 0;
    checker->reset_ns = seen ? checker->now.time_ns : COMSEG_NEVER;
    checker->in_reset = true;
    checker->busy_until_ns = 0;
    checker->unknown &= UNKNOWN_RAM;
    reset_chip(checker, checker->setup->preset && cycles_power(checker));
}

static void end_reset(struct checker *checker) {
    uint64_t now_ns = checker->now.time_ns;
    uint32_t least_ns = setup_reset_pulse_ns(checker->setup);
    if (too_short(checker, checker->reset_ns, now_ns, least_ns))
        REPORT(checker, RULE_RESET_PULSE,
               "RESET was low for %u.%03u us; it must stay low for at least %u us",
               MICROSECONDS(now_ns - checker->reset_ns), least_ns / 1000);
    checker->in_reset = false;
    checker->reset_ns = now_ns;
    checker->recovered_ns = now_ns + setup_reset_recovery_ns(checker->setup);
}

// Where there is a reset pin, a datasheet's time runs from that and not from power-on.
static void check_recovery(struct checker *checker) {
    if (checker->in_reset && !setup_reset_recovery_ns(checker->setup))
        NOTE(checker, RULE_RESET_RECOVERY, "an access came while RESET was low; raise RESET first");
    else if (checker->in_reset)
        REPORT(checker, RULE_RESET_RECOVERY,
               "an access came while RESET was low; raise RESET and wait %u.%03u us first",
               MICROSECONDS(setup_reset_recovery_ns(checker->setup)));
    else if (comes_before(checker, checker->recovered_ns))
        REPORT(checker, RULE_RESET_RECOVERY | note_if(!checker->reset_ns && !cycles_power(checker)),
               "an access came %u.%03u us after %s; wait at least %u.%03u us",
               MICROSECONDS(checker->access_ns - checker->reset_ns),
               checker->reset_ns && !cycles_power(checker) ? "reset" : "power-on",
               MICROSECONDS(setup_reset_recovery_ns(checker->setup)));
}

static void deselect(struct checker *checker, const comseg_transfer *transfer) {
    if (transfer->partial && knows(checker, UNKNOWN_FRAMING))
        REPORT(checker, RULE_PARTIAL_BYTE | note_if(setup_bus(checker->setup)->may_cut_bytes),
               "the chip was deselected in the middle of a byte; clock all %s bits first",
               setup_bus(checker->setup)->config & BUS_START_BYTE ? "sixteen" : "eight");
    checker->setup->chip->follower->follow(checker, transfer);
    learn(checker, UNKNOWN_FRAMING);
}

static void check_addressed(struct checker *checker, comseg_transfer_kind kind) {
    if (checker->unaddressed && kind == COMSEG_READ_DATA)
        NOTE(checker, RULE_NO_ADDRESS,
             "data was read with no address set since power-on or reset, so the byte may be "
             "invalid; set the address first");
    checker->unaddressed &= kind != COMSEG_READ_DATA;
}

static void follow_access(struct checker *checker, const comseg_transfer *transfer) {
    const struct follower *follower = checker->setup->chip->follower;
    checker->access_ns = earlier_of(checker->timing.first_strobe_ns, transfer->time_ns);
    if (transfer->kind != COMSEG_READ_STATUS)
        check_recovery(checker);
    if (checker->in_reset)
        return;
    checker->log.muted = checker->timing.stray;
    check_addressed(checker, transfer->kind);
    follower->follow(checker, transfer);
    checker->log.muted = checker->timing.stray = false;
    if (transfer->kind == COMSEG_WRITE_COMMAND || transfer->kind == COMSEG_WRITE_DATA) {
        checker->written = checker->any_write = true;
        checker->any_data |= transfer->kind == COMSEG_WRITE_DATA;
        checker->written_ns = transfer->time_ns;
        checker->switched_on = checker->switched_on || !follower->why_dark(checker);
    } else {
        checker->any_read = true;
    }
}

// The follower names an access as it decodes it. It does so on a copy that is sure of its state and
// reports nothing, so that an access which the checker passes over has a name too.
static void name_access(const struct checker *checker, const comseg_transfer *transfer,
                        char *text) {
    struct checker copy;
    memcpy(&copy, checker, offsetof(struct checker, log.violations));
    copy.unknown = 0;
    copy.capture = false;
    copy.log.muted = true;
    copy.meaning = text;
    SAY(&copy, "undefined command %02Xh", transfer->byte);
    checker->setup->chip->follower->follow(&copy, transfer);
}

static void name_transfer(const struct checker *checker, const comseg_transfer *transfer,
                          char *text) {
    const char *cut = transfer->partial ? " in the middle of a byte" : "";
    bool power = cycles_power(checker);
    if (transfer->kind == COMSEG_DESELECT)
        snprintf(text, MEANING_BYTES, "deselect%s", cut);
    else if (transfer->kind == COMSEG_RESET_BEGIN)
        snprintf(text, MEANING_BYTES, "%s%s", power ? "power off" : "reset begins", cut);
    else if (transfer->kind == COMSEG_RESET_END)
        snprintf(text, MEANING_BYTES, "%s", power ? "power on" : "reset ends");
    else
        name_access(checker, transfer, text);
}

static void judge_picture(struct checker *checker) {
    checker->written = false;
    checker->setup->chip->follower->judge_picture(checker);
}

void checker_transfer(struct checker *checker, const comseg_transfer *transfer,
                      char meaning[MEANING_BYTES]) {
    if (meaning)
        name_transfer(checker, transfer, meaning);
    if (checker->judged_unfinished || checker->explained)
        log_withdraw(&checker->log);
    checker->judged_unfinished = checker->explained = checker->cut_short = false;
    checker->now.time_ns = transfer->time_ns;
    // However the caller moved time, a picture that has stood for a frame has been shown.
    if (checker->written &&
        transfer->time_ns - checker->written_ns >= checker->setup->chip->frame_ns)
        judge_picture(checker);

    if (transfer->kind == COMSEG_DESELECT)
        deselect(checker, transfer);
    else if (transfer->kind == COMSEG_RESET_BEGIN)
        begin_reset(checker);
    else if (transfer->kind == COMSEG_RESET_END)
        end_reset(checker);
    else
        follow_access(checker, transfer);
    checker->timing.first_strobe_ns = COMSEG_NEVER;
    checker->timing.lone_nibble = false;
}

// Data has just been written, and all that is judged before any access has nothing to say.
static bool data_goes_on(const struct checker *checker, uint64_t now_ns) {
    return checker->written && checker->any_data && checker->switched_on &&
           !checker->judged_unfinished && !checker->explained && !checker->cut_short &&
           !checker->in_reset && !checker->timing.stray && !checker->timing.lone_nibble &&
           checker->timing.first_strobe_ns == COMSEG_NEVER && now_ns >= checker->recovered_ns &&
           now_ns - checker->written_ns < checker->setup->chip->frame_ns;
}

void checker_write(struct checker *checker, uint64_t now_ns, bool data, uint8_t byte) {
    comseg_transfer transfer = {.kind = data ? COMSEG_WRITE_DATA : COMSEG_WRITE_COMMAND,
                                .time_ns = now_ns,
                                .byte = byte,
                                .host_byte = byte};
    if (!data || !data_goes_on(checker, now_ns)) {
        checker_strobe(checker, now_ns, data ? COMSEG_PIN_RS : 0, false);
        checker_transfer(checker, &transfer, NULL);
        return;
    }
    checker->timing.first_controls = COMSEG_PIN_RS;
    checker->now.time_ns = checker->access_ns = now_ns;
    checker->setup->chip->follower->follow(checker, &transfer);
    checker->written_ns = now_ns;
}

void checker_shown(struct checker *checker, uint64_t now_ns) {
    const struct follower *follower = checker->setup->chip->follower;
    checker->now.time_ns = now_ns;
    if (checker->written)
        judge_picture(checker);

    if (checker->judged_unfinished || checker->capture || checker->cut_short ||
        !follower->judge_unfinished)
        return;
    checker->judged_unfinished = checker->log.provisional = true;
    follower->judge_unfinished(checker);
    checker->log.provisional = false;
}

static bool from_pins(const struct checker *checker) {
    return checker->capture || checker->cold;
}

// Pins from which nothing at all has come are miswired, and a check of them must not pass.
static bool explain_dark(struct checker *checker, const char *reason) {
    if (!checker->any_write && !checker->any_read)
        REPORT(checker, RULE_NO_ACCESS | note_if(!from_pins(checker)),
               "no read or write reached the chip%s",
               !from_pins(checker) ? ""
               : checker->setup->backpack.fitted
                   ? "; check SCL and SDA, address= and wiring="
                   : "; check what drives its strobe, select and reset pins");
    else if (checker->in_reset)
        NOTE(checker, RULE_DISPLAY_OFF, "the screen is blank, since RESET is still low");
    else if (!reason)
        return false;
    else if (checker->switched_on)
        NOTE(checker, RULE_DISPLAY_OFF, "the screen is blank: %s", reason);
    else if (checker->cold || checker->reset_ns)
        NOTE(checker, RULE_DISPLAY_OFF, "the display was never switched on after %s: %s",
             checker->reset_ns ? "its reset" : "power-on", reason);
    else
        NOTE(checker, RULE_DISPLAY_OFF,
             "the display was never switched on: %s. If the host did that before this input "
             "begins, set init=on",
             reason);
    return true;
}

bool checker_explain(struct checker *checker) {
    if (checker->explained)
        return false;
    checker->explained = checker->log.provisional = true;
    checker->log.cause = checker->setup->chip->follower->why_dark(checker);
    bool dark = explain_dark(checker, checker->log.cause);
    checker->log.cause = NULL;
    checker->log.provisional = false;
    return !dark;
}

static const char *why_empty(struct checker *checker) {
    if (!checker->any_write)
        return "the host has only read, and never written";
    if (!checker->any_data)
        return "only commands have come; if data was sent, check the line that marks it";
    return checker->setup->chip->follower->why_empty(checker);
}

// A script with no data in it is its own explanation.
void checker_explain_empty(struct checker *checker) {
    if (!checker->any_data && !from_pins(checker))
        return;
    checker->log.provisional = true;
    checker->log.cause = why_empty(checker);
    NOTE(checker, RULE_NOTHING_LIT, "the display is on, but no dot is lit: %s", checker->log.cause);
    checker->log.cause = NULL;
    checker->log.provisional = false;
}
