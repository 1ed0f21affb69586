#include "sim/command/capture/player.h"

#include "sim/command/capture/joining.h"
#include "sim/command/capture/wiring.h"
#include "sim/files/duration.h"
#include "sim/lib/inspect.h"
#include "sim/model/clock.h"

// Longer than a frame, so that the checker knows that the picture has been shown.
#define STEP_NS (20 * NS_PER_MS)
#define MOST_STEPS_IN_A_GAP 4096

static void tick(struct player *player) {
    if (player->options->tick && !player->options->tick(player->options->user))
        player->stopped = true;
}

static void advance_to(struct player *player, uint64_t ns) {
    uint64_t gap =
        later_of(player->start_ns + ns, comseg_now(player->device)) - comseg_now(player->device);
    uint64_t step = STEP_NS + gap / MOST_STEPS_IN_A_GAP;
    for (; gap > step && !player->stopped; gap -= step) {
        comseg_advance(player->device, step);
        tick(player);
    }
    if (!player->stopped)
        comseg_advance(player->device, gap);
}

static uint64_t since_origin(const struct player *player, const struct sample *sample) {
    return (uint64_t)sample->time_ns - (uint64_t)player->origin_ns;
}

static void play_sample(struct player *player, const struct sample *sample) {
    comseg *device = player->device;
    comseg_set_line(device, sample->line);
    player->comparison->line = sample->line;
    player->comparison->in_use = device_data_pins(device);
    // A chip with no reset pin does not follow that level; its power has to be cycled.
    if (!(sample->levels & COMSEG_PIN_RESET) && !comseg_find_pin(device, "reset"))
        comseg_reset(device);
    comseg_set_pins(device, sample->levels);
    player->comparison->strobe_seen |=
        ((sample->levels ^ player->first_levels) & COMSEG_PIN_E) != 0;
    // Only now, because a strobe that has just ended took the data from before this sample.
    if (!device_setup(device)->backpack.fitted)
        player->comparison->unknown = sample->unknown & COMSEG_PIN_DATA;
}

// The levels from which the replay starts stand from time 0. Returns the first sample to play.
static size_t join(struct player *player) {
    struct joining joining = {0};
    if (!player->options->cold && !(player->whole && !player->origin_ns))
        joining = find_joining(player->device, player->batch, player->waiting);
    player->joined = true;
    player->joining_note = joining.note;
    player->batch[joining.first].time_ns = player->origin_ns;
    player->first_levels = player->batch[joining.first].levels;
    return joining.first;
}

static void play_batch(struct player *player) {
    // Any resolution but 0 also tells the checker that it has missed what came before.
    comseg_set_resolution(player->device,
                          player->period_ns ? player->period_ns : grid_period_ns(&player->grid));
    if (player->exact)
        comseg_set_resolution(player->device, 0);
    for (size_t index = player->joined ? 0 : join(player); index < player->waiting; index++) {
        advance_to(player, since_origin(player, &player->batch[index]));
        if (player->stopped)
            break;
        play_sample(player, &player->batch[index]);
    }
    player->waiting = 0;
    tick(player);
}

bool player_add(struct player *player, struct sample sample) {
    bool first = !player->begun;
    if (first) {
        player->begun = true;
        player->on_rtl = comseg_get_engine(player->device) == COMSEG_ENGINE_RTL;
        player->origin_ns = player->options->cold ? 0 : sample.time_ns;
        player->floating = floating_levels(setup_host_bus(device_setup(player->device)));
        player->first_ns = sample.time_ns;
        player->start_ns = comseg_now(player->device);
    }
    if (sample.time_ns < player->origin_ns) {
        player->refused_line = sample.line ? sample.line : 1;
        return refuse(&player->refusal,
                      "with --cold, time 0 is power-on, and this comes before it");
    }
    sample.levels |= player->fixed | (sample.unknown & player->floating);
    player->end_ns = since_origin(player, &sample);
    if (player->end_ns > player->limit_ns) {
        player->end_ns = player->limit_ns;
        return false;
    }
    if (!check_run_time(player->end_ns, player->on_rtl, &player->refusal)) {
        player->refused_line = sample.line ? sample.line : 1;
        return false;
    }
    if (!first && sample.levels == player->last.levels && sample.unknown == player->last.unknown)
        return true;

    if (!player->period_ns)
        grid_add(&player->grid, (uint64_t)sample.time_ns - (uint64_t)player->first_ns);
    player->batch[player->waiting++] = player->last = sample;
    if (player->waiting == PLAYER_BATCH)
        play_batch(player);
    return !player->stopped;
}

void player_finish(struct player *player) {
    play_batch(player);
    advance_to(player, player->end_ns);
}
