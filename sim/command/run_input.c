#include "sim/command/run_input.h"

#include <stdlib.h>

#include "sim/command/avr/avr.h"
#include "sim/command/capture/capture.h"
#include "sim/command/capture/foreign.h"
#include "sim/command/guard.h"
#include "sim/command/process.h"
#include "sim/command/session.h"
#include "sim/command/subcommand.h"
#include "sim/lib/inspect.h"

#define CAPTURE "a capture (" CAPTURE_EXTENSIONS ")"
#define AVR "AVR firmware (.elf or .hex)"

struct input {
    const struct options *options;
    const struct run_style *style;
    struct diagnostic diagnostic;
    struct session_plan plan;
    uint64_t for_ns; // 0 without --for

    struct session *session;

    char *flag_settings;

    // Only one of these is opened, but for the script that is an AVR's scenario.
    struct script *script;
    struct capture *capture;
    struct avr_host *avr;
};

static bool tick(void *input) {
    return session_tick(((struct input *)input)->session);
}

static bool refuse_flag(struct input *input, bool given, const char *flag, const char *suits) {
    return !given || diagnose(&input->diagnostic, input->options->operand, 0, "%s is only for %s",
                              flag, suits);
}

// A flag that would be ignored is more likely a sign of a misnamed file than harmless.
static bool check_flags(struct input *input, bool is_capture, bool is_avr) {
    const struct options *options = input->options;
    return refuse_flag(input, options->mcu && !is_avr, "--mcu", AVR) &&
           refuse_flag(input, options->clock_hz && !is_avr, "--clock", AVR) &&
           refuse_flag(input, options->scenario && !is_avr, "--scenario", AVR) &&
           refuse_flag(input, options->eeprom && !is_avr, "--eeprom", AVR) &&
           refuse_flag(input, options->uart_out && !is_avr, "--uart-out", AVR) &&
           refuse_flag(input, options->start_delay.given && !is_avr, "--start-delay", AVR) &&
           refuse_flag(input, options->samplerate_hz && !is_capture, "--samplerate", CAPTURE) &&
           refuse_flag(input, options->scope && !is_capture, "--scope", CAPTURE) &&
           refuse_flag(input, options->cold && !is_capture, "--cold", CAPTURE) &&
           refuse_flag(input, options->pins.count && !is_capture && !is_avr, "--pin",
                       CAPTURE " or " AVR);
}

// This runs the native firmware, whose bugs and printing are for the real run to show.
static bool rehearse(void *user, struct diagnostic *diagnostic) {
    struct input *input = user;
    char *settings = options_settings(input->options, input->plan.settings);
    bool within = script_rehearse(input->script, settings, create_guarded, diagnostic);
    free(settings);
    return within;
}

// `host`, unless NULL, makes it a scenario.
static bool read_script(struct input *input, const char *path, const struct scenario_host *host) {
    const struct options *options = input->options;
    struct line_reader *reader = line_reader_open(path, &input->diagnostic);
    if (!reader)
        return false;
    input->flag_settings = options_settings(options, NULL);
    input->script = script_new(line_reader_name(reader), options->chip, input->flag_settings);
    input->script->host = host;
    input->script->preamble.flash = options->chip_is_the_images ? options->flash : NULL;
    input->script->for_rtl =
        options_engine(options) == COMSEG_ENGINE_RTL && !options->run_for.given;
    bool read = script_read(input->script, reader, &input->diagnostic);
    line_reader_close(reader);
    if (!read)
        return false;
    input->plan.chip = input->script->preamble.setup.chip->name;
    input->plan.has_no_result = !input->script->has_result;
    input->plan.expected_ns = input->script->ns;
    return true;
}

static bool open_script(struct input *input) {
    if (!read_script(input, input->options->operand, NULL))
        return false;
    input->plan.source = input->script->name;
    input->plan.settings = input->script->preamble.joined;
    input->plan.sends_bytes = true;
    return input->options->run_for.given || run_apart(rehearse, input, &input->diagnostic);
}

static bool check_chip(struct input *input) {
    struct setup setup;
    comseg_error error;
    return setup_init(&setup, input->plan.chip, &error) ||
           diagnose(&input->diagnostic, NULL, 0, "--chip: %s", error.message);
}

static bool open_capture(struct input *input) {
    const struct options *options = input->options;
    input->flag_settings = options_settings(options, NULL);
    const struct capture_options wiring = {.chip = options->chip,
                                           .settings = input->flag_settings,
                                           .pins = options->pins.items,
                                           .pin_count = options->pins.count,
                                           .samplerate_hz = options->samplerate_hz,
                                           .scope = options->scope,
                                           .cold = options->cold,
                                           .tick = tick,
                                           .user = input};
    input->capture = capture_open(options->operand, &wiring, &input->diagnostic);
    if (input->capture)
        input->plan.settings = capture_settings(input->capture);
    input->plan.cold = options->cold;
    return input->capture != NULL;
}

static bool power_up(void *user, comseg *device, struct diagnostic *diagnostic) {
    const struct input *input = user;
    const struct time_option *delay = &input->options->start_delay;
    uint64_t ns = delay->given ? duration_ns(delay->duration, device_setup(device)->chip->frame_ns)
                               : USUAL_START_DELAY_NS;
    comseg_error error;
    if (!check_run_time(ns, comseg_get_engine(device) == COMSEG_ENGINE_RTL, &error))
        return diagnose(diagnostic, NULL, 0, "--start-delay: %s", error.message);
    return avr_host_power_up(input->avr, device, ns, diagnostic);
}

