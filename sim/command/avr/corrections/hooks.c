// Ways to stand between the core and libsimavr's handlers of its I/O registers.
#include <assert.h>
#include <string.h>

#include "sim/command/avr/corrections/machine.h"

void replace_write(avr_t *avr, avr_io_addr_t address, avr_io_write_t handler, void *user) {
    if (!address)
        return;
    avr->io[AVR_DATA_TO_IO(address)].w.c = handler;
    avr->io[AVR_DATA_TO_IO(address)].w.param = user;
}

void replace_read(avr_t *avr, avr_io_addr_t address, avr_io_read_t handler, void *user) {
    if (!address)
        return;
    avr->io[AVR_DATA_TO_IO(address)].r.c = handler;
    avr->io[AVR_DATA_TO_IO(address)].r.param = user;
}

struct hook *wrap_write(struct machine *machine, avr_io_addr_t address, avr_io_write_t handler) {
    assert(machine->hook_count < MAX_HOOKS);
    struct hook *hook = &machine->hooks[machine->hook_count++];
    *hook = (struct hook){.machine = machine,
                          .inner = machine->avr->io[AVR_DATA_TO_IO(address)].w.c,
                          .inner_user = machine->avr->io[AVR_DATA_TO_IO(address)].w.param};
    replace_write(machine->avr, address, handler, hook);
    return hook;
}

void pass_write(const struct hook *hook, avr_io_addr_t address, uint8_t byte) {
    if (hook->inner)
        hook->inner(hook->machine->avr, address, byte, hook->inner_user);
    else
        hook->machine->avr->data[address] = byte;
}

static void on_write(avr_t *avr, avr_io_addr_t address, uint8_t byte, void *user) {
    (void)avr;
    const struct hook *hook = user;
    pass_write(hook, address, byte);
    hook->after(hook->machine, address);
}

void after_write(struct machine *machine, avr_io_addr_t address,
                 void (*after)(struct machine *machine, avr_io_addr_t address)) {
    if (!address)
        return;
    const struct hook *last = machine->avr->io[AVR_DATA_TO_IO(address)].w.param;
    if (machine->avr->io[AVR_DATA_TO_IO(address)].w.c != on_write || last->after != after)
        wrap_write(machine, address, on_write)->after = after;
}

// libsimavr carries out SBI and CBI as a read and a write of the whole register.
uint8_t ones_written(const struct machine *machine, uint8_t byte) {
    enum { CBI = 0x98, SBI = 0x9a, BIT = 0x07 };
    const uint8_t *opcode = machine->avr->flash + machine->avr->pc;
    if (machine->part->classic || (opcode[1] != SBI && opcode[1] != CBI))
        return byte;
    return opcode[1] == SBI ? 1U << (opcode[0] & BIT) : 0;
}

void *next_unit(const avr_t *avr, const char *kind, const void *after) {
    avr_io_t *io = after ? ((const avr_io_t *)after)->next : avr->io_port;
    while (io && strcmp(io->kind, kind) != 0)
        io = io->next;
    return io;
}
