#include "sim/command/avr/twi.h"

#include <sim_io.h>

// TWCR and TWSR, the same on every AVR that has them.
enum {
    TWIE = 0x01,
    TWEN = 0x04,
    TWWC = 0x08,
    TWSTO = 0x10,
    TWSTA = 0x20,
    TWEA = 0x40,
    TWINT = 0x80
};
enum { TWPS = 0x03 };

// After a byte, the status is one of the last four, plus NOT_ACKNOWLEDGED if it was not.
enum status {
    STARTED = 0x08,
    STARTED_AGAIN = 0x10,
    ARBITRATION_LOST = 0x38,
    NO_STATE = 0xf8,
    SENT_WRITE_ADDRESS = 0x18,
    SENT_DATA = 0x28,
    SENT_READ_ADDRESS = 0x40,
    RECEIVED_DATA = 0x50,
    NOT_ACKNOWLEDGED = 0x08,
};

// A bit takes the first three. START and STOP move SDA in place of the third, and START then lowers
// SCL.
enum step { SET_SDA, RAISE_SCL, END_HIGH, END_START };

enum { DATA_BITS = 8 };

#define REGISTER(twi, name) ((twi)->unit->io.avr->data[(twi)->unit->r_##name])

bool twi_has_pins(const struct twi_master *twi) {
    return twi->unit && (REGISTER(twi, twcr) & TWEN);
}

// A cycle of SCL takes 16 + 2 * TWBR * 4^TWPS of the core's. SDA moves midway through its low half.
static unsigned cycles_before_step(const struct twi_master *twi) {
    unsigned half = 8 + (REGISTER(twi, twbr) << 2 * (REGISTER(twi, twsr) & TWPS));
    return twi->step == SET_SDA ? half / 2 : twi->step == RAISE_SCL ? half - half / 2 : half;
}

// ---- The flag and the status

static void set_status(struct twi_master *twi, unsigned status) {
    REGISTER(twi, twsr) = (REGISTER(twi, twsr) & TWPS) | status;
}

// The request lasts for as long as TWINT and TWIE are both set.
static void request_interrupt(struct twi_master *twi) {
    if ((REGISTER(twi, twcr) & (TWINT | TWIE)) == (TWINT | TWIE))
        avr_raise_interrupt(twi->io.avr, &twi->unit->twi);
    else if (twi->unit->twi.pending)
        avr_clear_interrupt(twi->io.avr, &twi->unit->twi);
}

static void finish(struct twi_master *twi, unsigned status) {
    twi->job = TWI_IDLE;
    set_status(twi, status);
    REGISTER(twi, twcr) |= TWINT;
    request_interrupt(twi);
}

static void let_go(struct twi_master *twi) {
    twi->scl = twi->sda = true;
    twi->is_master = false;
    twi->job = TWI_IDLE;
}

// ---- Jobs

static void choose_job(struct twi_master *twi) {
    uint8_t *control = &REGISTER(twi, twcr);
    if (!twi->is_master)
        *control &= ~TWSTO;
    twi->job = *control & TWSTO   ? TWI_STOP
               : *control & TWSTA ? TWI_START
               : twi->is_master   ? TWI_BYTE
                                  : TWI_IDLE;
    twi->step = twi->is_master ? SET_SDA : END_HIGH;
    twi->bits = 0;
}

static bool next_bit(const struct twi_master *twi) {
    if (twi->job != TWI_BYTE)
        return twi->job == TWI_START;
    if (twi->bits == DATA_BITS)
        return !(twi->receiving && (REGISTER(twi, twcr) & TWEA));
    return twi->receiving || (REGISTER(twi, twdr) & 0x80);
}

// TWDR shifts in what is on the bus, even while it is shifted out.
static void take_bit(struct twi_master *twi, bool level) {
    if (twi->bits == DATA_BITS) {
        twi->acknowledged = !level;
        return;
    }
    REGISTER(twi, twdr) = REGISTER(twi, twdr) << 1 | level;
    if (!twi->receiving && level != twi->sda) {
        let_go(twi);
        finish(twi, ARBITRATION_LOST);
    }
}

static void end_byte(struct twi_master *twi) {
    bool reads = twi->addressing ? REGISTER(twi, twdr) & 1 : twi->receiving;
    unsigned status = twi->addressing ? (reads ? SENT_READ_ADDRESS : SENT_WRITE_ADDRESS)
                                      : (reads ? RECEIVED_DATA : SENT_DATA);
    twi->addressing = false;
    twi->receiving = reads;
    finish(twi, status + (twi->acknowledged ? 0 : NOT_ACKNOWLEDGED));
}

