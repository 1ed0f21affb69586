// Samples the Verilated design on each clock edge and each change of the host's pins.
#include "sim/lib/wave/inside.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "firmware/painter.h"
#include "sim/lib/device.h"
#include "sim/lib/inspect.h"
#include "sim/lib/rtl/builtin.h"
#include "sim/lib/rtl/probe.h"
#include "sim/lib/rtl/voltages.h"
#include "sim/model/clock.h"
#include "sim/model/table.h"

#define CORE_SCOPE "comseg.cpu"

enum { HALF_CYCLE_PS = NS_PER_US * PS_PER_NS / 2 / CLOCK_MHZ };

struct inside {
    comseg *device;
    const struct verilated *system;
    const struct wave_options *options;
    struct trace *trace;

    struct signal *clock;
    bool clock_high;

    struct signal *function;
    const char *function_name;
    uint32_t program_counter;

    struct signal *label; // the sequencer's; NULL if the chip has no program
    unsigned sequencer_place;

    struct voltages voltages;
    const struct panel *panel;
    uint64_t row_start;
    bool enabled;
    uint32_t supply;
    unsigned rows; // in the frame on show
};

static void follow_panel_port(struct trace *trace, const struct verilated *system) {
    trace_follow(trace, "panel.shift", 1, system->panel_shift_o);
    trace_follow(trace, "panel.latch", 1, system->panel_latch_o);
    trace_follow(trace, "panel.seg", 1, system->panel_seg_o);
    trace_follow(trace, "panel.com", 1, system->panel_com_o);
    trace_follow(trace, "panel.m", 1, system->panel_m_o);
    trace_follow(trace, "panel.enable", 1, system->panel_enable_o);
    trace_follow(trace, "panel.frame", 1, system->panel_frame_o);
    trace_follow(trace, "panel.contrast", 1, system->panel_contrast_o);
}

// Every module has the same clock, and its copies would be most of the file.
static bool is_wanted(const struct probe *probe, enum wave_depth depth) {
    if (strcmp(probe->name, "clk") == 0 || strcmp(probe->name, "core_clk") == 0 ||
        strcmp(probe->name, "port_clk") == 0)
        return false;
    return depth == WAVE_ALL || strncmp(probe->scope, CORE_SCOPE, strlen(CORE_SCOPE)) != 0;
}

static void follow_design(struct trace *trace, const struct verilated *system,
                          enum wave_depth depth) {
    trace_follow(trace, "firmware.pc", 32, system->program_counter);
    for (size_t index = 0; index < system->probe_count; index++) {
        const struct probe *probe = &system->probes[index];
        char name[256];
        snprintf(name, sizeof name, "%s.%s", probe->scope, probe->name);
        if (is_wanted(probe, depth))
            trace_follow(trace, name, probe->bits, probe->value);
    }
}

static const char *function_at(const struct inside *inside, uint32_t address) {
    const struct wave_options *options = inside->options;
    return options->function_at ? options->function_at(options->user, address)
                                : builtin_symbol_at(address);
}

static struct inside *declare(struct trace *trace, comseg *device,
                              const struct wave_options *options) {
    struct inside *inside = malloc(sizeof *inside);
    if (!inside)
        return NULL;
    bool named = options->function_at || probe_board(device)->runs_builtin;
    *inside = (struct inside){
        .device = device, .system = probe_system(device), .options = options, .trace = trace};
    follow_panel_port(trace, inside->system);
    voltages_declare(&inside->voltages, trace, device_setup(device)->chip, options);
    if (named)
        inside->function = trace_add(trace, SIGNAL_TEXT, 1, "firmware.function");
    if (named && setting_word(device_setup(device)->chip, "sequencer", 0))
        inside->label = trace_add(trace, SIGNAL_TEXT, 1, "sequencer.label");
    if (options->depth != WAVE_PINS) {
        inside->clock = trace_add(trace, SIGNAL_BITS, 1, "comseg.clk");
        follow_design(trace, inside->system, options->depth);
    }
    return inside;
}

