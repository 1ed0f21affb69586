// Saved states on fw.
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "tests/support/driver.h"
#include "tests/support/pin_host.h"
#include "tests/support/traffic.h"

enum { STATE_MAX = 1 << 18 };

struct state {
    size_t size;
    uint8_t bytes[STATE_MAX];
};

static struct state saved, other;

static void save(struct state *state) {
    state->size = comseg_save(dut(), NULL, 0);
    expect_between(state->size, 1, STATE_MAX - 1);
    expect_equal(comseg_save(dut(), state->bytes, state->size), state->size);
}

static void restore(const struct state *state) {
    comseg_error error;
    if (comseg_restore(dut(), state->bytes, state->size, &error) != COMSEG_OK)
        fail_at(HERE, "the state was refused: %s", error.message);
}

static uint64_t future(struct traffic traffic) {
    uint64_t digest = 0;
    for (int round = 0; round < 300; round++)
        digest = traffic_digest(dut(), &traffic, 2, digest);
    return digest + comseg_violation_count(dut());
}

static void a_restored_device_has_the_same_future(void) {
    for (uint64_t seed = 0; seed < 4; seed++) {
        start(DEFAULTS);
        struct traffic traffic;
        traffic_init(&traffic, dut(), seed, TRAFFIC_WILD);
        traffic_digest(dut(), &traffic, 500, 0);
        save(&saved);
        uint64_t wanted = future(traffic);
        restore(&saved);
        expect_equal(future(traffic), wanted);
        start(DEFAULTS);
        restore(&saved);
        expect_equal(future(traffic), wanted);
    }
}

// ---- In the middle of things

enum { MAX_CHANGES = 2048 };

struct recording {
    struct change {
        uint64_t time_ns;
        uint32_t levels;
    } changes[MAX_CHANGES];
    size_t count;
};

static void record(void *user, uint64_t time_ns, uint32_t levels, uint32_t driven) {
    struct recording *recording = user;
    (void)driven;
    if (recording->count < MAX_CHANGES)
        recording->changes[recording->count++] = (struct change){time_ns, levels};
}

// Replays a write pin by pin, moving to a new device after every change.
static void a_state_may_be_saved_between_any_two_edges(void) {
    static struct recording recording;
    static const uint8_t bytes[] = {0x1d, 0x2b, 0x07};
    recording.count = 0;
    start(DEFAULTS);
    initialise();
    pin_host_begin(false);
    save(&saved);
    expect_ok(comseg_observe(dut(), &(comseg_observer){.user = &recording, .pins = record}));
    pin_host_write_pattern_ram(5, bytes, sizeof bytes);
    pin_host_end();
    expect_between(recording.count, 10, MAX_CHANGES - 1);

    for (size_t i = 0; i < recording.count; i++) {
        start(DEFAULTS);
        restore(&saved);
        wait_until(recording.changes[i].time_ns);
        comseg_set_pins(dut(), recording.changes[i].levels & ~COMSEG_PIN_INT);
        save(&saved);
    }
    expect_pattern_ram(5, bytes, sizeof bytes);
}

static void start_blinking(void) {
    start(DEFAULTS);
    initialise();
    want_in(PHASE_B);
    facts()->blink_the_cursor();
    settle();
}

static void a_blink_goes_on_from_where_it_was_saved(void) {
    start_blinking();
    next_phase();
    comseg_wait_frames(dut(), 20);
    enum phase phase = expect_frame_now();
    save(&saved);
    start_blinking();
    restore(&saved);
    expect_equal(expect_frame_now(), phase);
    expect_equal(next_phase(), 32 - 20);
}

// ---- States from the first release, which every later one must restore

// COMSEG_WRITE_STATES=1 makes those that are missing, for a new chip. It never replaces one.
static void a_stored_state_is_restored(void) {
    char path[96];
    snprintf(path, sizeof path, "tests/system/states/%s-%s.state", case_chip(), case_bus());
    start(DEFAULTS);
    show_test_card(5);
    FILE *file = getenv("COMSEG_WRITE_STATES") ? fopen(path, "w+bx") : NULL;
    bool writing = file;
    file = writing ? file : fopen(path, "rb");
    if (!file)
        fail_at(HERE, "cannot open %s", path);
    if (writing) {
        save(&saved);
        fwrite(saved.bytes, 1, saved.size, file);
        rewind(file);
    }
    saved.size = fread(saved.bytes, 1, STATE_MAX, file);
    assert_int_equal(fclose(file), 0);

    static const uint8_t zeros[PATTERN_RAM_MAX];
    write_pattern_ram(0, zeros, pattern_ram_size());
    pulse_reset();
    restore(&saved);
    expect_frame();
    show_test_card(6);
    expect_frame();
}

