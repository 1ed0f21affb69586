# The bindings' tests and linters. They are outside `make test`, and each ends with its own count.

HDL_EXAMPLE := $(abspath docs/examples/verilog)

LINT_TARGETS += lint-hdl lint-python

# hdl.toml is a table of cases, like those in tests/cases.
$(BUILD)/tests/bindings/test_hdl:
	@printf '#!/bin/sh\nexec tests/cases/run ../bindings/hdl\n' | install -D /dev/stdin $@

.PHONY: test-hdl lint-hdl
test-hdl: $(BUILD)/tests/bindings/test_hdl hdl $(BUILD)/comseg | need-iverilog need-verilator ## test the Verilog display in both simulators
	@COMSEG_BUILD=$(abspath $(BUILD)) HDL=$(abspath $(HDL)) HERE=$(abspath tests/bindings) \
		EXAMPLE=$(HDL_EXAMPLE) MAKEFLAGS= tests/run $<

LINT_HDL := verilator --lint-only -Wall sim/bindings/hdl/comseg_display.v
lint-hdl: | need-verilator need-iverilog
	$(LINT_HDL) --no-timing
	$(LINT_HDL) --timing --top-module lcd_bench $(HDL_EXAMPLE)/*.v
	$(LINT_HDL) --timing --top-module pins_bench tests/bindings/pins_bench.v
	! iverilog -g2012 -Wall -Wno-portbind -t null tests/bindings/levels_bench.v sim/bindings/hdl/comseg_display.v 2>&1 | grep .

PYTHON_TOOLS := $(abspath $(BUILD))/python-tools

$(PYTHON_TOOLS)/installed: tests/bindings/python/tools.txt
	$(install_venv)

.PHONY: test-wheel lint-python
test-wheel: wheel $(PYTHON_TOOLS)/installed $(BUILD)/comseg ## test the Python package, installed from its wheel
	$(PYTHON_TOOLS)/bin/pip install --quiet --disable-pip-version-check --no-index --force-reinstall \
		$(BUILD)/comseg-*.whl
	COMSEG_BUILD=$(abspath $(BUILD)) timeout 300 $(PYTHON_TOOLS)/bin/python -B -m pytest --quiet \
		-p no:cacheprovider tests/bindings/python

ALL_PYTHON = $(shell find sim tests docs -name '*.py') $(shell grep -rlm 1 '^.!/usr/bin/env python3' sim tests)
RUFF = $(PYTHON_TOOLS)/bin/ruff --quiet --config $(PYTHON_SOURCE)/ruff.toml
lint-python: $(PYTHON_TOOLS)/installed
	$(RUFF) check --no-cache $(ALL_PYTHON)
	$(RUFF) format --no-cache --diff $(PYTHON_SOURCE) tests/bindings
	$(PYTHON_TOOLS)/bin/mypy --no-error-summary --cache-dir $(PYTHON_TOOLS)/cache \
		--config-file $(PYTHON_SOURCE)/pyproject.toml $(PYTHON_SOURCE)/comseg
