// What the tests that all chips share need to know of one, from its datasheet. Each chip's are in
// tests/chips/NAME/facts.c. A string is hex for cmd(), unless it says otherwise.
#ifndef TESTS_SUPPORT_FACTS_H
#define TESTS_SUPPORT_FACTS_H

#include "tests/support/bench.h"

// Nanoseconds, from each datasheet's AC characteristics. The product has a table of its own, which
// this one must not share.
struct limits {
    int cycle, active, idle;
    int control_setup, control_hold;
    int select_setup, select_hold, select_gap;
    int data_setup, data_hold, data_delay;
    int read_hold, read_release; // after the strobe: the least, and when the pins must be free
};

enum strobe_kind { E_HIGH, E_LOW, WR_RD };

struct pin_bus {
    const char *name;
    enum strobe_kind strobe;
    uint32_t controls; // of RS, R/W and select, those that it has
    uint32_t data_pins;
    struct limits write, read;
};

// The limits that the checker must hold a host to; 0 where there is none.
struct ac_table {
    const char *chip, *bus, *settings; // a NULL bus is any
    bool read;
    // Cycle, width and gap; control set-up and hold; select set-up, hold and gap; data set-up and
    // hold.
    unsigned ns[10];
};

// Where in pattern RAM the next byte goes, and how the address then moves.
struct walk {
    int address, step;
};

// NOLINTNEXTLINE(clang-analyzer-optin.performance.Padding): grouped by subject; there are a few
struct chip_facts {
    const char *chips; // the names of those that share these facts, for run_cases()

    // ---- The pins
    const struct pin_bus *buses;      // ends with a NULL name
    const struct ac_table *ac_tables; // ends with a NULL chip
    bool timing_is_borrowed;          // from another chip's datasheet
    bool deselect_resets_serial;      // the datasheet offers that, in the middle of a byte too
    bool rs_low_for_data;
    bool clock_rests_low; // on the serial bus
    bool start_byte;      // there too: it gives RS, the select is active high, and nothing is read
    // Without an RS pin, these begin a selection that moves data. With one, they are 0.
    uint8_t write_command, read_command;
    size_t read_dummies;
    bool status_is_live;                        // it tells where the scan is
    uint64_t reset_pulse_ns, reset_recovery_ns; // 0 if there is no reset pin, or no figure
    bool has_no_reset_pin;
    bool has_sequencer, has_deglitch; // those settings

    // ---- A driver
    void (*initialise)(void);
    // The datasheet's own sequence from power-on, with something to show.
    void (*datasheet_example)(void);
    size_t pattern_ram_size;
    unsigned pattern_ram_word; // where it lies in display RAM, if some bus cannot read it
    uint8_t pattern_bits;      // those of a byte that test_card() keeps
    void (*seek)(unsigned offset, bool reading);
    void (*pin_seek)(unsigned offset, bool reading); // as pin_host_seek()
    const char *resume_writing;                      // after a read, at the same address; or NULL
    // Draws a picture from PATTERN_RAM_MAX bytes of noise, and wants it.
    void (*test_card)(uint8_t *patterns);
    // Sends the command that changes how the address moves. Returns how many more bytes that took.
    int (*steer)(struct walk *walk, bool forward);
    const char *before_steering; // or NULL
    const char *idle_command;    // changes nothing after initialise()
    const char *first_command;   // is in order straight after a reset; NULL if that is a nibble
    const char *before_text, *before_reading;
    const char *display_off, *display_on;

    // ---- Text, for the font tests. `marker` is what tells the chip the size.
    void (*start_text)(const comseg_config *config, unsigned marker);
    void (*go_to_line)(unsigned line, unsigned pitch);
    void (*send_code)(unsigned code, unsigned marker);

    // ---- Settings
    const char *straps; // every one that changes the picture
    // Each string is one strap's settings, split by spaces. They end with NULL.
    const char *const *strap_choices;
    const char *blink_clock; // for a top row that blinks on a clock of its own; or NULL

    // ---- Only the cases that name the chip use these.
    void (*start_blinking_fast)(void); // a lit cell and a blinking one, which it wants
    void (*blink_the_cursor)(void);    // and wants it, in the phase that is being drawn
    void (*rebuild_tables)(void);      // through the pin host, with no change to pattern RAM
    const char *standby_on, *standby_off;
    const char *show_pattern_ram;
    unsigned kanji_dots;
    const char *polled_settings; // for a host that polls
    size_t polled_transfers, bytes_between_polls;
    bool cured_by_button; // which way a full queue is cured; an early read takes the other
};

const struct chip_facts *facts_of(const char *chip);

static inline const struct chip_facts *facts(void) {
    return facts_of(case_chip());
}

// Those of the case's bus.
const struct pin_bus *bus_facts(void);

static inline bool has_start_byte(void) {
    return facts()->start_byte && bus_is("serial");
}

// Runs the cases once for each folder of tests/chips, so that every one gets the SLOW ones.
#define run_cases_by_folder(cases) bench_run_by_folder(cases, COUNT_OF(cases), SIZE_MAX)
// The same, for those whose facts have that bool set.
#define run_cases_with(fact, cases)                                                                \
    bench_run_by_folder(cases, COUNT_OF(cases), offsetof(struct chip_facts, fact))
int bench_run_by_folder(const struct bench_case *cases, size_t count, size_t fact);

#endif
