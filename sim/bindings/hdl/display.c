#include "sim/bindings/hdl/display.h"

#include <ctype.h>
#include <limits.h>
#include <stdlib.h>
#include <string.h>

#include "sim/bindings/hdl/transcript.h"
#include "sim/command/output/frame_file.h"
#include "sim/files/memory.h"
#include "sim/model/clock.h"

// Registers are X until their design has been reset, which may take this long.
enum { START_UP_NS = 1000000 };

enum { DRIVEN_SHIFT = 16, NOT_VALID_SHIFT = 31 };

struct ports {
    uint64_t since_ns;
    uint32_t levels, unknown;
};

struct display {
    comseg *device;
    struct transcript transcript;
    bool timed;
    uint32_t inputs, strobes, rest_levels;

    // A simulator shows one instant's changes in any order, glitches included. So the device gets
    // only their outcome, once time has moved on, and until then they are `pending`.
    struct ports pending, taken;
    bool is_pending;
    uint32_t ever_known; // the pins that have been 0 or 1
    uint32_t flagged;    // those that were reported, and still are X or Z

    uint32_t outputs, driven;
    uint64_t valid_ns; // of the data that is driven

    // A pause has made the checker suspect a job left half done, which the next transfer may clear.
    bool suspects;

    // The end of a write may reach the ports after a snap of the same instant.
    struct {
        char **paths;
        size_t count, capacity;
        uint64_t time_ns;
        bool missed_a_write;
    } snaps;
};

static struct display **displays;
static size_t display_count, display_capacity;

// ---- X and Z

// Names the lowest of `pins`.
static void flag(struct display *display, uint32_t pins, uint64_t time_ns, const char *rest) {
    uint32_t pin = pins & -pins;
    char name[16] = "";
    const char *lower = comseg_pin_name(display->device, pin);
    for (size_t i = 0; lower[i] && i + 1 < sizeof name; i++)
        name[i] = (char)toupper((unsigned char)lower[i]);
    transcript_add(&display->transcript, "unknown-level", time_ns, "%s is %c%s", name,
                   display->taken.levels & pin ? 'X' : 'Z', rest);
}

// A pin that has been Z from the start is not wired. That is fine for these.
static uint32_t unwired(const struct display *display) {
    return (COMSEG_PIN_RW | COMSEG_PIN_CS | COMSEG_PIN_RESET) & ~display->strobes &
           ~display->ever_known & ~display->taken.levels;
}

// The chip acts on every edge of these, so they must be known all the time.
static void check_strobes(struct display *display, bool started) {
    uint32_t unknown = display->taken.unknown & ~unwired(display) &
                       (display->strobes | COMSEG_PIN_CS | COMSEG_PIN_RESET);
    unknown &= started ? UINT32_MAX : display->ever_known;
    for (uint32_t pins = unknown & ~display->flagged; pins; pins &= pins - 1)
        flag(display, pins, pins & -pins & display->ever_known ? display->taken.since_ns : 0,
             ", which the chip may take for an edge; keep it at 0 or 1");
    display->flagged = unknown;
}

static void check_latched(struct display *display, uint32_t latched, uint64_t now_ns) {
    const struct ports *ports = &display->taken;
    uint32_t unknown = latched & ports->unknown & ~unwired(display) & ~display->flagged;
    if (unknown)
        flag(display, unknown, now_ns,
             unknown & -unknown & COMSEG_PIN_DATA & ~display->ever_known
                 ? " at the end of a strobe; drive it, or choose a bus= that does without it"
                 : " at the end of a strobe; drive it to 0 or 1");
    if (latched && ports->since_ns < now_ns && display->valid_ns < now_ns &&
        (display->driven & COMSEG_PIN_DATA & ports->unknown))
        transcript_add(&display->transcript, "contention", now_ns,
                       "the host drove the data pins against the chip; let go of them to read");
}

// ---- Pins and time

