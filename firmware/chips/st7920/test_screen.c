// The ST7920's test screen: each kind of text, with user characters as bars. It leaves GDRAM
// alone, since a host's Clear would not wipe that.
#include "firmware/chips/test_screen.h"

static void put_text(struct firmware *fw, unsigned address, const char *text) {
    command(fw, 0x80 | address);
    for (; *text; text++)
        data(fw, (uint8_t)*text);
}

void st7920_test_screen(struct firmware *fw) {
    command(fw, 0x30);
    command(fw, 0x0c);
    put_text(fw, 0x00, "comseg ST7920");
    put_text(fw, 0x10, "\xcf\xd4\xca\xbe\xb2\xe2\xca\xd4"); // 显示测试, "display test"
    put_text(fw, 0x08, "0123456789 \x01\x03\x0e\x1a");
    command(fw, 0x40);
    for (unsigned row = 0; row < 4 * 16; row++)
        data_word(fw, row % 16 ? 0xffff0000U >> 3 * (row / 16 + 1) & 0xffff : 0);
    command(fw, 0x98);
    for (unsigned word = 0; word < 8; word++)
        data_word(fw, word % 4 * 2);
}
