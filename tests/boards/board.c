#include "tests/boards/board.h"

#include <stdlib.h>
#include <string.h>

#include "pins.h"
#include "sim/flash/flash_image.h"
#include "sim/input/duration.h"
#include "sim/input/whole_file.h"
#include "sim/script/runner.h"
#include "tests/boards/checks.h"
#include "tests/boards/pty_view.h"

#define PATIENCE_NS (300 * NS_PER_MS)

// A frame waits for the picture under way, and may then wait for the one before it to be shown.
enum { PICTURES_TO_SHOW = 4, PATH_BYTES = 4096 };

static void rebuild_image(struct board *board, const char *choice) {
    struct settings settings;
    memcpy(&settings, board->image + FLASH_SETTINGS, sizeof settings);
    struct image_parts parts = {
        .bitstream = {board->image, FLASH_LABEL},
        .firmware = {board->image + FLASH_FIRMWARE, settings.firmware_words * sizeof(uint32_t)},
        .fonts = {board->image + FLASH_FONTS, FONT_ROM_BYTES},
        .choice = choice,
        .font_choice = ""};
    uint8_t *image = malloc(FLASH_IMAGE_BYTES);
    assert_true(flash_image_build(image, &parts, NULL));
    free(board->image);
    board->image = image;
}

static void load_image(struct board *board, const char *choice) {
    char path[PATH_BYTES];
    struct diagnostic diagnostic;
    size_t size = 0;
    snprintf(path, sizeof path, "%s/%s/flash.bin", getenv("COMSEG_BUILD"), board->name);
    board->image = read_whole_file(path, FLASH_IMAGE_BYTES, &size, &diagnostic);
    assert_non_null(board->image);
    if (choice)
        rebuild_image(board, choice);

    const char *label = flash_image_label(board->image, size, NULL);
    char chip[32];
    assert_non_null(label);
    assert_true(sscanf(label, "CHIP=%31s SET=\"%255[^\"]", chip, board->settings) >= 1);
    assert_true(setup_init(&board->setup, chip, NULL));
    assert_true(setup_apply(&board->setup, board->settings, NULL));
    board->flash.regions[0] = (struct flash_region){0, board->image, size};
}

struct board *board_open(const char *choice, bool with_monitor) {
    struct board *board = calloc(1, sizeof *board);
    board->model = model_create();
    board->has_dvi = model_drive(board->model, 0, 0) & SENSE_HAS_DVI;
    board->name = board->has_dvi ? "ulx3s" : "icebreaker";
    load_image(board, choice);
    board->drive = bus_rest_levels(setup_bus(&board->setup));
    if (with_monitor && board->has_dvi)
        board->monitor = calloc(1, sizeof *board->monitor);
    return board;
}

void board_close(struct board *board) {
    comseg_destroy(board->twin);
    model_destroy(board->model);
    free(board->monitor);
    free(board->image);
    free(board);
}

// A step is half a system clock, or with a monitor one DVI bit. Returns the clocks' levels.
static uint32_t step_clocks(struct board *board) {
    uint64_t step = ++board->steps;
    if (!board->monitor) {
        board->ns = step * 500 / (board->has_dvi ? 50 : 24);
        return step % 2 ? DRIVE_CLOCK : 0;
    }
    board->ns = step * 4;
    return (step % 2 < 1 ? DRIVE_SHIFT_CLOCK : 0) | (step % 5 < 3 ? DRIVE_CLOCK : 0) |
           (step % 10 < 5 ? DRIVE_PIXEL_CLOCK : 0);
}

static void drive_pins(struct board *board, uint32_t mask, uint32_t levels) {
    board->drive = (board->drive & ~mask) | levels;
    board->sense = model_drive(board->model, board->drive, 0);
    board->ever_high |= board->sense;
    board->ever_low |= ~board->sense;
}

static void run_step(struct board *board) {
    uint32_t before = board->sense;
    drive_pins(board, DRIVE_CLOCK | DRIVE_PIXEL_CLOCK | DRIVE_SHIFT_CLOCK | DRIVE_MISO,
               step_clocks(board) | (board->flash.miso ? DRIVE_MISO : 0));
    uint32_t sense = board->sense;
    if (sense & ~before & SENSE_FLASH_SCK)
        board->mosi = before & SENSE_FLASH_MOSI;
    if (before & ~sense & SENSE_FLASH_SCK && !(before & SENSE_FLASH_CS_N))
        flash_clock(&board->flash, board->mosi);
    if (sense & SENSE_FLASH_CS_N)
        flash_deselect(&board->flash);

    if (board->monitor)
        monitor_bits(board->monitor, (sense & SENSE_DVI) >> SENSE_DVI_SHIFT);
    serial_sample(&board->line, board->ns, sense & SENSE_TX);
}

void board_run(struct board *board, uint64_t ns) {
    for (uint64_t end = board->ns + ns; board->ns < end;)
        run_step(board);
}

void board_run_until(struct board *board, uint32_t sense, uint64_t limit_ns) {
    for (uint64_t end = board->ns + limit_ns; !(board->sense & sense); run_step(board))
        if (board->ns >= end)
            fail_msg("the pins %#x stayed low", sense);
}

