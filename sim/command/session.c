#include "sim/command/session.h"

#include <stdlib.h>
#include <unistd.h>

#include "sim/command/guard.h"
#include "sim/command/output/frame_file.h"
#include "sim/command/output/live.h"
#include "sim/command/output/progress.h"
#include "sim/command/output/report.h"
#include "sim/command/output/terminal.h"
#include "sim/command/parts.h"
#include "sim/command/process.h"
#include "sim/command/recorders.h"
#include "sim/command/script/expectation.h"
#include "sim/command/subcommand.h"
#include "sim/command/verdict.h"
#include "sim/files/memory.h"
#include "sim/files/words.h"
#include "sim/lib/inspect.h"

// More than any chip's frame, since the checker judges the picture only in a wait that long.
#define TICK_NS (20 * NS_PER_MS)

struct session {
    const struct options *options;
    struct session_plan plan;
    struct parts parts;
    struct expectation *expectation;
    comseg *device;
    struct recorders recorders;
    struct progress progress;
    struct script_runner runner;

    // The last frame's files, the report, the profile and the layout: written but not yet
    // committed.
    struct atomic_file **files;
    size_t file_count;
    bool lost_a_file; // and went on with the others
};

// ---- Opening

// These outputs may have any name, and so that of another.
static bool check_freely_named(const struct options *options, struct diagnostic *diagnostic) {
    static const char *const roles[] = {"report", "profile", "layout", "UART's output"};
    const char *paths[] = {options->report, options->profile, options->wave_layout,
                           options->uart_out, options->wave};
    for (size_t one = 0; one < COUNT_OF(roles); one++) {
        if (!paths[one])
            continue;
        for (size_t index = one + 1; index < COUNT_OF(paths) + options->outputs.count; index++) {
            const char *other = index < COUNT_OF(paths)
                                    ? paths[index]
                                    : options->outputs.items[index - COUNT_OF(paths)];
            if (other && atomic_same_target(paths[one], other))
                return diagnose(diagnostic, paths[one], 0,
                                "the %s and another output would both be saved here", roles[one]);
        }
        if (!atomic_check(paths[one], diagnostic))
            return false;
    }
    return true;
}

static bool check_outputs(const struct session *session, struct diagnostic *diagnostic) {
    const struct options *options = session->options;
    for (size_t index = 0; index < options->outputs.count; index++) {
        const char *path = options->outputs.items[index];
        if (!has_extension(path, ".gif") &&
            !check_frame_file(path, session->parts.setup.chip, diagnostic))
            return false;
    }
    return check_freely_named(options, diagnostic);
}

static bool prepare(struct session *session, struct diagnostic *diagnostic) {
    const struct options *options = session->options;
    struct parts *parts = &session->parts;
    if (!parts_gather(parts, options, session->plan.chip, session->plan.settings, diagnostic) ||
        !check_allowed_rules(options, diagnostic) || !check_outputs(session, diagnostic) ||
        !recorders_prepare(&session->recorders, options, &parts->setup, parts->firmware,
                           diagnostic))
        return false;
    if (options->expect)
        session->expectation = expectation_load(options->expect, parts->setup.chip, diagnostic);
    return !options->expect || session->expectation;
}

// The model with probes is several times slower, and a trace of the pins does not need it.
static unsigned device_flags(const struct session *session) {
    bool probed = session->options->wave && session->recorders.wave_options.depth != WAVE_PINS;
    return (session->plan.cold ? COMSEG_COLD : 0) | (probed ? COMSEG_PROBES : 0);
}

static void print_console(void *user, char character) {
    (void)user;
    clear_status();
    bool harmless =
        character == '\n' || character == '\t' || (character >= ' ' && character <= '~');
    fprintf(stderr, harmless ? "%c" : "\\x%02X", (unsigned char)character);
}

static void attach(struct session *session) {
    bool on_rtl = comseg_get_engine(session->device) == COMSEG_ENGINE_RTL;
    if (on_rtl)
        comseg_observe(session->device, &(comseg_observer){.console = print_console});
    if (!session->plan.quiet && isatty(STDERR_FILENO))
        progress_start(&session->progress, session->device, session->plan.expected_ns,
                       on_rtl || session->recorders.gif);
    session->runner = (struct script_runner){
        .device = session->device,
        .results = stdout,
        .scale = session->options->scale,
        .tick = session_tick,
        .user = session,
        .tick_ns = on_rtl || session->recorders.live ? TICK_NS : 0,
    };
}

struct session *session_open(const struct options *options, const struct session_plan *plan,
                             struct diagnostic *diagnostic) {
    struct session *session = allocate(sizeof *session);
    session->options = options;
    session->plan = *plan;
    session->files = allocate((options->outputs.count + 3) * sizeof(struct atomic_file *));
    if (prepare(session, diagnostic))
        session->device =
            parts_create_device(&session->parts, options, device_flags(session), diagnostic);
    if (!session->device ||
        (plan->power_up && !plan->power_up(plan->user, session->device, diagnostic)) ||
        !recorders_start(&session->recorders, options, session->device, diagnostic)) {
        session_abandon(session);
        return NULL;
    }
    attach(session);
    if (plan->sends_bytes)
        judge_width(session->device, plan->source);
    return session;
}

