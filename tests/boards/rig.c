#include "tests/boards/rig.h"

#include <stdlib.h>
#include <string.h>

#include "pins.h"
#include "sim/command/script/runner.h"
#include "sim/files/duration.h"
#include "sim/files/flash/flash_image.h"
#include "sim/files/whole_file.h"
#include "tests/boards/checks.h"
#include "tests/boards/pty_view.h"

#define PATIENCE_NS (300 * NS_PER_MS)

// A frame waits for the picture under way, and may then wait for the one before it to be shown.
enum { PICTURES_TO_SHOW = 4, PATH_BYTES = 4096 };

static const char *make_image(const struct rig *rig, const char *choice) {
    assert_status(run_shell("\"$COMSEG_BUILD/board-tests/prefix/bin/comseg\" image --board %s "
                            "--chip $(echo %s | sed 's/ / --set /g') -o flash.bin",
                            rig->name, choice),
                  0);
    return scratch_path("flash.bin");
}

static void load_image(struct rig *rig, const char *choice) {
    char built[PATH_BYTES];
    struct diagnostic diagnostic;
    snprintf(built, sizeof built, "%s/%s/flash.bin", getenv("COMSEG_BUILD"), rig->name);
    struct flash_image *image =
        flash_image_load(choice ? make_image(rig, choice) : built, &diagnostic);
    if (!image) {
        fail_msg("%s", diagnostic.text);
        abort(); // cmocka's failure does not return, but is not declared so
    }
    rig->setup = image->setup;
    snprintf(rig->settings, sizeof rig->settings, "%.255s", image->settings);
    rig->image = memcpy(malloc(FLASH_IMAGE_BYTES), image->bytes, FLASH_IMAGE_BYTES);
    rig->flash.regions[0] = (struct flash_region){0, rig->image, FLASH_IMAGE_BYTES};
    flash_image_free(image);
}

struct rig *rig_open(const char *choice, bool with_monitor) {
    struct rig *rig = calloc(1, sizeof *rig);
    rig->model = model_create();
    rig->has_dvi = model_drive(rig->model, 0, 0) & SENSE_HAS_DVI;
    rig->name = model_name;
    load_image(rig, choice);
    rig->drive = bus_rest_levels(setup_bus(&rig->setup));
    if (with_monitor && rig->has_dvi)
        rig->monitor = calloc(1, sizeof *rig->monitor);
    return rig;
}

void rig_close(struct rig *rig) {
    assert_false(rig->ever_high & SENSE_PSRAM);
    comseg_destroy(rig->twin);
    model_destroy(rig->model);
    free(rig->monitor);
    free(rig->image);
    free(rig);
}

// A step is half a system clock, or with a monitor one DVI bit. Returns the clocks' levels.
static uint32_t step_clocks(struct rig *rig) {
    uint64_t step = ++rig->steps;
    if (!rig->monitor) {
        rig->ns = step * 500 / (rig->has_dvi ? 50 : 24);
        return step % 2 ? DRIVE_CLOCK : 0;
    }
    rig->ns = step * 4;
    return (step % 2 < 1 ? DRIVE_SHIFT_CLOCK : 0) | (step % 5 < 3 ? DRIVE_CLOCK : 0) |
           (step % 10 < 5 ? DRIVE_PIXEL_CLOCK : 0);
}

static void drive_pins(struct rig *rig, uint32_t mask, uint32_t levels) {
    rig->drive = (rig->drive & ~mask) | levels;
    rig->sense = model_drive(rig->model, rig->drive, 0);
    rig->ever_high |= rig->sense;
    rig->ever_low |= ~rig->sense;
}

static void run_step(struct rig *rig) {
    uint32_t before = rig->sense;
    drive_pins(rig, DRIVE_CLOCK | DRIVE_PIXEL_CLOCK | DRIVE_SHIFT_CLOCK | DRIVE_MISO,
               step_clocks(rig) | (rig->flash.miso ? DRIVE_MISO : 0));
    uint32_t sense = rig->sense;
    if (sense & ~before & SENSE_FLASH_SCK)
        rig->mosi = before & SENSE_FLASH_MOSI;
    if (before & ~sense & SENSE_FLASH_SCK && !(before & SENSE_FLASH_CS_N))
        flash_clock(&rig->flash, rig->mosi);
    if (sense & SENSE_FLASH_CS_N)
        flash_deselect(&rig->flash);

    if (rig->monitor)
        monitor_bits(rig->monitor, (sense & SENSE_DVI) >> SENSE_DVI_SHIFT);
    if (rig->chain)
        chain_pins(rig->chain, rig->ns, sense >> SENSE_PANEL_SHIFT);
    serial_sample(&rig->line, rig->ns, sense & SENSE_TX);
}

void rig_run(struct rig *rig, uint64_t ns) {
    for (uint64_t end = rig->ns + ns; rig->ns < end;)
        run_step(rig);
}

void rig_run_until(struct rig *rig, uint32_t sense, uint64_t limit_ns) {
    for (uint64_t end = rig->ns + limit_ns; !(rig->sense & sense); run_step(rig))
        if (rig->ns >= end)
            fail_msg("the pins %#x stayed low", sense);
}

