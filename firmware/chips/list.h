// Every chip, as CHIP(ID, name, folder). Define CHIP, then include this where the list is wanted.
//
//   ID      gives CHIP_ID. Its number is stored in flash images and saved states: add at the end.
//   name    is what users type, and gives name_spec, the descriptor under sim/chips/.
//   folder  is its command set under firmware/chips/, which chips may share. It holds folder_chip,
//           and `struct folder` in state.h.
//
// The Makefile reads these lines too.
CHIP(APU0066, apu0066, apu0066)
CHIP(UPD16681, upd16681, upd16681)
CHIP(UPD16681A, upd16681a, upd16681)
CHIP(NJU6645, nju6645, nju6645)
CHIP(GP1128, gp1128, gp1128)
CHIP(HD44780, hd44780, apu0066)
CHIP(ST7920, st7920, st7920)
#undef CHIP
