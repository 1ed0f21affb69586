# The command's tests get a terminal from script(1), and the install test installs all that is built.

PACKAGES += bsdutils

$(BUILD)/tests/cli/test_install: | all
$(BUILD)/tests/cli/test_run_rtl: | $(BUILD)/firmware.elf $(BUILD)/firmware.bin
