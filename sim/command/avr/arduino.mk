# Builds any PATH.ino in the tree for an Arduino Uno, as $(BUILD)/arduino/PATH.elf and .hex.

PACKAGES += gcc-avr avr-libc arduino-core-avr

ARDUINO := /usr/share/arduino/hardware/arduino/avr
ARDUINO_FOLDERS := $(addprefix $(ARDUINO)/,cores/arduino variants/standard libraries/SPI/src)

# Debian's avr-gcc 5.4 gives C++ no DECIMAL_DIG, which the core's WString.cpp needs.
ARDUINO_FLAGS := -mmcu=atmega328p -DF_CPU=16000000L -DARDUINO=10819 -DARDUINO_ARCH_AVR \
	-DDECIMAL_DIG=__DECIMAL_DIG__ -Os -ffunction-sections -fdata-sections \
	$(addprefix -I,$(ARDUINO_FOLDERS))
ARDUINO_CXXFLAGS := $(ARDUINO_FLAGS) -std=gnu++11 -fno-exceptions -fno-threadsafe-statics

$(BUILD)/arduino/core.a: | need-avr-gcc
	rm -rf $(@D)/core && mkdir -p $(@D)/core
	cd $(@D)/core && avr-gcc $(ARDUINO_FLAGS) -c $(ARDUINO)/cores/arduino/*.c && \
		avr-gcc $(ARDUINO_FLAGS) -c $(ARDUINO)/cores/arduino/wiring_pulse.S -o count_pulse.o && \
		avr-g++ $(ARDUINO_CXXFLAGS) -fpermissive -c $(ARDUINO)/cores/arduino/*.cpp \
			$(ARDUINO)/libraries/SPI/src/SPI.cpp
	avr-ar rcs $@ $(@D)/core/*.o

$(BUILD)/arduino/%.elf: %.ino $(BUILD)/arduino/core.a
	@mkdir -p $(@D)
	avr-g++ $(ARDUINO_CXXFLAGS) -Wall -Wextra -Werror -Wl,--gc-sections -o $@ \
		-x c++ -include Arduino.h $< -x none $(BUILD)/arduino/core.a -lm

$(BUILD)/arduino/%.hex: $(BUILD)/arduino/%.elf
	avr-objcopy -O ihex -R .eeprom $< $@

.PHONY: sketch
sketch: $(BUILD)/kanji.elf ## build the example Arduino sketch as build/kanji.elf

$(BUILD)/kanji.elf: $(BUILD)/arduino/docs/examples/arduino/kanji/kanji.elf
	cp $< $@