static void end_high(struct twi_master *twi) {
    if (twi->job == TWI_START) {
        twi->sda = false;
    } else if (twi->job == TWI_STOP) {
        let_go(twi);
        choose_job(twi);
    } else {
        twi->scl = false;
        twi->step = SET_SDA;
        if (twi->bits++ == DATA_BITS)
            end_byte(twi);
    }
}

static void end_start(struct twi_master *twi) {
    finish(twi, twi->is_master ? STARTED_AGAIN : STARTED);
    twi->is_master = twi->addressing = true;
    twi->scl = twi->receiving = false;
}

static avr_cycle_count_t on_step(avr_t *avr, avr_cycle_count_t cycle, void *user) {
    (void)avr;
    struct twi_master *twi = user;
    switch (twi->step++) {
    case SET_SDA:
        twi->sda = next_bit(twi);
        break;
    case RAISE_SCL:
        twi->scl = true;
        if (twi->job == TWI_BYTE)
            take_bit(twi, twi->sda && !twi->sda_is_held(twi->user, cycle));
        break;
    case END_HIGH:
        end_high(twi);
        break;
    default:
        end_start(twi);
    }
    twi->changed(twi->user, cycle);
    return twi->job == TWI_IDLE ? 0 : cycle + cycles_before_step(twi);
}

// ---- Registers

static void on_control_write(avr_t *avr, avr_io_addr_t address, uint8_t byte, void *user) {
    struct twi_master *twi = user;
    uint8_t kept = TWWC | (byte & TWINT ? 0 : TWINT) | (twi->job == TWI_STOP ? TWSTO : 0);
    avr->data[address] =
        (avr->data[address] & kept) | (byte & (TWIE | TWEN | TWSTO | TWSTA | TWEA));
    if (!(avr->data[address] & TWINT))
        set_status(twi, NO_STATE);
    request_interrupt(twi);
    if (!(byte & TWEN)) {
        avr_cycle_timer_cancel(avr, on_step, twi);
        avr->data[address] &= ~TWSTO;
        let_go(twi);
    } else if (twi->job == TWI_IDLE && !(avr->data[address] & TWINT)) {
        choose_job(twi);
        if (twi->job != TWI_IDLE)
            avr_cycle_timer_register(avr, 1 + cycles_before_step(twi), on_step, twi);
    }
    twi->changed(twi->user, avr->cycle);
}

static void on_data_write(avr_t *avr, avr_io_addr_t address, uint8_t byte, void *user) {
    uint8_t *control = &REGISTER((struct twi_master *)user, twcr);
    if (*control & TWINT)
        avr->data[address] = byte;
    *control = *control & TWINT ? *control & ~TWWC : *control | TWWC;
}

static void on_status_write(avr_t *avr, avr_io_addr_t address, uint8_t byte, void *user) {
    (void)user;
    avr->data[address] = (avr->data[address] & ~TWPS) | (byte & TWPS);
}

static void on_handler(avr_irq_t *irq, uint32_t running, void *user) {
    (void)irq;
    if (!running)
        request_interrupt(user);
}

static void on_reset(avr_io_t *io) {
    struct twi_master *twi = (struct twi_master *)io;
    bool held_a_line = !twi->scl || !twi->sda;
    let_go(twi);
    REGISTER(twi, twcr) = 0;
    REGISTER(twi, twsr) = NO_STATE;
    REGISTER(twi, twdr) = 0xff;
    if (held_a_line)
        twi->changed(twi->user, io->avr->cycle);
}

// avr_register_io_write() would add to libsimavr's handler, not replace it.
static void take_register(struct twi_master *twi, avr_io_addr_t address, avr_io_write_t handler) {
    twi->io.avr->io[AVR_DATA_TO_IO(address)].w.c = handler;
    twi->io.avr->io[AVR_DATA_TO_IO(address)].w.param = twi;
}

void twi_attach(struct twi_master *twi, avr_io_t *unit) {
    twi->unit = (avr_twi_t *)unit;
    if (!unit)
        return;
    twi->io = (avr_io_t){.kind = "twi master", .reset = on_reset};
    avr_register_io(unit->avr, &twi->io);
    take_register(twi, twi->unit->r_twcr, on_control_write);
    take_register(twi, twi->unit->r_twdr, on_data_write);
    take_register(twi, twi->unit->r_twsr, on_status_write);
    twi->unit->twi.raise_sticky = 1; // entering the handler does not clear TWINT
    avr_irq_register_notify(twi->unit->twi.irq + AVR_INT_IRQ_RUNNING, on_handler, twi);
    let_go(twi);
    on_reset(&twi->io);
}