static void record_function(struct inside *inside) {
    uint32_t address = inside->program_counter = *inside->system->program_counter;
    if (!inside->function)
        return;
    const char *name = function_at(inside, address);
    if (!name)
        name = address < MAP_MAIN_RAM ? "(boot ROM)" : "(unknown)";
    if (name != inside->function_name)
        trace_text(inside->trace, inside->function, name);
    inside->function_name = name;
}

// A command's first word is named by its byte.
static void follow_sequencer(struct inside *inside) {
    enum { UNKNOWN, IDLE, FIRST_WORD };
    unsigned pc = *inside->system->sequencer_pc;
    unsigned place = *inside->system->sequencer_live ? FIRST_WORD + pc : IDLE;
    if (!inside->label || place == inside->sequencer_place)
        return;
    inside->sequencer_place = place;
    char text[64] = "idle";
    if (place != IDLE && pc >= AT_COMMANDS) {
        snprintf(text, sizeof text, "on_0x%02x", pc - AT_COMMANDS);
    } else if (place != IDLE) {
        uint32_t address = board_program_word(probe_board(inside->device), pc);
        snprintf(text, sizeof text, "%s", program_label(function_at(inside, address)));
    }
    trace_text(inside->trace, inside->label, text);
}

// An external supply is taken to suit the duty, which the pins would tell only at the frame's end.
static unsigned rows_in_table(const struct verilated *system) {
    return table_row_count(&(struct frame_source){.ram = system->display_ram,
                                                  .table = table_address(*system->shown_table)});
}

static void record_voltages(struct inside *inside) {
    inside->enabled = *inside->system->panel_enable_o;
    inside->supply = probe_board(inside->device)->supply;
    const struct drivers drivers = {inside->enabled, *inside->system->panel_m_o};
    voltages_record(&inside->voltages, inside->panel, drivers,
                    ladder_of(device_setup(inside->device), inside->supply, inside->rows));
}

static void follow_drivers(struct inside *inside) {
    const struct verilated *system = inside->system;
    bool latched = inside->row_start != inside->panel->row_start;
    inside->row_start = inside->panel->row_start;
    if (latched && *system->panel_frame_o)
        inside->rows = rows_in_table(system);
    if (latched || inside->enabled != *system->panel_enable_o ||
        inside->supply != probe_board(inside->device)->supply)
        record_voltages(inside);
}

// The engine puts off a falling edge until the next rising one is due, which may be after the
// host's pins have changed. So the fall is timed from the rise.
static void follow_clock(struct inside *inside, uint64_t time_ps) {
    if (inside->clock && *inside->system->clk && !inside->clock_high)
        trace_pulse(inside->trace, inside->clock, (time_ps + HALF_CYCLE_PS) / PS_PER_NS);
    inside->clock_high = *inside->system->clk;
}

static void sample(void *user, uint64_t time_ps) {
    struct inside *inside = user;
    time_ps -= earlier_of(time_ps, inside->device->lead_ns * PS_PER_NS);
    trace_move_to(inside->trace, time_ps / PS_PER_NS);
    follow_clock(inside, time_ps);
    if (!inside->clock_high && *inside->system->flash_cs_n_o) // only the flash uses falling edges
        return;
    trace_sample(inside->trace, inside->device->probed);
    if (inside->program_counter != *inside->system->program_counter)
        record_function(inside);
    follow_sequencer(inside);
    follow_drivers(inside);
}

static void attach(struct inside *inside) {
    inside->panel = &probe_board(inside->device)->panel;
    inside->row_start = inside->panel->row_start;
    inside->rows = rows_in_table(inside->system);
    inside->clock_high = *inside->system->clk;
    record_function(inside);
    follow_sequencer(inside);
    record_voltages(inside);
    probe_watch(inside->device, sample, inside);
}

static void detach(struct inside *inside) {
    probe_watch(inside->device, NULL, inside);
    free(inside);
}

const struct inside_ops *const inside_ops = &(const struct inside_ops){declare, attach, detach};
