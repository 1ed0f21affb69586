/* comseg: dot-matrix display controllers behind one interface.
 *
 * Two libraries have this header. libcomseg (pkg-config comseg) runs the controller's firmware
 * natively against a model of the hardware, and needs only the C library. libcomseg-rtl
 * (pkg-config comseg-rtl) adds the whole system in Verilator and uses it by default.
 *
 * The library has no global state, opens no files, never prints and never exits. Devices are
 * independent of each other; use each from one thread at a time. Time passes only inside
 * comseg_advance() and the functions under "Bytes" and "Waiting".
 *
 * A null device, or a null pointer where something is needed, is refused: the call does nothing,
 * and gives COMSEG_INVALID or an empty result. Time stops at INT64_MAX, after 292 years.
 *
 * Not modelled: rise times, supply currents, temperature, and the mask ROMs' own glyph shapes. */
#ifndef COMSEG_H
#define COMSEG_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif

#if defined(__GNUC__)
#define COMSEG_API __attribute__((visibility("default")))
#else
#define COMSEG_API
#endif

#define COMSEG_VERSION "0.1.0"
#define COMSEG_NEVER UINT64_MAX

typedef struct comseg comseg;

typedef enum comseg_result {
    COMSEG_OK,
    COMSEG_UNSUPPORTED, /* this chip or engine has no such thing */
    COMSEG_INVALID,     /* a bad argument */
    COMSEG_STALLED,     /* the device did not become ready; comseg_get_stats() tells why */
    COMSEG_NO_ACK       /* nothing answered at that I2C address */
} comseg_result;

typedef struct comseg_error {
    char message[256];
} comseg_error;

/* The version of the library that is linked. */
COMSEG_API const char *comseg_version(void);

/* ---- Devices ---- */

typedef enum comseg_engine {
    COMSEG_ENGINE_DEFAULT, /* fw in libcomseg, rtl in libcomseg-rtl */
    COMSEG_ENGINE_FW,
    COMSEG_ENGINE_RTL
} comseg_engine;

enum {
    COMSEG_COLD = 1,  /* time 0 is power-on; otherwise power-on and reset are over by then */
    COMSEG_PROBES = 2 /* rtl: use the slower model whose inner signals can be recorded */
};

/* Zero it, set `size` to sizeof(comseg_config), and fill in what you need. */
typedef struct comseg_config {
    size_t size;
    const char *chip;     /* as --chip names it, such as "nju6645" or "hd44780" */
    const char *settings; /* such as "bus=4bit panel=20x4", or NULL; a later key wins */
    comseg_engine engine;
    unsigned flags;
    const uint8_t *font_rom; /* replaces the built-in one; must outlive the device */
    size_t font_rom_size;
    const uint8_t *firmware; /* rtl: a flat image to replace the built-in one */
    size_t firmware_size;
    const uint8_t *flash; /* rtl: boot from this whole flash image; must outlive the device */
    size_t flash_size;
} comseg_config;

/* Both return NULL on failure, with the cause in `error` unless that is NULL. */
COMSEG_API comseg *comseg_create(const char *chip, const char *settings, comseg_error *error);
COMSEG_API comseg *comseg_create_from(const comseg_config *config, comseg_error *error);
COMSEG_API void comseg_destroy(comseg *device);

COMSEG_API const char *comseg_chip(const comseg *device);
COMSEG_API comseg_engine comseg_get_engine(const comseg *device);

/* ---- Time, in nanoseconds ---- */

COMSEG_API uint64_t comseg_now(const comseg *device);
COMSEG_API void comseg_advance(comseg *device, uint64_t ns);

/* The next time after now at which INT rises, or COMSEG_NEVER. On rtl it is worked out from the
 * last pulse, and is COMSEG_NEVER until there has been one. */
COMSEG_API uint64_t comseg_next_int(comseg *device);

/* ---- Pins: electrical levels, one bit each ---- */

enum {
    COMSEG_PIN_DATA = 0xff,  /* D0 to D7. Serial data, in and out, is on D0. */
    COMSEG_PIN_RS = 1 << 8,  /* also C/D */
    COMSEG_PIN_WR = 1 << 9,  /* also R/W */
    COMSEG_PIN_E = 1 << 10,  /* also /RD, SCK and SCL */
    COMSEG_PIN_CS = 1 << 11, /* also STB; active low, but for the ST7920's */
    COMSEG_PIN_RESET = 1 << 12,
    COMSEG_PIN_INT = 1 << 13, /* output */
    COMSEG_PIN_RW = COMSEG_PIN_WR,
    COMSEG_PIN_RD = COMSEG_PIN_E,
    /* With backpack=pcf8574 these are the only pins. They are open drain: a 1 from the host lets
     * the line go, and the device drives SDA only while it pulls it low. */
    COMSEG_PIN_SCL = COMSEG_PIN_E,
    COMSEG_PIN_SDA = 1 << 0
};