// ---- Running

struct script_runner *session_runner(struct session *session) {
    return &session->runner;
}

bool session_tick(void *user) {
    struct session *session = user;
    progress_update(&session->progress);
    return !session->recorders.live || IN_FULL_BUILD(live_update(session->recorders.live), true);
}

// ---- Finishing

// After an output has failed. Unless the others are to be dropped with it, tells of it now.
static bool carry_on(struct session *session, const char *path, const struct diagnostic *failure) {
    if (!session->plan.saves_what_it_can && !(path && atomic_is_stdout(path)))
        return false;
    diagnostic_print(failure);
    return session->lost_a_file = true;
}

static bool keep_file(struct session *session, const char *path, struct atomic_file *file,
                      const struct diagnostic *failure) {
    if (file)
        session->files[session->file_count++] = file;
    return file || carry_on(session, path, failure);
}

static bool write_files(struct session *session, struct diagnostic *diagnostic) {
    const struct options *options = session->options;
    for (size_t index = 0; index < options->outputs.count; index++) {
        const char *path = options->outputs.items[index];
        if (!has_extension(path, ".gif") &&
            !keep_file(session, path,
                       write_frame_file(path, session->device, options->scale, diagnostic),
                       diagnostic))
            return false;
    }
    const struct recorders *recorders = &session->recorders;
    const char *profile = options->profile, *layout = options->wave_layout;
    if (profile && !keep_file(session, profile,
                              recorders_write_profile(recorders, profile, diagnostic), diagnostic))
        return false;
    if (layout && !keep_file(session, layout, recorders_write_layout(recorders, layout, diagnostic),
                             diagnostic))
        return false;
    return !options->report || keep_file(session, options->report,
                                         write_report(options->report, session->device,
                                                      session->plan.source, diagnostic),
                                         diagnostic);
}

static bool commit_files(struct session *session, struct diagnostic *diagnostic) {
    while (!recorders_save(&session->recorders, diagnostic))
        if (!carry_on(session, NULL, diagnostic))
            return false;
    while (session->file_count)
        if (!atomic_commit(session->files[--session->file_count], diagnostic) &&
            !carry_on(session, NULL, diagnostic))
            return false;
    return true;
}

static void show_screen(const struct session *session) {
    const struct options *options = session->options;
    bool asked = options->outputs.count || options->expect || options->report || options->wave ||
                 options->profile || options->live;
    bool drawing = options->draw || isatty(STDOUT_FILENO);
    if (session->plan.quiet || !(drawing || (session->plan.has_no_result && !asked)))
        return;
    char *text = copy_frame_text(session->device);
    if (drawing || !*text)
        terminal_draw_panel(stdout, &session->parts.setup, device_frame(session->device),
                            terminal_columns(stdout));
    else
        fputs(text, stdout);
    free(text);
}

static bool meets_expectation(const struct session *session) {
    struct diagnostic mismatch;
    if (!session->expectation ||
        expectation_met(session->expectation, session->device, NULL, &mismatch))
        return true;
    diagnostic_print(&mismatch);
    return false;
}

static bool is_blank(comseg *device) {
    comseg_bitmap frame = comseg_frame_bits(device);
    for (size_t index = 0; index < frame.stride * frame.height; index++)
        if (frame.bits[index])
            return false;
    return true;
}

// Looking for the expected blink phase takes time, so it comes after all that describes the run.
static int conclude(struct session *session, struct diagnostic *diagnostic) {
    bool passed = comseg_settle(session->device) == COMSEG_OK;
    clear_status();
    if (!passed && stop_now)
        complain(NULL, 0,
                 "warning: there was no time for a last frame; the outputs have the one before");
    else if (!passed)
        complain(NULL, 0, "the device never finished what it was sent");
    passed = passed || stop_now;
    if (session->plan.explain_blank && is_blank(session->device))
        session->plan.explain_blank(session->plan.user);
    if (!write_files(session, diagnostic))
        return STATUS_BAD_INPUT;
    show_screen(session);
    passed &= judge_violations(session->device, session->options, session->plan.source);
    passed &= judge_faults(session->device, session->parts.firmware);
    passed &= meets_expectation(session);
    if (!commit_files(session, diagnostic))
        return STATUS_BAD_INPUT;
    return passed && !session->runner.failures ? STATUS_OK : STATUS_FAILED;
}

int session_finish(struct session *session) {
    struct diagnostic diagnostic;
    int status = conclude(session, &diagnostic);
    if (status == STATUS_BAD_INPUT)
        diagnostic_print(&diagnostic);
    else if (session->recorders.live && isatty(STDIN_FILENO) && isatty(STDERR_FILENO))
        IN_FULL_BUILD(live_linger(session->recorders.live), (void)0);
    status = session->lost_a_file ? STATUS_BAD_INPUT : status;
    session_abandon(session);
    return status;
}

void session_abandon(struct session *session) {
    clear_status();
    recorders_close(&session->recorders);
    while (session->file_count)
        atomic_discard(session->files[--session->file_count]);
    end_guard();
    comseg_destroy(session->device);
    expectation_free(session->expectation);
    parts_free(&session->parts);
    free(session->files);
    free(session);
}
