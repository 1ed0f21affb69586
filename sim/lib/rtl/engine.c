// The rtl engine: the whole design in Verilator, booted from a flash model and seen at its pins.
#include <stdlib.h>

#include "firmware/fonts/layout.h"
#include "sim/lib/device.h"
#include "sim/lib/rtl/board.h"
#include "sim/lib/rtl/builtin.h"
#include "sim/lib/rtl/probe.h"
#include "sim/model/clock.h"

#define BOOT_LIMIT_NS 200000000U
// The status pins follow a change of the host's pins within this many cycles.
#define CROSSING_CYCLES 6U
// A frame's header may yet start a stalled scan for this long after the tables have settled.
#define HEADER_CYCLES 64U
// Two restarts within this time mean that waiting is of no use. So does a wait this long for a core
// that is halted, or that has made a bad access.
#define HOPELESS_CYCLES ns_to_cycles(100 * NS_PER_MS)
// A wait asks this often whether it is hopeless.
#define DEATH_CHECK_CYCLES 4096U

const comseg_engine default_engine = COMSEG_ENGINE_RTL;

struct rtl_engine {
    struct engine base;
    const uint8_t *font_rom;
    uint64_t pins_changed; // cycles
    uint64_t waiting_since;
    uint64_t dark_since; // 0 unless settled and not scanning
    struct panel_watch {
        const struct verilated *system;
        comseg_panel_callback *changed;
        void *user;
        uint32_t levels;
    } panel_watch;
    struct board board;
};

static struct rtl_engine *self(struct engine *base) {
    return (struct rtl_engine *)base;
}

static uint64_t time_of(const struct board *board, uint64_t cycle) {
    return cycles_to_ns(cycle - board->origin);
}

// ---- Pins

static void set_pins(struct engine *base, uint32_t levels) {
    struct rtl_engine *engine = self(base);
    engine->pins_changed = engine->waiting_since = engine->board.cycle;
    board_set_host_pins(&engine->board, levels, base->now);
}

static uint32_t get_pins(struct engine *base, uint32_t *driven) {
    const struct verilated *system = self(base)->board.system;
    *driven = *system->host_d_oe_o | (*system->host_int_oe_o ? COMSEG_PIN_INT : 0);
    return *system->host_d_o | (*system->host_int_o ? COMSEG_PIN_INT : 0);
}

static bool listens(struct engine *base) {
    return *self(base)->board.system->port_open;
}

static void halt(struct engine *base, bool halted) {
    struct board *board = &self(base)->board;
    board->core.got_on = board->cycle;
    board_set_input(board, board->system->halt_i, halted);
}

static void button(struct engine *base, bool pressed) {
    struct rtl_engine *engine = self(base);
    engine->pins_changed = engine->board.cycle;
    board_set_input(&engine->board, engine->board.system->button_i, pressed);
}

static void set_extclk(struct engine *base, bool level) {
    struct board *board = &self(base)->board;
    board_set_input(board, board->system->ext_clock_i, level);
}

static void sample_panel(void *user, uint64_t time_ps) {
    struct panel_watch *watch = user;
    uint32_t levels = board_panel_levels(watch->system);
    if (levels != watch->levels)
        watch->changed(watch->user, time_ps / PS_PER_NS, levels);
    watch->levels = levels;
}

static void watch_panel(struct engine *base, comseg_panel_callback *changed, void *user) {
    struct rtl_engine *engine = self(base);
    struct panel_watch *watch = &engine->panel_watch;
    *watch = (struct panel_watch){engine->board.system, changed, user, UINT32_MAX};
    board_watch(&engine->board, (struct sampler){changed ? sample_panel : NULL, watch});
    if (changed)
        sample_panel(watch, base->now * PS_PER_NS);
}

// ---- Time

static bool is_dead(struct rtl_engine *engine) {
    struct board *board = &engine->board;
    bool corrupt = board->core.bug.kind >= BUG_NULL && !*board->system->settled_o;
    return *board->system->boot_failed_o ||
           core_watch_is_stuck(&board->core, board->system, board->cycle) ||
           (board->restarts > 1 && board->cycle - board->restarted[1] < HOPELESS_CYCLES) ||
           ((*board->system->halt_i || corrupt) &&
            board->cycle - engine->waiting_since > HOPELESS_CYCLES);
}

