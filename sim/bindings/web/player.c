// Runs one script for the page, with the command's parser and runner. Whatever the command would
// print goes to standard output and standard error, which the page reads.
#include "sim/bindings/web/player.h"

#include <stdlib.h>

#include "sim/command/output/frame_file.h"
#include "sim/command/output/transfer_text.h"
#include "sim/command/script/runner.h"
#include "sim/command/verdict.h"
#include "sim/files/memory.h"
#include "sim/lib/inspect.h"

#define SOURCE "script"

static struct script_runner runner;

// ---- Running

// A wait stops exactly when the page next wants to look, and otherwise passes in one step.
static bool offer_pause(void *user) {
    (void)user;
    clearerr(stdout); // the page refuses the rest of a long line
    double left = page_pause();
    runner.tick_ns = left < (double)MAX_RUN_NS ? (uint64_t)left + 1 : 0;
    return true;
}

// One statement may move millions of bytes, so each of them is a place to pause too.
static void on_transfer(void *user, const comseg_transfer *transfer, const char *meaning) {
    if ((transfer->kind != COMSEG_DESELECT || transfer->partial) && page_wants_transfer())
        page_transfer(format_transfer(transfer, meaning).text);
    offer_pause(user);
}

static bool play(struct script *script, struct diagnostic *diagnostic) {
    comseg_error error;
    runner = (struct script_runner){
        .device = comseg_create(script->preamble.setup.chip->name, script->preamble.joined, &error),
        .results = stdout,
        .tick = offer_pause};
    if (!runner.device)
        return diagnose(diagnostic, SOURCE, 0, "%s", error.message);
    judge_width(runner.device, SOURCE);
    comseg_observe(runner.device, &(comseg_observer){.transfer = on_transfer});
    return script_run(script, &runner, diagnostic) == SCRIPT_DONE &&
           (comseg_settle(runner.device) == COMSEG_OK ||
            diagnose(diagnostic, SOURCE, 0, "the device never finished what it was sent"));
}

void player_run(const char *text, size_t size) {
    setvbuf(stdout, NULL, _IOLBF, 0); // so that the page can tell which statement printed a line
    struct diagnostic diagnostic;
    struct script *script = script_new(SOURCE, NULL, NULL);
    struct line_reader *reader = line_reader_from_memory(SOURCE, text, size);
    if (!script_read(script, reader, &diagnostic) || !play(script, &diagnostic))
        diagnostic_print(&diagnostic);
    line_reader_close(reader);
    script_free(script);
}

void player_wait(double ns) {
    comseg_advance(runner.device, (uint64_t)ns);
}

// ---- Looking

void *player_allocate(size_t size) {
    return allocate(size);
}

const char *player_chip(void) {
    return comseg_chip(runner.device);
}

double player_now(void) {
    return (double)comseg_now(runner.device);
}

unsigned player_line(void) {
    return runner.device ? device_line(runner.device) : 0;
}

void player_judge(void) {
    judge_violations(runner.device, &(struct options){0}, SOURCE);
}

const char *player_text(void) {
    static char *text;
    free(text);
    return text = copy_frame_text(runner.device);
}

unsigned player_serial(void) {
    return comseg_frame_serial(runner.device);
}

void player_draw(void) {
    unsigned scale = device_setup(runner.device)->chip->scale, width = 0, height = 0;
    size_t size = comseg_frame_rgba(runner.device, scale, NULL, 0, &width, &height);
    uint8_t *pixels = allocate(size);
    comseg_frame_rgba(runner.device, scale, pixels, size, &width, &height);
    page_picture(pixels, width, height);
    free(pixels);
}

void player_list_chips(void) {
#define CHIP(id, chip, folder) printf("%s %s\n", chip##_spec.name, chip##_spec.title);
#include "firmware/chips/list.h"
    fflush(stdout);
}
