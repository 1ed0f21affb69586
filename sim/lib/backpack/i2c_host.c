// The built-in host of a device with a backpack: an I2C master at 100 kHz, and a driver on top.
#include "sim/lib/device.h"

enum { QUARTER_NS = SCL_PERIOD_NS / 4, HALF_NS = SCL_PERIOD_NS / 2, WAKE_UP = 0x30 };

// ---- The master

static void set_line_after(comseg *device, uint64_t ns, uint32_t line, bool level) {
    device_run_until(device, device->engine->now + ns);
    backpack_set_lines(device, (device->backpack.expander.lines & ~line) | (level ? line : 0));
}

static void raise_clock_on(comseg *device, bool sda) {
    set_line_after(device, QUARTER_NS, COMSEG_PIN_SDA, sda);
    set_line_after(device, QUARTER_NS, COMSEG_PIN_SCL, true);
}

// Returns SDA as it was while SCL was high.
static bool clock_bit(comseg *device, bool bit) {
    raise_clock_on(device, bit);
    bool level = bit && !device->backpack.expander.pulling;
    set_line_after(device, HALF_NS, COMSEG_PIN_SCL, false);
    return level;
}

static uint8_t clock_byte(comseg *device, uint8_t byte) {
    for (unsigned bit = 0; bit < 8; bit++)
        byte = byte << 1 | clock_bit(device, byte >> 7);
    return byte;
}

// Returns whether it was acknowledged.
static bool send(comseg *device, uint8_t byte) {
    clock_byte(device, byte);
    return !clock_bit(device, true);
}

// comseg_set_pins() may have left the bus anywhere, even with the expander holding SDA low.
static void start(comseg *device) {
    const struct pcf8574 *expander = &device->backpack.expander;
    while (expander->lines != I2C_LINES || expander->pulling) {
        set_line_after(device, expander->lines & COMSEG_PIN_SCL ? HALF_NS : 0, COMSEG_PIN_SCL,
                       false);
        raise_clock_on(device, true);
    }
    set_line_after(device, HALF_NS, COMSEG_PIN_SDA, false);
    set_line_after(device, HALF_NS, COMSEG_PIN_SCL, false);
}

static void stop(comseg *device) {
    raise_clock_on(device, false);
    set_line_after(device, HALF_NS, COMSEG_PIN_SDA, true);
}

comseg_result comseg_i2c_transfer(comseg *device, uint8_t address, const uint8_t *out,
                                  size_t out_count, uint8_t *in, size_t in_count) {
    if (!device || address > LAST_I2C_ADDRESS || (!out && out_count) || (!in && in_count))
        return COMSEG_INVALID;
    if (!has_backpack(device))
        return COMSEG_UNSUPPORTED;
    bool answered = true;
    if (out_count || !in_count) {
        start(device);
        answered = send(device, address << 1);
        for (size_t i = 0; answered && i < out_count; i++)
            answered = send(device, out[i]);
    }
    if (answered && in_count) {
        start(device);
        answered = send(device, address << 1 | 1);
        for (size_t i = 0; answered && i < in_count; i++) {
            in[i] = clock_byte(device, 0xff);
            clock_bit(device, i + 1 == in_count);
        }
    }
    stop(device);
    return answered ? COMSEG_OK : COMSEG_NO_ACK;
}

// ---- The driver

static void transfer(comseg *device, const uint8_t *out, size_t count, uint8_t *in) {
    comseg_i2c_transfer(device, device->setup.backpack.address, out, count, in, in != NULL);
}

// Ends the strobe that power-on began. Without R/W that is a write, which had better be a wake-up.
static void take_over(comseg *device) {
    const struct backpack_setup *wiring = &device->setup.backpack;
    uint32_t pins = port_bit(wiring, ROLE_RW) ? COMSEG_PIN_RW | COMSEG_PIN_DATA : WAKE_UP;
    uint8_t rest = pins_to_port(wiring, pins) | light_to_port(wiring, true);
    transfer(device, (const uint8_t[]){rest | port_bit(wiring, ROLE_E), rest}, 2, NULL);
}

// Returns the data pins that a read found.
static uint8_t strobe(comseg *device, uint32_t pins) {
    const struct backpack_setup *wiring = &device->setup.backpack;
    uint8_t rest = pins_to_port(wiring, pins) | light_to_port(wiring, comseg_backlight(device));
    uint8_t pulse[] = {rest, rest | port_bit(wiring, ROLE_E), rest};
    if (!(pins & COMSEG_PIN_RW)) {
        transfer(device, pulse, 3, NULL);
        return 0;
    }
    uint8_t port = 0;
    transfer(device, pulse, 2, &port);
    transfer(device, &rest, 1, NULL);
    return port_to_pins(wiring, port);
}

static comseg_result keep_pace(comseg *device) {
    if (device->give_up && *device->give_up)
        return COMSEG_STALLED;
    if (device->backpack.fresh)
        take_over(device);
    return device->host.burst || device->bus.bits ? COMSEG_OK : device_wait_ready(device);
}

comseg_result backpack_move(comseg *device, comseg_transfer_kind kind, unsigned strobes,
                            const uint8_t *out, uint8_t *in, size_t count) {
    bool read = kind == COMSEG_READ_STATUS || kind == COMSEG_READ_DATA;
    uint32_t controls =
        (kind == COMSEG_WRITE_DATA || kind == COMSEG_READ_DATA ? COMSEG_PIN_RS : 0) |
        (read ? COMSEG_PIN_RW : 0);
    if (read && !port_bit(&device->setup.backpack, ROLE_RW))
        return COMSEG_UNSUPPORTED;
    for (size_t i = 0; i < count; i++) {
        uint8_t byte = read ? 0xff : out[i];
        for (unsigned done = 0; done < strobes; done++) {
            if (keep_pace(device) != COMSEG_OK)
                return COMSEG_STALLED;
            byte = byte << 4 | strobe(device, controls | (byte & 0xf0)) >> 4;
        }
        if (in)
            in[i] = byte;
    }
    return COMSEG_OK;
}

comseg_result comseg_set_backlight(comseg *device, bool on) {
    if (!device)
        return COMSEG_INVALID;
    const struct backpack_setup *wiring = &device->setup.backpack;
    if (!has_backpack(device) || !switches_light(wiring))
        return COMSEG_UNSUPPORTED;
    if (device->backpack.fresh)
        take_over(device);
    uint8_t port =
        (device->backpack.expander.latch & ~light_to_port(wiring, !on)) | light_to_port(wiring, on);
    transfer(device, &port, 1, NULL);
    return COMSEG_OK;
}
