// The built-in host: moves bytes over the pins at the shortest times that the datasheet allows.
#include <stdlib.h>
#include <string.h>

#include "sim/lib/device.h"
#include "sim/lib/text/text.h"
#include "sim/model/clock.h"

// For a chip whose datasheet gives no least width.
#define RESET_PULSE_NS 10000U
#define MOST_BACKLOG 256U

enum { START_COMMAND = 0xf8, START_DATA = 0xfa }; // see rtl/bus/comseg_start_byte.v

// On fw, timing that is right by construction is not worth the checker's time.
static void set(comseg *device, uint32_t pins, uint32_t levels) {
    device_set_pins(device, (device->bus.levels & ~pins) | (levels & pins),
                    device->engine->ops->set_pins != NULL);
}

static const struct strobe_timing *timing_of(const comseg *device, bool read) {
    return read ? &device->bus_spec->read : &device->bus_spec->write;
}

static bool has_select(const comseg *device) {
    return device->bus.config & BUS_HAS_SELECT;
}

// ---- Strobes

// Both this strobe's limits and the last one's apply between them.
static uint64_t next_leading_edge(const comseg *device, const struct strobe_timing *timing) {
    const struct host *host = &device->host;
    if (!host->used)
        return host->set_up;
    const struct strobe_timing *last = timing_of(device, host->was_read);
    return later_of(host->set_up, later_of(host->leading + later_of(timing->cycle, last->cycle),
                                           host->trailing + later_of(timing->idle, last->idle)));
}

static bool edges_go_unseen(const comseg *device) {
    return !device->engine->ops->set_pins && !(device->observed_events & EVENT_PINS) &&
           !bus_is_reading(&device->bus);
}

// Returns the data pins at its end. A pin that nobody drives is high.
static uint8_t strobe(comseg *device, bool read, uint8_t data) {
    struct host *host = &device->host;
    const struct strobe_timing *timing = timing_of(device, read);
    uint32_t config = device->bus.config;
    uint32_t pin = (config & BUS_WR_STROBE) && !read ? COMSEG_PIN_WR : COMSEG_PIN_E;
    uint32_t wired = device->bus_spec->wired;
    uint32_t active = config & BUS_E_FALLING ? pin : 0;

    host->leading =
        earlier_of(later_of(device->engine->now, next_leading_edge(device, timing)), END_OF_TIME);
    if (!read && edges_go_unseen(device)) {
        device_run_until(device, host->leading + timing->active);
        device->bus.levels =
            (device->bus.levels & ~(pin | wired)) | (pin & ~active) | (data & wired);
        device_write_strobe(device);
    } else {
        device_run_until(device, host->leading);
        set(device, pin | wired, active | data);
        device_run_until(device, host->leading + timing->active);
        uint32_t driven = 0;
        data = read ? comseg_device_pins(device, &driven) : 0;
        data |= ~driven;
        set(device, pin, ~active);
    }
    host->trailing = device->engine->now;
    host->was_read = read;
    host->used = true;
    device_run_until(device, host->trailing + later_of(timing->data_hold, timing->control_hold));
    return data;
}

static uint8_t shift_byte(comseg *device, bool read, uint8_t byte) {
    for (unsigned bit = 0; bit < 8; bit++)
        byte = byte << 1 | (strobe(device, read, byte >> 7) & 1);
    return byte;
}

static uint8_t move_byte(comseg *device, bool read, uint8_t byte) {
    uint8_t wired = device->bus_spec->wired;
    if (wired == 0xff)
        return strobe(device, read, byte);
    if (wired == 0xf0) {
        uint8_t high = strobe(device, read, byte) & 0xf0;
        // A chip that is still eight bits wide has taken that for a byte. A stall shows next time.
        if (!device->host.burst && !device->bus.bits)
            device_wait_ready(device);
        return high | strobe(device, read, byte << 4) >> 4;
    }
    if (device->bus.config & BUS_START_BYTE) {
        shift_byte(device, false, byte & 0xf0);
        byte <<= 4;
    }
    return shift_byte(device, read, byte);
}

// ---- Selection

