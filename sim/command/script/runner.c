#include <stdlib.h>
#include <string.h>

#include "sim/command/output/frame_file.h"
#include "sim/command/script/expected_text.h"
#include "sim/command/script/run.h"
#include "sim/files/memory.h"
#include "sim/lib/inspect.h"

enum { FRAMES_IN_TICK = 8 };

static bool may_go_on(const struct script_runner *runner) {
    return (!runner->tick || runner->tick(runner->user)) &&
           (!runner->end_ns || comseg_now(runner->device) < runner->end_ns);
}

static enum script_outcome outcome_of(const struct run *run, comseg_result result) {
    if (result == COMSEG_OK)
        return SCRIPT_DONE;
    bool stalled = result == COMSEG_STALLED;
    if (stalled && !may_go_on(run->runner))
        return SCRIPT_STOPPED;
    run->runner->failures += stalled;
    diagnose(run->diagnostic, run->script->name, run->statement->line, "%s",
             stalled ? "the device never became ready, so the script stops here"
                     : "the device cannot do this");
    return stalled ? SCRIPT_STALLED : SCRIPT_FAILED;
}

static enum script_outcome file_failed(const struct run *run, const struct diagnostic *cause) {
    diagnose(run->diagnostic, run->script->name, run->statement->line, "%s", cause->text);
    return SCRIPT_FAILED;
}

// ---- Writing and reading

static comseg_result take_answer(const struct run *run) {
    struct script *script = run->script;
    bool is_status = run->statement->kind == DO_STATUS;
    script->answer_size = is_status ? 1 : run->statement->number;
    script->answer = reserve(script->answer, &script->answer_capacity, script->answer_size, 1);
    comseg_result result = is_status
                               ? comseg_status(run->device, script->answer)
                               : comseg_read(run->device, script->answer, script->answer_size);
    FILE *results = run->runner->results;
    if (result != COMSEG_OK || !results)
        return result;
    clear_status();
    fputs(is_status ? "status:" : "read:", results);
    for (size_t index = 0; index < script->answer_size && !ferror(results); index++)
        fprintf(results, " %02X", script->answer[index]);
    fputc('\n', results);
    return COMSEG_OK;
}

// ---- Checking and saving

bool fails_anew(const struct run *run) {
    bool anew = !run->statement->has_failed;
    run->runner->failures++;
    run->statement->has_failed = true;
    return anew;
}

static void expect_bytes(const struct run *run) {
    const struct script *script = run->script;
    const uint8_t *pair = run->bytes;
    size_t count = run->statement->size / 2, index = 0;
    if (count != script->answer_size) {
        if (fails_anew(run))
            complain(script->name, run->statement->line,
                     "expected %zu byte%s, but the last read gave %zu", count,
                     count == 1 ? "" : "s", script->answer_size);
        return;
    }
    for (; index < count && (script->answer[index] & pair[1]) == pair[0]; index++)
        pair += 2;
    if (index < count && fails_anew(run))
        complain(script->name, run->statement->line,
                 "expected %02X but read %02X, at byte %zu of %zu", pair[0], script->answer[index],
                 index + 1, count);
}

static enum script_outcome expect_frame(const struct run *run, const struct frame_waiter *waiter) {
    struct diagnostic cause;
    struct expectation *expectation =
        expectation_load((const char *)run->bytes, device_setup(run->device)->chip, &cause);
    if (!expectation)
        return file_failed(run, &cause);
    if (!expectation_met(expectation, run->device, waiter, &cause) && fails_anew(run)) {
        complain(run->script->name, run->statement->line, "%s", cause.text);
        device_keep_blank_reason(run->device);
    }
    expectation_free(expectation);
    return SCRIPT_DONE;
}

static enum script_outcome snap(const struct run *run) {
    device_keep_blank_reason(run->device);
    struct diagnostic cause;
    struct atomic_file *file =
        write_frame_file((const char *)run->bytes, run->device, run->runner->scale, &cause);
    return atomic_commit(file, &cause) ? SCRIPT_DONE : file_failed(run, &cause);
}

bool shows_text(const struct run *run) {
    char *text = copy_frame_text(run->device);
    bool shown = text_contains(device_setup(run->device), text, (const char *)run->bytes);
    free(text);
    return shown;
}

void print_screen(comseg *device) {
    char *text = copy_frame_text(device);
    for (const char *line = text, *end = NULL; (end = strchr(line, '\n')); line = end + 1)
        fprintf(stderr, "    |%.*s|\n", (int)(end - line), line);
    free(text);
}

