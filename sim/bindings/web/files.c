// Stands in for the command's files. What `snap` saves goes to the page, and nothing can be read.
#include <stdlib.h>
#include <string.h>

#include "sim/bindings/web/player.h"
#include "sim/command/script/expectation.h"
#include "sim/files/memory.h"
#include "sim/files/png_file.h"

// ---- In place of atomic_file.c and png_file.c

struct atomic_file {
    const char *path;
    FILE *stream; // NULL for a picture, which the page has already
    char *bytes;
    size_t size;
};

bool atomic_check(const char *path, struct diagnostic *diagnostic) {
    (void)path, (void)diagnostic;
    return true;
}

void atomic_protect(const char *path, const char *role) {
    (void)path, (void)role;
}

struct atomic_file *atomic_open(const char *path, struct diagnostic *diagnostic) {
    (void)diagnostic;
    struct atomic_file *file = allocate(sizeof *file);
    file->path = path;
    file->stream = allocated(open_memstream(&file->bytes, &file->size));
    return file;
}

FILE *atomic_stream(const struct atomic_file *file) {
    return file->stream;
}

struct atomic_file *atomic_flush_or_discard(struct atomic_file *file,
                                            struct diagnostic *diagnostic) {
    (void)diagnostic;
    return file;
}

bool atomic_commit(struct atomic_file *file, struct diagnostic *diagnostic) {
    (void)diagnostic;
    if (file->stream) {
        fclose(file->stream);
        if (strcmp(file->path, "-") == 0)
            fputs(file->bytes, stdout);
        else
            page_snap_bytes(file->path, file->bytes, file->size);
    }
    free(file->bytes);
    free(file);
    return true;
}

struct atomic_file *write_png(const char *path, const uint8_t *pixels, unsigned width,
                              unsigned height, struct diagnostic *diagnostic) {
    (void)diagnostic;
    page_snap_picture(path, pixels, width, height);
    return allocate(sizeof(struct atomic_file));
}

// ---- In place of expectation.c. A script with `expect frame` runs, but never seems to pass.

struct expectation {
    const char *path;
};

bool expectation_suits(const char *path, const struct chip_spec *chip,
                       struct diagnostic *diagnostic) {
    (void)path, (void)chip, (void)diagnostic;
    return true;
}

struct expectation *expectation_load(const char *path, const struct chip_spec *chip,
                                     struct diagnostic *diagnostic) {
    (void)chip, (void)diagnostic;
    struct expectation *expectation = allocate(sizeof *expectation);
    expectation->path = path;
    return expectation;
}

void expectation_free(struct expectation *expectation) {
    free(expectation);
}

bool expectation_met(const struct expectation *expectation, comseg *device,
                     const struct frame_waiter *waiter, struct diagnostic *mismatch) {
    (void)device, (void)waiter;
    return diagnose(mismatch, expectation->path, 0,
                    "not compared, since the page cannot read files; 'comseg run' can");
}
