# Waveforms, the GIF recorder and the live window.

FW_PACKAGES += libgif-dev
PACKAGES += gtkwave libsdl2-dev zlib1g-dev
PKG_CONFIG_LIBS += libgif

ifeq ($(FW_ONLY),)
# GTKWave's FST library, compiled from the copy that Verilator installs.
FST_DIR ?= /usr/share/verilator/include/gtkwave
PKG_CONFIG_LIBS += zlib
HOST_CFLAGS += -isystem $(FST_DIR)

$(BUILD)/obj/libcommand.a: $(patsubst %,$(BUILD)/obj/fst/%.o,fstapi fastlz lz4)

$(BUILD)/obj/fst/%.o: $(FST_DIR)/%.c
	@mkdir -p $(@D)
	$(CC) -O1 -w -fPIC -fvisibility=hidden -D_GNU_SOURCE -DFST_CONFIG_INCLUDE='"fst_config.h"' -c -o $@ $<
endif
