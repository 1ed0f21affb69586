// comseg image: where each part goes and what is refused; and booting an image with --flash.
#include <string.h>

#include "board.h"
#include "sim/files/flash/flash_image.h"
#include "tests/boards/bitstreams.h"
#include "tests/boards/checks.h"
#include "tests/support/command.h"

// An underlined box for the APU0066's A.
static const char font[] =
    "STARTFONT 2.1\nFONT box\nSIZE 8 75 75\nFONTBOUNDINGBOX 5 8 0 0\n"
    "STARTPROPERTIES 4\nFONT_ASCENT 8\nFONT_DESCENT 0\n"
    "CHARSET_REGISTRY \"ISO10646\"\nCHARSET_ENCODING \"1\"\nENDPROPERTIES\n"
    "CHARS 1\nSTARTCHAR A\nENCODING 65\nSWIDTH 500 0\nDWIDTH 5 0\n"
    "BBX 5 8 0 0\nBITMAP\nF8\n88\n88\n88\n88\nF8\n00\nF8\nENDCHAR\nENDFONT\n";

static struct outcome make_image(const char *flags) {
    return run_comseg("image -o flash.bin --chip %s", flags);
}

static struct settings saved_settings(void) {
    struct settings settings;
    memcpy(&settings, scratch_read("flash.bin", NULL) + FLASH_SETTINGS, sizeof settings);
    return settings;
}

static void expect_refusal(struct outcome outcome, const char *message) {
    assert_status(outcome, 2);
    assert_contains(outcome.err, message);
}

static void each_part_is_in_its_place(void **state) {
    (void)state;
    scratch_write("own.bin", "bits");
    struct outcome made = make_image("nju6645 --set bus=serial --set listen=1 --bitstream own.bin");
    assert_status(made, 0);
    assert_contains(made.err, "own.bin: warning: this is not a whole iCE40 or ECP5 bitstream");
    assert_memory_equal(scratch_read("flash.bin", NULL), "bits\xff", 5);
    assert_status(run_shell("cmp -i %u:0 flash.bin $COMSEG_BUILD/fonts.bin", FLASH_FONTS), 0);

    struct settings settings = saved_settings();
    assert_status(run_shell("tail -c +%u flash.bin | head -c %u | cmp - $COMSEG_BUILD/firmware.bin",
                            FLASH_FIRMWARE + 1, settings.firmware_words * 4),
                  0);
    assert_int_equal(settings.version, SETTINGS_VERSION);
    assert_int_equal(settings.chip, CHIP_NJU6645);
    assert_int_equal(settings.bus & (BUS_SERIAL | BUS_DRIVE), BUS_SERIAL);
    assert_contains(run_comseg("image flash.bin").out,
                    "CHIP=nju6645 SET=\"bus=serial listen=1\" FONT=\"\" CRC=");
}

static void with_no_bitstream_its_place_is_blank(void **state) {
    (void)state;
    assert_status(run_shell("PATH=$COMSEG_BUILD comseg image --chip gp1128 -o flash.bin"), 0);
    assert_string_equal(run_shell("head -c %u flash.bin | tr -d '\\377' | wc -c", FLASH_LABEL).out,
                        "0\n");
    assert_contains(run_comseg("image flash.bin").out, "bitstream: none\n");
}

// Released images hold these numbers.
static void init_on_and_the_panels_keep_their_numbers(void **state) {
    (void)state;
    static const struct {
        const char *flags;
        unsigned panel, narrow;
    } images[] = {{"apu0066 --set init=on --set bus=4bit --set panel=40x2", 9, BUS_NARROW},
                  {"apu0066 --set init=on --set panel=4x2", 10, 0},
                  {"upd16681 --set init=on --set bus=serial", 0, 0},
                  {"nju6645 --set init=on", 0, 0},
                  {"gp1128 --set init=on", 0, 0}};
    for (size_t i = 0; i < COUNT_OF(images); i++) {
        assert_status(make_image(images[i].flags), 0);
        struct settings settings = saved_settings();
        assert_int_equal(settings.straps, 1);
        assert_int_equal(settings.bus & BUS_NARROW, images[i].narrow);
        assert_int_equal(FIELD_OF(IDENTITY_PANEL, settings.board[REG_IDENTITY]), images[i].panel);
    }
}

static void every_character_panel_has_an_image(void **state) {
    (void)state;
    const char *panel = NULL;
    for (unsigned index = 0; (panel = setting_word(chip_spec(CHIP_APU0066), "panel", index));
         index++)
        assert_status(run_comseg("image --chip apu0066 --set panel=%s -o /dev/null", panel), 0);
}

