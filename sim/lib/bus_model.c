#include "sim/lib/bus_model.h"

#define SAVED struct ring_filter
static SAVED_TABLE(ring_saved, SINCE(2, hiding), SINCE(2, ended), SINCE(2, counted),
                   SINCE(2, calm_ns), SINCE(2, glitches));
#undef SAVED

#define SAVED struct start_byte
SAVED_TABLE(start_byte_saved, UP_TO(bits, 7), UP_TO(clocks, 15), ALL(writing), ALL(data));
#undef SAVED

#define SAVED struct bus_model
SAVED_TABLE(bus_saved, UP_TO(levels, COMSEG_PIN_INT - 1), ALL(narrow), UP_TO(bits, 7),
            ALL(host_byte), ALL(read_byte), ALL(later), ALL(turned), ALL(holding), ALL(held),
            ALL(serial_out), SINCE(2, written), SINCE(2, last_controls), SINCE(2, kept_pins),
            SINCE(2, kept_levels), SINCE(2, released_ns), PART(ring, ring_saved), UNSAVED(config),
            UNSAVED(match), UNSAVED(start));

void bus_init(struct bus_model *bus, uint32_t config, uint32_t match, uint32_t levels) {
    *bus = (struct bus_model){
        .config = config, .match = match, .levels = levels, .narrow = config & BUS_NARROW};
}

// After a strobe's start the model follows the ringing without acting on it, so that a lone spike
// leaves E at rest. After its end, the model keeps E at rest.
uint32_t bus_filter(struct bus_model *bus, uint64_t now_ns, uint32_t pins) {
    struct ring_filter *ring = &bus->ring;
    if (!(bus->config & BUS_DEGLITCH))
        return pins;
    if ((pins ^ bus_pins(bus)) & COMSEG_PIN_E) {
        bool at_rest = !(pins & COMSEG_PIN_E) != !(bus->config & BUS_E_FALLING);
        if (now_ns >= ring->calm_ns && !ring->hiding) {
            *ring = (struct ring_filter){
                .ended = at_rest, .calm_ns = now_ns + RINGING_NS + 1, .glitches = ring->glitches};
            return pins;
        }
        ring->glitches += at_rest && !ring->counted && bus_selected(bus);
        ring->counted |= at_rest;
        if (ring->ended)
            ring->hiding = !at_rest;
        else
            bus->levels ^= COMSEG_PIN_E;
    }
    return (pins & ~COMSEG_PIN_E) | (bus->levels & COMSEG_PIN_E);
}

static void apply_match(struct bus_model *bus, uint8_t byte) {
    if (!bus_matches(bus, byte))
        return;
    if ((bus->config & BUS_MATCH_TURNS) && !bus->later)
        bus->turned = true;
    if ((bus->config & BUS_MATCH_WIDTH) && !bus_is_data(bus))
        bus->narrow = !(byte & FIELD_OF(MATCH_WIDE, bus->match));
}

// Returns whether the bit ends a byte that is written.
static bool take_framed_bit(struct bus_model *bus, bool bit) {
    enum { FIFTH_ONE = 4, RW, RS, LAST_CLOCK = 15, PADDING = 4 };
    struct start_byte *start = &bus->start;
    bool starting = start->bits > FIFTH_ONE || (start->bits == FIFTH_ONE && bit);
    bool last = start->writing && start->clocks == LAST_CLOCK && !starting;
    if (!(start->clocks & PADDING))
        bus->host_byte = bus->host_byte << 1 | bit;
    if (start->bits == RW)
        start->writing = !bit;
    if (start->bits == RS)
        start->data = bit;
    start->clocks = start->bits > FIFTH_ONE ? 0 : (start->clocks + 1) % 16;
    start->bits = bit || starting ? (start->bits + 1) % 8 : 0;
    return last;
}

static void gather(struct bus_model *bus, uint8_t device_levels) {
    uint8_t host_levels = bus->levels & COMSEG_PIN_DATA;
    if (bus->config & BUS_START_BYTE) {
        bus->bits = take_framed_bit(bus, host_levels & 1) ? 8 : 0;
    } else if (bus->config & BUS_SERIAL) {
        bus->host_byte = bus->host_byte << 1 | (host_levels & 1);
        bus->read_byte = bus->read_byte << 1 | (device_levels & 1);
        bus->serial_out <<= 1;
        bus->bits += 1;
    } else if (bus->narrow) {
        bus->bits = bus_drops_nibble(bus) ? 0 : bus->bits;
        bus->last_controls = bus->levels & (COMSEG_PIN_RS | COMSEG_PIN_RW);
        bus->host_byte = bus->host_byte << 4 | host_levels >> 4;
        bus->read_byte = bus->read_byte << 4 | device_levels >> 4;
        bus->bits += 4;
    } else {
        bus->host_byte = host_levels;
        bus->read_byte = device_levels;
        bus->bits = 8;
    }
}

bool bus_end_strobe(struct bus_model *bus, bool reading, uint8_t device_levels,
                    comseg_transfer *transfer) {
    gather(bus, device_levels);
    if (bus->bits < 8)
        return false;

    bool data = bus_is_data(bus);
    *transfer = (comseg_transfer){.host_byte = bus->host_byte, .first = !bus->later};
    if (reading) {
        transfer->kind = data ? COMSEG_READ_DATA : COMSEG_READ_STATUS;
        transfer->byte = bus->read_byte;
    } else {
        bool command = marks_data(bus->config) ? !data : !bus->later;
        transfer->kind = command ? COMSEG_WRITE_COMMAND : COMSEG_WRITE_DATA;
        transfer->byte = bus->host_byte;
        apply_match(bus, bus->host_byte);
        bus->written = true;
    }
    bus->bits = 0;
    bus->later = true;
    return true;
}

bool bus_clear(struct bus_model *bus) {
    bool partial = bus->bits || (bus->start.writing && bus->start.clocks);
    bus->start = (struct start_byte){0};
    bus->bits = 0;
    bus->later = bus->written = bus->turned = bus->holding = false;
    bus->narrow = bus->config & BUS_NARROW;
    return partial;
}

void bus_hold_answer(struct bus_model *bus, uint8_t answer) {
    bus->holding = true;
    if (!(bus->config & BUS_SERIAL))
        bus->held = answer;
    else
        bus->held = (bus->bits ? bus->serial_out : answer) >> 7;
}

uint8_t bus_driven(const struct bus_model *bus) {
    bool answers = bus_is_data(bus) || (bus->config & BUS_HAS_STATUS);
    bool strobed = bus->config & BUS_E_FALLING     ? (bus->levels & COMSEG_PIN_E) != 0
                   : bus->config & BUS_MATCH_TURNS ? bus->holding
                                                   : true;
    bool listening = (bus->config & BUS_DRIVE) && bus_selected(bus) && !bus_in_reset(bus);
    if (!(listening && bus_is_reading(bus) && answers && strobed))
        return 0;
    return bus->config & BUS_SERIAL ? 0x01 : bus->narrow ? 0xf0 : 0xff;
}

uint8_t bus_output(const struct bus_model *bus, uint8_t answer) {
    bool awaiting_byte = (bus->config & BUS_SERIAL) && !bus->bits && !(bus->levels & COMSEG_PIN_E);
    if (bus->holding && !awaiting_byte)
        return bus->held;
    if (bus->config & BUS_SERIAL)
        return answer >> 7;
    return bus->narrow && bus->bits && !bus_drops_nibble(bus) ? answer << 4 : answer;
}
