# Each tests/cases/TOPIC.toml is a table of shell commands with their right results, and one test.

# A newer Verilator writes FST with LZ4.
PACKAGES += python3 iverilog ghdl sigrok-cli liblz4-dev

$(BUILD)/tests/cases/test_%: tests/cases/%.toml | all
	@mkdir -p $(@D)
	@printf '#!/bin/sh\nexec tests/cases/run $*\n' >$@ && chmod +x $@
