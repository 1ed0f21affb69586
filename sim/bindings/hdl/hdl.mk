# `make hdl`: comseg_display.v, and its C for Icarus and for Verilator.

HDL := $(BUILD)/hdl
VPI_INCLUDE = $(patsubst -I%,-isystem %,$(filter -I%,$(shell iverilog-vpi --cflags)))

# The screen is saved by the command's own code, so that the files are the same.
HDL_OBJECTS := $(call objects,$(addprefix sim/bindings/hdl/,display.c transcript.c) \
	sim/command/output/frame_file.c $(LIB_SOURCES) sim/lib/rtl/absent.c \
	$(addprefix sim/files/,atomic_file.c diagnostic.c memory.c png_file.c whole_file.c words.c))

$(call objects,sim/bindings/hdl/vpi.c): private FLAVOUR = $(VPI_INCLUDE)
$(call objects,sim/bindings/hdl/vpi.c): | need-hdl-tools
$(BUILD)/tidy/sim/bindings/hdl/vpi.c.ok: TIDY_FLAGS += $(VPI_INCLUDE)

.PHONY: hdl setup-hdl need-hdl-tools
hdl: $(addprefix $(HDL)/,comseg_display.v comseg.vpi comseg_dpi.so) ## a display for Icarus and Verilator benches, in build/hdl

setup-hdl: ## install what `make hdl` needs
	@$(INSTALL_PACKAGES) $(FW_PACKAGES) libsdl2-dev iverilog verilator

need-hdl-tools:
	@$(call binding_needs,hdl,command -v iverilog-vpi,iverilog)

$(HDL)/comseg_display.v: sim/bindings/hdl/comseg_display.v
	install -D -m 644 $< $@

$(HDL)/comseg.vpi: $(call objects,sim/bindings/hdl/vpi.c)
$(HDL)/comseg.vpi $(HDL)/comseg_dpi.so: $(HDL_OBJECTS)
	@mkdir -p $(@D)
	$(CC) $(LDFLAGS) -shared -Wl,-Bsymbolic -o $@ $^ $(shell pkg-config --libs libpng) -lm