static void deselect(comseg *device) {
    struct host *host = &device->host;
    if (!has_select(device) || !bus_selected(&device->bus))
        return;
    const struct strobe_timing *timing = timing_of(device, host->was_read);
    if (device->bus_spec->rests_active) {
        device_run_until(device, next_leading_edge(device, timing));
        set(device, COMSEG_PIN_E, 0);
    }
    device_run_until(device, host->trailing + timing->select_hold);
    set(device, COMSEG_PIN_CS, select_at_rest(device->bus.config));
    host->deselected = device->engine->now;
}

// Without a busy flag to poll, a driver waits only the datasheet's times between writes. It waits
// for this device's queue before a read, and long before that could fill.
static comseg_result keep_pace(comseg *device, bool read) {
    struct host *host = &device->host;
    if (device->give_up && *device->give_up)
        return COMSEG_STALLED;
    if (host->burst)
        return COMSEG_OK;
    if (read || device->bus.turned || (device->bus.config & BUS_HAS_STATUS) ||
        ++host->backlog > MOST_BACKLOG) {
        host->backlog = 0;
        return device_wait_ready(device);
    }
    device_run_until(device, checker_ready_ns(&device->checker));
    return COMSEG_OK;
}

// Sets the select and control pins, if they are not so already.
static void select_for(comseg *device, bool read, bool data) {
    struct host *host = &device->host;
    uint32_t config = device->bus.config;
    uint32_t pins = (config & BUS_HAS_SELECT ? COMSEG_PIN_CS : 0) |
                    (config & BUS_HAS_RS ? COMSEG_PIN_RS : 0) |
                    (config & (BUS_WR_STROBE | BUS_MATCH_TURNS) ? 0 : COMSEG_PIN_RW);
    uint32_t levels = (data == !(config & BUS_RS_INVERT) ? COMSEG_PIN_RS : 0) |
                      (read ? COMSEG_PIN_RW : 0) | (select_at_rest(config) ^ COMSEG_PIN_CS);
    if (!((device->bus.levels ^ levels) & pins))
        return;

    const struct strobe_timing *timing = timing_of(device, read);
    if (host->used)
        device_run_until(device, host->deselected +
                                     later_of(timing->select_gap,
                                              timing_of(device, host->was_read)->select_gap));
    set(device, pins, levels);
    host->set_up = device->engine->now + later_of(timing->control_setup, timing->select_setup);
}

// Without an RS pin, a command's data follows it in the same selection.
static void end_statement(comseg *device) {
    if (marks_data(device->bus.config))
        deselect(device);
}

// ---- Statements

void device_give_up_on(comseg *device, const volatile sig_atomic_t *flag) {
    device->give_up = flag;
}

void comseg_set_pace(comseg *device, comseg_pace pace) {
    if (!device)
        return;
    device->host.burst = pace == COMSEG_PACE_BURST;
}

__attribute__((flatten, noinline)) static comseg_result
write_bytes(comseg *device, bool data, const uint8_t *bytes, size_t count) {
    if (has_backpack(device))
        return backpack_move(device, data ? COMSEG_WRITE_DATA : COMSEG_WRITE_COMMAND, 2, bytes,
                             NULL, count);
    bool in_pairs = data && !device->host.burst && device->setup.chip->data_in_pairs;
    for (size_t i = 0; i < count; i++) {
        if (keep_pace(device, false) != COMSEG_OK)
            return COMSEG_STALLED;
        if (i == 0 || (in_pairs && i % 2 == 0))
            select_for(device, false, data);
        if (i == 0 && (device->bus.config & BUS_START_BYTE))
            shift_byte(device, false, data ? START_DATA : START_COMMAND);
        move_byte(device, false, bytes[i]);
        if (in_pairs && i % 2)
            deselect(device);
    }
    end_statement(device);
    return COMSEG_OK;
}

// A byte that has to go over the pins need not take the rest with it.
static comseg_result write_any_way(comseg *device, bool data, const uint8_t *bytes, size_t count) {
    if (!device->may_write_directly)
        return write_bytes(device, data, bytes, count);
    size_t sent = 0;
    while (sent < count &&
           (sent += device_write_directly(device, data, bytes + sent, count - sent)) < count)
        if (write_bytes(device, data, bytes + sent++, 1) != COMSEG_OK)
            return COMSEG_STALLED;
    return COMSEG_OK;
}

