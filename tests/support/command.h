// Runs programs, $COMSEG_BUILD/comseg above all, in a scratch folder. One that takes 60 s fails the
// test.
#ifndef TESTS_SUPPORT_COMMAND_H
#define TESTS_SUPPORT_COMMAND_H

#include <stdbool.h>
#include <stddef.h>

// The strings that these functions return last until scratch_teardown().

// cmocka fixtures, for a test or a group: make a new empty scratch folder, and remove it.
int scratch_setup(void **state);
int scratch_teardown(void **state);

#define scratch_test(test) cmocka_unit_test_setup_teardown(test, scratch_setup, scratch_teardown)

const char *scratch_path(const char *name);
void scratch_write(const char *name, const char *text);
void scratch_write_bytes(const char *name, const void *bytes, size_t size);
bool scratch_exists(const char *name);

// Fails the test if there is no such file. A NUL follows the bytes. `size` may be NULL.
const char *scratch_read(const char *name, size_t *size);

struct outcome {
    int status; // 128 + N if signal N ended it
    const char *out, *err;
    size_t out_size;
    long peak_kib; // the most memory that it, or any process that it waited for, had resident
};

// Runs a line of sh in the scratch folder, with $COMSEG_BUILD first on PATH and $TOP the top of the
// tree. Standard input is empty. Whatever it leaves running is ended.
__attribute__((format(printf, 1, 2))) struct outcome run_shell(const char *format, ...);

// The same for "comseg ARGUMENTS", such as run_comseg("run - --engine %s <a.bus", engine).
__attribute__((format(printf, 1, 2))) struct outcome run_comseg(const char *format, ...);

// On failure these show the text that they looked at.
#define assert_status(outcome, expected) check_status(outcome, expected, __FILE__, __LINE__)
#define assert_contains(text, part) check_contains(text, part, true, __FILE__, __LINE__)
#define assert_lacks(text, part) check_contains(text, part, false, __FILE__, __LINE__)

void check_status(struct outcome outcome, int expected, const char *file, int line);
void check_contains(const char *text, const char *part, bool wanted, const char *file, int line);

#endif
