// The parsers of what people type: settings, times, scripts, text, expected frames and fonts.
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "sim/command/output/frame_file.h"
#include "sim/command/script/expectation.h"
#include "sim/command/script/runner.h"
#include "sim/files/duration.h"
#include "sim/files/fonts/slots.h"
#include "sim/files/memory.h"
#include "sim/files/pbm_file.h"
#include "sim/lib/text/text.h"
#include "tests/fuzz/fuzz.h"

static void run_settings(const struct target *target, struct input input) {
    (void)target;
    char *text = input_text(input);
    comseg_error error = {""};
    struct duration duration;
    REQUIRE(parse_duration(text, &duration, &error) ? duration.amount <= MAX_RUN_NS
                                                    : error.message[0]);
    for (enum chip_id id = 0; id < CHIP_COUNT; id++) {
        error.message[0] = '\0';
        comseg *device = comseg_create(chip_spec(id)->name, text, &error);
        REQUIRE(device ? comseg_settle(device) == COMSEG_OK : error.message[0]);
        comseg_destroy(device);
    }
    free(text);
}

static void seed_settings(const struct target *target) {
    (void)target;
    add_text_seed("bus=4bit panel=20x4 init=4bit fosc=270kHz listen=1");
    add_text_seed("init=on vee=3.3V");
    add_text_seed("backpack=pcf8574 address=0x3F wiring=d4,d5,d6,d7,e,none,rs,/light");
    add_text_seed("bus=serial seginv=1 cominv=1 bias=7 supply=low extclk=2.5Hz");
    add_text_seed("BUS=68 csel=1 fosc=1.18MHz extclk=1MHz");
    add_text_seed("1.5 ms");
    add_text_seed("32frames");
}

// ---- Scripts

static bool has_statements_left(void *user) {
    unsigned *left = user;
    return *left && --*left;
}

// Stands in for a scenario's microcontroller: it echoes what is typed, to the UART and the display.
struct echo {
    comseg *device;
    struct serial_line line;
};

static bool run_echo(void *user, uint64_t ns) {
    struct echo *echo = user;
    if (serial_line_waiting(&echo->line)) {
        uint8_t byte = serial_line_take(&echo->line);
        serial_line_send(&echo->line, byte);
        comseg_data(echo->device, &byte, 1);
    }
    comseg_advance(echo->device, ns);
    return true;
}

static void drive_pin(void *user, size_t net, enum pin_drive level) {
    (void)user;
    REQUIRE(net == 0 && level <= PIN_OPEN);
}

static void set_voltage(void *user, unsigned channel, unsigned millivolts) {
    (void)user;
    REQUIRE(channel <= 1 && millivolts <= SUPPLY_MILLIVOLTS);
}

static void type(void *user, const uint8_t *bytes, size_t count) {
    serial_line_type(&((struct echo *)user)->line, bytes, count);
}

static void run_checked_script(struct script *script) {
    enum { MOST_STATEMENTS = 200, MOST_READ_NS = 50000000 };
    comseg *device =
        comseg_create(script->preamble.setup.chip->name, script->preamble.joined, NULL);
    REQUIRE(device);
    unsigned left = MOST_STATEMENTS;
    struct script_runner runner = {.device = device,
                                   .host = script->host,
                                   .unchecked = true,
                                   .tick = has_statements_left,
                                   .user = &left};
    if (script->host)
        ((struct echo *)script->host->user)->device = device;
    struct diagnostic diagnostic;
    // One statement may read 16 million bytes, which would pass for a hang.
    if (script->ns < MOST_READ_NS) {
        enum script_outcome outcome = script_run(script, &runner, &diagnostic);
        REQUIRE(outcome <= SCRIPT_STOPPED || outcome == SCRIPT_TIMED_OUT);
    }
    comseg_destroy(device);
}

static void try_script(const struct target *target, struct input input,
                       const struct scenario_host *host) {
    // Checking a script looks at the files that it names. Without a slash they are all scratch.
    if (memchr(input.bytes, '/', input.size))
        return;
    struct line_reader *reader = line_reader_from_memory(target->name, input.bytes, input.size);
    struct script *script = script_new(target->name, NULL, NULL);
    script->host = host;
    struct diagnostic diagnostic;
    if (script_read(script, reader, &diagnostic))
        run_checked_script(script);
    else
        check_refusal(&diagnostic, target->name);
    script_free(script);
    line_reader_close(reader);
}