/* The bit for a signal's datasheet name ("rs", "DB4", "sda") on this chip and bus, or 0. */
COMSEG_API uint32_t comseg_find_pin(const comseg *device, const char *name);

/* The levels that the host drives. At first they are those of a bus at rest. */
COMSEG_API uint32_t comseg_host_pins(const comseg *device);

/* Changes the host's levels; pins that this chip and bus lack are ignored. If the change ends a
 * strobe, the other pins change just after it. */
COMSEG_API void comseg_set_pins(comseg *device, uint32_t levels);

/* The levels that the device drives; `driven`, unless NULL, gets which pins those are. */
COMSEG_API uint32_t comseg_device_pins(comseg *device, uint32_t *driven);

/* The usual name of one pin on this chip and bus, in lower case, or NULL if they lack it. */
COMSEG_API const char *comseg_pin_name(const comseg *device, uint32_t pin);

/* The host's pins on whose edges a read or write happens. */
COMSEG_API uint32_t comseg_strobe_pins(const comseg *device);

/* Those that are high when nobody drives them, and that the host lets go of for a 1. */
COMSEG_API uint32_t comseg_open_drain_pins(const comseg *device);

/* The host's pins that a change to `levels` would take in: none, unless it ends a strobe. */
COMSEG_API uint32_t comseg_latched_pins(const comseg *device, uint32_t levels);

/* How long the datasheet gives the chip to put out a read's data. comseg_device_pins() has it at
 * once, so a simulator that shows this delay adds it. */
COMSEG_API uint64_t comseg_read_delay(const comseg *device);

/* When to call comseg_device_pins() again, if the host does nothing, so as to be no more than
 * 100 ns late for a change; or COMSEG_NEVER. */
COMSEG_API uint64_t comseg_next_change(comseg *device);

/* rtl: drives the external clock pin of a uPD16681 or NJU6645, which starts low. Hold each level
 * for 50 ns or more. Gives COMSEG_INVALID if the setting `extclk` drives it, as that can on fw. */
COMSEG_API comseg_result comseg_set_extclk(comseg *device, bool level);

/* ---- Bytes: a built-in host that keeps the datasheet's bus timing ---- */

typedef enum comseg_pace {
    COMSEG_PACE_NORMAL, /* waits before each access, as a correct driver would */
    COMSEG_PACE_BURST   /* the shortest bus cycle, with no waiting */
} comseg_pace;

COMSEG_API void comseg_set_pace(comseg *device, comseg_pace pace);

/* These are the bus script's cmd, data, nibble, read, status and reset. */
COMSEG_API comseg_result comseg_command(comseg *device, const uint8_t *bytes, size_t count);
COMSEG_API comseg_result comseg_data(comseg *device, const uint8_t *bytes, size_t count);
COMSEG_API comseg_result comseg_nibble(comseg *device, uint8_t nibble);
COMSEG_API comseg_result comseg_read(comseg *device, uint8_t *bytes, size_t count);
COMSEG_API comseg_result comseg_status(comseg *device, uint8_t *status);
COMSEG_API comseg_result comseg_reset(comseg *device);

/* The script's `text`. COMSEG_INVALID, with nothing sent, if the chip lacks a character. */
COMSEG_API comseg_result comseg_text(comseg *device, const char *utf8);

/* With a backpack, the functions above go through it, and this is one I2C transfer at 100 kHz to a
 * seven-bit address: it writes `out`, reads `in` after a repeated start, and stops. Either count
 * may be 0; if both are, only the address is sent. It never waits for the chip, whatever the pace.
 * Gives COMSEG_NO_ACK at a wrong address, and COMSEG_UNSUPPORTED without a backpack. */
COMSEG_API comseg_result comseg_i2c_transfer(comseg *device, uint8_t address, const uint8_t *out,
                                             size_t out_count, uint8_t *in, size_t in_count);

/* The script's `backlight`. COMSEG_UNSUPPORTED unless a backpack switches one. */
COMSEG_API comseg_result comseg_set_backlight(comseg *device, bool on);

/* ---- Waiting ---- */

/* Until all that was sent has been carried out and one more whole frame has been scanned. A chip
 * that is not scanning gives a dark frame at once. */
COMSEG_API comseg_result comseg_settle(comseg *device);

/* For that many frame periods. While the chip is not scanning, its usual period counts. */
COMSEG_API void comseg_wait_frames(comseg *device, uint64_t frames);

