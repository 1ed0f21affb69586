// The fw engine: the firmware, compiled natively, takes no time at all. Tables are painted and
// dots drawn only when a frame ends or someone looks.
#include <stdlib.h>

#include "firmware/firmware.h"
#include "sim/lib/engine.h"
#include "sim/lib/fw/timeline.h"
#include "sim/model/clock.h"
#include "sim/model/table.h"

struct fw_engine {
    struct engine base;
    const struct chip_spec *chip;
    struct timeline timeline;
    uint64_t last_access; // from which the busy flag is held
    bool dummy_read_next;
    bool stop_unreported;
    unsigned frames_to_show; // ends of frames until EVENT_SHOWN

    // The frame is drawn when it is asked for, and again only if it may have changed.
    bool changed;
    struct blink_phases drawn_blink;
    uint64_t version;
    struct frame frame;

    struct firmware firmware;
};

static struct fw_engine *self(struct engine *base) {
    return (struct fw_engine *)base;
}

static struct frame_source shown_table(const struct fw_engine *engine) {
    const struct hardware *hw = &engine->firmware.hw;
    return (struct frame_source){hw->ram, table_address(FIELD_OF(SCAN_TABLE, hw->scan)),
                                 hw->font_rom};
}

#define CALL_FIRMWARE(engine, call)                                                                \
    ((engine)->base.firmware_calls++, (void)(call), (void)(engine)->base.firmware_calls++)

static void idle(struct fw_engine *engine) {
    if (engine->firmware.chip->idle)
        CALL_FIRMWARE(engine, engine->firmware.chip->idle(&engine->firmware));
}

static struct frame_source painted_table(struct fw_engine *engine) {
    idle(engine);
    CALL_FIRMWARE(engine, paint_at_once(&engine->firmware));
    return shown_table(engine);
}

static bool scanning(const struct fw_engine *engine) {
    return engine->timeline.frame_ns != 0;
}

static void hold_busy(struct fw_engine *engine) {
    engine->base.ready_at =
        engine->last_access + 1000ULL * FIELD_OF(STATUS_HOLD_US, engine->firmware.hw.status);
}

static void start_frame(struct fw_engine *engine) {
    struct frame_source table = painted_table(engine);
    timeline_load(&engine->timeline, &table);
    engine->stop_unreported |= !scanning(engine);
}

__attribute__((cold)) static void start_or_stop(struct fw_engine *engine) {
    if (!scanning(engine)) {
        engine->timeline.frame_start = engine->base.now;
        start_frame(engine);
    } else {
        engine->timeline.frame_ns = 0;
        engine->stop_unreported = true;
    }
    engine->base.quiet_until = timeline_frame_end(&engine->timeline);
}

// A stopped scan has no end of frame at which to notice that it should start.
static inline void follow_run_bit(struct fw_engine *engine) {
    if (!(engine->firmware.hw.scan & SCAN_RUN) == scanning(engine))
        start_or_stop(engine);
}

// Brings the tables and the timeline up to date with state that has been put in from outside.
static void resume(struct fw_engine *engine) {
    repaint_all(&engine->firmware.painter);
    painted_table(engine);
    follow_run_bit(engine);
    engine->base.quiet_until = timeline_frame_end(&engine->timeline);
    engine->changed = true;
    hold_busy(engine);
}

// ---- The bus

static void push(struct engine *base, uint32_t entry) {
    struct fw_engine *engine = self(base);
    struct hardware *hw = &engine->firmware.hw;
    engine->last_access = base->now;
    engine->dummy_read_next = engine->firmware.settings.bus & BUS_DUMMY_READ;
    engine->changed = true;
    hw->port.second_byte = false;
    if (hw->port.streaming && (entry & QUEUE_DATA)) {
        port_store(hw, entry & QUEUE_BYTE);
        hold_busy(engine);
        return;
    }
    hw->entry = entry;
    CALL_FIRMWARE(engine, firmware_take(&engine->firmware, engine->firmware.chip));
    follow_run_bit(engine);
    hold_busy(engine);
}

// Hosts poll this often, so it paints only if the rows themselves have changed.
static unsigned live_status(struct fw_engine *engine) {
    bool stale =
        engine->firmware.painter.stale_rows >> FIELD_OF(SCAN_TABLE, engine->firmware.hw.scan) & 1;
    struct frame_source table = stale ? painted_table(engine) : shown_table(engine);
    unsigned shown = timeline_row_at(&engine->timeline, engine->base.now);
    return FIELD_OF(TAG_STATUS, table_row(&table, (shown + 1) % table_row_count(&table))[WORD_TAG]);
}

static uint8_t answer(struct engine *base, bool data) {
    struct fw_engine *engine = self(base);
    if (data)
        return port_peek(&engine->firmware.hw);
    if (engine->firmware.hw.port.streaming) // the counter may have moved on
        idle(engine);
    unsigned status = FIELD_OF(STATUS_VALUE, engine->firmware.hw.status);
    if (engine->firmware.settings.bus & BUS_LIVE_STATUS)
        status = scanning(engine) ? live_status(engine) : 0;
    return status | (base->now < engine->base.ready_at ? 0x80 : 0);
}

