// Random traffic and settings for the ST7920.
#include <stdio.h>

#include "sim/model/setup.h"
#include "tests/support/composer.h"

static void function_set(struct traffic *traffic, unsigned bits) {
    command(traffic, (traffic->narrow ? 0x20 : 0x30) | bits);
}

static void restore_width(struct traffic *traffic) {
    for (int i = 0; i < 3 && !traffic->serial; i++)
        single(traffic, TRAFFIC_NIBBLE, 3);
    if (traffic->narrow)
        single(traffic, TRAFFIC_NIBBLE, 2);
}

// User characters, wide codes, and pairs of any bytes.
static void text(struct traffic *traffic) {
    begin(traffic, TRAFFIC_DATA);
    for (unsigned left = 1 + below(traffic, 5); left > 0; left--)
        append_word(traffic, one_in(traffic, 3)   ? below(traffic, 16)
                             : one_in(traffic, 2) ? 0xa0a0 | below(traffic, 0x10000)
                                                  : below(traffic, 0x10000));
}

// Each of these means something else in the other set, and either may be in force.
static void instruction(struct traffic *traffic) {
    static const struct option options[] = {{0x02, 2},  {0x04, 4},  {0x06, 1},  {0x0c, 4},
                                            {0x0c, 4},  {0x10, 16}, {0x40, 64}, {0x80, 64},
                                            {0x80, 32}, {0x80, 32}};
    if (one_in(traffic, 6))
        function_set(traffic, below(traffic, 16));
    else if (one_in(traffic, 40))
        command(traffic, one_in(traffic, 2) ? 0x01 : 0x08);
    else
        command(traffic, ANY_OPTION(traffic, options));
}

static void compose(struct traffic *traffic) {
    if (wild_one_in(traffic, 25)) {
        if (!traffic->serial && one_in(traffic, 2))
            single(traffic, TRAFFIC_NIBBLE, below(traffic, 16));
        command(traffic, below(traffic, 256));
        restore_width(traffic);
    } else if (may_read(traffic) && one_in(traffic, 5)) {
        some_bytes(traffic, TRAFFIC_READ, 5);
        single(traffic, TRAFFIC_STATUS, 0);
    } else if (one_in(traffic, 8)) {
        function_set(traffic, 0x06);
        command(traffic, 0x80 + below(traffic, 64));
        command(traffic, 0x80 + below(traffic, 16));
        some_bytes(traffic, TRAFFIC_DATA, 36);
    } else if (one_in(traffic, 5)) {
        text(traffic);
    } else if (one_in(traffic, 8)) {
        some_bytes(traffic, TRAFFIC_DATA, 5);
    } else {
        instruction(traffic);
    }
}

static void choose_settings(char *text, size_t room, unsigned bits) {
    snprintf(text, room, "panel=%s init=%s graphics=%u",
             setting_word(chip_spec(CHIP_ST7920), "panel", bits % 16 % 6),
             (const char *[]){"none", "4bit", "8bit", "on"}[bits / 16 % 4], bits / 64 % 2);
}

const struct composer st7920_composer = {
    .compose = compose, .after_reset = restore_width, .choose_settings = choose_settings};
