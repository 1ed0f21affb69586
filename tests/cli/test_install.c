// What `make install` and `make deb` deliver, used as a stranger to the checkout would use it.
#include <comseg.h>

#include "tests/cli/fixtures.h"

// -o keeps make from rebuilding what other tests are running.
#define MAKE "env -u MAKEFLAGS make -s -C \"$TOP\" -o all BUILD=\"$COMSEG_BUILD\" "
#define INSTALLED "export PKG_CONFIG_PATH=$PWD/usr/lib/pkgconfig PATH=$PWD/usr/bin:/usr/bin:/bin;"
#define EXAMPLES "usr/share/doc/comseg/examples"
#define COMPILE "cc -Wall -Wextra -Werror "

static int install(void **state) {
    if (scratch_setup(state) != 0)
        return -1;
    assert_status(run_shell(MAKE "install PREFIX=\"$PWD/usr\""), 0);
    return 0;
}

static void everything_is_delivered(void **state) {
    (void)state;
    assert_status(
        run_shell("cd usr && ls -L include/comseg.h lib/libcomseg.a lib/libcomseg.so "
                  "lib/libcomseg-rtl.a lib/libcomseg-rtl.so && "
                  "diff -r share/comseg/core \"$COMSEG_BUILD/core\" && cd share/doc/comseg && "
                  "ls copyright licences/xfonts-base licences/xfonts-jisx0213 "
                  "licences/xfonts-shinonome licences/xfonts-terminus scripts.md"),
        0);
    const char *manual = scratch_read("usr/share/man/man1/comseg.1", NULL);
    assert_contains(manual, "comseg " COMSEG_VERSION);
    assert_contains(manual, "\\-\\-wave\\-depth");
    assert_contains(manual, ".SS \"comseg fonts\"");
}

static void nothing_names_the_checkout(void **state) {
    (void)state;
    struct outcome outcome = run_shell(
        "grep -rlF -e \"$TOP/sim\" -e \"$TOP/rtl\" -e \"$TOP/firmware\" -e \"$COMSEG_BUILD/\" usr");
    assert_string_equal(outcome.out, "");
    assert_status(outcome, 1);
}

static void the_command_runs_both_engines_from_another_folder(void **state) {
    (void)state;
    struct outcome outcome =
        run_shell(INSTALLED "for engine in rtl fw; do comseg run " EXAMPLES
                            "/upd16681a.bus --engine $engine -o $engine.txt || exit;"
                            "done; cmp rtl.txt fw.txt && cat rtl.txt");
    assert_status(outcome, 0);
    assert_contains(outcome.out, "再生中");
}

static void the_driver_example_passes_and_catches_a_missing_delay(void **state) {
    (void)state;
    static const char build[] = COMPILE "driver.c $(pkg-config --cflags --libs comseg) && ./a.out";
    struct outcome good =
        run_shell(INSTALLED "cp " EXAMPLES "/library/driver_test.c driver.c && %s", build);
    assert_status(good, 0);
    assert_string_equal(good.out, "Hello,  \ndriver  \npassed\n");
    struct outcome hasty = run_shell(INSTALLED "sed -i '/leave this out/d' driver.c && %s", build);
    assert_status(hasty, 1);
    assert_contains(hasty.out, "busy, at ");
}

static void the_testbench_passes_on_either_library_shared_or_static(void **state) {
    (void)state;
    static const char *const builds[][2] = {
        {"$(pkg-config --cflags --libs comseg-rtl)", "engine: rtl"},
        {"$(pkg-config --cflags --libs comseg)", "engine: fw"},
        {"-static $(pkg-config --static --cflags --libs comseg-rtl)", "engine: rtl"},
        {"-static $(pkg-config --static --cflags --libs comseg)", "engine: fw"},
    };
    for (size_t index = 0; index < COUNT_OF(builds); index++) {
        struct outcome outcome = run_shell(
            INSTALLED COMPILE EXAMPLES "/library/testbench.c %s && ./a.out", builds[index][0]);
        assert_status(outcome, 0);
        assert_contains(outcome.out, builds[index][1]);
    }
}

static void the_recording_example_leaves_a_waveform_and_a_picture(void **state) {
    (void)state;
    struct outcome outcome = run_shell(
        INSTALLED COMPILE EXAMPLES
        "/library/recording.c $(pkg-config --cflags --libs comseg-rtl) "
        "&& ./a.out && grep -q ' head_o ' recording.vcd && "
        "comseg run recording.vcd --chip nju6645 --set init=on --expect recording.pbm -o -");
    assert_status(outcome, 0);
    assert_contains(outcome.out, "50 rows\n波形 OK");
}

