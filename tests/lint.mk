# `make lint`. The compiler's -Wall -Wextra -Werror are on in every build.

PACKAGES += clang-format clang-tidy
LINT_TARGETS += lint-format lint-layers lint-tidy

LINTED := $(shell find firmware sim tests docs -name '*.[ch]' -o -name '*.cpp' -o -name '*.ino' | \
	grep -v ^tests/cases/inputs/)
TIDY_STAMPS := $(patsubst %,$(BUILD)/tidy/%.ok,$(filter %.c %.cpp,$(LINTED)))
TIDY_NEEDS += $(GENERATED_HEADERS)

.PHONY: lint lint-format lint-layers lint-tidy
lint: ## Verilator's lint, the layers, and the linters of C, Python and JavaScript
lint-layers:
	@tests/layers
lint-tidy: $(TIDY_STAMPS)
lint-format: | need-clang-format
	@clang-format --dry-run --Werror $(LINTED) $(wildcard tests/cases/inputs/avr/*.[ch])

TIDY_COMPILE = $(HOST_CFLAGS) $(PKG_CFLAGS) $(TIDY_FLAGS)
$(BUILD)/tidy/firmware/target/%: TIDY_COMPILE = --target=riscv32 -march=rv32i -std=c17 -I. -I$(GEN) \
	$(WARNINGS) -DFIRMWARE_DEBUG -isystem /usr/lib/picolibc/riscv64-unknown-elf/include

# Each Verilator wrapper is checked against one of its models.
$(BUILD)/tidy/sim/lib/rtl/system.cpp.ok: TIDY_COMPILE = $(VERILATED_CXXFLAGS) $(call wrapper_flags,probed)
$(BUILD)/tidy/sim/lib/rtl/system.cpp.ok: $(BUILD)/verilated/probed/all.cpp
$(BUILD)/tidy/tests/bench/bare_core.cpp.ok: TIDY_COMPILE = $(VERILATED_CXXFLAGS) -I. \
	-isystem $(BUILD)/verilated/bare
$(BUILD)/tidy/tests/bench/bare_core.cpp.ok: $(BUILD)/verilated/bare/all.cpp
$(BUILD)/tidy/tests/boards/model.cpp.ok: TIDY_COMPILE = $(VERILATED_CXXFLAGS) -I. \
	-isystem $(BENCHES)/snoopers -DBENCH_NAME='""'
$(BUILD)/tidy/tests/boards/model.cpp.ok: $(BENCHES)/snoopers/all.cpp

$(BUILD)/tidy/%.ok: % $(filter %.h,$(LINTED)) .clang-tidy | need-clang-tidy
	@mkdir -p $(@D)
	@clang-tidy --quiet $< -- $(TIDY_COMPILE) >$@.log 2>&1 || { cat $@.log; exit 1; }
	@touch $@
