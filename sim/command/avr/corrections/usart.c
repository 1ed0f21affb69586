// The USART, in place of libsimavr's. That works out its rate only when UBRRL is written, takes a
// shared UCSRC for UBRRH, always counts a parity bit, and loses UDRE when TXEN is cleared.
#include "sim/command/avr/corrections/machine.h"

// UCSRA and UCSRC, the same on every AVR that has them.
enum { MPCM = 0x01, U2X = 0x02 };
enum { UCSZ = 0x06, USBS = 0x08, UPM1 = 0x20, UMSEL = 0x40, URSEL = 0x80 };

enum { BUFFERED_BYTES = 2, RATE_HIGH = 0x0f };

static unsigned data_bits(const struct usart *usart) {
    return 5 + (usart->format & UCSZ) / 2 + avr_regbit_get(usart->machine->avr, usart->unit->ucsz2);
}

static uint8_t data_mask(const struct usart *usart) {
    return (uint8_t)((1U << data_bits(usart)) - 1);
}

static avr_cycle_count_t byte_cycles(struct usart *usart) {
    struct machine *machine = usart->machine;
    avr_t *avr = machine->avr;
    if (usart->format & UMSEL)
        warn_unmodelled(machine, "the USART's synchronous or SPI mode (UMSEL)");
    unsigned bits = 2 + data_bits(usart) + !!(usart->format & UPM1) + !!(usart->format & USBS);
    unsigned divisor = (usart->rate_high << 8 | avr->data[usart->unit->ubrrl.reg]) + 1;
    unsigned cycles = bits * divisor * (avr->data[usart->unit->r_ucsra] & U2X ? 8 : 16);
    if (usart == machine->terminal)
        machine->mcu->line.byte_ns =
            clock_time_ns(machine, avr->cycle + cycles) - clock_time_ns(machine, avr->cycle);
    return cycles;
}

static void set_flags(struct usart *usart) {
    avr_t *avr = usart->machine->avr;
    avr_regbit_setto(avr, usart->unit->udrc.raised, usart->sending < BUFFERED_BYTES);
    avr_regbit_setto(avr, usart->unit->rxc.raised, usart->received_count != 0);
    interrupts_review(usart->machine);
}

// ---- Sending

static avr_cycle_count_t on_sent(avr_t *avr, avr_cycle_count_t cycle, void *user) {
    struct usart *usart = user;
    if (!--usart->sending)
        avr_regbit_set(avr, usart->unit->txc.raised);
    set_flags(usart);
    return usart->sending ? cycle + byte_cycles(usart) : 0;
}

static void on_data_write(avr_t *avr, avr_io_addr_t address, uint8_t byte, void *user) {
    (void)address;
    struct usart *usart = user;
    if (!avr_regbit_get(avr, usart->unit->txen) || usart->sending == BUFFERED_BYTES)
        return;
    if (usart == usart->machine->terminal)
        serial_line_send(&usart->machine->mcu->line, byte & data_mask(usart));
    if (!usart->sending++)
        avr_cycle_timer_register(avr, byte_cycles(usart), on_sent, usart);
    set_flags(usart);
}

// ---- Receiving. The terminal types only while there is room, so nothing is ever lost.

static bool may_receive(const struct usart *usart) {
    const struct machine *machine = usart->machine;
    return avr_regbit_get(machine->avr, usart->unit->rxen) && machine->sleep_mode == IDLE &&
           usart->received_count < BUFFERED_BYTES && serial_line_waiting(&machine->mcu->line);
}

static avr_cycle_count_t on_received(avr_t *avr, avr_cycle_count_t cycle, void *user) {
    (void)avr;
    struct usart *usart = user;
    if (may_receive(usart))
        usart->received[usart->received_count++] =
            serial_line_take(&usart->machine->mcu->line) & data_mask(usart);
    set_flags(usart);
    usart->receiving = may_receive(usart);
    return usart->receiving ? cycle + byte_cycles(usart) : 0;
}

void usarts_listen(struct machine *machine) {
    struct usart *usart = machine->terminal;
    if (!usart || usart->receiving || !may_receive(usart))
        return;
    usart->receiving = true;
    avr_cycle_timer_register(machine->avr, byte_cycles(usart), on_received, usart);
}

static uint8_t on_data_read(avr_t *avr, avr_io_addr_t address, void *user) {
    (void)avr, (void)address;
    struct usart *usart = user;
    uint8_t byte = usart->received[0];
    if (usart->received_count && --usart->received_count)
        usart->received[0] = usart->received[1];
    set_flags(usart);
    usarts_listen(usart->machine);
    return byte;
}

// ---- Control

static void on_status_write(avr_t *avr, avr_io_addr_t address, uint8_t byte, void *user) {
    (void)user;
    avr->data[address] = (avr->data[address] & ~(U2X | MPCM)) | (byte & (U2X | MPCM));
}

static void on_control_write(avr_t *avr, avr_io_addr_t address, uint8_t byte, void *user) {
    struct usart *usart = user;
    struct machine *machine = usart->machine;
    avr->data[address] = byte;
    bool receives = avr_regbit_get(avr, usart->unit->rxen);
    if (receives || avr_regbit_get(avr, usart->unit->txen)) {
        machine->terminal = machine->terminal ? machine->terminal : usart;
        if (machine->terminal != usart)
            warn_unmodelled(machine, "the far end of a second USART");
    }
    usart->received_count = receives ? usart->received_count : 0;
    set_flags(usart);
    usarts_listen(machine);
}

static void on_format_write(avr_t *avr, avr_io_addr_t address, uint8_t byte, void *user) {
    struct usart *usart = user;
    bool shared = usart->unit->r_ucsrc == usart->unit->ubrrh.reg;
    if (shared ? byte & URSEL : address == usart->unit->r_ucsrc)
        usart->format = byte;
    else
        usart->rate_high = byte & RATE_HIGH;
    avr->data[address] = shared ? usart->rate_high : byte;
}

void usarts_reset(struct machine *machine) {
    for (unsigned index = 0; index < machine->usart_count; index++) {
        avr_uart_t *unit = machine->usarts[index].unit;
        machine->usarts[index] = (struct usart){.machine = machine, .unit = unit, .format = UCSZ};
        machine->avr->data[unit->r_ucsrb] = 0;
        machine->avr->data[unit->ubrrh.reg] = 0;
    }
}

void usarts_install(struct machine *machine) {
    avr_t *avr = machine->avr;
    for (avr_uart_t *unit = NULL; (unit = next_unit(avr, "uart", unit));) {
        struct usart *usart = &machine->usarts[machine->usart_count++];
        usart->unit = unit;
        unit->rxc.raise_sticky = unit->udrc.raise_sticky = 1; // only UDR clears them
        replace_write(avr, unit->r_udr, on_data_write, usart);
        replace_read(avr, unit->r_udr, on_data_read, usart);
        replace_write(avr, unit->r_ucsra, on_status_write, usart);
        replace_read(avr, unit->r_ucsra, NULL, NULL);
        replace_write(avr, unit->r_ucsrb, on_control_write, usart);
        replace_write(avr, unit->r_ucsrc, on_format_write, usart);
        replace_write(avr, unit->ubrrh.reg, on_format_write, usart);
        replace_write(avr, unit->ubrrl.reg, NULL, NULL);
        machine->mcu->has_uart = true;
    }
}