static bool is_shown(struct rtl_engine *engine) {
    const struct board *board = &engine->board;
    if (board->scanning || !*board->system->settled_o)
        engine->dark_since = 0;
    else if (!engine->dark_since)
        engine->dark_since = board->cycle;
    return board->last_frame_settled ||
           (engine->dark_since && board->cycle - engine->dark_since >= HEADER_CYCLES);
}

// The events that are states rather than edges.
static unsigned present_events(struct rtl_engine *engine, unsigned wanted) {
    struct board *board = &engine->board;
    const struct verilated *system = board->system;
    if ((wanted & EVENT_CONSOLE) && board->console_out != board->console_in) {
        engine->base.console = board->console[board->console_out++ % CONSOLE_BYTES];
        return EVENT_CONSOLE; // alone, so that no wait ends with output still to be taken
    }
    unsigned events = 0;
    if (!*system->busy_o && board->cycle >= engine->pins_changed + CROSSING_CYCLES)
        events |= EVENT_READY;
    if ((wanted & EVENT_SHOWN) && is_shown(engine))
        events |= EVENT_SHOWN;
    if ((wanted & EVENT_DEAD) && is_dead(engine))
        events |= EVENT_DEAD;
    return events & wanted;
}

// The cycle at which to look at those states again, if no edge comes first.
static uint64_t next_look(const struct rtl_engine *engine, unsigned wanted) {
    const struct board *board = &engine->board;
    if ((wanted & EVENT_READY) && board->cycle < engine->pins_changed + CROSSING_CYCLES)
        return engine->pins_changed + CROSSING_CYCLES;
    if ((wanted & EVENT_SHOWN) && !board->scanning)
        return board->cycle + HEADER_CYCLES;
    return wanted & EVENT_DEAD ? board->cycle + DEATH_CHECK_CYCLES : UINT64_MAX;
}

static unsigned run(struct engine *base, uint64_t until, unsigned wanted) {
    struct rtl_engine *engine = self(base);
    struct board *board = &engine->board;
    uint64_t last_cycle = board->origin + ns_to_cycles(until);
    unsigned edges = wanted | (wanted & EVENT_SHOWN ? EVENT_FRAME : 0);
    unsigned events = present_events(engine, wanted);
    while (!events && board->cycle < last_cycle) {
        events = board_run(board, earlier_of(last_cycle, next_look(engine, wanted)), edges);
        events &= wanted & ~(EVENT_CONSOLE | EVENT_READY);
        events |= present_events(engine, wanted);
    }
    base->now = events ? later_of(base->now, time_of(board, board->cycle)) : until;
    base->quiet_until = time_of(board, board->cycle + 1);
    return events;
}

static void expect_frame(struct engine *base) {
    struct rtl_engine *engine = self(base);
    engine->board.frame_is_settled = engine->board.last_frame_settled = false;
    engine->dark_since = 0;
    engine->waiting_since = engine->board.cycle;
}

static uint64_t next_int(struct engine *base) {
    const struct board *board = &self(base)->board;
    if (!board->int_rose)
        return COMSEG_NEVER;
    uint64_t period =
        board->int_period ? board->int_period : ns_to_cycles(board->panel.chip->frame_ns);
    return later_of(time_of(board, board->int_rose + period), base->now + 1);
}

// ---- The picture

static const uint8_t *bits(struct engine *base, uint64_t *version) {
    *version = self(base)->board.picture_version;
    return self(base)->board.panel.frame.bits;
}

static const struct frame *frame(struct engine *base) {
    return &self(base)->board.panel.frame;
}

static struct frame_source frame_source(struct engine *base) {
    const struct board *board = &self(base)->board;
    const struct table_copy *copy = &board->tables[board->last_frames_table];
    return (struct frame_source){copy->ram, copy->table, self(base)->font_rom};
}