static enum script_outcome expect_text(const struct run *run) {
    if (!shows_text(run) && fails_anew(run)) {
        complain(run->script->name, run->statement->line,
                 "expected \"%.400s\", but the panel shows:", (const char *)run->bytes);
        print_screen(run->device);
        device_keep_blank_reason(run->device);
    }
    return SCRIPT_DONE;
}

enum script_outcome use_frame(const struct run *run, const struct frame_waiter *waiter) {
    if (run->runner->unchecked)
        return SCRIPT_DONE;
    return run->statement->kind == DO_SNAP          ? snap(run)
           : run->statement->kind == DO_EXPECT_TEXT ? expect_text(run)
                                                    : expect_frame(run, waiter);
}

static enum script_outcome use_next_frame(const struct run *run) {
    comseg_result result = comseg_settle(run->device);
    return result == COMSEG_OK ? use_frame(run, NULL) : outcome_of(run, result);
}

// ---- Waiting

bool script_wait(const struct script_runner *runner, uint64_t ns) {
    while (ns) {
        if (!may_go_on(runner))
            return false;
        uint64_t step = runner->tick_ns ? earlier_of(ns, runner->tick_ns) : ns;
        if (runner->end_ns)
            step = earlier_of(step, runner->end_ns - comseg_now(runner->device));
        if (!runner->host)
            comseg_advance(runner->device, step);
        else if (!runner->host->run(runner->host->user, step))
            return false;
        ns -= step;
    }
    return true;
}

static bool wait_frames(const struct script_runner *runner, uint64_t frames) {
    uint64_t most = runner->end_ns ? 1 : runner->tick_ns ? FRAMES_IN_TICK : frames;
    while (frames) {
        if (!may_go_on(runner))
            return false;
        uint64_t step = earlier_of(frames, most);
        comseg_wait_frames(runner->device, step);
        frames -= step;
    }
    return true;
}

// ---- Statements

// Once a loop has shown how long a run of it takes, that time passes in place of the further runs.
// The last, or the one that will pass the limit, is left to be carried out.
static void skip_runs(struct run *run, struct loop *loop) {
    enum { SAMPLE_WORK = 20000 };
    uint64_t now = comseg_now(run->device);
    uint64_t timed = run->script->statements[loop->start].number - loop->runs_left;
    if (!timed)
        loop->warm_ns = now;
    if (!timed || loop->runs_left <= 2 || run->work - loop->start_work < SAMPLE_WORK)
        return;
    uint64_t each_ns = (now - loop->warm_ns) / timed, skipped = loop->runs_left - 2;
    if (each_ns)
        skipped = earlier_of(skipped, (run_limit_ns(run->script->for_rtl) - now) / each_ns);
    comseg_advance(run->device, skipped * each_ns);
    loop->runs_left -= skipped;
}

// Leaves run->statement at the one before the next to run.
static void end_loop(struct run *run) {
    struct loop *loop = &run->loops[run->depth - 1];
    if (run->runner->rehearsing)
        skip_runs(run, loop);
    if (--loop->runs_left)
        run->statement = &run->script->statements[loop->start];
    else
        run->depth--;
}

static enum script_outcome carry_out(struct run *run) {
    const struct statement *statement = run->statement;
    if (run->runner->host && statement->kind != DO_REPEAT && statement->kind != DO_END)
        return scenario_carry_out(run);
    switch (statement->kind) {
    case DO_COMMAND:
        return outcome_of(run, comseg_command(run->device, run->bytes, statement->size));
    case DO_DATA:
        return outcome_of(run, comseg_data(run->device, run->bytes, statement->size));
    case DO_TEXT:
        return outcome_of(run, device_send_text(run->device, run->bytes, statement->size));
    case DO_NIBBLE:
        return outcome_of(run, comseg_nibble(run->device, (uint8_t)statement->number));
    case DO_NIBBLE_DATA:
        return outcome_of(
            run, device_nibble(run->device, COMSEG_WRITE_DATA, (uint8_t)statement->number));
    case DO_NIBBLE_READ:
        return outcome_of(run, device_nibble(run->device, COMSEG_READ_DATA, 0));
    case DO_READ:
    case DO_STATUS:
        return outcome_of(run, take_answer(run));
    case DO_EXPECT_BYTES:
        if (!run->runner->unchecked)
            expect_bytes(run);
        break;
    case DO_EXPECT_FRAME:
    case DO_EXPECT_TEXT:
    case DO_SNAP:
        return use_next_frame(run);
    case DO_WAIT_TIME:
        return script_wait(run->runner, statement->number) ? SCRIPT_DONE : SCRIPT_STOPPED;
    case DO_WAIT_FRAMES:
        return wait_frames(run->runner, statement->number) ? SCRIPT_DONE : SCRIPT_STOPPED;
    case DO_WAIT_INT:
        return outcome_of(run, comseg_wait_int(run->device));
    case DO_RESET:
        return outcome_of(run, comseg_reset(run->device));
    case DO_PORT:
        return outcome_of(run, comseg_i2c_transfer(run->device,
                                                   device_setup(run->device)->backpack.address,
                                                   run->bytes, statement->size, NULL, 0));
    case DO_BACKLIGHT:
        return outcome_of(run, comseg_set_backlight(run->device, statement->number));
    case DO_PACE:
        comseg_set_pace(run->device, (comseg_pace)statement->number);
        break;
    case DO_REPEAT:
        run->loops[run->depth++] =
            (struct loop){.start = (size_t)(statement - run->script->statements),
                          .runs_left = statement->number,
                          .start_work = run->work};
        break;
    case DO_END:
        end_loop(run);
        break;
    default: // a scenario's
        break;
    }
    return SCRIPT_DONE;
}

