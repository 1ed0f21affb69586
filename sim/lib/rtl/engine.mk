# The rtl engine: two Verilated models of the design, and the C around them.

# The generated code and the library that it calls must be of one release: the first on the path.
ifndef VERILATOR_INCLUDE
VERILATOR_INCLUDE := $(or $(shell verilator --getenv VERILATOR_ROOT 2>/dev/null),/usr/share/verilator)/include
endif
VERILATOR_FLAGS := --cc -O3 --x-assign fast --x-initial unique --timescale 1ns/1ps --output-split 0
VERILATED_CXXFLAGS = -std=c++17 -fPIC -fvisibility=hidden \
	-isystem $(VERILATOR_INCLUDE) -isystem $(VERILATOR_INCLUDE)/vltstd
MODELS := fast probed
fast_TOP := --top-module harness sim/lib/rtl/harness.v
probed_TOP := --top-module comseg_controller --l2-name comseg --public-flat-rw

# Clang's code for the design runs about a quarter faster than GCC's.
PACKAGES += clang
MODEL_CXX ?= $(if $(shell command -v clang++),clang++ -O2 -fno-slp-vectorize,$(CXX) -O3 -fno-tree-vectorize)

VERILATED_RUNTIME := $(BUILD)/obj/verilated/verilated.o $(BUILD)/obj/verilated/verilated_threads.o
RTL_OBJECTS := $(call objects,$(filter-out %/absent.c,$(wildcard sim/lib/rtl/*.c)) sim/lib/rtl/builtin.S) \
	$(BUILD)/obj/builtin_symbols.o \
	$(foreach model,$(MODELS),$(BUILD)/obj/verilated/$(model)_model.o \
		$(BUILD)/obj/verilated/$(model)_wrapper.o) $(VERILATED_RUNTIME)

$(BUILD)/obj/libinner.a: \
	$(if $(FW_ONLY),$(call objects,sim/lib/rtl/absent.c sim/lib/rtl/image.c),$(RTL_OBJECTS))

$(BUILD)/firmware.symbols.elf: $(BUILD)/firmware.elf
	$(RISCV)objcopy --compress-debug-sections $< $@

$(BUILD)/obj/builtin_symbols.o: $(BUILD)/firmware.elf sim/lib/rtl/builtin.h
	@mkdir -p $(@D)
	$(RISCV)readelf --syms --wide $< | awk ' \
		BEGIN { print "const struct symbol builtin_symbols[] = {" } \
		$$4 == "FUNC" { print "{\"" $$8 "\", 0x" $$2 ", " $$3 "}," } \
		END { print "{0}};" }' | \
		$(CC) $(HOST_CFLAGS) -include sim/lib/rtl/builtin.h -x c -c -o $@ -

$(call objects,sim/lib/rtl/builtin.S): sim/lib/rtl/builtin.S $(BUILD)/firmware.bin $(BUILD)/firmware.symbols.elf
	@mkdir -p $(@D)
	$(CC) -Wa,-I$(BUILD) -c -o $@ $<

# $(call verilate,CLASS,ARGUMENTS): into the target's folder, with the target including every file.
define verilate
	rm -rf $(@D) && mkdir -p $(@D)
	verilator $(VERILATOR_FLAGS) --prefix $(1) --Mdir $(@D) -I$(GEN) rtl/picorv32.vlt $(2)
	cd $(@D) && printf '#include "%s"\n' $(1)*.cpp >$(@F)
endef

$(BUILD)/verilated/%/all.cpp: $(RTL_SOURCES) $(RTL_GENERATED) $(PICORV32) sim/lib/rtl/system.vlt \
		sim/lib/rtl/harness.v $(call remembered,VERILATOR_INCLUDE) | need-verilator
	$(call verilate,V$*,sim/lib/rtl/system.vlt $($*_TOP) $(RTL_SOURCES) $(PICORV32))

$(BUILD)/obj/verilated/%_model.o: $(BUILD)/verilated/%/all.cpp
	@mkdir -p $(@D)
	$(MODEL_CXX) $(VERILATED_CXXFLAGS) $(if $(filter probed,$*),-O1) -w -c -o $@ $<

wrapper_flags = -I. -isystem $(BUILD)/verilated/$(1) -DMODEL=V$(1) -DMODEL_HEADER='"V$(1)__Syms.h"' \
	-DCREATE=$(1)_system_create -DPROBED=$(if $(filter probed,$(1)),1,0)

$(BUILD)/obj/verilated/%_wrapper.o: sim/lib/rtl/system.cpp sim/lib/rtl/system.h $(BUILD)/verilated/%/all.cpp
	@mkdir -p $(@D)
	$(CXX) $(VERILATED_CXXFLAGS) -fno-gnu-unique $(call wrapper_flags,$*) -O2 -Wall -Wextra -Werror -c -o $@ $<

# Verilator's own files come with it.
$(VERILATOR_INCLUDE)/%: | need-verilator
	@echo "$@ is missing; set VERILATOR_INCLUDE" >&2; exit 1

$(VERILATED_RUNTIME): $(BUILD)/obj/verilated/%.o: $(VERILATOR_INCLUDE)/%.cpp \
		$(call remembered,VERILATOR_INCLUDE)
	@mkdir -p $(@D)
	$(CXX) $(VERILATED_CXXFLAGS) -fno-gnu-unique -O1 -w -c -o $@ $<
