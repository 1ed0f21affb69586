#include "sim/lib/rtl/board.h"

#include <string.h>

#include "firmware/painter.h"
#include "firmware/program.h"
#include "sim/model/clock.h"

#define RESET_CYCLES 8
#define CLOCK_MILLIHZ (CLOCK_MHZ * UINT64_C(1000000000))

static void sample(struct board *board, uint64_t time_ps) {
    board->sampled_ps = later_of(board->sampled_ps, time_ps);
    for (unsigned i = 0; i < board->sampler_count; i++)
        board->samplers[i].sample(board->samplers[i].user, board->sampled_ps);
}

static uint64_t half_cycle_ps(const struct board *board, unsigned halves_before) {
    return (2 * (board->cycle - board->origin) - halves_before) * (NS_PER_US * PS_PER_NS / 2) /
           CLOCK_MHZ;
}

static void drive_inputs(struct board *board) {
    struct verilated *system = board->system;
    if (*system->flash_sck_o) {
        *system->flash_miso_i = board->flash.miso;
        flash_clock(&board->flash, *system->flash_mosi_o);
    } else if (*system->flash_cs_n_o && board->flash.clocks) {
        flash_deselect(&board->flash);
    }
    if (!board->extclk_millihz)
        return;
    board->extclk_phase += 2 * board->extclk_millihz;
    if (board->extclk_phase >= CLOCK_MILLIHZ) {
        board->extclk_phase -= CLOCK_MILLIHZ;
        *system->ext_clock_i ^= 1;
        skip_stir_scan(&board->skipper);
    }
}

// Passes over idle cycles, but leaves the one at `last_cycle`, or at the oscillator's next edge.
static void skip_idle_cycles(struct board *board, uint64_t last_cycle) {
    uint64_t most = last_cycle - board->cycle - 1;
    uint64_t step = 2 * board->extclk_millihz;
    if (step)
        most = earlier_of(most, (CLOCK_MILLIHZ - 1 - board->extclk_phase) / step);
    uint64_t skipped = skip_cycles(&board->skipper, most);
    board->cycle += skipped;
    board->extclk_phase += skipped * step;
}

static inline void clock_cycle(struct board *board) {
    struct verilated *system = board->system;
    board->cycle++;
    drive_inputs(board);
    if (system->cycle) {
        system->cycle(system);
        return;
    }
    *system->clk = 0;
    system->eval(system);
    if (board->sampler_count)
        sample(board, half_cycle_ps(board, 1));
    *system->clk = 1;
    system->eval(system);
}

static unsigned frame_began(struct board *board, bool last_one_ended) {
    if (last_one_ended) {
        board->last_frames_table ^= 1;
        board->last_frame_settled = board->frame_is_settled;
        board->panel.frame.supply = board->supply;
        board->picture_version++;
    }
    struct table_copy *copy = &board->tables[board->last_frames_table ^ 1];
    memcpy(copy->ram, board->system->display_ram, sizeof copy->ram);
    copy->table = table_address(*board->system->shown_table);
    board->frame_is_settled = *board->system->settled_o;
    return last_one_ended ? EVENT_FRAME : 0;
}

uint32_t board_panel_levels(const struct verilated *system) {
    return *system->panel_shift_o * COMSEG_PANEL_SHIFT |
           *system->panel_latch_o * COMSEG_PANEL_LATCH | *system->panel_seg_o * COMSEG_PANEL_SEG |
           *system->panel_com_o * COMSEG_PANEL_COM | *system->panel_m_o * COMSEG_PANEL_M |
           *system->panel_enable_o * COMSEG_PANEL_ENABLE |
           *system->panel_frame_o * COMSEG_PANEL_FRAME |
           *system->panel_contrast_o * COMSEG_PANEL_CONTRAST;
}

static unsigned watch_panel(struct board *board) {
    const struct verilated *system = board->system;
    unsigned pins = *system->panel_shift_o * COMSEG_PANEL_SHIFT |
                    *system->panel_latch_o * COMSEG_PANEL_LATCH |
                    *system->panel_enable_o * COMSEG_PANEL_ENABLE;
    if (pins == board->panel_pins)
        return 0;
    board->panel_pins = pins;
    unsigned events =
        panel_pins(&board->panel, cycles_to_ns(board->cycle), board_panel_levels(system));
    return events ? frame_began(board, events & PANEL_FRAME_ENDED) : 0;
}

static unsigned watch_data(struct board *board) {
    unsigned before = board->data_pins, driven = *board->system->host_d_oe_o;
    board->data_pins = driven << 8 | (*board->system->host_d_o & driven);
    return board->data_pins != before ? EVENT_PINS : 0;
}

static unsigned watch_busy(struct board *board) {
    board->busy = *board->system->busy_o;
    return board->busy ? 0 : EVENT_READY;
}

static unsigned watch_int(struct board *board) {
    board->interrupt = *board->system->host_int_o;
    if (!board->interrupt)
        return EVENT_PINS;
    board->int_period = board->int_rose ? board->cycle - board->int_rose : 0;
    board->int_rose = board->cycle;
    return EVENT_PINS | EVENT_INT;
}

