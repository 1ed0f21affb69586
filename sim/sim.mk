# The library and the command. Every .c file in these folders is picked up.

LIB_SOURCES = $(wildcard $(patsubst %,sim/%/*.c,lib check glass text fw))
COMMAND_SOURCES = $(wildcard $(patsubst %,sim/%/*.c,cli input script capture avr output wave fontrom flash))

# The command and the tests link these archives, whose inner names are visible.
INNER_LIBS := $(BUILD)/obj/libcommand.a $(BUILD)/obj/libinner.a
COMMAND_LDLIBS = $(if $(PKG_CONFIG_LIBS),$(shell pkg-config --libs $(PKG_CONFIG_LIBS))) -lm
PKG_CFLAGS = $(patsubst -I%,-isystem %,\
	$(if $(PKG_CONFIG_LIBS),$(shell pkg-config --cflags $(PKG_CONFIG_LIBS))))

.PHONY: all
all: $(BUILD)/comseg ## the command and the libraries

$(BUILD)/obj/%.o: %.c | $(GEN)/registers.h
	@mkdir -p $(@D)
	$(CC) $(HOST_CFLAGS) $(PKG_CFLAGS) $(CFLAGS) -MMD -MP -c -o $@ $<

$(BUILD)/obj/%.a:
	rm -f $@
	$(AR) rcs $@ $^

$(BUILD)/obj/libinner.a: $(call objects,$(LIB_SOURCES))
$(BUILD)/obj/libcommand.a: $(call objects,$(filter-out sim/cli/main.c,$(COMMAND_SOURCES)))

$(BUILD)/comseg: $(call objects,sim/cli/main.c) $(INNER_LIBS)
	$(CXX) $(LDFLAGS) -o $@ $^ $(COMMAND_LDLIBS)
