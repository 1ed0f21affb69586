# The bindings' tests and linters. They are outside `make test`, and each ends with its own count.

BINDING_TESTS := $(abspath tests/bindings)
HDL_EXAMPLE := $(abspath docs/examples/verilog)

# $(call binding_cases,TOPIC): runs TOPIC.toml of this folder as tests/cases does its own.
define binding_cases
@mkdir -p $(BUILD)/tests/bindings
@printf '#!/bin/sh\nexec tests/cases/run ../bindings/$(1)\n' | install /dev/stdin $(BUILD)/tests/bindings/test_$(1)
@COMSEG_BUILD=$(abspath $(BUILD)) HERE=$(BINDING_TESTS) HDL=$(abspath $(HDL)) EXAMPLE=$(HDL_EXAMPLE) \
	MAKEFLAGS= tests/run $(BUILD)/tests/bindings/test_$(1)
endef

LINT_TARGETS += lint-hdl

.PHONY: test-hdl lint-hdl
test-hdl: hdl $(BUILD)/comseg | need-iverilog need-verilator ## test the Verilog display in both simulators
	$(call binding_cases,hdl)

LINT_HDL := verilator --lint-only -Wall sim/bindings/hdl/comseg_display.v
lint-hdl: | need-verilator need-iverilog
	$(LINT_HDL) --no-timing
	$(LINT_HDL) --timing --top-module lcd_bench $(HDL_EXAMPLE)/*.v
	$(LINT_HDL) --timing --top-module pins_bench tests/bindings/pins_bench.v
	! iverilog -g2012 -Wall -Wno-portbind -t null tests/bindings/levels_bench.v sim/bindings/hdl/comseg_display.v 2>&1 | grep .
