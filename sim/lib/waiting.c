// Everything that moves a device's time on, other than a bus cycle.
#include "sim/lib/device.h"
#include "sim/model/clock.h"

// Longer than the core needs for a queue full of the slowest commands.
#define PATIENCE_NS 4000000000ULL

// A wait that is no longer than this is never given up.
#define GIVE_UP_NS 2000000U

static void report(comseg *device, unsigned events) {
    if (events & EVENT_PINS)
        device_report_pins(device);
    for (unsigned i = 0; i < device->observer_count; i++) {
        const comseg_observer *observer = &device->observers[i];
        if ((events & EVENT_FRAME) && observer->frame)
            observer->frame(observer->user, comseg_now(device));
        if ((events & EVENT_CONSOLE) && observer->console)
            observer->console(observer->user, device->engine->console);
    }
}

unsigned device_run(comseg *device, uint64_t until, unsigned wanted) {
    struct engine *engine = device->engine;
    unsigned events = 0;
    until = earlier_of(until, END_OF_TIME);
    do {
        // The bus model lets go of a read's data by itself.
        uint64_t released = device->bus.released_ns;
        bool releases = (device->observed_events & EVENT_PINS) && engine->now < released;
        uint64_t end = device->give_up ? earlier_of(until, engine->now + GIVE_UP_NS) : until;
        events = engine->ops->run(engine, releases ? earlier_of(end, released) : end,
                                  wanted | device->observed_events);
        events |= releases ? EVENT_PINS : 0;
        if (events & device->observed_events)
            report(device, events);
        if (device->give_up && *device->give_up && engine->now >= end)
            break;
    } while (!(events & wanted) && (engine->now < until || (events & EVENT_CONSOLE)));
    return events & wanted;
}

comseg_result device_wait_for(comseg *device, unsigned event) {
    unsigned events = device_run(device, device->engine->now + PATIENCE_NS, event | EVENT_DEAD);
    return events & event ? COMSEG_OK : COMSEG_STALLED;
}

uint64_t comseg_now(const comseg *device) {
    if (!device)
        return 0;
    return device->engine->now - device->lead_ns;
}

void device_lead_in(comseg *device, uint64_t ns) {
    device_run_until(device, ns);
    device->lead_ns = device->engine->now;
}

void comseg_advance(comseg *device, uint64_t ns) {
    if (!device)
        return;
    device_run_until(device, earlier_of(later_by(device->engine->now, ns), END_OF_TIME));
    if (ns >= device->setup.chip->frame_ns)
        checker_shown(&device->checker, device->engine->now);
}

uint64_t comseg_next_int(comseg *device) {
    if (!device)
        return COMSEG_NEVER;
    uint64_t next = device->engine->ops->next_int(device->engine);
    return next == COMSEG_NEVER ? next : next - device->lead_ns;
}

comseg_result comseg_settle(comseg *device) {
    if (!device)
        return COMSEG_INVALID;
    checker_pause(&device->checker, device->engine->now);
    comseg_result result = device_wait_ready(device);
    if (result != COMSEG_OK)
        return result;
    device->engine->ops->expect_frame(device->engine);
    result = device_wait_for(device, EVENT_SHOWN);
    checker_shown(&device->checker, device->engine->now);
    if (result == COMSEG_OK)
        device_explain_blank(device);
    return result;
}

// The period may be about to change, so the first few frames are waited out one by one.
void comseg_wait_frames(comseg *device, uint64_t frames) {
    if (!device)
        return;
    enum { FRAMES_TO_STEADY = 4 };
    uint64_t start = device->engine->now;
    uint64_t into_first = 0;
    unsigned ended = 0;
    for (; ended < FRAMES_TO_STEADY && frames > FRAMES_TO_STEADY; ended++) {
        if (!comseg_get_stats(device).scanning || device_wait_for(device, EVENT_FRAME) != COMSEG_OK)
            break;
        if (ended == 0)
            into_first = device->engine->now - start;
    }
    comseg_stats stats = comseg_get_stats(device);
    uint64_t period = stats.scanning && stats.frame_period_ns ? stats.frame_period_ns
                                                              : device->setup.chip->frame_ns;
    uint64_t left = frames - (ended ? ended - 1 : 0);
    uint64_t ns = left > END_OF_TIME / period ? END_OF_TIME : left * period;
    comseg_advance(device, ns - earlier_of(into_first, ns));
}

comseg_result comseg_wait_int(comseg *device) {
    if (!device)
        return COMSEG_INVALID;
    return device->has_int ? device_wait_for(device, EVENT_INT) : COMSEG_UNSUPPORTED;
}
