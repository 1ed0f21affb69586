// Each chip's firmware, with the scan model and the checker, driven through the fw engine: byte by
// byte by the built-in host, and pin by pin. An input's first two bytes choose the settings.
#include <stdio.h>
#include <string.h>

#include "sim/lib/inspect.h"
#include "tests/fuzz/fuzz.h"
#include "tests/support/composer.h"

// An action is one byte: the kind is in its low four bits, and a count in the others.
enum { DO_WAIT = TRAFFIC_RESET + 1, DO_SETTLE, DO_PACE, KINDS = 16, MAX_RUN = 16 };

// A look at the picture costs as much as a thousand transfers.
enum { MAX_LOOKS = 2, SEEDS = 8, SEED_BYTES = 400 };

static void take_meaning(void *user, const comseg_transfer *transfer, const char *meaning) {
    (void)user;
    (void)transfer;
    REQUIRE(meaning[0]);
}

static const char *if_it_has(struct setup setup, const char *setting) {
    return setup_apply(&setup, setting, NULL) ? setting : "";
}

static comseg *create(const struct target *target, struct input *input) {
    char chip[16];
    snprintf(chip, sizeof chip, "%.*s", (int)strcspn(target->name, "-"), target->name);
    struct setup setup;
    REQUIRE(setup_init(&setup, chip, NULL));
    unsigned wiring = take_byte(input);
    unsigned straps = take_byte(input);

    char settings[128];
    int used = snprintf(settings, sizeof settings, "bus=%s %s %s ",
                        setup.chip->buses[wiring % 8 % setup.chip->bus_count].name,
                        wiring & 0x08 ? if_it_has(setup, "backpack=pcf8574") : "",
                        wiring & 0x10 ? if_it_has(setup, "rom=a02") : "");
    if (composers[setup.chip->id]->choose_settings)
        composers[setup.chip->id]->choose_settings(settings + used, sizeof settings - used, straps);

    comseg_config config = {.size = sizeof config,
                            .chip = chip,
                            .settings = settings,
                            .flags = wiring & 0x80 ? COMSEG_COLD : 0};
    comseg *device = comseg_create_from(&config, NULL);
    REQUIRE(device);
    if (wiring & 0x40)
        comseg_observe(device, &(comseg_observer){.transfer = take_meaning});
    comseg_set_resolution(device, wiring & 0x20 ? 100 : 0);
    return device;
}

static void look(comseg *device) {
    REQUIRE(comseg_settle(device) == COMSEG_OK);
    inspect_device(device);
}

static void finish(comseg *device) {
    look(device);
    inspect_frame(device_setup(device), device_frame(device));
    comseg_destroy(device);
}

static void transfer(comseg *device, enum traffic_kind kind, size_t count, struct input *input) {
    struct traffic_step step = {.kind = kind, .count = count};
    for (size_t i = 0; kind <= TRAFFIC_NIBBLE && i < count; i++)
        step.bytes[i] = take_byte(input);
    REQUIRE(traffic_send(device, &step) != COMSEG_STALLED);
}

static void run_bytes(const struct target *target, struct input input) {
    comseg *device = create(target, &input);
    for (unsigned looks = 0; input.size;) {
        unsigned action = take_byte(&input);
        unsigned kind = action % KINDS;
        unsigned count = action / KINDS + 1;
        if (kind <= TRAFFIC_RESET)
            transfer(device, kind, count, &input);
        else if (kind == DO_WAIT)
            comseg_advance(device, 1ULL << 2 * count);
        else if (kind == DO_SETTLE && looks++ < MAX_LOOKS)
            look(device);
        else if (kind == DO_PACE)
            comseg_set_pace(device, count % 2 ? COMSEG_PACE_BURST : COMSEG_PACE_NORMAL);
        else
            transfer(device, kind % 2 ? TRAFFIC_DATA : TRAFFIC_COMMAND, 1, &input);
    }
    finish(device);
}

// A step is two bytes: the data pins, then five control pins and a delay of 1 ns to 2 ms.
static void run_pins(const struct target *target, struct input input) {
    comseg *device = create(target, &input);
    while (input.size) {
        uint32_t data = take_byte(&input);
        uint32_t controls = take_byte(&input);
        comseg_advance(device, 1ULL << 3 * (controls >> 5));
        comseg_set_pins(device, (controls & 0x1f) << 8 | data);
        uint32_t driven = 0;
        uint32_t levels = comseg_device_pins(device, &driven);
        REQUIRE(!(levels & ~driven) && !(driven & ~(COMSEG_PIN_DATA | COMSEG_PIN_INT)));
    }
    finish(device);
}

// ---- Seeds: what a driver might send, written down in either form

struct recording {
    uint8_t bytes[8 * SEED_BYTES];
    size_t size;
};

static void record(struct recording *recording, uint8_t byte) {
    if (recording->size < sizeof recording->bytes)
        recording->bytes[recording->size++] = byte;
}

static void record_pins(void *user, uint64_t time_ns, uint32_t levels, uint32_t driven) {
    enum { HALF_A_MICROSECOND = 3 << 5 };
    (void)time_ns;
    (void)driven;
    record(user, levels);
    record(user, (levels >> 8 & 0x1f) | HALF_A_MICROSECOND);
}

static void record_step(struct recording *recording, const struct traffic_step *step) {
    size_t count = step->count < 1 ? 1 : step->count > MAX_RUN ? MAX_RUN : step->count;
    record(recording, (count - 1) * KINDS + step->kind);
    for (size_t i = 0; step->kind <= TRAFFIC_NIBBLE && i < count; i++)
        record(recording, step->bytes[i]);
}

static void seed_chip(const struct target *target) {
    for (unsigned seed = 0; seed < SEEDS; seed++) {
        struct recording recording = {{seed | (seed & 6) << 2 | (seed & 1) << 6, seed}, 2};
        comseg *device = create(target, &(struct input){recording.bytes, recording.size});
        bool pins = target->run == run_pins;
        if (pins)
            comseg_observe(device, &(comseg_observer){.user = &recording, .pins = record_pins});
        struct traffic traffic;
        traffic_init(&traffic, device, seed, 0);
        while (recording.size < (pins ? 4 * SEED_BYTES : SEED_BYTES)) {
            struct traffic_step step = traffic_next(&traffic);
            if (pins)
                traffic_send(device, &step);
            else
                record_step(&recording, &step);
        }
        add_seed(recording.bytes, recording.size);
        comseg_destroy(device);
    }
}

const struct target chip_targets[] = {
#define CHIP(id, name, folder)                                                                     \
    {#name "-bytes", run_bytes, seed_chip, NULL}, {#name "-pins", run_pins, seed_chip, NULL},
#include "firmware/chips/list.h"
    {NULL, NULL, NULL, NULL},
};
