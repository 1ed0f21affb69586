# The hosts that the tests run: avr-libc's stdiodemo, Arduino sketches and LCDproc's server.

PACKAGES += lcdproc lcdproc-extra-drivers
SETUP_TARGETS += $(BUILD)/stdiodemo/source.stamp

STDIODEMO := usr/share/doc/avr-libc/examples/stdiodemo

# Slim images install no /usr/share/doc. There the example is taken from the package itself.
$(BUILD)/stdiodemo/source.stamp:
	rm -rf $(@D) && mkdir -p $(@D)
	cd $(@D) && if [ -f /$(STDIODEMO)/stdiodemo.c ]; then cp /$(STDIODEMO)/* .; else \
		apt-get download avr-libc && dpkg-deb --fsys-tarfile avr-libc_*.deb | \
		tar -x --transform 's|.*/||' --wildcards './$(STDIODEMO)/?*' && rm avr-libc_*.deb; fi
	cd $(@D) && find . -name '*.gz' -exec gunzip {} +
	touch $@

# Its own Makefile builds it, with none of this one's flags or variables.
$(BUILD)/stdiodemo/stdiodemo.elf: $(BUILD)/stdiodemo/source.stamp | need-avr-gcc
	env -i PATH="$$PATH" make -s -C $(@D) stdiodemo.elf stdiodemo.hex

$(BUILD)/tests/hosts/test_avr: | $(BUILD)/stdiodemo/stdiodemo.elf $(BUILD)/kanji.elf \
	$(patsubst %.ino,$(BUILD)/arduino/%.elf,$(wildcard tests/hosts/*.ino))

$(patsubst %.c,$(BUILD)/%,$(wildcard tests/hosts/test_*.c)): $(call objects,tests/hosts/trace.c)