/* Until INT next rises. */
COMSEG_API comseg_result comseg_wait_int(comseg *device);

/* ---- The picture ----
 * On rtl it is the last whole frame seen at the panel pins. On fw it is the frame that would be
 * scanned now. After comseg_settle() the two agree, up to blink phase. */

typedef struct comseg_bitmap {
    unsigned width, height;
    size_t stride;       /* bytes in a row */
    const uint8_t *bits; /* 1 is lit, leftmost dot in bit 7; valid until the device is next used */
} comseg_bitmap;

/* The driven matrix in pin order. */
COMSEG_API comseg_bitmap comseg_frame_bits(comseg *device);

/* The same as a whole PBM file. Returns the bytes needed, and writes them if `capacity` is enough.
 */
COMSEG_API size_t comseg_frame_pbm(comseg *device, uint8_t *file, size_t capacity);

/* The panel as a person sees it, at `scale` pixels a dot (1 to 32), four bytes a pixel. Sets the
 * size and returns the bytes needed; draws only if `capacity` is enough. Returns 0 for a bad
 * scale. */
COMSEG_API size_t comseg_frame_rgba(comseg *device, unsigned scale, uint8_t *pixels,
                                    size_t capacity, unsigned *width, unsigned *height);

/* The panel's text in UTF-8, each line ended by '\n', without cursor or blink. A cell that is no
 * known glyph gives U+FFFD. Fills `text` as snprintf() does, and returns the whole length; that
 * is 0 for the GP1128, which has no cells. */
COMSEG_API size_t comseg_frame_text(comseg *device, char *text, size_t capacity);

/* False while a backpack has the backlight off, which dims comseg_frame_rgba()'s picture. */
COMSEG_API bool comseg_backlight(const comseg *device);

/* Differs from its last value if the picture does. */
COMSEG_API uint64_t comseg_frame_serial(comseg *device);

/* ---- Measurements ---- */

/* The rtl engine's counters saturate. */
typedef struct comseg_stats {
    uint64_t cycles;          /* rtl: system clock cycles simulated */
    uint64_t frames;          /* whole frames scanned */
    uint64_t frame_period_ns; /* of the last one; 0 before the first */
    uint32_t lost_writes;     /* rtl: the queue was full, or the bus port not yet open */
    uint32_t late_reads;      /* rtl: a read came before firmware had caught up */
    uint32_t late_rows;       /* rtl: a row was not fetched in time */
    uint32_t restarts;        /* rtl: the watchdog restarted the core */
    uint32_t traps;           /* rtl: how many of those were traps */
    uint32_t trap_pc;         /* where the first trap was */
    bool fault_led;           /* rtl: a limit was passed since the last reset */
    bool boot_failed;         /* rtl: the settings or the firmware in flash are blank or corrupt */
    bool scanning;
    uint32_t glitches; /* with deglitch=1: edges of the strobe on which it rang */
} comseg_stats;

COMSEG_API comseg_stats comseg_get_stats(comseg *device);

typedef struct comseg_drive {
    double vlcd;         /* volts across the bias ladder; 0 for a VFD or with the drivers off */
    double bias;         /* the a of 1/a */
    double on_rms;       /* volts on a lit dot */
    double off_rms;      /* volts on a dark dot */
    double on_off_ratio; /* 0 where there is none */
    double dc_imbalance; /* the worst dot's mean voltage over VLCD */
    double luminance;    /* VFD: the share of its slot for which a grid is on, 0 to 1 */
} comseg_drive;

COMSEG_API comseg_drive comseg_get_drive(comseg *device);

/* ---- Where the host broke the datasheet ---- */

#define COMSEG_MAX_VIOLATIONS 64

typedef struct comseg_violation {
    const char *rule; /* a stable name, listed in docs/checker.md */
    uint64_t time_ns; /* of the first occurrence */
    uint64_t line;    /* the source line then; 0 if none was set */
    uint64_t count;   /* occurrences folded into this entry */
    char message[200];
} comseg_violation;

COMSEG_API size_t comseg_violation_count(const comseg *device);
COMSEG_API comseg_result comseg_get_violation(const comseg *device, size_t index,
                                              comseg_violation *violation);

/* A note is advice, or rests on a reading and not on the datasheet's words. Notes have a list of
 * their own. After comseg_settle() it also has the reason why the screen is blank. */
COMSEG_API size_t comseg_note_count(const comseg *device);
COMSEG_API comseg_result comseg_get_note(const comseg *device, size_t index,
                                         comseg_violation *note);

/* Empties both lists. */
COMSEG_API void comseg_clear_violations(comseg *device);

