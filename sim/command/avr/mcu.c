#include "sim/command/avr/mcu.h"

#include <avr_eeprom.h>
#include <fcntl.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>
#include <unistd.h>

#include "firmware/array.h"
#include "sim/command/avr/corrections/corrections.h"
#include "sim/command/avr/image.h"
#include "sim/files/memory.h"

// libsimavr exports its list of cores, but declares it only for its own use.
extern avr_kind_t *avr_kind[];

enum { LEAST_CLOCK_HZ = 1000, MOST_CLOCK_HZ = 64000000, CORE_NAMES = 4 };

// All that an instruction can address, with room for a page beyond the last byte.
enum { DATA_SPACE = 0x10000, PROGRAM_SPACE = 0x1000000 + 0x1000 };

// libsimavr 1.6 crashes as it starts this one.
#define BROKEN_CORE "atmega16m1"

#define UNO_FAMILY " atmega8 atmega48 atmega88 atmega168 atmega328 "

// libsimavr's SPI and TWI have no pins. The SPI's are on port B.
static const struct {
    const char *cores;
    unsigned sck, mosi;
    size_t scl, sda;
} unit_pins[] = {
    {UNO_FAMILY, 5, 3, MCU_NET('C', 5), MCU_NET('C', 4)},
    {" atmega16 atmega32 atmega164 atmega324 atmega324a atmega644 atmega1284 ", 7, 5,
     MCU_NET('C', 0), MCU_NET('C', 1)},
    {" atmega128 atmega1280 atmega1281 atmega128rfa1 atmega128rfr2 atmega169p atmega2560 "
     "atmega32u4 at90usb162 ",
     1, 2, MCU_NET('D', 0), MCU_NET('D', 1)},
};

bool mcu_is_one_of(const struct mcu *mcu, const char *cores) {
    char word[sizeof mcu->name + 2];
    snprintf(word, sizeof word, " %s ", mcu->avr->mmcu);
    return strstr(cores, word) != NULL;
}

// The log is the only sign of an invalid opcode, which libsimavr would skip.
static void on_log(avr_t *avr, const int level, const char *format, va_list arguments) {
    (void)arguments;
    struct mcu *mcu = avr ? avr->custom.data : NULL;
    if (!mcu || level != LOG_ERROR || mcu->crash)
        return;
    if (strstr(format, "Invalid Opcode"))
        mcu->crash = "an invalid instruction";
    else if (strstr(format, "Invalid write"))
        mcu->crash = "a write outside RAM";
    else if (strstr(format, "Invalid read"))
        mcu->crash = "a read outside RAM";
    else if (strstr(format, "%s\n") == format)
        mcu->crash = "the program ran off the end of flash";
    if (mcu->crash)
        avr->state = cpu_Crashed;
}

// These differ from the part that libsimavr has only in how they are made.
static const struct {
    const char *name, *core;
} aliases[] = {
    {"atmega8a", "atmega8"},      {"atmega16a", "atmega16"},   {"atmega32a", "atmega32"},
    {"atmega128a", "atmega128"},  {"atmega48a", "atmega48"},   {"atmega88a", "atmega88"},
    {"atmega168a", "atmega168"},  {"atmega164a", "atmega164"}, {"atmega644a", "atmega644"},
    {"atmega644pa", "atmega644"}, {"attiny24a", "attiny24"},   {"attiny44a", "attiny44"},
    {"attiny84a", "attiny84"},
};

// Walks libsimavr's cores for that name, and lists those that it passes.
static const avr_kind_t *find_kind(const char *name, struct name_list *known) {
    for (size_t index = 0; index < COUNT_OF(aliases); index++)
        if (strcasecmp(aliases[index].name, name) == 0)
            name = aliases[index].core;
    for (avr_kind_t *const *kind = avr_kind; *kind; kind++) {
        for (size_t index = 0; index < CORE_NAMES && (*kind)->names[index]; index++) {
            if (strcmp((*kind)->names[index], BROKEN_CORE) == 0)
                continue;
            if (strcasecmp((*kind)->names[index], name) == 0)
                return *kind;
            name_list_add(known, (*kind)->names[index]);
        }
    }
    for (size_t index = 0; index < COUNT_OF(aliases); index++)
        name_list_add(known, aliases[index].name);
    return NULL;
}

// Some cores print on standard output as they start, and that is where results go.
static void init_quietly(avr_t *avr) {
    fflush(stdout);
    int output = dup(STDOUT_FILENO);
    int nowhere = open("/dev/null", O_WRONLY);
    dup2(nowhere, STDOUT_FILENO);
    avr_init(avr);
    fflush(stdout);
    dup2(output, STDOUT_FILENO);
    close(nowhere);
    close(output);
}

// libsimavr carries out an access beyond a memory's end even when it calls that a crash.
static uint8_t *widen(uint8_t *memory, size_t size, size_t space) {
    uint8_t *wide = memcpy(allocate(space), memory, size);
    free(memory);
    return wide;
}

static void tame(avr_t *avr) {
    avr->data = widen(avr->data, avr->ramend + 1U, DATA_SPACE);
    avr->flash = widen(avr->flash, avr->flashend + 1U, PROGRAM_SPACE);
}

