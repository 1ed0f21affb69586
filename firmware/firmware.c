// The main loop: the host's writes come first, then painting, and then the core sleeps.
#include "firmware/firmware.h"

// A host that never pauses still gets a painting step after this many entries.
#define ENTRIES_PER_STEP 16

#define CHIP(id, name, folder) extern const struct chip folder##_chip;
#include "firmware/chips/list.h"

static const struct chip *const chips[CHIP_COUNT] = {
#define CHIP(id, name, folder) &folder##_chip,
#include "firmware/chips/list.h"
};

// Hardware without a sequencer, such as the fw engine's, reads back that it is not running.
static bool start_sequencer(struct hardware *hw, const struct program *program) {
    const struct program_word *end = program->words + program->count;
    for (const struct program_word *word = program->words; word < end; word++) {
        for (unsigned at = word->first; at <= word->last; at++) {
            hw_write(hw, REG_PROGRAM_CONSTANT, word->constant | FIELD(PROGRAM_CONSTANT_AT, at));
            hw_write(hw, REG_PROGRAM_OPERATION, word->operation | FIELD(PROGRAM_OPERATION_AT, at));
        }
    }
    hw_write(hw, REG_LISTING, (uintptr_t)program->words);
    hw_write(hw, REG_SEQUENCER, SEQUENCER_RUN);
    return hw_read(hw, REG_SEQUENCER) & SEQUENCER_RUN;
}

static void apply_preset(struct firmware *fw) {
    if ((fw->settings.straps & STRAP_PRESET) && fw->chip->set_up)
        fw->chip->set_up(fw);
}

void firmware_start(struct firmware *fw) {
    const struct settings *settings = &fw->settings;
    fw->chip = chips[settings->chip];
    fw->clock_mhz = FIELD_OF(SYSTEM_CLOCK_MHZ, hw_read(&fw->hw, REG_SYSTEM));
    if (settings->fosc_hz) // 256 is split as 64 and 4 so that this fits 32 bits up to 67 MHz
        fw->cycles_per_256_clocks = fw->clock_mhz * 1000000 * 64 / (settings->fosc_hz / 4);
    for (unsigned i = 0; i < BOARD_WORDS; i++)
        hw_write(&fw->hw, REG_BOARD + i, settings->board[i]);

    hw_store(&fw->hw, NOWHERE, 0);
    fw->chip->power_on(fw);
    fw->chip->reset(fw);
    apply_preset(fw);
    if (fw->chip->program && !(settings->straps & STRAP_NO_SEQUENCER))
        fw->sequenced = start_sequencer(&fw->hw, fw->chip->program);
    debug_printf("firmware: chip %u at %u MHz\n", (unsigned)settings->chip,
                 (unsigned)fw->clock_mhz);
}

void firmware_take_reset(struct firmware *fw, uint32_t entry) {
    fw->chip->reset(fw);
    bool by_button = entry & QUEUE_BYTE;
    bool host_seen = fw->host_seen || (hw_read(&fw->hw, REG_SEQUENCER) & SEQUENCER_HOST_SEEN);
    if (by_button)
        apply_preset(fw);
    if (by_button && !host_seen)
        fw->chip->test_screen(fw);
}

void firmware_run(struct firmware *fw) {
    const struct chip *chip = fw->chip;
    for (;;) {
        unsigned left = ENTRIES_PER_STEP;
        while (left && firmware_take(fw, chip))
            left--;
        if ((left || fw->sequenced) && chip->idle)
            chip->idle(fw);
        if (painter_has_work(&fw->painter)) {
            paint_step(fw);
            if (painter_awaits_swap(&fw->painter))
                hw_write(&fw->hw, REG_SLEEP, SLEEP_UNTIL_SWAP);
        } else {
            hw_write(&fw->hw, REG_SETTLED, 0);
            hw_write(&fw->hw, REG_SLEEP, 0);
        }
    }
}