/* Names the line of the caller's input that the accesses from now on come from. */
COMSEG_API void comseg_set_line(comseg *device, uint64_t line);

/* Says that pin times are only known to within `ns`, a capture's sample period. A timing rule
 * then trips only if it was broken whatever the true times were. */
COMSEG_API void comseg_set_resolution(comseg *device, uint64_t ns);

/* ---- Watching ---- */

typedef enum comseg_transfer_kind {
    COMSEG_WRITE_COMMAND, /* uPD16681: the first byte after STB falls */
    COMSEG_WRITE_DATA,
    COMSEG_READ_STATUS,
    COMSEG_READ_DATA,
    COMSEG_DESELECT,
    COMSEG_RESET_BEGIN,
    COMSEG_RESET_END
} comseg_transfer_kind;

typedef struct comseg_transfer {
    uint64_t time_ns; /* when its last strobe ended */
    comseg_transfer_kind kind;
    uint8_t byte;      /* written by the host, or answered by the device */
    uint8_t host_byte; /* reads: what comseg_set_pins() had on the data pins, as a capture does */
    bool first;        /* the first byte since select */
    bool partial;      /* deselect, reset: it came in the middle of a byte */
} comseg_transfer;

/* Any callback may be NULL. A callback may look at the device, but not drive it or move time. */
typedef struct comseg_observer {
    void *user;
    /* The host's or the device's pins changed. `levels` has the device's wherever `driven` is. */
    void (*pins)(void *user, uint64_t time_ns, uint32_t levels, uint32_t driven);
    /* `meaning` names the command in the datasheet's terms. */
    void (*transfer)(void *user, const comseg_transfer *transfer, const char *meaning);
    /* A whole frame has been scanned, or scanning has stopped. */
    void (*frame)(void *user, uint64_t time_ns);
    /* rtl: a debug build of the firmware printed a character. */
    void (*console)(void *user, char character);
} comseg_observer;

#define COMSEG_MAX_OBSERVERS 8

/* Copies the observer. Gives COMSEG_INVALID if there are too many. */
COMSEG_API comseg_result comseg_observe(comseg *device, const comseg_observer *observer);

/* The panel port; see docs/boards/panel-port.md. */
enum {
    COMSEG_PANEL_SHIFT = 1 << 0,
    COMSEG_PANEL_LATCH = 1 << 1,
    COMSEG_PANEL_SEG = 1 << 2,
    COMSEG_PANEL_COM = 1 << 3,
    COMSEG_PANEL_M = 1 << 4,
    COMSEG_PANEL_ENABLE = 1 << 5,
    COMSEG_PANEL_FRAME = 1 << 6,
    COMSEG_PANEL_CONTRAST = 1 << 7
};

typedef void comseg_panel_callback(void *user, uint64_t time_ns, uint32_t levels);

/* rtl: gives `changed` the panel port's levels now, and at each change. A device has one such
 * callback, which NULL removes. An observer's rules hold for it. */
COMSEG_API comseg_result comseg_watch_panel(comseg *device, comseg_panel_callback *changed,
                                            void *user);

/* Hands a VCD to `write`, from now until the device is destroyed or this is called again. Its last
 * piece comes only then. A null `write` just stops. `depth` is "pins", "datapath" or "all", as for
 * --wave-depth; the last two are COMSEG_UNSUPPORTED without rtl and COMSEG_PROBES. NULL means
 * "datapath" if that is possible, and else "pins". A recording counts as one of the observers. */
COMSEG_API comseg_result comseg_record(comseg *device, const char *depth,
                                       void (*write)(void *user, const char *bytes, size_t count),
                                       void *user);

/* rtl: stops or releases the RISC-V core and its watchdog. The rest of the device runs on. */
COMSEG_API comseg_result comseg_halt_core(comseg *device, bool halt);

/* rtl: the board's button, which resets the chip or, if no host has written, shows a test screen.
 */
COMSEG_API comseg_result comseg_press_button(comseg *device, bool pressed);

/* ---- Saved states (fw) ---- */

/* Returns the bytes needed, and writes them if `capacity` is enough. Returns 0 on rtl. */
COMSEG_API size_t comseg_save(comseg *device, void *state, size_t capacity);

/* Restores a state saved from the same chip with the same settings, by this or any earlier
 * version. On failure the device is as it was. */
COMSEG_API comseg_result comseg_restore(comseg *device, const void *state, size_t size,
                                        comseg_error *error);

/* A second device in the same state, with no observers, for the caller to destroy. Settle it to see
 * the picture that is coming without moving the first one's time. Returns NULL on failure. */
COMSEG_API comseg *comseg_copy(comseg *device, comseg_error *error);

#ifdef __cplusplus
}
#endif

#endif