static void name_pin(struct mcu *mcu, const char *prefix, unsigned number, size_t net) {
    char name[16];
    snprintf(name, sizeof name, "%s%u", prefix, number);
    channels_add(&mcu->pins, "", name, net, 1);
}

static void name_uno_pins(struct mcu *mcu) {
    enum { FIRST_ON_B = 8, FIRST_ANALOGUE = 14, UNO_PINS = 20 };
    for (unsigned number = 0; number < UNO_PINS; number++) {
        size_t net = number < FIRST_ON_B       ? MCU_NET('D', number)
                     : number < FIRST_ANALOGUE ? MCU_NET('B', number - FIRST_ON_B)
                                               : MCU_NET('C', number - FIRST_ANALOGUE);
        name_pin(mcu, "", number, net);
        name_pin(mcu, "D", number, net);
        if (number >= FIRST_ANALOGUE)
            name_pin(mcu, "A", number - FIRST_ANALOGUE, net);
    }
}

static void name_pins(struct mcu *mcu) {
    struct name_list ranges = {0};
    for (unsigned port = 0; port < MCU_PORTS; port++) {
        if (!mcu->ports[port])
            continue;
        char letter = (char)('A' + port);
        for (unsigned bit = 0; bit < PORT_BITS; bit++)
            name_pin(mcu, (const char[]){'P', letter, '\0'}, bit, MCU_NET(letter, bit));
        name_list_add(&ranges, (const char[]){'P', letter, '0', '-', 'P', letter, '7', '\0'});
    }
    bool uno = mcu_is_one_of(mcu, UNO_FAMILY);
    if (uno)
        name_uno_pins(mcu);
    snprintf(mcu->pin_listing, sizeof mcu->pin_listing, "the %s has %.120s%s", mcu->name,
             ranges.text, uno ? ", and the Arduino Uno's 0-13 and A0-A5" : "");
}

static void find_pins(struct mcu *mcu) {
    for (avr_io_t *io = mcu->avr->io_port; io; io = io->next) {
        avr_ioport_t *port = (avr_ioport_t *)io;
        if (strcmp(io->kind, "port") == 0 && port->name >= 'A' && port->name < 'A' + MCU_PORTS)
            mcu->ports[port->name - 'A'] = port;
        if (strcmp(io->kind, "spi") == 0 && !mcu->spi)
            mcu->spi = io;
        if (strcmp(io->kind, "twi") == 0)
            mcu->twi = io;
    }
    name_pins(mcu);
    for (size_t index = 0; index < COUNT_OF(unit_pins); index++) {
        if (!mcu_is_one_of(mcu, unit_pins[index].cores))
            continue;
        mcu->has_spi_pins = true;
        mcu->sck = MCU_NET('B', unit_pins[index].sck);
        mcu->mosi = MCU_NET('B', unit_pins[index].mosi);
        mcu->scl = unit_pins[index].scl;
        mcu->sda = unit_pins[index].sda;
    }
}

bool mcu_open(struct mcu *mcu, const char *name, uint64_t clock_hz, struct diagnostic *diagnostic) {
    struct name_list known = {0};
    const avr_kind_t *kind = find_kind(name ? name : "", &known);
    if (!name)
        return diagnose(diagnostic, NULL, 0, "AVR firmware needs --mcu, one of %s", known.text);
    if (!kind)
        return diagnose(diagnostic, NULL, 0, "--mcu %.40s is not one of %s", name, known.text);
    snprintf(mcu->name, sizeof mcu->name, "%s", name);
    if (clock_hz < LEAST_CLOCK_HZ || clock_hz > MOST_CLOCK_HZ)
        return diagnose(
            diagnostic, NULL, 0,
            "AVR firmware needs --clock, from 1kHz to 64MHz; an Arduino Uno's is 16MHz");
    avr_global_logger_set(on_log);
    mcu->avr = kind->make();
    init_quietly(mcu->avr);
    mcu->avr->custom.data = mcu;
    mcu->spent = allocate((mcu->avr->flashend / 2 + 1) * sizeof *mcu->spent);
    tame(mcu->avr);
    find_pins(mcu);
    corrections_install(mcu, clock_hz);
    return true;
}

bool mcu_load(struct mcu *mcu, const char *path, const char *eeprom_path,
              struct diagnostic *diagnostic) {
    avr_t *avr = mcu->avr;
    mcu->path = path;
    struct avr_image image = {.mcu = mcu->name,
                              .flash = {avr->flash, avr->flashend + 1U},
                              .eeprom = {allocate(avr->e2end + 1U), avr->e2end + 1U}};
    memset(image.eeprom.bytes, ERASED, image.eeprom.size);
    bool loaded = avr_image_load(&image, path, diagnostic) &&
                  (!eeprom_path || avr_image_load_eeprom(&image, eeprom_path, diagnostic));
    avr_eeprom_desc_t eeprom = {.ee = image.eeprom.bytes, .size = (uint32_t)image.eeprom.size};
    avr_ioctl(avr, AVR_IOCTL_EEPROM_SET, &eeprom);
    free(image.eeprom.bytes);
    return loaded;
}

void mcu_close(struct mcu *mcu) {
    if (mcu->avr)
        avr_terminate(mcu->avr);
    free(mcu->avr);
    free(mcu->machine);
    free(mcu->spent);
    serial_line_free(&mcu->line);
    channels_free(&mcu->pins);
}