static void the_build_folder_serves_without_installing(void **state) {
    (void)state;
    assert_status(
        run_shell("export PKG_CONFIG_PATH=$COMSEG_BUILD;" COMPILE EXAMPLES
                  "/library/driver_test.c $(pkg-config --cflags --libs comseg) && ./a.out"),
        0);
}

static void the_header_works_from_cpp(void **state) {
    (void)state;
    scratch_write("a.cpp", "#include <comseg.h>\n#include <cstdio>\n"
                           "int main() {\n"
                           "    comseg *device = comseg_create(\"nju6645\", nullptr, nullptr);\n"
                           "    std::printf(\"%u\", comseg_frame_bits(device).width);\n"
                           "    comseg_destroy(device);\n"
                           "}\n");
    struct outcome outcome =
        run_shell(INSTALLED "c++ -std=c++11 -Wall -Wextra -pedantic -Werror a.cpp "
                            "$(pkg-config --cflags --libs comseg) && ./a.out");
    assert_status(outcome, 0);
    assert_string_equal(outcome.out, "256");
}

// As an FFI does it: with no header.
static void both_libraries_load_into_one_process(void **state) {
    (void)state;
    scratch_write(
        "ffi.c",
        "#include <dlfcn.h>\n#include <stdio.h>\n"
        "int main(int count, char **paths) {\n"
        "    for (int i = 1; i < count; i++) {\n"
        "        void *library = dlopen(paths[i], RTLD_NOW);\n"
        "        void *(*create)(char *, char *, void *) = dlsym(library, \"comseg_create\");\n"
        "        int (*engine)(void *) = dlsym(library, \"comseg_get_engine\");\n"
        "        printf(\"%d\", engine(create(\"gp1128\", NULL, NULL)));\n"
        "    }\n"
        "}\n");
    struct outcome outcome =
        run_shell(COMPILE "ffi.c -ldl && ./a.out usr/lib/libcomseg.so usr/lib/libcomseg-rtl.so");
    assert_status(outcome, 0);
    assert_string_equal(outcome.out, "12");
}

static void destdir_stages_without_showing_in_the_files(void **state) {
    (void)state;
    assert_status(run_shell(MAKE "install DESTDIR=\"$PWD/a stage\" PREFIX=/opt/comseg"), 0);
    assert_true(scratch_exists("a stage/opt/comseg/bin/comseg"));
    const char *file = scratch_read("a stage/opt/comseg/lib/pkgconfig/comseg.pc", NULL);
    assert_contains(file, "prefix=/opt/comseg\n");
    assert_lacks(file, "stage");
}

static void the_package_has_its_dependencies_and_a_working_command(void **state) {
    (void)state;
    assert_status(
        run_shell(MAKE "deb && cp \"$COMSEG_BUILD\"/comseg_" COMSEG_VERSION "_*.deb a.deb"), 0);
    const char *depends = run_shell("dpkg-deb --field a.deb Depends").out;
    static const char *const needed[] = {"libc6", "libpng16", "libcjson1", "libsimavr2", "libzip"};
    for (size_t index = 0; index < COUNT_OF(needed); index++)
        assert_contains(depends, needed[index]);
    assert_lacks(depends, "-dev");
    assert_string_equal(run_shell("dpkg-deb -x a.deb root && root/usr/bin/comseg --version").out,
                        "comseg " COMSEG_VERSION "\n");
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(everything_is_delivered),
        cmocka_unit_test(nothing_names_the_checkout),
        cmocka_unit_test(the_command_runs_both_engines_from_another_folder),
        cmocka_unit_test(the_driver_example_passes_and_catches_a_missing_delay),
        cmocka_unit_test(the_testbench_passes_on_either_library_shared_or_static),
        cmocka_unit_test(the_recording_example_leaves_a_waveform_and_a_picture),
        cmocka_unit_test(the_build_folder_serves_without_installing),
        cmocka_unit_test(the_header_works_from_cpp),
        cmocka_unit_test(both_libraries_load_into_one_process),
        cmocka_unit_test(destdir_stages_without_showing_in_the_files),
        cmocka_unit_test(the_package_has_its_dependencies_and_a_working_command),
    };
    return cmocka_run_group_tests(tests, install, scratch_teardown);
}
