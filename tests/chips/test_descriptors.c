// The list of chips and their descriptors agree, and what is incomplete does not compile.
#include <string.h>

#include "sim/files/fonts/slots.h"
#include "sim/model/chip.h"
#include "tests/support/bench.h"
#include "tests/support/command.h"

#define COMPILE                                                                                    \
    "cc -std=c17 -fsyntax-only -Wall -Wextra -Werror -I. -I\"$TOP\" -I\"$TOP/sim/include\" "       \
    "-I\"$COMSEG_BUILD/gen\" "
#define MODEL "\"$TOP\"/sim/chips/gp1128/"

static void each_descriptor_is_its_line_of_the_list(void **state) {
    (void)state;
#define CHIP(ID, chip, folder)                                                                     \
    assert_int_equal(chip_spec(CHIP_##ID)->id, CHIP_##ID);                                         \
    assert_string_equal(chip_spec(CHIP_##ID)->name, #chip);
#include "firmware/chips/list.h"
}

static void each_names_font_slots_that_exist(void **state) {
    (void)state;
    for (enum chip_id id = 0; id < CHIP_COUNT; id++)
        for (const char *name = chip_spec(id)->font_slots; *name; name += strspn(name, " ")) {
            assert_non_null(slot_find(name, strcspn(name, " "), NULL));
            name += strcspn(name, " ");
        }
}

// Takes each member in turn out of the definition that ends the file.
static void try_without_each_member(const char *file, const char *type) {
    assert_status(run_shell(COMPILE MODEL "%s", file), 0);
    const char *names =
        run_shell("sed -n '/^DEFINE_/,$p' " MODEL "%s | grep -o '[.][a-z_]* ='", file).out;
    char zeros[256] = "0";
    for (const char *name = names; *name; name = strchr(name, '\n') + 1) {
        struct outcome outcome =
            run_shell("sed '/^DEFINE_/,$s/[.]%.*s [^,]*,//' " MODEL "%s >a.c && " COMPILE "a.c",
                      (int)strcspn(name + 1, "\n"), name + 1, file);
        assert_status(outcome, 1);
        assert_contains(outcome.err, "lacks a member");
        strncat(zeros, name == names ? "" : ",0", sizeof zeros - strlen(zeros) - 1);
    }
    // The compiler refuses too few zeros, so those were all of the struct's members.
    assert_contains(zeros, "0,0");
    assert_status(run_shell("echo 'struct %s all = {%s};' | " COMPILE
                            "-include sim/model/check/follower.h -xc -",
                            type, zeros),
                  0);
}

static void a_descriptor_that_lacks_a_member_does_not_compile(void **state) {
    (void)state;
    try_without_each_member("chip.c", "chip_spec");
    try_without_each_member("follower.c", "follower");
}

static void naming_a_member_twice_does_not_make_up_for_another(void **state) {
    (void)state;
    struct outcome outcome =
        run_shell("sed 's/[.]lit_rgb =/.bare_rgb =/' " MODEL "chip.c >a.c && " COMPILE "a.c");
    assert_status(outcome, 1);
    assert_contains(outcome.err, "override-init");
}

static struct outcome compile_with_chips(unsigned count) {
    return run_shell(
        "mkdir -p firmware/chips && { seq -f 'CHIP(N%%g, a, a)' %u; echo '#undef CHIP'; } "
        ">firmware/chips/list.h && " COMPILE "\"$TOP/sim/files/flash/board_words.c\"",
        count);
}

static void a_chip_that_the_viewer_cannot_number_does_not_compile(void **state) {
    (void)state;
    assert_status(compile_with_chips(7), 0);
    assert_contains(compile_with_chips(8).err, "no number for the last chip");
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(each_descriptor_is_its_line_of_the_list),
        cmocka_unit_test(each_names_font_slots_that_exist),
        scratch_test(a_descriptor_that_lacks_a_member_does_not_compile),
        scratch_test(naming_a_member_twice_does_not_make_up_for_another),
        scratch_test(a_chip_that_the_viewer_cannot_number_does_not_compile),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
