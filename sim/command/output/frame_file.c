#include "sim/command/output/frame_file.h"

#include <stdlib.h>
#include <string.h>

#include "sim/files/memory.h"
#include "sim/files/png_file.h"
#include "sim/files/words.h"
#include "sim/lib/glass/glass.h"
#include "sim/lib/inspect.h"

static bool takes_text(const char *path) {
    return has_extension(path, ".txt") || strcmp(path, "-") == 0 ||
           strcmp(path, "/dev/stdout") == 0;
}

bool check_has_text(const char *path, const struct chip_spec *chip, struct diagnostic *diagnostic) {
    return chip->cell_width ||
           diagnose(diagnostic, path, 0, "the %s keeps dots and no text; use a .pbm", chip->name);
}

bool check_frame_file(const char *path, const struct chip_spec *chip,
                      struct diagnostic *diagnostic) {
    if (!takes_text(path) && !has_extension(path, ".png") && !has_extension(path, ".pbm"))
        return diagnose(diagnostic, path, 0,
                        "a frame is saved as .png, .pbm or .txt (and with -o, a run as .gif)");
    return (!takes_text(path) || check_has_text(path, chip, diagnostic)) &&
           atomic_check(path, diagnostic);
}

char *copy_frame_text(comseg *device) {
    size_t size = comseg_frame_text(device, NULL, 0) + 1;
    char *text = allocate(size);
    comseg_frame_text(device, text, size);
    return text;
}

static struct atomic_file *write_pbm(const char *path, const struct chip_spec *chip,
                                     const struct frame *frame, struct diagnostic *diagnostic) {
    struct atomic_file *file = atomic_open(path, diagnostic);
    if (!file)
        return NULL;
    uint8_t bytes[PBM_HEADER_BYTES + FRAME_MAX_BYTES];
    fwrite(bytes, 1, frame_pbm(chip, frame->bits, bytes, sizeof bytes), atomic_stream(file));
    return atomic_flush_or_discard(file, diagnostic);
}

struct atomic_file *write_dots_file(const char *path, const struct setup *setup,
                                    const struct frame *frame, unsigned scale,
                                    struct diagnostic *diagnostic) {
    if (has_extension(path, ".pbm"))
        return write_pbm(path, setup->chip, frame, diagnostic);
    scale = scale ? scale : setup->chip->scale;
    unsigned width = 0;
    unsigned height = 0;
    size_t size = glass_rgba(setup, frame, scale, NULL, 0, &width, &height);
    uint8_t *pixels = allocate(size);
    glass_rgba(setup, frame, scale, pixels, size, &width, &height);
    struct atomic_file *file = write_png(path, pixels, width, height, diagnostic);
    free(pixels);
    return file;
}

struct atomic_file *write_frame_file(const char *path, comseg *device, unsigned scale,
                                     struct diagnostic *diagnostic) {
    if (!takes_text(path))
        return write_dots_file(path, device_setup(device), device_frame(device), scale, diagnostic);
    struct atomic_file *file = atomic_open(path, diagnostic);
    if (!file)
        return NULL;
    char *text = copy_frame_text(device);
    fputs(text, atomic_stream(file));
    free(text);
    return atomic_flush_or_discard(file, diagnostic);
}

bool save_frame_file(const char *path, comseg *device, struct diagnostic *diagnostic) {
    return check_frame_file(path, device_setup(device)->chip, diagnostic) &&
           atomic_commit(write_frame_file(path, device, 0, diagnostic), diagnostic);
}
