# Synthesis, place and route. Only the Verilog, the boot ROM, DEVICE and SEED go into them.

# An iCE40UP5K-SG48 board needs only its name here, rtl/boards/NAME.v and constraints/NAME.pcf.
UP5K_BOARDS := icebreaker upduino
BOARDS := $(UP5K_BOARDS) ulx3s
BOARD ?=
SET ?=
DEVICE ?= 25k
SEED ?= 1
ECP5_DEVICES := 12k 25k 45k 85k

PACKAGES += yosys nextpnr-ice40 fpga-icestorm openfpgaloader python3-venv
TIDY_NEEDS += $(GEN)/board.h

ifneq ($(filter bitstream flash,$(MAKECMDGOALS)),)
ifneq ($(words $(BOARD)) $(words $(filter $(BOARD),$(BOARDS))),1 1)
$(error say BOARD= and one of: $(BOARDS))
endif
ifeq ($(filter $(DEVICE),$(ECP5_DEVICES)),)
$(error DEVICE=$(DEVICE) is not one of $(ECP5_DEVICES))
endif
endif

# ---- What the Verilog and the C share

# $(call generate_map,LANGUAGE,GUARD)
generate_map = mkdir -p $(@D) && $(BUILD)/tools/regmap $(1) $< >$@ && sed -i s/REGISTERS_INCLUDED/$(2)/ $@

$(GEN)/board.h: rtl/boards/board.map $(BUILD)/tools/regmap
	$(call generate_map,c,BOARD_INCLUDED)

$(GEN)/board.vh: rtl/boards/board.map $(BUILD)/tools/regmap
	$(call generate_map,verilog,BOARD_INCLUDED)