static void explain_blank(void *input) {
    avr_host_note_hot_spot(((struct input *)input)->avr);
}

static bool open_avr(struct input *input) {
    const struct options *options = input->options;
    if (!options->scenario && !check_chip(input))
        return false;
    if (!options->run_for.given && !options->scenario)
        return diagnose(
            &input->diagnostic, options->operand, 0,
            "AVR firmware never ends, so it needs --for, such as --for 2s, or a --scenario");
    const struct avr_host_options wiring = {.mcu = options->mcu,
                                            .clock_hz = options->clock_hz,
                                            .pins = options->pins.items,
                                            .pin_count = options->pins.count,
                                            .eeprom = options->eeprom,
                                            .uart_out = options->uart_out,
                                            .has_scenario = options->scenario,
                                            .tick = tick,
                                            .user = input};
    input->avr = avr_host_open(options->operand, &wiring, &input->diagnostic);
    if (!input->avr ||
        (options->scenario && !read_script(input, options->scenario, avr_host_face(input->avr))))
        return false;
    if (!options->run_for.given && !input->script->count)
        return diagnose(&input->diagnostic, input->script->name, 0,
                        "the scenario is empty, so without --for the AVR would never run");
    input->plan.settings =
        avr_host_settings(input->avr, input->plan.chip,
                          input->script ? input->script->preamble.joined : "", &input->diagnostic);
    input->plan.cold = true;
    input->plan.power_up = power_up;
    input->plan.explain_blank = explain_blank;
    input->plan.user = input;
    return input->plan.settings != NULL;
}

static bool work_out_length(struct input *input) {
    const struct options *options = input->options;
    if (!options->run_for.given)
        return true;
    struct setup setup;
    comseg_error error;
    setup_init(&setup, input->plan.chip, NULL);
    input->for_ns = duration_ns(options->run_for.duration, setup.chip->frame_ns);
    input->plan.expected_ns = input->for_ns;
    if (!input->for_ns)
        return diagnose(&input->diagnostic, NULL, 0, "--for: the time must be more than 0");
    return check_run_time(input->for_ns, options_engine(options) == COMSEG_ENGINE_RTL, &error) ||
           diagnose(&input->diagnostic, NULL, 0, "--for: %s", error.message);
}

static bool open_input(struct input *input) {
    bool is_avr = avr_host_recognises(input->options->operand);
    bool is_capture = !is_avr && capture_recognises(input->options->operand);
    bool opened = check_flags(input, is_capture, is_avr) &&
                  (is_capture ? check_chip(input) && open_capture(input)
                   : is_avr   ? open_avr(input)
                              : open_script(input));
    if (!opened && !is_avr)
        advise_on_foreign_file(input->options->operand, &input->diagnostic);
    return opened && work_out_length(input);
}

static bool play_script(struct input *input, struct script_runner *runner) {
    runner->results = input->style->listing ? NULL : stdout;
    runner->unchecked = input->style->listing;
    enum script_outcome outcome = script_run(input->script, runner, &input->diagnostic);
    if (input->avr && !avr_host_is_sound(input->avr, &input->diagnostic))
        return false;
    if (outcome == SCRIPT_STOPPED || outcome == SCRIPT_STALLED)
        diagnostic_print(&input->diagnostic);
    if (outcome == SCRIPT_TIMED_OUT) // the outputs are to show the screen as it was
        input->for_ns = 0;
    return outcome != SCRIPT_FAILED;
}

static bool play_capture(struct input *input, comseg *device) {
    if (!capture_replay(input->capture, device, input->for_ns ? input->for_ns : COMSEG_NEVER,
                        &input->diagnostic))
        return false;
    capture_print_remarks(input->capture);
    return true;
}

static bool play(struct input *input) {
    struct script_runner *runner = session_runner(input->session);
    comseg *device = runner->device;
    runner->end_ns = input->for_ns;
    runner->host = input->avr ? avr_host_face(input->avr) : NULL;
    bool played =
        input->script ? play_script(input, runner) : !input->capture || play_capture(input, device);
    if (played && comseg_now(device) < input->for_ns)
        script_wait(runner, input->for_ns - comseg_now(device));
    return played && (!input->avr || avr_host_stop(input->avr, &input->diagnostic));
}

static int run_session(struct input *input) {
    struct session *session = input->session;
    const struct run_style *style = input->style;
    if (style->started)
        style->started(style->user, session_runner(session)->device, input->plan.settings,
                       input->capture);
    if (!play(input)) {
        diagnostic_print(&input->diagnostic);
        session_abandon(session);
        return STATUS_BAD_INPUT;
    }
    if (style->ended)
        style->ended(style->user, session_runner(session)->device);
    int status = session_finish(session);
    if (status == STATUS_BAD_INPUT || !input->avr || avr_host_save(input->avr, &input->diagnostic))
        return status;
    diagnostic_print(&input->diagnostic);
    return STATUS_BAD_INPUT;
}

int run_input(const struct options *options, const struct run_style *style) {
    struct input input = {
        .options = options,
        .style = style,
        .plan = {.source = options->operand,
                 .chip = options->chip,
                 .quiet = style->listing,
                 .has_no_result = true},
    };
    if (open_input(&input))
        input.session = session_open(options, &input.plan, &input.diagnostic);
    if (!input.session)
        diagnostic_print(&input.diagnostic);
    int status = input.session ? run_session(&input) : STATUS_BAD_INPUT;
    script_free(input.script);
    capture_close(input.capture);
    avr_host_close(input.avr);
    free(input.flag_settings);
    return status;
}
