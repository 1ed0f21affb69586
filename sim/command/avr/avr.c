// The AVR runs ahead, an instruction at a time. The device is brought up to the AVR's time whenever
// a wired pin changes or is read.
#include "sim/command/avr/avr.h"

#include <stdlib.h>

#include "sim/command/avr/corrections/corrections.h"
#include "sim/command/avr/hot_spot.h"
#include "sim/command/avr/image.h"
#include "sim/command/avr/mcu.h"
#include "sim/command/avr/spi.h"
#include "sim/command/avr/twi.h"
#include "sim/command/capture/wiring.h"
#include "sim/files/atomic_file.h"
#include "sim/files/duration.h"
#include "sim/files/memory.h"
#include "sim/files/notes.h"
#include "sim/files/words.h"
#include "sim/lib/inspect.h"

// And at least this often: for progress, or for INT to interrupt the AVR on time.
#define TICK_NS NS_PER_MS
#define INT_STEP_NS NS_PER_US

// A port with wires on it.
struct wired_port {
    struct avr_host *host;
    avr_ioport_t *port;
    uint8_t output, direction; // as the device last saw them
    avr_io_read_t read_pins;   // the port's own handler
};

struct avr_host {
    const char *path;
    struct avr_host_options options;
    struct mcu mcu;
    struct spi_master spi;
    uint8_t spi_control;
    struct twi_master twi;
    char *settings;
    struct scenario_host face;
    struct atomic_file *uart_file;

    comseg *device;
    struct wiring wiring;
    uint32_t floating;
    const struct wire *int_wire;
    struct wired_port ports[MCU_PORTS]; // by port number
    struct wired_port *wired[MCU_PORTS];
    unsigned wired_count;
};

static uint64_t cycle_time_ns(const struct avr_host *host, avr_cycle_count_t cycle) {
    return clock_time_ns(host->mcu.machine, cycle);
}

static void advance_to(struct avr_host *host, uint64_t ns) {
    if (ns > comseg_now(host->device))
        comseg_advance(host->device, ns - comseg_now(host->device));
}

// ---- From the AVR to the device

static bool wire_level(const struct avr_host *host, const struct wire *wire) {
    const struct wired_port *port = &host->ports[wire->net / PORT_BITS];
    unsigned bit = 1U << wire->net % PORT_BITS;
    if (twi_has_pins(&host->twi) && (wire->net == host->mcu.scl || wire->net == host->mcu.sda))
        return wire->net == host->mcu.scl ? host->twi.scl : host->twi.sda;
    if (port->port->external.pull_mask & bit & ~port->direction)
        return port->port->external.pull_value & bit;
    if (!(port->direction & bit))
        return (port->output & bit) || (host->floating & wire->pin);
    if (spi_has_pins(&host->spi) && wire->net == host->mcu.sck)
        return spi_sck(&host->spi);
    if (spi_has_pins(&host->spi) && wire->net == host->mcu.mosi)
        return host->spi.mosi;
    return port->output & bit;
}

static void drive(void *user, avr_cycle_count_t cycle) {
    struct avr_host *host = user;
    uint32_t levels = host->wiring.fixed;
    for (unsigned index = 0; index < host->wiring.count; index++)
        if (wire_level(host, &host->wiring.wires[index]))
            levels |= host->wiring.wires[index].pin;
    levels &= ~(uint32_t)COMSEG_PIN_INT;
    if (levels == comseg_host_pins(host->device))
        return;
    advance_to(host, cycle_time_ns(host, cycle));
    comseg_set_pins(host->device, levels);
}

// Looking after each instruction also catches what no write does, such as a watchdog reset.
static bool notice_changes(struct avr_host *host) {
    const uint8_t *registers = host->mcu.avr->data;
    uint8_t control = spi_control(&host->spi);
    bool changed = control != host->spi_control;
    host->spi_control = control;
    for (unsigned index = 0; index < host->wired_count; index++) {
        struct wired_port *wired = host->wired[index];
        uint8_t output = host->mcu.outputs[wired - host->ports];
        uint8_t direction = registers[wired->port->r_ddr];
        changed |= output != wired->output || direction != wired->direction;
        wired->output = output;
        wired->direction = direction;
    }
    return changed;
}

// ---- From the device to the AVR

// The level on every pin of the bus, whoever drives it.
static uint32_t bus_levels(struct avr_host *host, avr_cycle_count_t cycle) {
    advance_to(host, cycle_time_ns(host, cycle));
    uint32_t driven = 0;
    uint32_t levels = comseg_device_pins(host->device, &driven);
    return (levels & driven) | (comseg_host_pins(host->device) & ~driven);
}