static void advance(struct display *display, uint64_t now_ns) {
    comseg *device = display->device;
    size_t reports = comseg_violation_count(device) + comseg_note_count(device);
    comseg_advance(device, now_ns - earlier_of(now_ns, comseg_now(device)));
    display->suspects |= comseg_violation_count(device) + comseg_note_count(device) != reports;
    check_strobes(display, now_ns > START_UP_NS);
}

static void on_transfer(void *user, const comseg_transfer *transfer, const char *meaning) {
    struct display *display = user;
    (void)meaning;
    display->suspects = false;
    if (transfer->kind == COMSEG_WRITE_COMMAND || transfer->kind == COMSEG_WRITE_DATA)
        display->snaps.missed_a_write |= transfer->time_ns == display->snaps.time_ns;
}

// An open data pin is pulled up, and a select that is not wired is active. Any other pin that is
// unknown, or that the device drives, stays as it was.
static uint32_t host_levels(const struct display *display, const struct ports *ports) {
    uint32_t open = ports->unknown & ~ports->levels;
    uint32_t tied = open & (COMSEG_PIN_DATA | (COMSEG_PIN_CS & ~display->ever_known));
    uint32_t stay = (ports->unknown & ~tied) | display->driven;
    uint32_t levels = ports->levels | (tied & (COMSEG_PIN_DATA | ~display->rest_levels));
    return (levels & ~stay) | (comseg_host_pins(display->device) & stay);
}

static void take_pending(struct display *display) {
    comseg *device = display->device;
    uint64_t now_ns = display->pending.since_ns;
    uint32_t levels = host_levels(display, &display->pending);
    display->is_pending = false;
    advance(display, now_ns);
    if (now_ns)
        check_latched(display, comseg_latched_pins(device, levels), now_ns);
    display->taken = display->pending;
    display->ever_known |= ~display->taken.unknown;
    check_strobes(display, now_ns > START_UP_NS);

    uint32_t was_driven = 0, driven = 0;
    uint32_t before = comseg_device_pins(device, &was_driven);
    comseg_set_pins(device, levels);
    uint32_t after = comseg_device_pins(device, &driven);
    // A host that samples at the very end of the delay must see the data, whoever runs first then.
    if (display->timed && (driven & COMSEG_PIN_DATA & (~was_driven | (before ^ after))))
        display->valid_ns = now_ns + later_of(comseg_read_delay(device), 1) - 1;
    if (!display->suspects)
        transcript_follow(&display->transcript, device);
}

// ---- The picture

// Settling takes a frame or two, so a copy does it, and the device keeps the simulation's time.
static comseg *settled_copy(struct display *display) {
    if (display->is_pending)
        take_pending(display);
    comseg *copy = allocated(comseg_copy(display->device, NULL));
    comseg_settle(copy);
    return copy;
}

static bool save(struct display *display, const char *path) {
    comseg *copy = settled_copy(display);
    transcript_advise(&display->transcript, copy);
    struct diagnostic diagnostic;
    bool saved = save_frame_file(path, copy, &diagnostic);
    if (!saved)
        transcript_say(&display->transcript, "%s", diagnostic.text);
    comseg_destroy(copy);
    return saved;
}

// Once their instant is over.
static void end_snaps(struct display *display) {
    for (size_t i = 0; i < display->snaps.count; i++) {
        if (display->snaps.missed_a_write)
            save(display, display->snaps.paths[i]);
        free(display->snaps.paths[i]);
    }
    display->snaps.count = 0;
    display->snaps.missed_a_write = false;
}

// ---- What the module calls

static struct display *display_at(int number, uint64_t now_ns) {
    struct display *display = displays[number - 1];
    if (display->is_pending && display->pending.since_ns < now_ns)
        take_pending(display);
    if (display->snaps.time_ns < now_ns)
        end_snaps(display);
    advance(display, now_ns);
    return display;
}

