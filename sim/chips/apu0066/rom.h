// Which character ROM a setup has. Only the HD44780 has a choice.
#ifndef SIM_CHIPS_APU0066_ROM_H
#define SIM_CHIPS_APU0066_ROM_H

#include "sim/model/charset.h"
#include "sim/model/setup.h"

#define ROM_SETTING own[1]

static inline enum charset rom_charset(const struct setup *setup) {
    return setup->ROM_SETTING ? CHARSET_A02 : CHARSET_A00;
}

#endif