static uint8_t on_pins_read(avr_t *avr, avr_io_addr_t address, void *user) {
    struct wired_port *wired = user;
    struct avr_host *host = wired->host;
    uint8_t value = wired->read_pins(avr, address, wired->port);
    uint32_t levels = bus_levels(host, avr->cycle);
    for (unsigned index = 0; index < host->wiring.count; index++) {
        const struct wire *wire = &host->wiring.wires[index];
        unsigned bit = 1U << wire->net % PORT_BITS & ~(unsigned)wired->direction;
        if (&host->ports[wire->net / PORT_BITS] == wired)
            value = (uint8_t)(levels & wire->pin ? value | bit : value & ~bit);
    }
    return value;
}

// The chips have one serial data pin, so MISO is taken to be joined to it.
static bool read_miso(void *user, avr_cycle_count_t cycle) {
    return bus_levels(user, cycle) & 1;
}

static bool sda_is_held(void *user, avr_cycle_count_t cycle) {
    struct avr_host *host = user;
    const struct wire *wire = wire_on(&host->wiring, host->mcu.sda);
    return wire && !(bus_levels(host, cycle) & wire->pin);
}

static void pass_int(struct avr_host *host) {
    bool level = comseg_device_pins(host->device, NULL) & COMSEG_PIN_INT;
    ports_drive(host->mcu.machine, host->int_wire->net, level ? PIN_HIGH : PIN_LOW);
}

static void attach_port(struct avr_host *host, size_t number) {
    struct wired_port *wired = &host->ports[number];
    if (wired->port)
        return;
    avr_t *avr = host->mcu.avr;
    avr_ioport_t *port = host->mcu.ports[number];
    avr_io_addr_t pins = AVR_DATA_TO_IO(port->r_pin);
    *wired = (struct wired_port){.host = host, .port = port, .read_pins = avr->io[pins].r.c};
    avr->io[pins].r.c = on_pins_read;
    avr->io[pins].r.param = wired;
    host->wired[host->wired_count++] = wired;
}

static void attach(struct avr_host *host) {
    for (unsigned index = 0; index < host->wiring.count; index++) {
        const struct wire *wire = &host->wiring.wires[index];
        attach_port(host, wire->net / PORT_BITS);
        if (wire->pin == COMSEG_PIN_INT)
            host->int_wire = wire;
    }
    host->spi = (struct spi_master){.changed = drive, .read_miso = read_miso, .user = host};
    spi_attach(&host->spi, &host->mcu);
    host->twi = (struct twi_master){.changed = drive, .sda_is_held = sda_is_held, .user = host};
    twi_attach(&host->twi, host->mcu.twi);
    drive(host, 0);
}

// ---- Running

static void run_until(struct avr_host *host, uint64_t ns) {
    avr_t *avr = host->mcu.avr;
    clock_set_end(host->mcu.machine, ns);
    while (avr->cycle < host->mcu.end_cycle &&
           (avr->state == cpu_Running || avr->state == cpu_Sleeping)) {
        avr->run(avr);
        if (notice_changes(host))
            drive(host, avr->cycle);
    }
    if (host->mcu.crash)
        return;
    advance_to(host, ns);
    if (host->int_wire)
        pass_int(host);
}

static bool run_for(void *user, uint64_t duration_ns) {
    struct avr_host *host = user;
    uint64_t step = host->int_wire ? INT_STEP_NS : TICK_NS;
    uint64_t ns = comseg_now(host->device), end_ns = later_by(ns, duration_ns);
    while (ns < end_ns && !host->mcu.crash) {
        ns = earlier_of(ns - ns % step + step, end_ns);
        run_until(host, ns);
        if (ns % TICK_NS == 0 && host->options.tick && !host->options.tick(host->options.user))
            return false;
    }
    return !host->mcu.crash;
}

// ---- Scenarios

static void on_transfer(void *user, const comseg_transfer *transfer, const char *meaning) {
    (void)meaning;
    if (transfer->kind != COMSEG_READ_STATUS && transfer->kind != COMSEG_DESELECT)
        ((struct avr_host *)user)->face.accessed_ns = transfer->time_ns;
}

static void drive_pin(void *user, size_t net, enum pin_drive level) {
    struct avr_host *host = user;
    ports_drive(host->mcu.machine, net, level);
    drive(host, host->mcu.avr->cycle);
}

static void set_voltage(void *user, unsigned channel, unsigned millivolts) {
    adc_set_voltage(((struct avr_host *)user)->mcu.machine, channel, millivolts);
}

static void type(void *user, const uint8_t *bytes, size_t count) {
    struct avr_host *host = user;
    serial_line_type(&host->mcu.line, bytes, count);
    usarts_listen(host->mcu.machine);
}

const struct scenario_host *avr_host_face(struct avr_host *host) {
    return &host->face;
}

// ---- Opening and closing

