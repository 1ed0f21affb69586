# comseg. `make help` lists the targets. Each folder's rules are in a .mk file beside its sources.

BUILD ?= build
PREFIX ?= /usr/local
CHIP ?= apu0066
CHIPS := $(shell awk -F '[(), ]+' '/^CHIP/ { print $$3 }' firmware/chips/list.h)

.DEFAULT_GOAL := all
.DELETE_ON_ERROR:
.SECONDARY:
.SUFFIXES:
MAKEFLAGS += --no-builtin-rules

# One goal gets every core, unless the command line says otherwise. Several run in their order.
ifeq ($(word 2,$(filter-out setup setup-fw,$(MAKECMDGOALS)))$(filter-out 0,$(MAKELEVEL)),)
MAKEFLAGS += --jobs=$(shell nproc)
endif

GEN := $(BUILD)/gen
PROGRAMS := $(shell sed -n 's|^/\* program ||p' firmware/chips/*/*.c)
GENERATED_HEADERS := $(GEN)/registers.h $(GEN)/chip_states.h $(GEN)/chip_names.h \
	$(PROGRAMS:%=$(GEN)/programs/%.h)
WARNINGS := -Wall -Wextra -Werror -Wshadow -Wstrict-prototypes -Wmissing-prototypes
CFLAGS ?= -O2 -g
C_INCLUDES := -I. -Isim/include -I$(GEN)
HOST_CFLAGS = -std=c17 -D_XOPEN_SOURCE=700 $(C_INCLUDES) $(WARNINGS) -fPIC -fvisibility=hidden

# $(call objects,SOURCES): where the host compiler puts them.
objects = $(patsubst %,$(BUILD)/obj/%.o,$(basename $(1)))

# $(call remembered,VARIABLE): a file to depend on, which changes when that variable does.
remembered = $(BUILD)/remembered/$(1)
$(BUILD)/remembered/%: FORCE
	@mkdir -p $(@D)
	@echo '$($*)' | cmp -s - $@ || echo '$($*)' >$@

.PHONY: FORCE
FORCE:

# An order-only prerequisite need-PROGRAM names that program if it is missing.
need-%:
	@command -v $* >/dev/null || { echo "$* is missing; 'make setup' installs it" >&2; exit 1; }

# A recipe for FOLDER/installed: a Python environment there, with the pins in the first prerequisite.
# The pins suit the system's Python, which may not be the first on the path.
SYSTEM_PYTHON := $(firstword $(wildcard /usr/bin/python3) python3)
define install_venv
$(SYSTEM_PYTHON) -m venv $(@D)
$(@D)/bin/pip install --quiet --disable-pip-version-check --only-binary :all: -r $<
touch $@
endef

# The .mk files add to these.
FW_PACKAGES := build-essential pkg-config
PACKAGES :=
PKG_CONFIG_LIBS :=
LINT_TARGETS :=
SETUP_TARGETS :=

include rtl/rtl.mk sim/sim.mk
# Verilator leaves .mk files of its own in its output.
include $(filter-out rtl/rtl.mk sim/sim.mk build/% $(BUILD)/% obj_dir/%, \
	$(sort $(wildcard */*.mk */*/*.mk sim/*/*/*.mk)))

# Only now are these lists whole.
setup: $(SETUP_TARGETS)
lint: $(LINT_TARGETS)
$(TIDY_STAMPS): | $(TIDY_NEEDS)

.PHONY: help clean
help: ## list the targets
	@sed -n 's/^\([a-z][a-z -]*\):.*## /\1\t/p' $(MAKEFILE_LIST) | expand -t 18

clean: ## remove everything that was built or downloaded
	rm -rf $(BUILD)

-include $(shell find $(BUILD)/obj -name '*.d' 2>/dev/null)
