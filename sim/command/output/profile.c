// Accounts for every clock cycle, so its figures are counts and not samples.
#include "sim/command/output/profile.h"

#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

#include "sim/files/memory.h"
#include "sim/lib/device.h"
#include "sim/lib/rtl/probe.h"

enum { CODE_WORDS = MAP_DISPLAY / 4, NAME_BYTES = MEANING_BYTES + 16 };
enum { RECENT_COMMANDS = 4 * QUEUE_ENTRIES };
enum processor { CORE, SEQUENCER, PROCESSORS };

struct cost {
    uint64_t turns, cycles, longest;
};

struct row {
    char name[NAME_BYTES];
    struct cost costs[PROCESSORS];
    struct row *data; // a command's: for the bytes that follow it
    uint8_t byte;
};

struct table {
    struct row **rows;
    size_t count, capacity;
};

// One processor's way through the host's commands.
struct taker {
    uint64_t taken;      // of `sent`
    struct row *command; // the last
    struct row *row;     // that the turn under way is charged to, or NULL
    uint64_t cycles;     // of that turn
};

struct profile {
    comseg *device;
    const struct board *board;
    struct elf_file *firmware;
    uint64_t cycle, cycles;

    struct table jobs, functions, labels;
    struct row *function_at[CODE_WORDS], *label_at[AT_COMMANDS];
    const char *symbol_at[CODE_WORDS];

    // The checker names each command as the host sends it, long before its turn.
    struct row *commands[RECENT_COMMANDS];
    uint64_t sent;
    struct taker takers[PROCESSORS];

    const char *loop;  // the function that polls the queue
    struct row *entry; // that the core has taken, and not yet begun on
    struct row *asleep;
};

static struct row *row_named(struct table *table, const char *name) {
    for (size_t index = 0; index < table->count; index++)
        if (strncmp(table->rows[index]->name, name, NAME_BYTES - 1) == 0)
            return table->rows[index];
    table->rows = reserve(table->rows, &table->capacity, table->count + 1, sizeof(struct row *));
    struct row *row = table->rows[table->count++] = allocate(sizeof *row);
    snprintf(row->name, sizeof row->name, "%s", name);
    return row;
}

// ---- Commands

static void on_transfer(void *user, const comseg_transfer *transfer, const char *meaning) {
    struct profile *profile = user;
    if (transfer->kind != COMSEG_WRITE_COMMAND)
        return;
    char name[NAME_BYTES];
    snprintf(name, sizeof name, "%02Xh %s", transfer->byte, meaning);
    struct row *row = profile->commands[profile->sent++ % RECENT_COMMANDS] =
        row_named(&profile->jobs, name);
    row->byte = transfer->byte;
}

// The core passes over the commands that the sequencer has kept for itself.
static struct row *take_command(struct profile *profile, struct taker *taker, uint8_t byte) {
    taker->taken = later_of(taker->taken + RECENT_COMMANDS, profile->sent) - RECENT_COMMANDS;
    while (taker->taken < profile->sent) {
        taker->command = profile->commands[taker->taken++ % RECENT_COMMANDS];
        if (taker->command->byte == byte)
            return taker->command;
    }
    return taker->command = row_named(&profile->jobs, "other commands");
}

static struct row *take_data(struct profile *profile, const struct taker *taker) {
    struct row *command = taker->command;
    if (command && !command->data) {
        char name[NAME_BYTES];
        snprintf(name, sizeof name, "data after %02Xh", command->byte);
        command->data = row_named(&profile->jobs, name);
    }
    return command ? command->data : row_named(&profile->jobs, "data");
}

static void charge(struct taker *taker, enum processor processor) {
    struct cost *cost = &taker->row->costs[processor];
    cost->turns += taker->cycles++ == 0;
    cost->cycles++;
    cost->longest = later_of(cost->longest, taker->cycles);
}

// ---- The core

// A header's functions, such as hw_store(), count as part of their callers.
static const char *function_name(struct profile *profile, uint32_t pc) {
    struct source_place place =
        profile->firmware ? elf_place(profile->firmware, pc) : (struct source_place){0};
    const char *function = source_function(&place);
    return function ? function : profile->symbol_at[pc / 4];
}

static void learn_address(struct profile *profile, uint32_t pc) {
    const char *symbol = profile->firmware ? elf_function(profile->firmware, pc, NULL) : NULL;
    profile->symbol_at[pc / 4] = symbol ? symbol : pc < MAP_MAIN_RAM ? "(boot ROM)" : "(unknown)";
    char name[NAME_BYTES];
    profile->function_at[pc / 4] =
        row_named(&profile->functions, escape_text(name, sizeof name, function_name(profile, pc)));
}

static struct row *take_entry(struct profile *profile, uint32_t entry) {
    bool has_rs = marks_data(setup_bus(device_setup(profile->device))->config);
    if (entry & QUEUE_RESET)
        return row_named(&profile->jobs, "reset");
    if (!(entry & QUEUE_DATA) || (!has_rs && (entry & QUEUE_FIRST)))
        return take_command(profile, &profile->takers[CORE], entry & QUEUE_BYTE);
    return take_data(profile, &profile->takers[CORE]);
}

// A turn lasts from a call by the main loop until it returns. Without an entry it is the loop's own
// work, such as a step of painting.
static void follow_core(struct profile *profile, const struct verilated *system) {
    struct taker *taker = &profile->takers[CORE];
    uint32_t word = *system->program_counter / 4 % CODE_WORDS;
    if (!profile->function_at[word])
        learn_address(profile, 4 * word);
    profile->function_at[word]->costs[CORE].cycles++;

    const char *symbol = profile->symbol_at[word];
    if (*system->core_polls) {
        profile->loop = symbol;
        profile->entry = *system->core_entry ? take_entry(profile, *system->core_entry) : NULL;
    }
    if (symbol == profile->loop || !profile->loop) {
        taker->row = NULL;
        return;
    }
    if (!taker->row) {
        char name[NAME_BYTES];
        snprintf(name, sizeof name, "%s()", symbol);
        taker->row = profile->entry ? profile->entry : row_named(&profile->jobs, name);
        taker->cycles = 0;
        profile->entry = NULL;
    }
    charge(taker, CORE);
}