// ---- Refusals

static void expect_refusal(const uint8_t *bytes, size_t size) {
    static struct state before, after;
    comseg_error error = {""};
    // fw works out the cursor's place only when it draws, which would make the two states differ.
    comseg_frame_bits(dut());
    save(&before);
    // An exact copy, so that the sanitizers see any read past the end.
    uint8_t *copy = malloc(size + !size);
    assert_non_null(copy);
    memcpy(copy, bytes, size);
    comseg_result result = comseg_restore(dut(), copy, size, &error);
    free(copy);
    expect_equal(result, COMSEG_INVALID);
    assert_true(error.message[0]);
    save(&after);
    expect_bytes(after.bytes, before.bytes, before.size);
}

static void cut_padded_and_damaged_states_are_refused(void) {
    start(DEFAULTS);
    show_test_card(1);
    save(&saved);
    show_test_card(2);
    for (size_t size = 0; size < saved.size; size += 1 + size / 3) {
        trying("cut to %zu bytes", size);
        expect_refusal(saved.bytes, size);
    }
    expect_refusal(saved.bytes, saved.size - 1);
    expect_refusal(saved.bytes, saved.size + 1);
    for (size_t at = 0; at < saved.size; at += 1 + at / 3) {
        trying("a bit changed in byte %zu", at);
        saved.bytes[at] ^= 0x10;
        expect_refusal(saved.bytes, saved.size);
        saved.bytes[at] ^= 0x10;
    }
    expect_frame();
}

static void save_other(const char *chip, const char *settings) {
    comseg *device = comseg_create_from(&(comseg_config){.size = sizeof(comseg_config),
                                                         .chip = chip,
                                                         .settings = settings,
                                                         .engine = COMSEG_ENGINE_FW},
                                        NULL);
    assert_non_null(device);
    other.size = comseg_save(device, other.bytes, STATE_MAX);
    comseg_destroy(device);
}

static void states_of_other_chips_and_settings_are_refused(void) {
    start(DEFAULTS);
    save_other(strcmp(case_chip(), "upd16681a") ? "upd16681a" : "upd16681", "");
    expect_refusal(other.bytes, other.size);
    save_other(case_chip(), "listen=1");
    expect_refusal(other.bytes, other.size);
}

static void too_little_room_is_left_untouched(void) {
    start(DEFAULTS);
    save(&saved);
    memset(&other, 0, sizeof other);
    expect_equal(comseg_save(dut(), other.bytes, saved.size - 1), saved.size);
    static const uint8_t zeros[STATE_MAX];
    expect_bytes(other.bytes, zeros, saved.size);
}

static void rtl_has_no_states(void) {
    start(DEFAULTS);
    save_other(case_chip(), "");
    expect_equal(comseg_save(dut(), saved.bytes, STATE_MAX), 0);
    expect_equal(comseg_restore(dut(), other.bytes, other.size, NULL), COMSEG_UNSUPPORTED);
}

int main(void) {
    static const struct bench_case every_chip[] = {
        FW_CASE(a_restored_device_has_the_same_future),
        FW_CASE(a_state_may_be_saved_between_any_two_edges),
        FW_CASE(a_stored_state_is_restored),
        FW_CASE(cut_padded_and_damaged_states_are_refused),
        FW_CASE(states_of_other_chips_and_settings_are_refused),
        FW_CASE(too_little_room_is_left_untouched),
        SLOW_RTL_CASE(rtl_has_no_states),
    };
    static const struct bench_case blinking[] = {FW_CASE(a_blink_goes_on_from_where_it_was_saved)};
    return run_cases(EVERY_CHIP, every_chip) +
           run_cases("apu0066 upd16681a nju6645 st7920", blinking);
}