comseg_result comseg_command(comseg *device, const uint8_t *bytes, size_t count) {
    if (!device || (!bytes && count))
        return COMSEG_INVALID;
    deselect(device);
    return write_any_way(device, false, bytes, count);
}

comseg_result comseg_data(comseg *device, const uint8_t *bytes, size_t count) {
    if (!device || (!bytes && count))
        return COMSEG_INVALID;
    return write_any_way(device, true, bytes, count);
}

comseg_result device_send_text(comseg *device, const uint8_t *codes, size_t count) {
    const uint8_t *command = &device->setup.chip->text_command;
    comseg_result result = count && *command ? comseg_command(device, command, 1) : COMSEG_OK;
    return count && !result ? comseg_data(device, codes, count) : result;
}

comseg_result comseg_text(comseg *device, const char *utf8) {
    if (!device || !utf8)
        return COMSEG_INVALID;
    size_t length = strlen(utf8), count = 0;
    uint8_t *codes = calloc(length + 1, MAX_CODE_BYTES);
    bool encoded = codes && text_encode(&device->setup, 0, utf8, length, codes, &count, NULL);
    comseg_result result = encoded ? device_send_text(device, codes, count) : COMSEG_INVALID;
    free(codes);
    return result;
}

comseg_result device_nibble(comseg *device, comseg_transfer_kind kind, uint8_t nibble) {
    if (!(device->bus.config & BUS_MATCH_WIDTH))
        return COMSEG_UNSUPPORTED;
    if (nibble > 15)
        return COMSEG_INVALID;
    if (has_backpack(device))
        return backpack_move(device, kind, 1, &(uint8_t){nibble << 4}, NULL, 1);
    bool read = kind == COMSEG_READ_DATA;
    if (keep_pace(device, read) != COMSEG_OK)
        return COMSEG_STALLED;
    select_for(device, read, kind != COMSEG_WRITE_COMMAND);
    strobe(device, read, nibble << 4 | 0x0f);
    return COMSEG_OK;
}

comseg_result comseg_nibble(comseg *device, uint8_t nibble) {
    return device ? device_nibble(device, COMSEG_WRITE_COMMAND, nibble) : COMSEG_INVALID;
}

static comseg_result read_bytes(comseg *device, bool data, uint8_t *bytes, size_t count) {
    if (has_backpack(device))
        return backpack_move(device, data ? COMSEG_READ_DATA : COMSEG_READ_STATUS, 2, NULL, bytes,
                             count);
    for (size_t i = 0; i < count; i++) {
        if (keep_pace(device, true) != COMSEG_OK)
            return COMSEG_STALLED;
        select_for(device, true, data);
        bytes[i] = move_byte(device, true, 0xff);
    }
    end_statement(device);
    return COMSEG_OK;
}

comseg_result comseg_read(comseg *device, uint8_t *bytes, size_t count) {
    if (!device || (!bytes && count))
        return COMSEG_INVALID;
    if (device->bus.config & BUS_START_BYTE)
        return COMSEG_UNSUPPORTED;
    return read_bytes(device, true, bytes, count);
}

comseg_result comseg_status(comseg *device, uint8_t *status) {
    if (!device || !status)
        return COMSEG_INVALID;
    if (!(device->bus.config & BUS_HAS_STATUS))
        return COMSEG_UNSUPPORTED;
    uint8_t bytes[2] = {0};
    size_t count = device->bus.config & BUS_SERIAL ? 2 : 1; // the first is a dummy
    comseg_result result = read_bytes(device, false, bytes, count);
    *status = bytes[count - 1];
    return result;
}

// Even at a normal pace it does not wait for the device, since it is the way out of a stall.
comseg_result comseg_reset(comseg *device) {
    if (!device)
        return COMSEG_INVALID;
    deselect(device);
    set(device, COMSEG_PIN_RESET, 0);
    device_run_until(device, device->engine->now +
                                 later_of(setup_reset_pulse_ns(&device->setup), RESET_PULSE_NS));
    if (has_backpack(device))
        backpack_power_on(device);
    set(device, COMSEG_PIN_RESET, COMSEG_PIN_RESET);
    return COMSEG_OK;
}
