// Packs and unpacks the fields that rtl/registers.map names.
#ifndef FIRMWARE_FIELDS_H
#define FIRMWARE_FIELDS_H

#include "registers.h"

// The value must fit the field.
#define FIELD(name, value) ((unsigned)(value) << name##_SHIFT)
#define FIELD_OF(name, word) (((word) & (name)) >> name##_SHIFT)

// Truth tables for ROW_MIX. Any bitwise expression in these two is another.
#define MIX_A 0xcU
#define MIX_B 0xaU
#define MIX_OFF 0x0U
#define MIX_ON 0xfU

#define EFFECT_NONE 0U
#define EFFECT_LIT (EFFECT_BLANK | EFFECT_INVERT)

#endif
