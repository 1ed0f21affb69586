// The test screen of the APU0066 and HD44780.
#include "firmware/chips/test_screen.h"

static void put_text(struct firmware *fw, const char *text) {
    for (; *text; text++)
        data(fw, (uint8_t)*text);
}

void apu0066_test_screen(struct firmware *fw) {
    command(fw, 0x38);
    command(fw, 0x0f);
    put_text(fw, fw->settings.chip == CHIP_HD44780 ? "comseg HD44780" : "comseg APU0066");
    command(fw, 0xc0);
    // ÄéЖ or テスト
    put_text(fw, fw->settings.straps & APU0066_ROM_A02 ? "\xc4\xe9\x82" : "\xc3\xbd\xc4");
    put_text(fw, " 0123456789");
}
