// What users made with the release of commit 89b040c still runs. test_states.c has its saved
// states.
//
// released-images.tar.xz has a flash image for each chip and bus, from that commit's mkflash and
// firmware. They have no bitstream, and of the font ROM's kanji only 漢. Never make them anew.
#include <string.h>

#include "firmware/fonts/layout.h"
#include "sim/lib/inspect.h"
#include "tests/support/command.h"
#include "tests/support/driver.h"

static uint8_t flash[FLASH_FONTS + SHORT_FONT_ROM_BYTES];
static struct settings settings;

static void load_image(void) {
    size_t size = 0;
    scratch_setup(NULL);
    assert_status(
        run_shell("tar -xOf \"$TOP/tests/system/released-images.tar.xz\" %s-%s.flash >image",
                  case_chip(), case_bus()),
        0);
    const char *image = scratch_read("image", &size);
    expect_equal(size, sizeof flash);
    memcpy(flash, image, size);
    memcpy(&settings, flash + FLASH_SETTINGS, sizeof settings);
    scratch_teardown(NULL);
}

static void send_text(void) {
    static const uint32_t text[] = {'O', 'K', 0x6f22};
    const struct chip_spec *chip = device_setup(dut())->chip;
    initialise();
    if (facts()->display_on)
        cmd("%s", facts()->display_on);
    if (chip->text_command)
        cmd("%02X", chip->text_command);
    for (size_t i = 0; i < COUNT_OF(text); i++) {
        uint8_t bytes[MAX_CODE_BYTES];
        size_t count = chip->encode(device_setup(dut()), text[i], 0, bytes);
        if (count)
            data_bytes(bytes, count);
    }
}

// Text must look as it does today, and the test card and a read back as the datasheet says.
static void expect_it_to_work(const comseg_config *config) {
    static uint8_t today[4096];
    start(DEFAULTS);
    send_text();
    settle();
    comseg_bitmap frame = comseg_frame_bits(dut());
    size_t size = frame.stride * frame.height;
    memcpy(today, frame.bits, size);
    assert_true(count_lit(0, 0, 160, 64) > 20);

    start_from(config, DEFAULTS);
    send_text();
    settle();
    expect_bytes(comseg_frame_bits(dut()).bits, today, size);
    show_test_card(1);
    expect_frame();
    write_pattern_ram(2, (const uint8_t[]){0x15, 0x0a}, 2);
    expect_pattern_ram(2, ((const uint8_t[]){0x15, 0x0a}), 2);
}

static void a_flash_image_runs(void) {
    load_image();
    expect_it_to_work(&(comseg_config){.flash = flash, .flash_size = sizeof flash});
}

static void its_firmware_runs_with_todays_settings(void) {
    load_image();
    expect_it_to_work(&(comseg_config){.firmware = flash + FLASH_FIRMWARE,
                                       .firmware_size = 4 * (size_t)settings.firmware_words});
}

static void its_font_rom_serves_todays_firmware(void) {
    load_image();
    expect_it_to_work(
        &(comseg_config){.font_rom = flash + FLASH_FONTS, .font_rom_size = SHORT_FONT_ROM_BYTES});
}

int main(void) {
    static const struct bench_case cases[] = {
        RTL_CASE(a_flash_image_runs),
        SLOW_RTL_CASE(its_firmware_runs_with_todays_settings),
        SLOW_CASE(its_font_rom_serves_todays_firmware),
    };
    return run_cases("apu0066", cases) + run_cases("upd16681 upd16681a", cases) +
           run_cases("nju6645", cases) + run_cases("gp1128", cases);
}
