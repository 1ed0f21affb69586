# The register map's two forms.

$(BUILD)/tools/regmap: sim/tools/regmap.c
	@mkdir -p $(@D)
	$(CC) $(HOST_CFLAGS) $(CFLAGS) -o $@ $<

$(GEN)/registers.h: rtl/registers.map $(BUILD)/tools/regmap
	@mkdir -p $(@D)
	$(BUILD)/tools/regmap c $< >$@

$(GEN)/registers.vh: rtl/registers.map $(BUILD)/tools/regmap
	@mkdir -p $(@D)
	$(BUILD)/tools/regmap verilog $< >$@
