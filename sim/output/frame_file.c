#include "sim/output/frame_file.h"

#include <stdlib.h>
#include <string.h>

#include "sim/glass/glass.h"
#include "sim/input/memory.h"
#include "sim/input/words.h"
#include "sim/lib/inspect.h"
#include "sim/output/png_file.h"

static bool takes_text(const char *path) {
    return has_extension(path, ".txt") || strcmp(path, "-") == 0 ||
           strcmp(path, "/dev/stdout") == 0;
}

bool check_has_text(const char *path, const struct chip_spec *chip, struct diagnostic *diagnostic) {
    return chip->id != CHIP_GP1128 ||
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

static void write_text(FILE *stream, comseg *device) {
    char *text = copy_frame_text(device);
    fputs(text, stream);
    free(text);
}

static void write_dots(FILE *stream, comseg *device) {
    comseg_bitmap dots = comseg_frame_bits(device);
    fprintf(stream, "P4\n%u %u\n", dots.width, dots.height);
    fwrite(dots.bits, dots.stride, dots.height, stream);
}

static bool write_picture(FILE *stream, comseg *device, unsigned scale) {
    scale = scale ? scale : glass_usual_scale(device_setup(device)->chip);
    unsigned width = 0;
    unsigned height = 0;
    size_t size = comseg_frame_rgba(device, scale, NULL, 0, &width, &height);
    uint8_t *pixels = allocate(size);
    comseg_frame_rgba(device, scale, pixels, size, &width, &height);
    bool written = write_png(stream, pixels, width, height);
    free(pixels);
    return written;
}

struct atomic_file *write_frame_file(const char *path, comseg *device, unsigned scale,
                                     struct diagnostic *diagnostic) {
    struct atomic_file *file = atomic_open(path, diagnostic);
    if (!file)
        return NULL;
    FILE *stream = atomic_stream(file);
    bool encoded = true;
    if (takes_text(path))
        write_text(stream, device);
    else if (has_extension(path, ".pbm"))
        write_dots(stream, device);
    else
        encoded = write_picture(stream, device, scale);
    if (atomic_flush(file, diagnostic) &&
        (encoded || diagnose(diagnostic, path, 0, "libpng could not encode the picture")))
        return file;
    atomic_discard(file);
    return NULL;
}
