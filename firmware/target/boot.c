// The boot ROM, which is part of the bitstream because main RAM cannot be preloaded. It opens the
// bus port first, so that a host's early writes queue while the firmware loads.
#include <stdbool.h>
#include <stddef.h>

#include "firmware/hal.h"
#include "firmware/settings.h"

// A flash takes up to 30 us to wake. A turn of the loop takes 10 cycles or more, at up to 67 MHz.
#define WAKE_TURNS 200

union record {
    struct settings settings;
    uint32_t words[SETTINGS_WORDS];
};

// Returns the checksum.
static uint32_t read_words(uint32_t *to, uint32_t count) {
    uint32_t sum = CHECKSUM_SEED;
    for (const uint32_t *end = to + count; to != end; to++) {
        *to = hw_read(NULL, REG_FLASH_WORD);
        sum = checksum_add(sum, *to);
    }
    return sum;
}

static void wake_flash(void) {
    hw_write(NULL, REG_FLASH_OPEN, FLASH_WAKE);
    hw_write(NULL, REG_FLASH_CLOSE, 0);
    for (unsigned turn = 0; turn < WAKE_TURNS; turn++)
        hw_write(NULL, REG_BOOT, 0);
}

static bool read_settings(union record *record) {
    hw_write(NULL, REG_FLASH_OPEN, FLASH_READ | FLASH_SETTINGS);
    uint32_t sum = read_words(record->words, SETTINGS_WORDS - 1);
    bool intact = hw_read(NULL, REG_FLASH_WORD) == sum;
    hw_write(NULL, REG_FLASH_CLOSE, 0);
    const struct settings *settings = &record->settings;
    return intact && settings->magic == SETTINGS_MAGIC && settings->version == SETTINGS_VERSION &&
           settings->firmware_words - 1 < FIRMWARE_MAX_BYTES / 4;
}

// NOLINTBEGIN(performance-no-int-to-ptr): main RAM is at a fixed address
static bool load_firmware(const struct settings *settings) {
    hw_write(NULL, REG_FLASH_OPEN, FLASH_READ | FLASH_FIRMWARE);
    uint32_t sum = read_words((uint32_t *)MAP_MAIN_RAM, settings->firmware_words);
    hw_write(NULL, REG_FLASH_CLOSE, 0);
    hw_write(NULL, REG_BOOT, 0);
    return sum == settings->firmware_sum;
}

__attribute__((used, noreturn)) static void boot(void) {
    union record record;
    wake_flash();
    if (read_settings(&record)) {
        hw_write(NULL, REG_MATCH, record.settings.match);
        hw_write(NULL, REG_BUS, record.settings.bus);
        if (load_firmware(&record.settings))
            ((void (*)(void))MAP_MAIN_RAM)();
    }
    hw_write(NULL, REG_BUS, 0);
    for (;;)
        hw_write(NULL, REG_BOOT, BOOT_FAILED);
}
// NOLINTEND(performance-no-int-to-ptr)

// The reset vector. The stack starts at the top of main RAM.
__asm__(".section .text.reset, \"ax\"\n"
        "    li sp, 0x20000\n"
        "    j boot\n");
