// A chip shows a readable picture after its datasheet's own sequence, and with init=on after none.
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "sim/lib/glass/glass.h"
#include "sim/lib/inspect.h"
#include "sim/lib/text/text.h"
#include "tests/support/driver.h"
#include "tests/support/violations.h"

// Lit dots are at least three quarters of the way to their colour, and dark ones a quarter at most.
static void expect_readable(void) {
    static uint8_t shades[1 << 16];
    settle();
    size_t size = glass_shades(device_setup(dut()), device_frame(dut()), 1, shades, sizeof shades,
                               NULL, NULL);
    expect_between(size, 1, sizeof shades);
    size_t lit = 0, dark = 0;
    for (size_t i = 0; i < size; i++) {
        lit += shades[i] >= GLASS_FULL_SHADE * 3 / 4;
        dark += shades[i] <= GLASS_FULL_SHADE / 4;
    }
    expect_equal(lit + dark, size);
    expect_between(lit, 20, size / 2.0);
    expect_clean();
    expect_equal(comseg_note_count(dut()), 0);
}

// Counts through the straps' settings. Gives false past the last combination.
static bool choose_straps(unsigned number, char *text, size_t room) {
    size_t used = 0;
    for (const char *const *strap = facts()->strap_choices; *strap; strap++) {
        unsigned count = 1;
        for (const char *at = *strap; (at = strchr(at, ' ')); at++)
            count++;
        const char *word = *strap;
        for (unsigned skip = number % count; skip; skip--)
            word += strcspn(word, " ") + 1;
        used += snprintf(text + used, room - used, "%.*s ", (int)strcspn(word, " "), word);
        number /= count;
    }
    return number == 0;
}

static void the_datasheets_sequence_is_right_at_every_strap(void) {
    char straps[96];
    for (unsigned number = 0; choose_straps(number, straps, sizeof straps) && !(on_rtl() && number);
         number++) {
        trying("%s", straps);
        start("%s", straps);
        facts()->datasheet_example();
        expect_readable();
    }
}

static void send_text(void) {
    static const char text[] = "comseg";
    uint8_t bytes[MAX_CODE_BYTES * sizeof text];
    size_t count = 0;
    assert_true(text_encode(device_setup(dut()), 0, text, strlen(text), bytes, &count, NULL));
    cmd("%s", facts()->before_text);
    data_bytes(bytes, count);
}

static void init_on_needs_no_sequence(void) {
    start("init=on");
    send_text();
    expect_readable();
}

static void init_on_is_for_a_host_that_boots_first(void) {
    start_from(&(comseg_config){.flags = COMSEG_COLD}, "init=on");
    wait_ns(MS);
    send_text();
    expect_readable();
}

static void without_it_the_reason_is_given(void) {
    start(DEFAULTS);
    if (bus_is("4bit"))
        nibble(2);
    send_text();
    settle();
    comseg_violation note = {0};
    expect_ok(comseg_get_note(dut(), comseg_note_count(dut()) - 1, &note));
    assert_string_equal(note.rule, "display-off");
    assert_non_null(strstr(note.message, "set init=on"));
}

// A host that resets the chip sets it up itself. Without the pin, a reset is a new power-on.
static void the_hosts_reset_undoes_it(void) {
    start("init=on");
    pulse_reset();
    send_text();
    settle();
    expect_equal(count_lit(0, 0, 96, 16) > 0, facts()->has_no_reset_pin);
}

static void the_button_does_not(void) {
    start("init=on");
    send_text();
    settle();
    expect_ok(comseg_press_button(dut(), true));
    wait_ns(MS);
    expect_ok(comseg_press_button(dut(), false));
    settle();
    send_text();
    expect_readable();
}

int main(void) {
    static const struct bench_case cases[] = {
        SLOW_CASE(the_datasheets_sequence_is_right_at_every_strap),
        CASE(init_on_needs_no_sequence),
        SLOW_CASE(init_on_is_for_a_host_that_boots_first),
        FW_CASE(without_it_the_reason_is_given),
        SLOW_CASE(the_hosts_reset_undoes_it),
        SLOW_RTL_CASE(the_button_does_not),
    };
    return run_cases_by_folder(cases);
}
