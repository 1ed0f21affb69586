# The rtl engine.

RTL_OBJECTS := $(call objects,sim/rtl/absent.c sim/rtl/builtin.S sim/rtl/image.c sim/rtl/flash.c sim/rtl/panel.c)
ENGINE_OBJECTS := $(if $(FW_ONLY),$(call objects,sim/rtl/absent.c),$(RTL_OBJECTS))
$(BUILD)/obj/libinner.a: $(ENGINE_OBJECTS)

$(BUILD)/firmware.symbols.elf: $(BUILD)/firmware.elf
	$(RISCV)objcopy --strip-debug $< $@

$(call objects,sim/rtl/builtin.S): sim/rtl/builtin.S $(BUILD)/firmware.bin $(BUILD)/firmware.symbols.elf
	@mkdir -p $(@D)
	$(CC) -Wa,-I$(BUILD) -c -o $@ $<
