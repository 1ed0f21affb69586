// Waits for ever for what is not modelled.
#include <avr/io.h>

__attribute__((noinline)) static void await_usi(void) {
    USICR = _BV(USIWM0) | _BV(USICS1);
    loop_until_bit_is_set(USISR, USIOIF);
}

int main(void) {
    await_usi();
}