$(call objects,$(wildcard sim/files/flash/*.c)): | $(GEN)/board.h

# ---- Tools

MARGINS := $(BUILD)/tools/margins
TOOL_SUPPORT := $(addprefix sim/files/,diagnostic.c memory.c whole_file.c words.c)

$(MARGINS): $(call objects,sim/tools/margins.c $(wildcard sim/tools/timing/*.c) $(TOOL_SUPPORT)) \
		$(MODEL_LIB)
	@mkdir -p $(@D)
	$(CC) $(LDFLAGS) -o $@ $^

# Debian has no ECP5 tools, so without native ones they come from PyPI as WebAssembly.
ECP5_VENV := $(abspath $(BUILD))/ecp5-tools
ifeq ($(words $(shell command -v nextpnr-ecp5; command -v ecppack)),2)
ECP5_TOOLS :=
ECP5_RUN :=
else
ECP5_TOOLS := $(ECP5_VENV)/installed
ECP5_RUN := YOWASP_CACHE_DIR=$(ECP5_VENV)/cache $(ECP5_VENV)/bin/yowasp-
endif

$(ECP5_VENV)/installed: rtl/boards/ecp5-tools.txt
	$(install_venv)

# Only the ULX3S needs them, so the rest of the set-up goes on if they cannot be had.
.PHONY: setup-ecp5
SETUP_TARGETS += setup-ecp5
setup-ecp5:
	@$(if $(ECP5_TOOLS),$(MAKE) -s $(ECP5_TOOLS) || \
		echo "The ECP5 tools are not installed; all but BOARD=ulx3s works without them." >&2)

# ---- Synthesis

VIEWER_SOURCES := $(wildcard rtl/viewer/*.v) rtl/boards/comseg_board_ticks.v
DVI_SOURCES := $(wildcard rtl/dvi/*.v)
BOARD_SOURCES := $(VIEWER_SOURCES) $(filter-out $(VIEWER_SOURCES),$(wildcard rtl/boards/comseg_*.v))
BOARD_INCLUDES = $(RTL_GENERATED) $(GEN)/board.vh

# Each of these takes a board's name.
board_sources = $(PICORV32) $(RTL_SOURCES) $(BOARD_SOURCES) $(if $(filter ulx3s,$(1)),$(DVI_SOURCES)) \
	rtl/boards/$(1).v
family = $(if $(filter $(1),$(UP5K_BOARDS)),ice40,ecp5)
clock_mhz = $(shell sed -nE 's/.*\.CLOCK_MHZ *\(([0-9]+)\).*/\1/p' rtl/boards/$(1).v)

# -abc9 knows that a carry chain's result comes late. Without it, six LUTs may follow the core's
# comparator, which misses 24 MHz.
ice40_SYNTH := synth_ice40 -device u -spram -abc9
ecp5_SYNTH := synth_ecp5 -abc9

# A newer yosys leaves $scopeinfo cells, which an older nextpnr would try to place.
$(foreach board,$(BOARDS),$(eval $(BUILD)/$(board)/netlist.json: $(call board_sources,$(board))))
$(BOARDS:%=$(BUILD)/%/netlist.json): $(BUILD)/%/netlist.json: $(BOARD_INCLUDES) | need-yosys
	@mkdir -p $(@D)
	yosys -q -w tri-state -l $(@D)/yosys.log -p 'read_verilog -sv -I$(GEN) $(call board_sources,$*)' \
		-p '$($(call family,$*)_SYNTH) -top $*; delete t:$$scopeinfo; write_json $@'

# ---- Place and route. nextpnr takes each clock's rate from the PLL, and fails if it is not met.

ulx3s_PLACEMENT := --seed $(SEED) --$(DEVICE)
NEXTPNR_OUTPUTS = --quiet --log nextpnr.log --report nextpnr.json --sdf delays.sdf
check_timing = rtl/boards/clock-rate -v mhz=$(call clock_mhz,$(1)) $(@D)/nextpnr.log && \
	$(MARGINS) $(@D)/delays.sdf $(call clock_mhz,$(1)) >$(@D)/margins.txt

# $(call place_up5k,BOARD,SEED). A global buffer would add some 5 ns to the host's strobe, and so to
# every read. The system clock has one anyway, from the PLL.
define place_up5k
	@mkdir -p $(@D)
	cd $(@D) && nextpnr-ice40 --up5k --package sg48 --no-promote-globals --seed $(2) \
		$(NEXTPNR_OUTPUTS) --asc placed.asc \
		--json $(abspath $(filter %.json,$^)) --pcf $(abspath $(filter %.pcf,$^))
	$(call check_timing,$(1))
endef

$(UP5K_BOARDS:%=$(BUILD)/%/placed.asc): $(BUILD)/%/placed.asc: $(BUILD)/%/netlist.json \
		constraints/%.pcf $(call remembered,SEED) | $(MARGINS) need-nextpnr-ice40
	$(call place_up5k,$*,$(SEED))

$(BUILD)/icebreaker/seed%/placed.asc: $(BUILD)/icebreaker/netlist.json constraints/icebreaker.pcf \
		| $(MARGINS) need-nextpnr-ice40
	$(call place_up5k,icebreaker,$*)

# The WebAssembly tools have a /tmp of their own, so they get only files in their working folder.
$(BUILD)/ulx3s/placed.config: $(BUILD)/ulx3s/netlist.json constraints/ulx3s.lpf \
		$(call remembered,ulx3s_PLACEMENT) $(ECP5_TOOLS) | $(MARGINS)
	@test $(DEVICE) != 12k || echo "DEVICE=12k: this takes more than the 32 block RAMs that Lattice" \
		"guarantees on the 12F; see docs/boards/ulx3s.md" >&2
	cp constraints/ulx3s.lpf $(@D)/pins.lpf
	cd $(@D) && $(ECP5_RUN)nextpnr-ecp5 --package CABGA381 $(ulx3s_PLACEMENT) $(NEXTPNR_OUTPUTS) \
		--json netlist.json --lpf pins.lpf --textcfg placed.config
	$(call check_timing,ulx3s)

# ---- Lint. The vendors' cells come from yosys's libraries.

YOSYS_SHARE = $(abspath $(dir $(shell command -v yosys))../share/yosys)
ice40_CELLS = -DBLACKBOX -DNO_ICE40_DEFAULT_ASSIGNMENTS -v $(YOSYS_SHARE)/ice40/cells_sim.v
ecp5_CELLS = -v $(YOSYS_SHARE)/ecp5/cells_bb.v

LINT_TARGETS += $(BOARDS:%=lint-%)
.PHONY: $(BOARDS:%=lint-%)
$(BOARDS:%=lint-%): lint-%: $(PICORV32) $(BOARD_INCLUDES) | need-verilator need-yosys
	@sed s/@BOARD@/$*/ rtl/boards/boards.vlt >$(GEN)/$*.vlt
	verilator --lint-only -Wall --timescale 1ps/1ps --top-module $* -I$(GEN) \
		rtl/picorv32.vlt $(GEN)/$*.vlt $(call board_sources,$*) $($(call family,$*)_CELLS)