static void run_script(const struct target *target, struct input input) {
    try_script(target, input, NULL);
}

static void run_scenario(const struct target *target, struct input input) {
    struct echo echo = {.line.keeps_sent = true};
    struct channels pins = {0};
    channels_add(&pins, "", "PD2", 0, 1);
    try_script(target, input,
               &(struct scenario_host){.name = "echo",
                                       .pins = &pins,
                                       .pin_listing = "it has PD2",
                                       .adc_channels = 0x03,
                                       .line = &echo.line,
                                       .user = &echo,
                                       .run = run_echo,
                                       .drive_pin = drive_pin,
                                       .set_voltage = set_voltage,
                                       .type = type});
    channels_free(&pins);
    serial_line_free(&echo.line);
}

static void seed_scenario(const struct target *target) {
    (void)target;
    add_text_seed("chip hd44780\nset init=on\nuart \"Hi\"\nwait text \"Hi\" 2frames # met\n"
                  "expect text \"ｱ\ufffd\"\n");
    add_text_seed(
        "chip nju6645\nrepeat 2\npin PD2 low\nadc A1 2.5V\nadc 0 800 mV\nend\nsnap a.txt\n");
    add_text_seed("chip gp1128\nuart \"\\x41\\0\\r\\n\"\nwait uart \"\\r\" 1ms\nexpect uart \"A\"\n"
                  "wait uart \"\\e\" 2ms\n");
}

static void seed_script(const struct target *target) {
    static const char utf16[] = "\xff\xfe"
                                "c\0h\0i\0p\0 \0g\0p\0001\0001\0002\08\0\r\0\n\0";
    (void)target;
    add_text_seed("chip apu0066\nset bus=4bit panel=20x4\nnibble 2\ncmd 28, 0x0c 01h # init\n"
                  "text \"Hi \\\"there\\\"\"\nstatus\nexpect 0a\nreset\nsnap a.txt\n");
    add_text_seed("\xef\xbb\xbf"
                  "CHIP upd16681a\r\nset bus=serial\r\ncmd B0\r\ntext \"漢字 ｱA\"\r\n"
                  "cmd B4\r\nread 2\r\nexpect xx 00\r\nwait 2frames");
    add_text_seed("chip nju6645\npace burst\nrepeat 3\n\trepeat 2\ndata 00 41\nend\nend\n"
                  "pace normal\nwait 40us\nsnap a.png\nexpect frame a.png\n");
    add_text_seed("chip gp1128\ntext 24 \"\x8a\xbf\x8e\x9a\"\nwait int\nsnap a.pbm\n"
                  "expect frame a.pbm\n");
    add_text_seed(
        "chip apu0066\nsnap a.txt\ntext \"25\xb0\" # caf\xe9\nnibble data 4\nnibble read\n");
    add_text_seed("chip hd44780\nset backpack=pcf8574 rom=a02 init=on\ntext \"Жé\"\nstatus\n"
                  "port 08 0C 08\nbacklight off\n");
    add_seed(utf16, sizeof utf16 - 1);
}

// ---- Text to character codes

static void try_encoding(enum chip_id id, const char *settings, unsigned dots, struct input input) {
    struct setup setup;
    REQUIRE(setup_init(&setup, chip_spec(id)->name, NULL) && setup_apply(&setup, settings, NULL));
    const char *text = (const char *)input.bytes;
    uint8_t *codes = allocate(MAX_CODE_BYTES * input.size);
    size_t counted = 0;
    size_t count = 0;
    comseg_error error = {""};
    bool encoded = text_encode(&setup, dots, text, input.size, codes, &count, &error);
    REQUIRE(text_encode(&setup, dots, text, input.size, NULL, &counted, NULL) == encoded);
    REQUIRE(encoded ? count == counted : error.message[0]);
    free(codes);
}

static void run_text(const struct target *target, struct input input) {
    (void)target;
    for (enum chip_id id = 0; id < CHIP_COUNT; id++)
        try_encoding(id, "", 0, input);
    try_encoding(CHIP_HD44780, "rom=a02", 0, input);
    try_encoding(CHIP_GP1128, "", 7, input);
    try_encoding(CHIP_GP1128, "", 24, input);
}

static void seed_text(const struct target *target) {
    (void)target;
    add_text_seed("Hello ¥→ ｶﾞﾀｶﾅ ガパ");
    add_text_seed("漢字あ弌堯～－①");
}

// ---- Expected frames