// ---- The sequencer

static struct row *label_of(struct profile *profile, unsigned pc) {
    if (pc >= AT_COMMANDS)
        return row_named(&profile->labels, "(a command's first word)");
    if (!profile->label_at[pc]) {
        uint32_t address = board_program_word(profile->board, pc);
        const char *symbol =
            profile->firmware ? elf_function(profile->firmware, address, NULL) : NULL;
        profile->label_at[pc] = row_named(&profile->labels, program_label(symbol));
    }
    return profile->label_at[pc];
}

static void follow_sequencer(struct profile *profile, const struct verilated *system) {
    struct taker *taker = &profile->takers[SEQUENCER];
    unsigned pc = *system->sequencer_pc;
    if (!*system->sequencer_live) {
        taker->row = NULL;
        return;
    }
    if (!taker->row) {
        taker->cycles = 0;
        taker->row = pc >= AT_COMMANDS ? take_command(profile, taker, pc - AT_COMMANDS)
                     : pc == AT_RESET || pc == AT_START ? row_named(&profile->jobs, "reset")
                                                        : take_data(profile, taker);
    }
    charge(taker, SEQUENCER);
    label_of(profile, pc)->costs[SEQUENCER].cycles++;
}

static void sample(void *user, uint64_t time_ps) {
    struct profile *profile = user;
    const struct verilated *system = profile->board->system;
    (void)time_ps;
    if (profile->cycle == profile->board->cycle || !*system->clk)
        return;
    uint64_t skipped = profile->board->cycle - profile->cycle - 1; // the core slept through them
    profile->cycle = profile->board->cycle;
    profile->cycles += skipped + 1;
    profile->asleep->costs[CORE].cycles += skipped + *system->core_asleep;
    if (!*system->core_asleep)
        follow_core(profile, system);
    follow_sequencer(profile, system);
}

struct profile *profile_start(comseg *device, struct elf_file *firmware) {
    struct profile *profile = allocate(sizeof *profile);
    profile->device = device;
    profile->board = probe_board(device);
    profile->cycle = profile->board->cycle;
    profile->firmware = firmware;
    profile->asleep = row_named(&profile->functions, "(asleep)");
    comseg_observe(device, &(comseg_observer){.user = profile, .transfer = on_transfer});
    probe_watch(device, sample, profile);
    return profile;
}

// ---- The tables

static uint64_t cycles_of(const struct row *row) {
    return row->costs[CORE].cycles + row->costs[SEQUENCER].cycles;
}

static int dearest_first(const void *left, const void *right) {
    const struct row *one = *(struct row *const *)left, *other = *(struct row *const *)right;
    if (cycles_of(one) != cycles_of(other))
        return cycles_of(one) > cycles_of(other) ? -1 : 1;
    return strcmp(one->name, other->name);
}

static void sort(const struct table *table) {
    if (table->count)
        qsort(table->rows, table->count, sizeof(struct row *), dearest_first);
}

static void write_shares(const struct profile *profile, const struct table *table,
                         const char *title, FILE *stream) {
    sort(table);
    if (table->count)
        fprintf(stream, "\n%s\n%10s %6s\n", title, "cycles", "share");
    for (size_t index = 0; index < table->count; index++) {
        const struct row *row = table->rows[index];
        fprintf(stream, "%10" PRIu64 " %5.1f%%  %s\n", cycles_of(row),
                100.0 * (double)cycles_of(row) / (double)profile->cycles, row->name);
    }
}

static void write_cost(struct cost cost, FILE *stream) {
    if (cost.turns)
        fprintf(stream, "%7" PRIu64 " %9" PRIu64 " %7.0f %7" PRIu64 "  ", cost.turns, cost.cycles,
                (double)cost.cycles / (double)cost.turns, cost.longest);
    else
        fprintf(stream, "%7s %9s %7s %7s  ", "-", "-", "-", "-");
}

void profile_write(const struct profile *profile, FILE *stream) {
    fprintf(stream, "%s: %" PRIu64 " cycles at %u MHz\n\nBy command\n%33s  %33s\n",
            comseg_chip(profile->device), profile->cycles, CLOCK_MHZ,
            "------------- core --------------", "----------- sequencer -----------");
    fputs("  turns    cycles    mean longest    turns    cycles    mean longest\n", stream);
    sort(&profile->jobs);
    for (size_t index = 0; index < profile->jobs.count; index++) {
        const struct row *row = profile->jobs.rows[index];
        write_cost(row->costs[CORE], stream);
        write_cost(row->costs[SEQUENCER], stream);
        fprintf(stream, "%s\n", row->name);
    }
    write_shares(profile, &profile->functions, "The core, by function", stream);
    write_shares(profile, &profile->labels, "The sequencer, by label", stream);
}

static void free_table(const struct table *table) {
    for (size_t index = 0; index < table->count; index++)
        free(table->rows[index]);
    free(table->rows);
}

void profile_free(struct profile *profile) {
    if (!profile)
        return;
    probe_watch(profile->device, NULL, profile);
    device_forget_observer(profile->device, profile);
    free_table(&profile->jobs);
    free_table(&profile->functions);
    free_table(&profile->labels);
    free(profile);
}
