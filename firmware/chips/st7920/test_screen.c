// The ST7920's test screen: a line of each kind of text, and bars from GDRAM.
#include "firmware/chips/test_screen.h"

static void put_text(struct firmware *fw, unsigned address, const char *text) {
    command(fw, 0x80 | address);
    for (; *text; text++)
        data(fw, (uint8_t)*text);
}

void st7920_test_screen(struct firmware *fw) {
    command(fw, 0x0c);
    put_text(fw, 0x00, "comseg ST7920");
    put_text(fw, 0x10, "\xcf\xd4\xca\xbe\xb2\xe2\xca\xd4"); // 显示测试, "display test"
    put_text(fw, 0x08, "0123456789 \x01\x03\x0e\x1a");
    command(fw, 0x36);
    for (unsigned y = 18; y < 30; y++) {
        command(fw, 0x80 | y);
        command(fw, 0x88);
        for (unsigned x = 0; x < 8; x++)
            data_word(fw, 0xffff0000U >> 2 * (x + 1) & 0xffff);
    }
    command(fw, 0x30);
}