// An expectation that was never reached has not been met.
static void explain_stop(const struct run *run, bool cut_short) {
    const struct statement *end = run->script->statements + run->script->count;
    const struct statement *next = run->statement + !cut_short;
    if (run->depth && run->loops[0].runs_left > 1)
        next = run->script->statements + run->loops[0].start;
    while (next < end && !is_check(next))
        next++;
    bool missed = next < end && !run->runner->unchecked;
    run->runner->failures += missed;
    diagnose(run->diagnostic, run->script->name, run->statement->line,
             "the run ended here, at %s%s", format_time(comseg_now(run->device)).text,
             !missed ? ""
             : next->kind == DO_WAIT_TEXT || next->kind == DO_WAIT_UART
                 ? ", with a 'wait' still to be met"
                 : ", with an 'expect' still to come");
}

static enum script_outcome run_statements(struct script *script, struct script_runner *runner,
                                          struct diagnostic *diagnostic) {
    struct run run = {
        .script = script, .runner = runner, .device = runner->device, .diagnostic = diagnostic};
    enum script_outcome outcome = SCRIPT_DONE;
    for (size_t next = 0; next < script->count && outcome == SCRIPT_DONE;) {
        run.statement = &script->statements[next];
        run.bytes = script->pool + run.statement->start;
        // The checker names the firmware as its source, which has no such line.
        comseg_set_line(run.device, runner->host ? 0 : run.statement->line);
        run.work +=
            1 + (run.statement->kind == DO_READ ? run.statement->number : run.statement->size);
        outcome = carry_out(&run);
        comseg_error error;
        if (!runner->end_ns && !check_run_time(comseg_now(run.device), script->for_rtl, &error)) {
            diagnose(diagnostic, script->name, run.statement->line, "%s", error.message);
            return SCRIPT_FAILED;
        }
        next = (size_t)(run.statement - script->statements) + 1;
        if (outcome == SCRIPT_STOPPED ||
            (outcome == SCRIPT_DONE && !may_go_on(runner) && next < script->count)) {
            explain_stop(&run, outcome == SCRIPT_STOPPED);
            return SCRIPT_STOPPED;
        }
    }
    return outcome;
}

enum script_outcome script_run(struct script *script, struct script_runner *runner,
                               struct diagnostic *diagnostic) {
    enum script_outcome outcome = run_statements(script, runner, diagnostic);
    script_forget(script);
    return outcome;
}

// No slow clock or busy wait makes a script this many times as long.
enum { MOST_STRETCH = 10000 };

bool script_rehearse(struct script *script, const char *settings,
                     comseg *(*create)(const comseg_config *, comseg_error *),
                     struct diagnostic *diagnostic) {
    if (!script->for_rtl && script->ns < MAX_RUN_NS / MOST_STRETCH)
        return true;
    const comseg_config config = {.size = sizeof config,
                                  .chip = script->preamble.setup.chip->name,
                                  .settings = settings,
                                  .engine = COMSEG_ENGINE_FW};
    comseg_error error;
    struct script_runner runner = {
        .device = create(&config, &error), .unchecked = true, .rehearsing = true};
    if (!runner.device)
        return diagnose(diagnostic, NULL, 0, "%s", error.message);
    bool within = run_statements(script, &runner, diagnostic) != SCRIPT_FAILED;
    comseg_destroy(runner.device);
    return within;
}