static comseg_stats stats(struct engine *base) {
    const struct board *board = &self(base)->board;
    const struct verilated *system = board->system;
    return (comseg_stats){
        .cycles = board->cycle,
        .frames = board->panel.frames,
        .frame_period_ns = board->panel.frame_period_ns,
        .lost_writes = *system->lost_writes_o,
        .late_reads = *system->late_reads_o,
        .late_rows = *system->late_rows_o,
        .glitches = *system->glitches_o,
        .restarts = board->restarts,
        .traps = board->traps,
        .trap_pc = board->trap_pc,
        .fault_led = *system->fault_o,
        .boot_failed = *system->boot_failed_o,
        .scanning = board->scanning,
    };
}

static struct insight insight(struct engine *base) {
    const struct board *board = &self(base)->board;
    return (struct insight){board->core.bug, board->queue_peak, board->skipper.skipped,
                            board->scanning && !board->last_frame_settled};
}

static void destroy(struct engine *base) {
    struct verilated *system = self(base)->board.system;
    if (system)
        system->destroy(system);
    free(base);
}

static const struct engine_ops ops = {
    .kind = COMSEG_ENGINE_RTL,
    .destroy = destroy,
    .run = run,
    .expect_frame = expect_frame,
    .next_int = next_int,
    .bits = bits,
    .frame = frame,
    .frame_source = frame_source,
    .stats = stats,
    .insight = insight,
    .set_pins = set_pins,
    .get_pins = get_pins,
    .listens = listens,
    .halt = halt,
    .button = button,
    .set_extclk = set_extclk,
    .watch_panel = watch_panel,
};

static bool fill_flash(struct rtl_engine *engine, const struct setup *setup,
                       const comseg_config *config, comseg_error *error) {
    struct board *board = &engine->board;
    struct flash_region *regions = board->flash.regions;
    if (config->flash) {
        regions[0] = (struct flash_region){0, config->flash, config->flash_size};
        return true;
    }
    board->runs_builtin = !config->firmware;
    regions[0] = (struct flash_region){FLASH_FONTS, engine->font_rom, FONT_ROM_BYTES};
    regions[1] = (struct flash_region){FLASH_SETTINGS, board->image, IMAGE_BYTES};
    return image_build(board->image, setup_settings(setup),
                       config->firmware ? config->firmware : builtin_firmware,
                       config->firmware ? config->firmware_size : builtin_firmware_size, error);
}

struct engine *rtl_engine_create(const struct setup *setup, const comseg_config *config,
                                 const uint8_t *font_rom, comseg_error *error) {
    struct rtl_engine *engine = calloc(1, sizeof *engine);
    if (!engine) {
        refuse(error, "out of memory");
        return NULL;
    }
    struct board *board = &engine->board;
    engine->base.ops = &ops;
    engine->base.ready_at = COMSEG_NEVER;
    engine->font_rom = font_rom;
    int seed = (int)setup_junk_seed(setup);
    board->system =
        config->flags & COMSEG_PROBES ? probed_system_create(seed) : fast_system_create(seed);
    if (board->system ? !fill_flash(engine, setup, config, error)
                      : !refuse(error, "out of memory")) {
        destroy(&engine->base);
        return NULL;
    }
    board->extclk_millihz = setup->extclk_millihz;
    board_power_on(board, setup);
    if (!(config->flags & COMSEG_COLD))
        run(&engine->base, BOOT_LIMIT_NS, EVENT_READY | EVENT_DEAD);
    board->origin = board->cycle;
    engine->base.now = engine->base.quiet_until = 0;
    return &engine->base;
}

// ---- sim/lib/rtl/probe.h

const struct verilated *probe_system(comseg *device) {
    return device->engine->ops == &ops ? self(device->engine)->board.system : NULL;
}

const struct board *probe_board(comseg *device) {
    return &self(device->engine)->board;
}

void probe_watch(comseg *device, void (*sample)(void *user, uint64_t time_ps), void *user) {
    board_watch(&self(device->engine)->board, (struct sampler){sample, user});
}