static void data_read(struct engine *base) {
    struct fw_engine *engine = self(base);
    engine->last_access = base->now;
    engine->changed = true;
    if (!engine->dummy_read_next)
        port_read_done(&engine->firmware.hw);
    engine->dummy_read_next = false;
    idle(engine);
    hold_busy(engine);
}

static void deselect(struct engine *base) {
    self(base)->firmware.hw.port.second_byte = false;
}

static bool interrupt(struct engine *base) {
    const struct timeline *timeline = &self(base)->timeline;
    return timeline->frame_ns && timeline->int_row &&
           timeline_row_at(timeline, base->now) == timeline->int_row;
}

// ---- Time

static uint64_t next_int_edge(const struct fw_engine *engine, unsigned rows_after) {
    const struct timeline *timeline = &engine->timeline;
    if (!scanning(engine) || !timeline->int_row)
        return COMSEG_NEVER;
    return timeline_next_start(timeline, timeline->int_row + rows_after, engine->base.now);
}

static uint64_t next_int(struct engine *base) {
    return next_int_edge(self(base), 0);
}

// Ends the frame being scanned, and passes over the rest that end by `until` unless one is wanted.
static unsigned end_frames(struct fw_engine *engine, uint64_t until, unsigned wanted) {
    struct timeline *timeline = &engine->timeline;
    timeline_skip(timeline, 1);
    start_frame(engine);
    unsigned events = EVENT_FRAME;
    if (engine->frames_to_show && --engine->frames_to_show == 0)
        events |= EVENT_SHOWN;
    if (scanning(engine) && !(wanted & (EVENT_FRAME | EVENT_SHOWN)))
        timeline_skip(timeline, (until - timeline->frame_start) / timeline->frame_ns);
    engine->base.now = timeline->frame_start;
    engine->base.quiet_until = timeline_frame_end(timeline);
    return events;
}

// The events that need no time to pass.
static unsigned present_events(struct fw_engine *engine, unsigned wanted) {
    unsigned events = 0;
    if (!scanning(engine))
        events |= EVENT_SHOWN | (engine->stop_unreported ? EVENT_FRAME : 0);
    if (wanted & EVENT_FRAME)
        engine->stop_unreported = false;
    return events & wanted;
}

static unsigned run(struct engine *base, uint64_t until, unsigned wanted) {
    struct fw_engine *engine = self(base);
    unsigned events = present_events(engine, wanted);
    while (!events && base->now < until) {
        uint64_t rise = wanted & (EVENT_INT | EVENT_PINS) ? next_int_edge(engine, 0) : COMSEG_NEVER;
        uint64_t fall = wanted & EVENT_PINS ? next_int_edge(engine, 1) : COMSEG_NEVER;
        uint64_t stop = earlier_of(until, earlier_of(rise, fall));

        if (base->quiet_until <= stop) {
            events = end_frames(engine, stop, wanted);
        } else {
            base->now = stop;
            events = (stop == rise ? EVENT_INT | EVENT_PINS : 0) | (stop == fall ? EVENT_PINS : 0);
        }
        events = (events & wanted) | present_events(engine, wanted);
    }
    return events;
}

static void expect_frame(struct engine *base) {
    self(base)->frames_to_show = 2; // the one under way began too soon
}

// ---- The picture

static const uint8_t *bits(struct engine *base, uint64_t *version) {
    struct fw_engine *engine = self(base);
    struct blink_phases blink = timeline_blink(&engine->timeline);
    bool stopped = !scanning(engine) && engine->frame.row_count;
    if (engine->changed || stopped || blink.a != engine->drawn_blink.a ||
        blink.b != engine->drawn_blink.b) {
        struct frame_source table = painted_table(engine);
        frame_clear(&engine->frame, engine->chip);
        if (scanning(engine)) {
            draw_table(&engine->frame, engine->chip, &table, blink);
            engine->frame.row_count = engine->timeline.rows;
        }
        engine->changed = false;
        engine->drawn_blink = blink;
        engine->version++;
    }
    *version = engine->version;
    return engine->frame.bits;
}

static const struct frame *frame(struct engine *base) {
    struct fw_engine *engine = self(base);
    uint64_t version = 0;
    bits(base, &version);
    struct frame_source table = shown_table(engine);
    if (scanning(engine))
        timeline_describe(&engine->timeline, &table, &engine->frame);
    engine->frame.supply = engine->firmware.hw.supply;
    return &engine->frame;
}

static struct frame_source frame_source(struct engine *base) {
    return painted_table(self(base));
}

static comseg_stats stats(struct engine *base) {
    const struct fw_engine *engine = self(base);
    return (comseg_stats){.frames = engine->timeline.frames,
                          .frame_period_ns = engine->timeline.last_frame_ns,
                          .scanning = scanning(engine)};
}