static unsigned watch_scanning(struct board *board) {
    board->scanning = *board->system->scanning_o;
    if (board->scanning)
        return 0;
    panel_stop(&board->panel);
    board->picture_version++;
    board->int_rose = 0;
    return EVENT_FRAME;
}

static unsigned watch_outboard(struct board *board) {
    const struct verilated *system = board->system;
    if (*system->outboard_index_o == REG_SUPPLY)
        board->supply = *system->outboard_data_o;
    if (*system->outboard_index_o == REG_LISTING)
        board->listing = *system->outboard_data_o;
    if (*system->outboard_index_o != REG_CONSOLE ||
        board->console_in - board->console_out == CONSOLE_BYTES)
        return 0;
    board->console[board->console_in++ % CONSOLE_BYTES] = (char)*system->outboard_data_o;
    return EVENT_CONSOLE;
}

uint32_t board_program_word(const struct board *board, unsigned pc) {
    return board->listing + pc * sizeof(struct program_word);
}

const char *program_label(const char *symbol) {
    const char *dot = symbol ? strchr(symbol, '.') : NULL;
    return dot ? dot + 1 : "(unknown)";
}

// The entries in its RAM, and the one at its head or on the way there.
static void watch_queue(struct board *board) {
    const struct verilated *system = board->system;
    board->queue_written = *system->queue_write;
    uint32_t stored = (uint32_t)(*system->queue_write - *system->queue_read) % (2 * QUEUE_ENTRIES);
    board->queue_peak =
        later_of(board->queue_peak, stored + *system->queue_fetched + *system->queue_valid);
}

// The core is still as it was: its reset only starts with this pulse.
static void watch_restart(struct board *board) {
    board->restarts++;
    board->restarted[1] = board->restarted[0];
    board->restarted[0] = board->cycle;
    if (*board->system->trap_o && board->traps++ == 0)
        board->trap_pc = *board->system->program_counter;
    core_watch_restart(&board->core, board->system, board->cycle,
                       board_program_word(board, *board->system->sequencer_pc));
}

unsigned board_run(struct board *board, uint64_t last_cycle, unsigned wanted) {
    const struct verilated *system = board->system;
    unsigned events = 0;
    while (board->cycle < last_cycle && !(events & wanted)) {
        if (skip_before_cycle(&board->skipper))
            skip_idle_cycles(board, last_cycle);
        clock_cycle(board);
        events = watch_panel(board) | watch_data(board);
        if (*system->busy_o != board->busy)
            events |= watch_busy(board);
        if (*system->host_int_o != board->interrupt)
            events |= watch_int(board);
        if (*system->scanning_o != board->scanning)
            events |= watch_scanning(board);
        if (*system->outboard_write_o)
            events |= watch_outboard(board);
        if (*system->memory_address != board->core.address && *system->memory_valid)
            core_watch_access(&board->core, system, board->cycle);
        if (*system->queue_write != board->queue_written)
            watch_queue(board);
        if (*system->restart_o)
            watch_restart(board);
        if (board->sampler_count)
            sample(board, half_cycle_ps(board, 0));
    }
    return events & wanted;
}

void board_set_host_pins(struct board *board, uint32_t levels, uint64_t now_ns) {
    struct verilated *system = board->system;
    *system->host_d_i = levels & COMSEG_PIN_DATA;
    *system->host_rs_i = (levels & COMSEG_PIN_RS) != 0;
    *system->host_wr_i = *system->host_rw_i = (levels & COMSEG_PIN_WR) != 0;
    *system->host_e_i = (levels & COMSEG_PIN_E) != 0;
    *system->host_cs_n_i = (levels & COMSEG_PIN_CS) != 0;
    *system->host_reset_n_i = (levels & COMSEG_PIN_RESET) != 0;
    system->eval(system);
    skip_stir(&board->skipper);
    watch_data(board); // the caller tells of this change
    if (board->sampler_count)
        sample(board, now_ns * 1000);
}

void board_set_input(struct board *board, uint8_t *input, bool level) {
    *input = level;
    board->system->eval(board->system);
    skip_stir(&board->skipper);
    skip_stir_scan(&board->skipper);
}

void board_power_on(struct board *board, const struct setup *setup) {
    panel_init(&board->panel, setup->chip);
    // The model with probes is for waveforms that show the clock and every counter.
    skip_init(&board->skipper, board->system,
              board->system->probes ? SKIP_NOTHING
              : setup->no_skip      ? SKIP_SLEEPERS
                                    : SKIP_ALL);
    board->tables[0].table = board->tables[1].table = DISPLAY_TABLES;
    board_set_host_pins(board, bus_rest_levels(setup_bus(setup)), 0);
    *board->system->rst_i = 1;
    for (unsigned i = 0; i < RESET_CYCLES; i++)
        clock_cycle(board);
    *board->system->rst_i = 0;
}

void board_watch(struct board *board, struct sampler sampler) {
    unsigned kept = 0;
    for (unsigned i = 0; i < board->sampler_count; i++)
        if (board->samplers[i].user != sampler.user)
            board->samplers[kept++] = board->samplers[i];
    if (sampler.sample && kept < MAX_SAMPLERS)
        board->samplers[kept++] = sampler;
    board->sampler_count = kept;
}
