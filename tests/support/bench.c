// Runs bench cases under cmocka, once for each engine, chip and bus, and owns their device.
#include "tests/support/bench.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "sim/command/bugs.h"
#include "sim/command/guard.h"
#include "sim/lib/inspect.h"
#include "sim/lib/rtl/builtin.h"
#include "sim/model/chip.h"
#include "tests/support/facts.h"
#include "tests/support/wave.h"

enum { MAX_WIRINGS = 4 * CHIP_COUNT, MAX_RUNS = 1024, TEXT_BYTES = 160 };

struct wiring {
    const char *chip, *bus;
    int pair; // 0 or 1 for each of two chips of one folder, where both are listed; otherwise -1
};

struct run {
    char name[TEXT_BYTES];
    void (*body)(void);
    struct wiring wiring;
    comseg_engine engine;
};

static struct {
    const struct run *run;
    comseg *device;
    struct test_wave *wave;
    bool faults_allowed;
    struct place started_at;
    char trying[TEXT_BYTES];
} bench;

void fail_at(struct place place, const char *format, ...) {
    char message[8192];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(message, sizeof message, format, arguments);
    va_end(arguments);
    fflush(stdout);
    fprintf(stderr, "%s:%d: %s%s%s\n", place.file, place.line, bench.trying,
            bench.trying[0] ? ": " : "", message);
    _fail(place.file, place.line);
    abort();
}

void trying(const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(bench.trying, sizeof bench.trying, format, arguments);
    va_end(arguments);
}

comseg *dut(void) {
    if (!bench.device)
        fail_at(HERE, "the case has not called start()");
    return bench.device;
}

const char *case_chip(void) {
    return bench.run->wiring.chip;
}

const char *case_bus(void) {
    return bench.run->wiring.bus;
}

bool on_rtl(void) {
    return bench.run->engine == COMSEG_ENGINE_RTL;
}

bool bus_is(const char *name) {
    return strcmp(case_bus(), name) == 0;
}

void allow_faults(void) {
    bench.faults_allowed = true;
}

void bench_expect_no_faults(struct place place) {
    comseg_stats stats = comseg_get_stats(dut());
    if (device_insight(dut()).bug.kind != BUG_NONE) {
        struct diagnostic diagnostic;
        judge_firmware(dut(), elf_parse("the firmware", builtin_firmware_elf,
                                        builtin_firmware_elf_size, &diagnostic));
        fail_at(place, "the firmware has a bug");
    }
    if (stats.lost_writes || stats.late_reads || stats.late_rows || stats.restarts ||
        stats.fault_led || stats.boot_failed)
        fail_at(place,
                "the device has %u lost writes, %u late reads, %u late rows and %u restarts; "
                "fault LED %d, boot failed %d",
                stats.lost_writes, stats.late_reads, stats.late_rows, stats.restarts,
                stats.fault_led, stats.boot_failed);
}

static void check_health(void) {
    if (bench.device && !bench.faults_allowed)
        bench_expect_no_faults(bench.started_at);
}

static void drop_device(void) {
    end_guard();
    test_wave_close(bench.wave);
    if (bench.device)
        comseg_destroy(bench.device);
    bench.wave = NULL;
    bench.device = NULL;
    bench.faults_allowed = false;
}

void bench_start(struct place place, const comseg_config *config, const char *settings, ...) {
    check_health();
    drop_device();

    char text[TEXT_BYTES];
    int used = snprintf(text, sizeof text, "bus=%s ", case_bus());
    va_list arguments;
    va_start(arguments, settings);
    vsnprintf(text + used, sizeof text - used, settings, arguments);
    va_end(arguments);

    comseg_config whole = config ? *config : (comseg_config){0};
    whole.size = sizeof whole;
    whole.chip = case_chip();
    whole.settings = text;
    whole.engine = bench.run->engine;
    whole.flags |= test_wave_flags();
    comseg_error error;
    bench.device = create_guarded(&whole, &error);
    if (!bench.device)
        fail_at(place, "no device: %s", error.message);
    bench.wave = test_wave_open(bench.device);
    bench.started_at = place;
    want_dark();
}

