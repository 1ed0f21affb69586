# The command, and the objects of everything that the host compiler builds. Every .c file in these
# folders is picked up. `make fw` sets FW_ONLY, which leaves out all that needs the FPGA tools.

FW_ONLY := $(or $(FW_ONLY),$(if $(filter fw,$(MAKECMDGOALS)),1))

# It needs only that engine, so it takes whichever build is there, or can be made.
ifeq ($(MAKECMDGOALS),sim-fw)
FW_ONLY := $(if $(shell command -v verilator),$(file <$(call remembered,FW_ONLY)),1)
endif

# $(call sources_in,FOLDERS): the C in those folders of sim/, and in theirs.
sources_in = $(wildcard $(foreach folder,$(1),sim/$(folder)/*.c sim/$(folder)/*/*.c \
	sim/$(folder)/*/*/*.c))

FIRMWARE_SOURCES := $(wildcard firmware/*.c firmware/chips/*/*.c)
LIB_SOURCES = $(FIRMWARE_SOURCES) $(call sources_in,model chips) \
	$(filter-out sim/lib/rtl/%,$(call sources_in,lib))
NOT_IN_FW := $(addprefix sim/command/,output/live.c output/window.c output/fst.c output/profile.c)
COMMAND_SOURCES = $(filter-out $(if $(FW_ONLY),$(NOT_IN_FW)),$(call sources_in,files command))
COMMAND_OBJECTS := $(call objects,$(COMMAND_SOURCES))

# The command and the tests link these archives, whose inner names are visible.
INNER_LIBS := $(BUILD)/obj/libcommand.a $(BUILD)/obj/libinner.a
# The tools that run before the libraries can be built link this one.
MODEL_LIB := $(BUILD)/obj/libmodel.a
COMMAND_LDLIBS = $(shell pkg-config --libs $(PKG_CONFIG_LIBS)) -lm -pthread
PKG_CFLAGS = $(patsubst -I%,-isystem %,$(shell pkg-config --cflags $(PKG_CONFIG_LIBS)))

.PHONY: all fw
all: $(BUILD)/comseg libraries ## the command and the libraries
fw: all ## the same with only the fw engine, which needs none of the FPGA tools

$(GEN)/chip_names.h: firmware/chips/list.h
	@mkdir -p $(@D)
	echo '$(CHIPS)' | sed -E 's/ /, /g; s/(.*),/\1 or/; s/.*/#define CHIP_NAMES "&"/' >$@

.PHONY: need-libraries
need-libraries: need-pkg-config
	@for name in $(PKG_CONFIG_LIBS); do pkg-config --exists $$name || \
		{ echo "the library $$name is missing; 'make setup' installs it" >&2; exit 1; }; done

$(BUILD)/obj/%.o: %.c | $(GENERATED_HEADERS) need-libraries
	@mkdir -p $(@D)
	$(CC) $(HOST_CFLAGS) $(PKG_CFLAGS) $(FLAVOUR) $(CFLAGS) -MMD -MP -c -o $@ $<

$(COMMAND_OBJECTS): private FLAVOUR := $(if $(FW_ONLY),-DCOMSEG_FW_ONLY)
$(COMMAND_OBJECTS) $(INNER_LIBS): $(call remembered,FW_ONLY)

$(BUILD)/obj/%.a:
	rm -f $@
	$(AR) rcs $@ $(filter %.o,$^)

$(MODEL_LIB): $(call objects,$(call sources_in,model chips))
$(BUILD)/obj/libinner.a: $(call objects,$(LIB_SOURCES))
$(BUILD)/obj/libcommand.a: $(filter-out %/sim/command/main.o,$(COMMAND_OBJECTS))

$(BUILD)/comseg: $(call objects,sim/command/main.c) $(INNER_LIBS)
	$(if $(FW_ONLY),$(CC),$(CXX)) $(LDFLAGS) -o $@ $^ $(COMMAND_LDLIBS)