void rig_next_packet(struct rig *rig) {
    for (uint64_t end = rig->ns + PATIENCE_NS; !serial_packet(&rig->line, &rig->packet);) {
        if (rig->ns >= end)
            fail_msg("the viewer is silent");
        rig_run(rig, NS_PER_MS);
    }
    rig->frames += rig->packet.setup.chip != NULL;
}

static void follow_twin(void *user, uint64_t time_ns, uint32_t levels, uint32_t driven) {
    struct rig *rig = user;
    while (rig->ns < time_ns + rig->twin_offset_ns)
        run_step(rig);
    if (rig->drive & DRIVE_RELEASED)
        rig->last_read = rig->sense & SENSE_DATA;
    // A strobe goes first, as it does through the delays that only a placed design has.
    uint32_t strobes = COMSEG_PIN_E | COMSEG_PIN_WR;
    drive_pins(rig, strobes, levels & strobes);
    drive_pins(rig, DRIVE_HOST | DRIVE_RELEASED,
               (levels & DRIVE_HOST) | (driven & COMSEG_PIN_DATA ? DRIVE_RELEASED : 0));
}

void rig_attach_host(struct rig *rig) {
    char settings[sizeof rig->settings + sizeof " listen=0"];
    snprintf(settings, sizeof settings, "%s listen=0", rig->settings);
    comseg_config config = {.size = sizeof config,
                            .chip = rig->setup.chip->name,
                            .settings = settings,
                            .engine = COMSEG_ENGINE_FW,
                            .font_rom = rig->image + FLASH_FONTS,
                            .font_rom_size = FONT_ROM_BYTES};
    rig->twin = comseg_create_from(&config, NULL);
    assert_non_null(rig->twin);
    rig->twin_offset_ns = rig->ns - comseg_now(rig->twin);
    comseg_observe(rig->twin, &(comseg_observer){.user = rig, .pins = follow_twin});
}

static void play(struct rig *rig, struct line_reader *reader) {
    struct diagnostic diagnostic;
    struct script *script = script_new("script", rig->setup.chip->name, rig->settings);
    struct script_runner runner = {.device = rig->twin, .unchecked = true};
    assert_non_null(reader);
    if (rig->ns > comseg_now(rig->twin) + rig->twin_offset_ns) // the board ran on without its host
        rig->twin_offset_ns = rig->ns - comseg_now(rig->twin);
    if (!script_read(script, reader, &diagnostic) ||
        script_run(script, &runner, &diagnostic) != SCRIPT_DONE)
        fail_msg("%s", diagnostic.text);
    script_free(script);
    line_reader_close(reader);
}

void rig_play_file(struct rig *rig, const char *script_path) {
    struct diagnostic diagnostic;
    play(rig, line_reader_open(script_path, &diagnostic));
}

void rig_play(struct rig *rig, const char *script_text) {
    play(rig, line_reader_from_memory("script", script_text, strlen(script_text)));
}

static void expect_picture(struct rig *rig, const uint8_t *bits) {
    unsigned wanted = rig->monitor->pictures + PICTURES_TO_SHOW;
    for (uint64_t end = rig->ns + PATIENCE_NS; rig->monitor->pictures < wanted; run_step(rig))
        if (rig->ns >= end)
            fail_msg("the monitor has no signal");
    char name[PATH_BYTES];
    snprintf(name, sizeof name, "%s/dvi-%s", rig->name, rig->setup.chip->name);
    monitor_save(rig->monitor, name);
    monitor_expect(rig->monitor, &rig->setup, bits, rig->packet.frame.row_count);
}

void rig_expect(struct rig *rig, const uint8_t *bits) {
    static const uint8_t dark[FRAME_MAX_BYTES];
    const struct chip_spec *chip = rig->setup.chip;
    size_t size = frame_stride(chip) * chip->height;
    assert_memory_not_equal(bits, dark, size);
    for (uint64_t end = rig->ns + PATIENCE_NS; memcmp(rig->packet.frame.bits, bits, size) != 0;
         rig_next_packet(rig))
        if (rig->ns >= end)
            assert_memory_equal(rig->packet.frame.bits, bits, size);

    char arguments[64];
    snprintf(arguments, sizeof arguments, "--frames %u -o seen.pbm", rig->frames);
    struct outcome outcome = view_through_pty(rig->line.bytes, rig->line.size, arguments);
    assert_status(outcome, 0);
    assert_contains(outcome.out, "scanning: lost_writes 0, late_reads 0, late_rows 0\n");
    expect_pbm("seen.pbm", chip, bits);
    assert_int_equal(rig->sense & (SENSE_SCANNING | SENSE_ALARM), SENSE_SCANNING);
    if (rig->monitor)
        expect_picture(rig, bits);
}

void rig_expect_vector(struct rig *rig, const char *name, const char *frame) {
    char path[PATH_BYTES];
    snprintf(path, sizeof path, "tests/vectors/%s/script.bus", name);
    rig_play_file(rig, path);

    struct diagnostic diagnostic;
    size_t size = 0;
    snprintf(path, sizeof path, "tests/vectors/%s/%s", name, frame);
    uint8_t *file = read_whole_file(path, PATH_BYTES, &size, &diagnostic);
    assert_non_null(file);
    rig_expect(rig, file + size - frame_stride(rig->setup.chip) * rig->setup.chip->height);
    free(file);
}