static void bad_parts_are_refused_and_keep_the_old_image(void **state) {
    (void)state;
    static const char *const refusals[][2] = {
        {"apu0066 --bitstream big.bin", "big.bin: the bitstream has 913409 bytes"},
        {"apu0066 --bitstream absent.bin", "absent.bin: "},
        {"apu0066 --bitstream placed.asc", "pack it with icepack"},
        {"apu0066 --bitstream flash.bin", "a whole flash image"},
        {"apu0066 --bitstream big.bin --board ulx3s", "give --board or --bitstream"},
        {"apu0066 --board arty", "unknown board 'arty'; the boards are icebreaker"},
        {"apu0066 --firmware placed.asc", "placed.asc: "},
        {"apu0066 --font nowhere=a.bdf", "--font: "},
        {"z80", "unknown chip 'z80'"},
        {"gp1128 --set panel=16x2", "no setting 'panel'"},
        {"nju6645 --set extclk=1MHz", "drive the external clock pin"},
    };
    scratch_write("placed.asc", ".device 5k\n");
    assert_status(make_image("upd16681"), 0);
    assert_status(run_shell("cp flash.bin old.bin && truncate -s %u big.bin", FLASH_LABEL + 1), 0);
    for (size_t index = 0; index < COUNT_OF(refusals); index++)
        expect_refusal(make_image(refusals[index][0]), refusals[index][1]);
    expect_refusal(run_comseg("image -o flash.bin"), "no chip is named");
    expect_refusal(run_comseg("image --chip gp1128"), "such as -o flash.bin");
    expect_refusal(run_comseg("image --chip gp1128 -o flash.bit"), "name it .bin");
    expect_refusal(run_comseg("image --chip gp1128 -o flash.mcs"), "name it .bin");
    assert_status(run_shell("cmp flash.bin old.bin"), 0);
}

static struct outcome image_with_firmware_of(unsigned bytes, const char *board) {
    write_bitstream("top.bin", board, IDCODE_25F);
    assert_status(
        run_shell("echo '.globl _start; _start: .space %u' | riscv64-unknown-elf-gcc "
                  "-march=rv32i -mabi=ilp32 -nostdlib -Ttext=0x10000 -x assembler - -o a.elf",
                  bytes),
        0);
    return make_image("gp1128 --bitstream top.bin --firmware a.elf");
}

static void firmware_must_fit_the_bitstreams_board(void **state) {
    (void)state;
    enum { ULX3S_ROOM = 28 * 1024 };
    assert_status(image_with_firmware_of(ULX3S_ROOM, "ulx3s"), 0);
    expect_refusal(image_with_firmware_of(ULX3S_ROOM + 4, "ulx3s"), "the ulx3s has room for 28672");
    assert_status(image_with_firmware_of(ULX3S_ROOM + 4, NULL), 0);
}

// As the first release's was.
static void firmware_of_five_chips_is_refused_for_a_sixth(void **state) {
    (void)state;
    scratch_write("old.c", "const void *const chips[5] = {chips};\nvoid _start(void) {}\n");
    assert_status(run_shell("riscv64-unknown-elf-gcc -march=rv32i -mabi=ilp32 -nostdlib "
                            "-Wl,-Ttext=%#x old.c -o old.elf",
                            MAP_MAIN_RAM),
                  0);
    const char *message = "old.elf: this firmware was built without the HD44780";
    assert_status(make_image("gp1128 --firmware old.elf"), 0);
    expect_refusal(make_image("hd44780 --firmware old.elf"), message);
    expect_refusal(run_comseg("run /dev/null --chip hd44780 --firmware old.elf"), message);
}

static struct outcome describe_with_byte_changed(size_t offset) {
    return run_shell("cp flash.bin bad.bin; printf '\\177' |"
                     "dd of=bad.bin bs=1 seek=%zu conv=notrunc status=none; comseg image bad.bin",
                     offset);
}

static void damage_to_any_part_is_found(void **state) {
    (void)state;
    static const struct {
        size_t offset;
        const char *message;
    } damage[] = {{0, "fail the CRC"},
                  {FLASH_LABEL, "label is damaged"},
                  {FLASH_SETTINGS, "not a comseg flash image"},
                  {FLASH_SETTINGS + offsetof(struct settings, version), "version 127"},
                  {FLASH_SETTINGS + offsetof(struct settings, chip), "settings are damaged"},
                  {FLASH_FIRMWARE, "firmware is damaged"},
                  {FLASH_FONTS, "fail the CRC"}};
    assert_status(make_image("apu0066"), 0);
    for (size_t index = 0; index < COUNT_OF(damage); index++)
        expect_refusal(describe_with_byte_changed(damage[index].offset), damage[index].message);
    expect_refusal(run_shell("truncate -s -1 flash.bin; comseg image flash.bin"), "cut short");
}

