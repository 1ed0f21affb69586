// Runs each reference vector through the command, on both engines.
#include <glob.h>
#include <stdio.h>
#include <string.h>

#include "tests/support/bench.h"
#include "tests/support/command.h"

enum { VECTORS = 12, NAME_BYTES = 128 };

struct run {
    char name[NAME_BYTES], folder[NAME_BYTES];
    const char *engine;
};

static bool file_holds(const char *path, const char *bytes, size_t size) {
    char contents[4096];
    FILE *file = fopen(path, "rb");
    assert_non_null(file);
    size_t length = fread(contents, 1, sizeof contents, file);
    fclose(file);
    return length == size && memcmp(contents, bytes, size) == 0;
}

// Returns false if the vector has no such frame.
static bool check_frame(const struct run *run, unsigned number) {
    char pattern[2 * NAME_BYTES], snap[NAME_BYTES];
    snprintf(pattern, sizeof pattern, "%s/%04u.?.pbm", run->folder, number);
    snprintf(snap, sizeof snap, "%04u.pbm", number);
    glob_t phases;
    if (glob(pattern, 0, NULL, &phases) != 0) {
        assert_false(scratch_exists(snap));
        return false;
    }
    size_t size;
    const char *bytes = scratch_read(snap, &size);
    bool matched = false;
    for (size_t i = 0; i < phases.gl_pathc; i++)
        matched |= file_holds(phases.gl_pathv[i], bytes, size);
    globfree(&phases);
    if (!matched)
        fail_at(HERE, "%s is none of %s", snap, pattern);
    return true;
}

static void check_vector(void **state) {
    const struct run *run = *state;
    assert_status(run_comseg("run \"$TOP/%s/script.bus\" --engine %s", run->folder, run->engine),
                  0);
    unsigned frames = 0;
    while (check_frame(run, frames))
        frames++;
    assert_int_not_equal(frames, 0);
}

int main(void) {
    static struct run runs[2 * VECTORS];
    static struct CMUnitTest tests[2 * VECTORS];
    glob_t folders;
    if (glob("tests/vectors/*-*", 0, NULL, &folders) != 0 || folders.gl_pathc != VECTORS) {
        fprintf(stderr, "tests/vectors should hold %d vectors\n", VECTORS);
        return 1;
    }
    for (size_t i = 0; i < COUNT_OF(runs); i++) {
        struct run *run = &runs[i];
        run->engine = i % 2 ? "rtl" : "fw";
        snprintf(run->folder, NAME_BYTES, "%s", folders.gl_pathv[i / 2]);
        snprintf(run->name, NAME_BYTES, "%s (%s)", folders.gl_pathv[i / 2], run->engine);
        tests[i] =
            (struct CMUnitTest){run->name, check_vector, scratch_setup, scratch_teardown, run};
    }
    globfree(&folders);
    return cmocka_run_group_tests(tests, NULL, NULL);
}
