# `make bench`. Its baseline for the rtl engine is built exactly as that engine's fast model is.

$(BUILD)/verilated/bare/all.cpp: tests/bench/bare_core.v $(PICORV32) | need-verilator
	$(call verilate,Vbare,--top-module bare_core $^)

$(call objects,tests/bench/bare_core.cpp): tests/bench/bare_core.cpp $(BUILD)/verilated/bare/all.cpp
	@mkdir -p $(@D)
	$(CXX) $(VERILATED_CXXFLAGS) -I. -isystem $(BUILD)/verilated/bare -O2 -Wall -Wextra -Werror -c -o $@ $<

$(BUILD)/bench: $(call objects,$(wildcard tests/bench/*.c) tests/bench/bare_core.cpp) \
		$(BUILD)/obj/verilated/bare_model.o $(INNER_LIBS)
	$(CXX) $(LDFLAGS) -o $@ $^ $(COMMAND_LDLIBS)

.PHONY: bench
bench: $(BUILD)/bench $(BUILD)/comseg $(BUILD)/stdiodemo/stdiodemo.elf ## measure speed and memory; ONLY=WORD picks rows
	@$< $(BUILD) $(ONLY)