int comseg_hdl_step(int number, long long now_ns, int levels, int unknown) {
    if (!number)
        return 0;
    // Verilator's wires have not settled at the step of time 0, so the next one stands for it.
    if (now_ns == 1 && !comseg_now(displays[number - 1]->device))
        now_ns = 0;
    struct display *display = display_at(number, now_ns);
    uint32_t let_go = unknown & ~levels & comseg_open_drain_pins(display->device);
    struct ports ports = {now_ns, (levels | let_go) & display->inputs,
                          unknown & ~let_go & display->inputs};
    display->pending = ports;
    display->is_pending =
        !now_ns || ports.levels != display->taken.levels || ports.unknown != display->taken.unknown;
    if (display->is_pending && !display->timed)
        take_pending(display);
    display->outputs = comseg_device_pins(display->device, &display->driven);
    return (int)(display->outputs | display->driven << DRIVEN_SHIFT |
                 (uint32_t)((uint64_t)now_ns < display->valid_ns) << NOT_VALID_SHIFT);
}

int comseg_hdl_wait(int number) {
    if (!number)
        return 0;
    struct display *display = displays[number - 1];
    uint64_t now_ns = comseg_now(display->device);
    uint64_t next_ns = display->is_pending ? now_ns + 1 : comseg_next_change(display->device);
    if (display->valid_ns > now_ns)
        next_ns = earlier_of(next_ns, display->valid_ns);
    return next_ns == COMSEG_NEVER ? 0 : (int)earlier_of(next_ns - now_ns, INT_MAX);
}

int comseg_hdl_snap(int number, long long now_ns, const char *path) {
    if (!number)
        return 0;
    struct display *display = display_at(number, now_ns);
    if (!save(display, path))
        return 0;
    display->snaps.paths = reserve(display->snaps.paths, &display->snaps.capacity,
                                   display->snaps.count + 1, sizeof(char *));
    display->snaps.paths[display->snaps.count++] = copy_text(path);
    display->snaps.time_ns = now_ns;
    return 1;
}

int comseg_hdl_shows(int number, long long now_ns, const char *text) {
    if (!number)
        return 0;
    comseg *copy = settled_copy(display_at(number, now_ns));
    char *shown = copy_frame_text(copy);
    bool found = strstr(shown, text);
    free(shown);
    comseg_destroy(copy);
    return found;
}

int comseg_hdl_violations(int number, long long now_ns) {
    if (!number)
        return 0;
    struct display *display = display_at(number, now_ns);
    comseg *copy = settled_copy(display);
    check_strobes(display, true);
    transcript_follow(&display->transcript, copy);
    comseg_destroy(copy);
    return (int)earlier_of(transcript_violations(&display->transcript), INT_MAX);
}

int comseg_hdl_open(const char *name, const char *chip, const char *settings, int timed) {
    comseg_config config = {
        .size = sizeof config, .chip = chip, .settings = settings, .flags = COMSEG_COLD};
    comseg_error error;
    struct transcript transcript = {.name = copy_text(name)};
    comseg *device = comseg_create_from(&config, &error);
    if (!device) {
        transcript_say(&transcript, "%s", error.message);
        free(transcript.name);
        return 0;
    }
    struct display *display = allocate(sizeof *display);
    *display = (struct display){.device = device,
                                .transcript = transcript,
                                .timed = timed,
                                .rest_levels = comseg_host_pins(device),
                                .strobes = comseg_strobe_pins(device)};
    for (uint32_t pin = 1; pin < COMSEG_PIN_INT; pin <<= 1)
        display->inputs |= comseg_pin_name(device, pin) ? pin : 0;
    comseg_observe(device, &(comseg_observer){.user = display, .transfer = on_transfer});
    displays = reserve(displays, &display_capacity, display_count + 1, sizeof(struct display *));
    displays[display_count++] = display;
    return (int)display_count;
}

// The display stays, since the bench's own final blocks may come later.
int comseg_hdl_finish(int number, long long now_ns) {
    if (!number)
        return 0;
    int violations = comseg_hdl_violations(number, now_ns);
    end_snaps(displays[number - 1]);
    transcript_count_repeats(&displays[number - 1]->transcript);
    return violations;
}