void board_next_packet(struct board *board) {
    for (uint64_t end = board->ns + PATIENCE_NS; !serial_packet(&board->line, &board->packet);) {
        if (board->ns >= end)
            fail_msg("the viewer is silent");
        board_run(board, NS_PER_MS);
    }
    board->frames += board->packet.setup.chip != NULL;
}

static void follow_twin(void *user, uint64_t time_ns, uint32_t levels, uint32_t driven) {
    struct board *board = user;
    while (board->ns < time_ns + board->twin_offset_ns)
        run_step(board);
    if (board->drive & DRIVE_RELEASED)
        board->last_read = board->sense & SENSE_DATA;
    // A strobe goes first, as it does through the delays that only a placed design has.
    uint32_t strobes = COMSEG_PIN_E | COMSEG_PIN_WR;
    drive_pins(board, strobes, levels & strobes);
    drive_pins(board, DRIVE_HOST | DRIVE_RELEASED,
               (levels & DRIVE_HOST) | (driven & COMSEG_PIN_DATA ? DRIVE_RELEASED : 0));
}

void board_attach_host(struct board *board) {
    char settings[sizeof board->settings + sizeof " listen=0"];
    snprintf(settings, sizeof settings, "%s listen=0", board->settings);
    comseg_config config = {.size = sizeof config,
                            .chip = board->setup.chip->name,
                            .settings = settings,
                            .engine = COMSEG_ENGINE_FW,
                            .font_rom = board->image + FLASH_FONTS,
                            .font_rom_size = FONT_ROM_BYTES};
    board->twin = comseg_create_from(&config, NULL);
    assert_non_null(board->twin);
    board->twin_offset_ns = board->ns - comseg_now(board->twin);
    comseg_observe(board->twin, &(comseg_observer){.user = board, .pins = follow_twin});
}

static void play(struct board *board, struct line_reader *reader) {
    struct diagnostic diagnostic;
    struct script *script = script_new("script", board->setup.chip->name, board->settings);
    struct script_runner runner = {.device = board->twin, .unchecked = true};
    assert_non_null(reader);
    if (!script_read(script, reader, &diagnostic) ||
        script_run(script, &runner, &diagnostic) != SCRIPT_DONE)
        fail_msg("%s", diagnostic.text);
    script_free(script);
    line_reader_close(reader);
}

void board_play_file(struct board *board, const char *script_path) {
    struct diagnostic diagnostic;
    play(board, line_reader_open(script_path, &diagnostic));
}

void board_play(struct board *board, const char *script_text) {
    play(board, line_reader_from_memory("script", script_text, strlen(script_text)));
}

static void expect_picture(struct board *board, const uint8_t *bits) {
    unsigned wanted = board->monitor->pictures + PICTURES_TO_SHOW;
    for (uint64_t end = board->ns + PATIENCE_NS; board->monitor->pictures < wanted; run_step(board))
        if (board->ns >= end)
            fail_msg("the monitor has no signal");
    char name[PATH_BYTES];
    snprintf(name, sizeof name, "%s/dvi-%s", board->name, board->setup.chip->name);
    monitor_save(board->monitor, name);
    monitor_expect(board->monitor, &board->setup, bits, board->packet.frame.row_count);
}

void board_expect(struct board *board, const uint8_t *bits) {
    static const uint8_t dark[FRAME_MAX_BYTES];
    const struct chip_spec *chip = board->setup.chip;
    size_t size = frame_stride(chip) * chip->height;
    assert_memory_not_equal(bits, dark, size);
    for (uint64_t end = board->ns + PATIENCE_NS; memcmp(board->packet.frame.bits, bits, size) != 0;
         board_next_packet(board))
        if (board->ns >= end)
            assert_memory_equal(board->packet.frame.bits, bits, size);

    char arguments[64];
    snprintf(arguments, sizeof arguments, "--frames %u -o seen.pbm", board->frames);
    struct outcome outcome = view_through_pty(board->line.bytes, board->line.size, arguments);
    assert_status(outcome, 0);
    assert_contains(outcome.out, "scanning: lost_writes 0, late_reads 0, late_rows 0\n");
    expect_pbm("seen.pbm", chip, bits);
    assert_int_equal(board->sense & (SENSE_SCANNING | SENSE_ALARM), SENSE_SCANNING);
    if (board->monitor)
        expect_picture(board, bits);
}

void board_expect_vector(struct board *board, const char *name, const char *frame) {
    char path[PATH_BYTES];
    snprintf(path, sizeof path, "tests/vectors/%s/script.bus", name);
    board_play_file(board, path);

    struct diagnostic diagnostic;
    size_t size = 0;
    snprintf(path, sizeof path, "tests/vectors/%s/%s", name, frame);
    uint8_t *file = read_whole_file(path, PATH_BYTES, &size, &diagnostic);
    assert_non_null(file);
    board_expect(board, file + size - frame_stride(board->setup.chip) * board->setup.chip->height);
    free(file);
}
