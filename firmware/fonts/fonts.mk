# The font ROM, with any FONT="slot=file ..." loaded over the built-in glyphs.

FONT ?=
X11_FONTS ?= /usr/share/fonts/X11/misc
FONT_PACKAGES := xfonts-base xfonts-jisx0213 xfonts-shinonome xfonts-terminus

# These all have one name, so each must be installed under that of its folder.
FONT_LICENCES := $(FONT_PACKAGES:%=/usr/share/doc/%/copyright)

FW_PACKAGES += libfreetype-dev $(FONT_PACKAGES)
PKG_CONFIG_LIBS += freetype2
TIDY_NEEDS += $(GEN)/code_tables.h

$(BUILD)/tools/mkcodes: $(call objects,sim/tools/mkcodes.c)
	@mkdir -p $(@D)
	$(CC) $(LDFLAGS) -o $@ $^

$(GEN)/code_tables.h: $(BUILD)/tools/mkcodes
	$< >$@

$(call objects,sim/model/charset.c): $(GEN)/code_tables.h

$(BUILD)/tools/mkfont: $(call objects,sim/tools/mkfont.c \
		$(addprefix sim/files/fonts/,bdf.c load.c pack.c slots.c) \
		$(addprefix sim/files/,diagnostic.c encoding.c line_reader.c memory.c words.c)) $(MODEL_LIB)
	@mkdir -p $(@D)
	$(CC) $(LDFLAGS) -o $@ $^ $(shell pkg-config --libs freetype2) -lm

# With `make bitstream`, FONT is for the image alone.
ROM_FONT := $(if $(filter bitstream,$(MAKECMDGOALS)),,$(FONT))

$(BUILD)/fonts.bin: $(BUILD)/tools/mkfont $(call remembered,ROM_FONT) \
		$(wildcard firmware/fonts/*.bdf) \
		$(foreach choice,$(ROM_FONT),$(wildcard $(word 2,$(subst =, ,$(choice)))))
	$< $@ $(X11_FONTS) firmware/fonts $(ROM_FONT)

FONT_ROM_OBJECT := $(call objects,sim/lib/text/builtin_rom.S)
LIB_SOURCES += sim/lib/text/builtin_rom.S

$(FONT_ROM_OBJECT): sim/lib/text/builtin_rom.S $(BUILD)/fonts.bin
	@mkdir -p $(@D)
	$(CC) -DFONT_ROM_FILE='"$(BUILD)/fonts.bin"' -c -o $@ $<

$(BUILD)/obj/libinner.a: $(FONT_ROM_OBJECT)

.PHONY: font-sheet
font-sheet: $(BUILD)/comseg ## redraw the pictures of the character LCDs' sets in docs/
	$< fonts lcd -o docs/images/font-lcd.png
	$< fonts a02 -o docs/images/font-a02.png
