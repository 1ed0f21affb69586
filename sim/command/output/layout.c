#include "sim/command/output/layout.h"

#include <limits.h>
#include <math.h>
#include <string.h>
#include <unistd.h>

// GTKWave's flags for the lines that follow an @.
enum { HEX = 0x22, BINARY = 0x28, TEXT = 0x20, HEADING = 0x200, STEPS = 0x88020, TALLER = 0x20000 };

enum { WINDOW_WIDTH = 1400, NAMES_WIDTH = 330, PIXELS_IN_A_ZOOM_UNIT = 200, NAME_BYTES = 64 };

// Whatever a trace lacks is left out, and so is a heading with nothing under it.
static const struct group {
    const char *heading, *names;
} groups[] = {
    {"Host bus", "host.answering host.byte host.command"},
    {"Queue", "comseg.queue.push_i comseg.queue.valid_o comseg.queue.head_o comseg.core_pop "
              "comseg.port.claim_o comseg.busy_o"},
    {"Sequencer",
     "sequencer.label comseg.sequencer.a_o comseg.forwarder.push comseg.core_has_port"},
    {"Core", "firmware.function firmware.pc comseg.port.address_o comseg.display.ram.write_i "
             "comseg.shown_table"},
    {"Font fetch", "comseg.scan.fetch.count_q comseg.font_address comseg.flash_cs_n_o "
                   "comseg.flash_mosi_o comseg.flash_miso_i comseg.scan.dots"},
    {"Panel", "panel.shift panel.seg panel.com panel.latch panel.frame panel.m panel.enable "
              "glass.selected"},
};

struct layout {
    FILE *stream;
    const struct trace *trace;
    const char *heading; // that is yet to be written
};

static void put_signal(struct layout *layout, const char *prefix, const char *rest, int length) {
    char name[NAME_BYTES];
    enum signal_kind kind = SIGNAL_BITS;
    unsigned width = 0;
    snprintf(name, sizeof name, "%s%.*s", prefix, length, rest);
    if (!trace_has(layout->trace, name, &kind, &width))
        return;
    if (layout->heading)
        fprintf(layout->stream, "@%x\n-%s\n", HEADING, layout->heading);
    layout->heading = NULL;
    if (kind == SIGNAL_REAL)
        fprintf(layout->stream, "@%x\n%s\n@%x\n-\n", STEPS, name, TALLER);
    else if (kind == SIGNAL_BITS && width > 1)
        fprintf(layout->stream, "@%x\n%s[%u:0]\n", HEX, name, width - 1);
    else
        fprintf(layout->stream, "@%x\n%s\n", kind == SIGNAL_TEXT ? TEXT : BINARY, name);
}

static void put_signals(struct layout *layout, const char *prefix, const char *names) {
    while (*names) {
        size_t length = strcspn(names, " ");
        put_signal(layout, prefix, names, (int)length);
        names += length + strspn(names + length, " ");
    }
}

// Several data pins are joined into one number.
static void put_host_pins(struct layout *layout, const struct bus_spec *bus) {
    static const uint32_t controls[] = {COMSEG_PIN_RESET, COMSEG_PIN_CS, COMSEG_PIN_RS,
                                        COMSEG_PIN_WR,    COMSEG_PIN_E,  COMSEG_PIN_INT};
    for (size_t index = 0; index < COUNT_OF(controls); index++) {
        const char *name = bus_pin_name(bus, controls[index]);
        put_signals(layout, "host.", name ? name : "");
    }
    if (bus->config & BUS_SERIAL) {
        put_signals(layout, "host.", bus_pin_name(bus, 1));
        return;
    }
    fprintf(layout->stream, "@%x\n#{host.d[7:%d]}", HEX, bus->wired & 1 ? 0 : 4);
    for (uint32_t pin = 0x80; pin & bus->wired; pin >>= 1)
        fprintf(layout->stream, " host.%s", bus_pin_name(bus, pin));
    fputc('\n', layout->stream);
}

static void put_port(struct layout *layout, const struct backpack_setup *backpack) {
    for (unsigned pin = 0; pin < PORT_PINS; pin++)
        put_signals(layout, "", wave_port_name(backpack, pin).text);
}

void write_layout(FILE *stream, const struct trace *trace, const struct setup *setup,
                  const char *wave_path, uint64_t shown_ns) {
    char folder[PATH_MAX] = "";
    bool relative = *wave_path != '/' && getcwd(folder, sizeof folder);
    if (!strchr(folder, '\n') && !strchr(wave_path, '\n'))
        fprintf(stream, "[dumpfile] \"%s%s%s\"\n", folder, relative ? "/" : "", wave_path);
    // The zoom's unit is a power of two of nanoseconds; -1 is a marker that is not set.
    double units = (WINDOW_WIDTH - NAMES_WIDTH - 70.0) / PIXELS_IN_A_ZOOM_UNIT;
    fprintf(stream, "[size] %d 1000\n[signals_width] %d\n[sst_expanded] 0\n*%f -1\n", WINDOW_WIDTH,
            NAMES_WIDTH, -log2(fmax((double)shown_ns / units, 1)));

    struct layout layout = {stream, trace, groups[0].heading};
    put_host_pins(&layout, setup_host_bus(setup));
    put_port(&layout, &setup->backpack);
    for (const struct group *group = groups; group < groups + COUNT_OF(groups); group++) {
        layout.heading = group == groups ? NULL : group->heading;
        if (setting_word(setup->chip, "sequencer", 0) || strcmp(group->heading, "Sequencer") != 0)
            put_signals(&layout, "", group->names);
    }
    layout.heading = "Glass";
    for (unsigned dot = 1; dot <= WAVE_MAX_DOTS; dot++) {
        char prefix[NAME_BYTES];
        snprintf(prefix, sizeof prefix, "glass.dot%u.", dot);
        put_signals(&layout, prefix, "place com seg com_minus_seg");
    }
}