static void run_pbm(const struct target *target, struct input input) {
    char *text = input_text(input);
    for (enum chip_id id = 0; id < CHIP_COUNT; id++) {
        uint8_t bits[FRAME_MAX_BYTES];
        struct diagnostic diagnostic;
        if (!parse_pbm(target->name, text, input.size, chip_spec(id), bits, &diagnostic))
            check_refusal(&diagnostic, target->name);
    }
    free(text);
}

static void seed_pbm(const struct target *target) {
    enum { DOTS = 96 * 52 };
    (void)target;
    static char file[DOTS + 32];
    size_t header = snprintf(file, sizeof file, "P4\n# raw\n96 52\n");
    add_seed(file, header + DOTS / 8);
    header = snprintf(file, sizeof file, "P1 96 52\n");
    memset(file + header, '1', DOTS);
    add_seed(file, header + DOTS);
}

static void run_expected(const struct target *target, struct input input) {
    write_file(target->file, input);
    struct diagnostic diagnostic;
    struct expectation *expectation =
        expectation_load(target->file, chip_spec(CHIP_APU0066), &diagnostic);
    comseg *device = expectation ? comseg_create("apu0066", "init=8bit", NULL) : NULL;
    if (device) {
        comseg_data(device, (const uint8_t *)"Hi\xb1\x5c", 4);
        comseg_settle(device);
    }
    if (!expectation || !expectation_met(expectation, device, NULL, &diagnostic))
        check_refusal(&diagnostic, target->file);
    comseg_destroy(device);
    expectation_free(expectation);
}

static void seed_txt(const struct target *target) {
    (void)target;
    add_text_seed("Hiｱ¥\n\n");
    add_text_seed("\xef\xbb\xbfHi\r\n　漢字\r\n");
}

static void seed_png(const struct target *target) {
    comseg *device = comseg_create("apu0066", "init=8bit", NULL);
    struct diagnostic diagnostic;
    REQUIRE(atomic_commit(write_frame_file(target->file, device, 1, &diagnostic), &diagnostic));
    comseg_destroy(device);
    add_file_seed(target->file);
}

// ---- Fonts. FreeType is not instrumented, so this tries what comseg does with its answers.

static void run_font(const struct target *target, struct input input) {
    static uint8_t rom[FONT_ROM_BYTES];
    write_file(target->file, input);
    comseg_error error = {""};
    REQUIRE(slot_load(&font_slots[input.size % SLOT_COUNT], rom, target->file, &error) ||
            error.message[0]);
}

// An input's length picks the slot, so each seed is padded to suit its own.
static void seed_font(const struct target *target) {
    (void)target;
    for (unsigned index = 0; index < SLOT_COUNT; index++) {
        const struct slot *slot = &font_slots[index];
        bool jis = slot_has_wide_codes(slot);
        char font[512];
        size_t size = snprintf(
            font, sizeof font,
            "STARTFONT 2.1\nFONT f\nSIZE %u 72 72\nFONTBOUNDINGBOX %u %u 0 0\nSTARTPROPERTIES 4\n"
            "FONT_ASCENT %u\nFONT_DESCENT 0\nCHARSET_REGISTRY \"%s\"\nCHARSET_ENCODING \"1\"\n"
            "ENDPROPERTIES\nCHARS 1\nSTARTCHAR a\nENCODING %u\nSWIDTH 1 0\nDWIDTH %u 0\n"
            "BBX 3 2 1 1\nBITMAP\nA0\n40\nENDCHAR\nENDFONT\n%*s",
            slot->height, slot->width, slot->height, slot->height,
            slot->charset == CHARSET_GB2312 ? "GB2312"
            : jis                           ? "JISX0208"
            : index % 2                     ? "ISO10646"
                                            : "Misc",
            jis ? 0x3441 : 'A', slot->max_pitch, SLOT_COUNT, "\n");
        add_seed(font, size - (size - index) % SLOT_COUNT);
    }
}

const struct target text_targets[] = {
    {"settings", run_settings, seed_settings, NULL},
    {"script", run_script, seed_script, NULL},
    {"scenario", run_scenario, seed_scenario, NULL},
    {"text", run_text, seed_text, NULL},
    {"pbm", run_pbm, seed_pbm, NULL},
    {"txt", run_expected, seed_txt, "input.txt"},
    {"png", run_expected, seed_png, "input.png"},
    {"font", run_font, seed_font, "input.bdf"},
    {NULL, NULL, NULL, NULL},
};