// The iCEBreaker's is stale, and the UPduino's was never built.
static void only_bitstreams_that_fit_the_command_are_installed_and_used(void **state) {
    (void)state;
    write_bitstream("build/ulx3s/bitstream.bin", "ulx3s", IDCODE_25F);
    write_bitstream("build/icebreaker/bitstream.bin", "upduino", 0);
    struct outcome installed = run_shell(
        "cp $COMSEG_BUILD/comseg build && install -D build/comseg usr/bin/comseg &&"
        "\"$TOP/sim/tools/install/bitstreams\" build usr/share/comseg icebreaker upduino ulx3s");
    assert_status(installed, 0);
    assert_contains(installed.err, "from other sources");
    assert_contains(installed.out, "No bitstream for upduino");
    assert_string_equal(run_shell("mv build gone && ls usr/share/comseg").out, "ulx3s\n");

    struct outcome made = run_shell("usr/bin/comseg image --chip gp1128 --board ulx3s -o a.bin &&"
                                    "cmp -n 40 a.bin gone/ulx3s/bitstream.bin; comseg image a.bin");
    assert_string_equal(made.err, "");
    assert_lacks(made.out, "differ");
    assert_contains(made.out, " BOARD=ulx3s DEVICE=25k ");
    expect_refusal(run_shell("usr/bin/comseg image --chip gp1128 --board upduino -o a.bin"),
                   "'make bitstream BOARD=upduino' builds one");
}

static void a_run_takes_the_chip_settings_and_font_from_the_image(void **state) {
    (void)state;
    scratch_write("box.bdf", font);
    scratch_write("a.bus", "text \"A\"\n");
    assert_status(make_image("apu0066 --set init=on --set panel=8x2 --font lcd=box.bdf"), 0);
    struct outcome outcome = run_comseg("run a.bus --flash flash.bin -o a.pbm -o -");
    assert_status(outcome, 0);
    assert_string_equal(outcome.out, "A       \n        \n");

    enum { STRIDE = 50, ROWS = 16 };
    size_t size = 0;
    const char *file = scratch_read("a.pbm", &size);
    for (size_t row = 0; row < 8; row++)
        assert_int_equal(file[size - (ROWS - row) * STRIDE], "\xf8\x88\x88\x88\x88\xf8\0\xf8"[row]);
}

static void the_hd44780s_rom_is_in_the_image(void **state) {
    (void)state;
    scratch_write("a.bus", "text \"Grüße\"\ndata 5C\n");
    assert_status(make_image("hd44780 --set init=on --set rom=a02"), 0);
    struct outcome outcome = run_comseg("run a.bus --flash flash.bin");
    assert_status(outcome, 0);
    assert_contains(outcome.out, "Grüße\\ ");
    expect_refusal(run_comseg("run /dev/null --flash flash.bin --set rom=a00"), "rom=a02");
}

static void a_run_that_does_not_fit_the_image_is_refused(void **state) {
    (void)state;
    static const char *const refusals[][2] = {
        {"a.bus --chip gp1128", "the image is for the nju6645"},
        {"other.bus", "other.bus:1: the script is for the gp1128"},
        {"a.bus --set bus=68", "the image has SET=\"bus=serial\""},
        {"a.bus --engine fw", "needs the rtl engine"},
        {"a.bus --font a=b", "has its own fonts"},
        {"a.bus --report flash.bin", "the flash image"},
    };
    scratch_write("a.bus", "wait 1us\n");
    scratch_write("other.bus", "chip gp1128\n");
    assert_status(make_image("nju6645 --set bus=serial"), 0);
    for (size_t index = 0; index < COUNT_OF(refusals); index++)
        expect_refusal(run_comseg("run --flash flash.bin %s", refusals[index][0]),
                       refusals[index][1]);
}

static void a_released_image_runs(void **state) {
    (void)state;
    struct outcome outcome = run_shell(
        "tar -xOf \"$TOP/tests/system/released-images.tar.xz\" apu0066-8bit.flash >old.bin &&"
        "comseg image old.bin && printf 'cmd 38 0C\\ntext \"OK\"' | comseg run - --flash old.bin");
    assert_status(outcome, 0);
    assert_contains(outcome.out, "\nOK  ");
}

int main(void) {
    const struct CMUnitTest tests[] = {
        scratch_test(each_part_is_in_its_place),
        scratch_test(with_no_bitstream_its_place_is_blank),
        scratch_test(init_on_and_the_panels_keep_their_numbers),
        scratch_test(every_character_panel_has_an_image),
        scratch_test(bad_parts_are_refused_and_keep_the_old_image),
        scratch_test(firmware_must_fit_the_bitstreams_board),
        scratch_test(firmware_of_five_chips_is_refused_for_a_sixth),
        scratch_test(damage_to_any_part_is_found),
        scratch_test(only_bitstreams_that_fit_the_command_are_installed_and_used),
        scratch_test(a_run_takes_the_chip_settings_and_font_from_the_image),
        scratch_test(the_hd44780s_rom_is_in_the_image),
        scratch_test(a_run_that_does_not_fit_the_image_is_refused),
        scratch_test(a_released_image_runs),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
