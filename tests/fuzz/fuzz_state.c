// Saved states. A state is large and checksummed, so an input is a list of changes to a real one.
// Whatever comseg_restore() then accepts must give a device that works.
#include <stdlib.h>
#include <string.h>

#include "sim/files/memory.h"
#include "tests/fuzz/fuzz.h"
#include "tests/support/traffic.h"

enum { SUM_BYTES = 4, STEPS = 12, NEAR_BYTES = 24 };

struct original {
    uint8_t *bytes;
    size_t size;
    size_t *places; // the offsets worth changing: most of a state is empty RAM and empty log
    size_t place_count;
};

static void send_traffic(comseg *device, uint64_t seed) {
    struct traffic traffic;
    traffic_init(&traffic, device, seed, TRAFFIC_WILD);
    for (unsigned i = 0; i < STEPS; i++) {
        struct traffic_step step = traffic_next(&traffic);
        traffic_send(device, &step);
    }
}

// Each chip, and then one with a backpack, whose state has more in it.
enum { KINDS = CHIP_COUNT + 1 };

static comseg *create(unsigned kind) {
    return kind < CHIP_COUNT ? comseg_create(chip_spec(kind)->name, NULL, NULL)
                             : comseg_create("hd44780", "backpack=pcf8574", NULL);
}

static const struct original *original_of(unsigned kind) {
    static struct original originals[KINDS];
    struct original *original = &originals[kind];
    if (original->bytes)
        return original;
    comseg *device = create(kind);
    send_traffic(device, kind);
    comseg_settle(device);
    original->size = comseg_save(device, NULL, 0);
    original->bytes = allocate(original->size);
    comseg_save(device, original->bytes, original->size);
    comseg_destroy(device);

    original->places = allocate(original->size * sizeof *original->places);
    size_t next = 0;
    for (size_t at = 0; at < original->size; at++) {
        if (!original->bytes[at])
            continue;
        next = at > next + NEAR_BYTES ? at - NEAR_BYTES : next;
        while (next <= at + NEAR_BYTES && next < original->size)
            original->places[original->place_count++] = next++;
    }
    return original;
}

// FNV-1a, low byte first.
static void seal(uint8_t *state, size_t size) {
    uint32_t sum = 2166136261U;
    for (size_t at = 0; at < size - SUM_BYTES; at++)
        sum = (sum ^ state[at]) * 16777619U;
    for (unsigned i = 0; i < SUM_BYTES; i++)
        state[size - SUM_BYTES + i] = sum >> 8 * i;
}

static void use(comseg *device, uint64_t seed) {
    char text[512];
    comseg_frame_text(device, text, sizeof text);
    comseg_set_pins(device, comseg_host_pins(device) ^ (COMSEG_PIN_E | COMSEG_PIN_RS));
    send_traffic(device, seed);
    comseg_settle(device);
    inspect_frame(device_setup(device), device_frame(device));
    comseg_violation violation;
    for (size_t i = 0; comseg_get_violation(device, i, &violation) == COMSEG_OK; i++)
        REQUIRE(violation.rule && strlen(violation.message) < sizeof violation.message);
}

// The first byte picks the kind. A change is three bytes: two of place, and one to XOR in.
static void run_state(const struct target *target, struct input input) {
    (void)target;
    unsigned choice = take_byte(&input);
    const struct original *original = original_of(choice % KINDS);
    comseg *device = create(choice % KINDS);
    REQUIRE(comseg_restore(device, input.bytes, input.size, NULL) == COMSEG_INVALID);

    uint8_t *state = memcpy(allocate(original->size), original->bytes, original->size);
    while (input.size) {
        size_t place = take_byte(&input);
        place |= (size_t)take_byte(&input) << 8;
        state[original->places[place % original->place_count]] ^= take_byte(&input);
    }
    seal(state, original->size);
    if (comseg_restore(device, state, original->size, NULL) == COMSEG_OK)
        use(device, choice);
    else
        REQUIRE(memcmp(state, original->bytes, original->size) != 0);
    free(state);
    comseg_destroy(device);
}

static void seed_state(const struct target *target) {
    (void)target;
    for (unsigned kind = 0; kind < KINDS; kind++)
        add_seed((const uint8_t[]){kind, 100, 0, 0, 0, 1, 0}, 7);
}

const struct target state_targets[] = {
    {"state", run_state, seed_state, NULL},
    {NULL, NULL, NULL, NULL},
};