static struct far_end far_end_of(const struct avr_host *host) {
    return (struct far_end){.path = host->path,
                            .channels = &host->mcu.pins,
                            .noun = "pin",
                            .listing = host->mcu.pin_listing,
                            .pins = host->options.pins,
                            .pin_count = host->options.pin_count};
}

bool avr_host_power_up(struct avr_host *host, comseg *device, uint64_t delay_ns,
                       struct diagnostic *diagnostic) {
    const struct setup *setup = device_setup(device);
    struct far_end end = far_end_of(host);
    const struct wire twi[] = {{COMSEG_PIN_SCL, host->mcu.scl}, {COMSEG_PIN_SDA, host->mcu.sda}};
    end.usual = twi;
    end.usual_count = setup->backpack.fitted && host->mcu.twi ? COUNT_OF(twi) : 0;
    if (!wiring_connect(&host->wiring, &end, setup->chip, setup_host_bus(setup), diagnostic))
        return false;
    wiring_note_doubts(&host->wiring, &end, setup_host_bus(setup));
    host->device = device;
    host->floating = floating_levels(setup_host_bus(setup));
    attach(host);
    device_lead_in(device, delay_ns);
    if (host->options.has_scenario)
        comseg_observe(device, &(comseg_observer){.user = host, .transfer = on_transfer});
    if (!host->options.uart_out)
        return true;
    host->uart_file = atomic_open(host->options.uart_out, diagnostic);
    host->mcu.line.copy = host->uart_file ? atomic_stream(host->uart_file) : NULL;
    return host->uart_file != NULL;
}

bool avr_host_is_sound(const struct avr_host *host, struct diagnostic *diagnostic) {
    if (!host->mcu.crash)
        return true;
    return diagnose(diagnostic, host->path, 0,
                    "the %s crashed at %s, near address 0x%04x: %s; is --mcu right?",
                    host->mcu.name, format_time(cycle_time_ns(host, host->mcu.avr->cycle)).text,
                    (unsigned)host->mcu.avr->pc, host->mcu.crash);
}

bool avr_host_stop(struct avr_host *host, struct diagnostic *diagnostic) {
    if (!avr_host_is_sound(host, diagnostic))
        return false;
    size_t waiting = serial_line_waiting(&host->mcu.line);
    if (waiting)
        note_input(NOTE_AVR, host->path, 0,
                   "the run ended before the UART had taken the last %zu byte%s of what was typed",
                   waiting, waiting == 1 ? "" : "s");
    return !host->uart_file ||
           (host->uart_file = atomic_flush_or_discard(host->uart_file, diagnostic));
}

void avr_host_note_hot_spot(const struct avr_host *host) {
    note_hot_spot(&host->mcu);
}

bool avr_host_save(struct avr_host *host, struct diagnostic *diagnostic) {
    struct atomic_file *file = host->uart_file;
    host->uart_file = NULL;
    return !file || atomic_commit(file, diagnostic);
}

bool avr_host_recognises(const char *path) {
    return has_extension(path, ".elf") || has_extension(path, ".hex") || begins_as_elf(path);
}

struct avr_host *avr_host_open(const char *path, const struct avr_host_options *options,
                               struct diagnostic *diagnostic) {
    struct avr_host *host = allocate(sizeof *host);
    host->path = path;
    host->options = *options;
    struct mcu *mcu = &host->mcu;
    if (!mcu_open(mcu, options->mcu, options->clock_hz, diagnostic) ||
        !mcu_load(mcu, path, options->eeprom, diagnostic) ||
        (options->uart_out && !mcu->has_uart &&
         !diagnose(diagnostic, NULL, 0, "--uart-out: the %s has no UART", mcu->name))) {
        avr_host_close(host);
        return NULL;
    }
    mcu->line.keeps_sent = options->has_scenario;
    host->face = (struct scenario_host){.name = mcu->name,
                                        .pins = &mcu->pins,
                                        .pin_listing = mcu->pin_listing,
                                        .adc_channels = mcu->adc_channels,
                                        .line = mcu->has_uart ? &mcu->line : NULL,
                                        .accessed_ns = COMSEG_NEVER,
                                        .user = host,
                                        .run = run_for,
                                        .drive_pin = drive_pin,
                                        .set_voltage = set_voltage,
                                        .type = type};
    return host;
}

const char *avr_host_settings(struct avr_host *host, const char *chip, const char *more,
                              struct diagnostic *diagnostic) {
    struct far_end end = far_end_of(host);
    struct bus_setting bus;
    if (wiring_guess_bus(&end, chip, &bus, diagnostic))
        host->settings = append_word(copy_text(bus.text), more);
    return host->settings;
}

void avr_host_close(struct avr_host *host) {
    if (!host)
        return;
    if (host->uart_file)
        atomic_discard(host->uart_file);
    mcu_close(&host->mcu);
    free(host->settings);
    free(host);
}