static void run_body(void **state) {
    bench.run = *state;
    bench.trying[0] = '\0';
    bench.run->body();
    check_health();
}

static int clean_up(void **state) {
    (void)state;
    drop_device();
    return 0;
}

static bool lists(const char *words, const char *word) {
    for (words += strspn(words, " "); *words; words += strspn(words, " ")) {
        size_t length = strcspn(words, " ");
        if (length == strlen(word) && strncmp(words, word, length) == 0)
            return true;
        words += length;
    }
    return false;
}

static bool is_listed(const char *chips, enum chip_id id) {
    return strcmp(chips, EVERY_CHIP) == 0 || lists(chips, chip_spec(id)->name);
}

static size_t find_wirings(const char *chips, struct wiring wirings[MAX_WIRINGS]) {
    size_t count = 0;
    for (enum chip_id id = 0; id < CHIP_COUNT; id++) {
        const struct chip_spec *chip = chip_spec(id);
        bool twin = false;
        for (enum chip_id other = 0; other < CHIP_COUNT; other++)
            twin |= other != id && is_listed(chips, other) &&
                    facts_of(chip_spec(other)->name) == facts_of(chip->name);
        bool picks = false;
        for (unsigned bus = 0; bus < chip->bus_count; bus++)
            picks |= lists(chips, chip->buses[bus].name);
        for (unsigned bus = 0; is_listed(chips, id) && bus < chip->bus_count; bus++)
            if (!picks || lists(chips, chip->buses[bus].name))
                wirings[count++] = (struct wiring){chip->name, chip->buses[bus].name,
                                                   twin ? (int)(id + bus) % 2 : -1};
    }
    return count;
}

struct plan {
    struct wiring wirings[MAX_WIRINGS];
    size_t wiring_count, turn;
    int resting_pair;
    struct run runs[MAX_RUNS];
    struct CMUnitTest tests[MAX_RUNS];
    size_t run_count;
};

static void plan_run(struct plan *plan, const struct bench_case *source, struct wiring wiring,
                     comseg_engine engine) {
    if (plan->run_count == MAX_RUNS)
        fail_at(HERE, "a program may have %d runs", MAX_RUNS);
    struct run *run = &plan->runs[plan->run_count];
    *run = (struct run){.body = source->body, .wiring = wiring, .engine = engine};
    snprintf(run->name, sizeof run->name, "%s (%s, %s, bus=%s)", source->name,
             engine == COMSEG_ENGINE_RTL ? "rtl" : "fw", wiring.chip, wiring.bus);
    plan->tests[plan->run_count++] = (struct CMUnitTest){
        .name = run->name, .test_func = run_body, .teardown_func = clean_up, .initial_state = run};
}

static void plan_case(struct plan *plan, const struct bench_case *source, comseg_engine engine) {
    enum reach reach = engine == COMSEG_ENGINE_RTL ? source->rtl : source->fw;
    if (reach == REACH_ONE_BUS)
        plan_run(plan, source, plan->wirings[plan->turn++ % plan->wiring_count], engine);
    for (size_t i = 0; reach == REACH_EVERY_BUS && i < plan->wiring_count; i++)
        if (engine == COMSEG_ENGINE_FW || plan->wirings[i].pair != plan->resting_pair)
            plan_run(plan, source, plan->wirings[i], engine);
}

int bench_run(const char *chips, const struct bench_case *cases, size_t count) {
    static struct plan plan;
    plan.run_count = 0;
    plan.wiring_count = find_wirings(chips, plan.wirings);
    if (plan.wiring_count == 0)
        fail_at(HERE, "'%s' names no chip", chips);
    for (size_t i = 0; i < count; i++) {
        plan.resting_pair = i % 2;
        plan_case(&plan, &cases[i], COMSEG_ENGINE_FW);
        plan_case(&plan, &cases[i], COMSEG_ENGINE_RTL);
    }
    const char *only = getenv("COMSEG_ONLY");
    if (only && *only)
        cmocka_set_test_filter(only);
    return _cmocka_run_group_tests(chips, plan.tests, plan.run_count, NULL, NULL);
}