static struct insight insight(struct engine *base) {
    return (struct insight){.bug = self(base)->firmware.hw.bug};
}

// ---- Saved states. Tables and dots are left out, and made again afterwards. Each limit, here and
// in a chip's table, is one that the firmware relies on.

#define SAVED struct hardware
SAVED_TABLE(hardware_saved, UP_TO(status, STATUS_VALUE | STATUS_HOLD_US),
            UP_TO(supply, 2 * SUPPLY_DISCHARGE - 1), UP_TO(port.address, PORT_ADDRESS_VALUE),
            UP_TO(port.first, PORT_ADDRESS_VALUE), UP_TO(port.last, PORT_ADDRESS_VALUE),
            UP_TO(port.mode, 2 * PORT_MODE_MARKED - 1), ALL(port.second_byte), ALL(port.streaming),
            FIRST(ram, DISPLAY_TABLES, 0xffff), UNSAVED(entry), UNSAVED(scan),
            UNSAVED(flash_address), UNSAVED(font_rom), UNSAVED(bug));
#undef SAVED
// The union of the chips' states comes first. Only the button, which this engine lacks, asks
// whether a host was seen.
#define SAVED struct firmware
SAVED_TABLE(firmware_saved, {.size = offsetof(SAVED, chip)}, PART(hw, hardware_saved),
            UNSAVED(chip), UNSAVED(painter), UNSAVED(host_seen), UNSAVED(sequenced),
            UNSAVED(clock_mhz), UNSAVED(cycles_per_256_clocks), UNSAVED(settings));
#undef SAVED
#define SAVED struct fw_engine
SAVED_TABLE(fw_engine_saved, UP_TO(base.now, END_OF_TIME), UP_TO(last_access, END_OF_TIME),
            ALL(dummy_read_next), PART(timeline, timeline_saved), PART(firmware, firmware_saved),
            UNSAVED(base.ops), UNSAVED(base.quiet_until), UNSAVED(base.ready_at),
            UNSAVED(base.console), UNSAVED(base.firmware_calls), UNSAVED(chip),
            UNSAVED(stop_unreported), UNSAVED(frames_to_show), UNSAVED(changed),
            UNSAVED(drawn_blink), UNSAVED(version), UNSAVED(frame));

static void code(struct engine *base, struct codec *codec) {
    struct fw_engine *engine = self(base);
    const struct timeline *timeline = &engine->timeline;
    codec_struct(codec, &fw_engine_saved, engine);
    codec_struct(codec, engine->chip->firmware_saved, &engine->firmware);
    bool running = codec_number(codec, engine->firmware.painter.scan & SCAN_RUN, 1);
    if (scanning(engine))
        codec->bad |= base->now - timeline->frame_start >= timeline->frame_ns ||
                      timeline->int_row >= timeline->rows;
    if (codec->in && !codec->bad) {
        set_running(&engine->firmware, running);
        resume(engine);
    }
}

static void destroy(struct engine *base) {
    free(base);
}

static const struct engine_ops ops = {
    .kind = COMSEG_ENGINE_FW,
    .destroy = destroy,
    .run = run,
    .expect_frame = expect_frame,
    .next_int = next_int,
    .bits = bits,
    .frame = frame,
    .frame_source = frame_source,
    .stats = stats,
    .insight = insight,
    .code = code,
    .push = push,
    .answer = answer,
    .data_read = data_read,
    .deselect = deselect,
    .interrupt = interrupt,
};

static unsigned next_junk(uint32_t *state) {
    *state = *state * 1664525 + 1013904223;
    return *state >> 16;
}

static void fill_with_junk(struct hardware *hw, uint32_t state) {
    for (unsigned address = 0; address < DISPLAY_WORDS; address++)
        hw->ram[address] = next_junk(&state);
    hw->port.address = next_junk(&state) & PORT_ADDRESS_VALUE;
    hw->port.first = next_junk(&state) & PORT_ADDRESS_VALUE;
    hw->port.last = next_junk(&state) & PORT_ADDRESS_VALUE;
    hw->port.mode = next_junk(&state) % (2 * PORT_MODE_MARKED);
}

struct engine *fw_engine_create(const struct setup *setup, bool cold, const uint8_t *font_rom,
                                comseg_error *error) {
    struct fw_engine *engine = calloc(1, sizeof *engine);
    if (!engine) {
        refuse(error, "out of memory");
        return NULL;
    }
    engine->base.ops = &ops;
    engine->chip = setup->chip;
    engine->timeline.extclk_millihz = setup->extclk_millihz;
    struct firmware *firmware = &engine->firmware;
    firmware->settings = setup_settings(setup);
    firmware->hw.font_rom = font_rom;
    fill_with_junk(&firmware->hw, setup_junk_seed(setup));
    firmware_start(firmware);
    if (!cold)
        firmware->hw.status &= ~STATUS_HOLD_US;
    engine->dummy_read_next = firmware->settings.bus & BUS_DUMMY_READ;
    resume(engine);
    return &engine->base;
}
