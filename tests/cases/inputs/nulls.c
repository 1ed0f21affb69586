// Every call with a null device, and every chip at the end of time.
#undef NDEBUG
#include <assert.h>
#include <comseg.h>
#include <stdio.h>

static void call_without_a_device(void) {
    uint8_t byte = 0;
    uint32_t driven = 1;
    comseg_violation violation;
    const comseg_result results[] = {
        comseg_command(NULL, &byte, 1), comseg_data(NULL, &byte, 1), comseg_nibble(NULL, 0),
        comseg_read(NULL, &byte, 1), comseg_status(NULL, &byte), comseg_reset(NULL),
        comseg_settle(NULL), comseg_wait_int(NULL), comseg_get_violation(NULL, 0, &violation),
        comseg_observe(NULL, &(comseg_observer){0}), comseg_halt_core(NULL, true),
        comseg_press_button(NULL, true), comseg_restore(NULL, &byte, 1, NULL)};
    for (size_t i = 0; i < sizeof results / sizeof *results; i++)
        assert(results[i] == COMSEG_INVALID);
    assert(!comseg_pin_name(NULL, COMSEG_PIN_E) && !comseg_copy(NULL, NULL));
    assert(!comseg_strobe_pins(NULL) && !comseg_open_drain_pins(NULL));
    assert(!comseg_latched_pins(NULL, 0) && !comseg_read_delay(NULL));
    assert(comseg_next_change(NULL) == COMSEG_NEVER);
    comseg_advance(NULL, 1);
    comseg_set_pins(NULL, 0);
    comseg_set_pace(NULL, COMSEG_PACE_BURST);
    comseg_wait_frames(NULL, 1);
    comseg_clear_violations(NULL);
    comseg_set_line(NULL, 1);
    comseg_set_resolution(NULL, 1);
    assert(!comseg_chip(NULL) && !comseg_get_engine(NULL) && !comseg_now(NULL));
    assert(comseg_next_int(NULL) == COMSEG_NEVER && !comseg_find_pin(NULL, "e"));
    assert(!comseg_host_pins(NULL) && !comseg_device_pins(NULL, &driven) && !driven);
    assert(!comseg_frame_bits(NULL).bits && !comseg_frame_rgba(NULL, 1, NULL, 0, NULL, NULL));
    assert(!comseg_frame_text(NULL, NULL, 0) && !comseg_frame_serial(NULL));
    assert(!comseg_get_stats(NULL).frames && !comseg_get_drive(NULL).vlcd);
    assert(!comseg_violation_count(NULL) && !comseg_save(NULL, NULL, 0));
    assert(!comseg_note_count(NULL) && comseg_get_note(NULL, 0, &violation) == COMSEG_INVALID);
    assert(!comseg_create(NULL, NULL, NULL) && !comseg_create_from(NULL, NULL));
}

static void use_at_the_end(const char *chip, const char *settings, uint64_t left_ns) {
    static char state[1 << 18];
    comseg_config config = {sizeof config, chip, settings, .engine = COMSEG_ENGINE_FW};
    comseg *device = comseg_create_from(&config, NULL);
    assert(comseg_command(device, NULL, 1) == COMSEG_INVALID);
    assert(comseg_read(device, NULL, 1) == COMSEG_INVALID);
    assert(comseg_frame_rgba(device, 1, NULL, SIZE_MAX, NULL, NULL));
    comseg_frame_text(device, NULL, SIZE_MAX);
    comseg_advance(device, INT64_MAX - left_ns);
    for (unsigned code = 0; code < 256; code++) {
        uint8_t bytes[2] = {(uint8_t)code, 1};
        comseg_command(device, bytes, 1);
        comseg_data(device, bytes, 2);
        comseg_read(device, bytes, 2);
        if (code % 32 == 31) {
            comseg_wait_frames(device, 5);
            comseg_wait_int(device);
            comseg_settle(device);
            comseg_reset(device);
        }
        assert(comseg_restore(device, state, comseg_save(device, state, sizeof state), NULL) == COMSEG_OK);
    }
    assert(comseg_now(device) == INT64_MAX);
    comseg_destroy(device);
}

int main(void) {
    static const char *const modes[][2] = {{"apu0066", "bus=4bit"}, {"upd16681", "bus=serial"},
                                           {"nju6645", "bus=serial"}, {"nju6645", ""}, {"gp1128", ""}};
    call_without_a_device();
    for (size_t i = 0; i < sizeof modes / sizeof *modes; i++)
        for (uint64_t left_ns = 0; left_ns < 100000000; left_ns = left_ns * 100 + 7)
            use_at_the_end(modes[i][0], modes[i][1], left_ns);
    puts("all refused");
}
