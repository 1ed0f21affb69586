// The firmware's entry on the RISC-V core. The boot ROM has checked the settings already.
#include <string.h>

#include "firmware/firmware.h"

#ifdef FIRMWARE_DEBUG
static int put_console(char character, FILE *stream) {
    (void)stream;
    hw_write(NULL, REG_CONSOLE, (uint8_t)character);
    hw_write(NULL, REG_BOOT, 0); // printing is slow, so it feeds the watchdog
    return (uint8_t)character;
}

// NOLINTNEXTLINE(misc-non-copyable-objects): picolibc has the program define its streams
static FILE console = FDEV_SETUP_STREAM(put_console, NULL, NULL, _FDEV_SETUP_WRITE);
FILE *const stdout = &console;
FILE *const stderr = &console;
#endif

int main(void) {
    static struct firmware fw;
    uint32_t words[SETTINGS_WORDS];
    hw_write(&fw.hw, REG_FLASH_OPEN, FLASH_READ | FLASH_SETTINGS);
    for (unsigned i = 0; i < SETTINGS_WORDS; i++)
        words[i] = hw_read(&fw.hw, REG_FLASH_WORD);
    hw_write(&fw.hw, REG_FLASH_CLOSE, 0);
    memcpy(&fw.settings, words, sizeof words);

    firmware_start(&fw);
    firmware_run(&fw);
}
