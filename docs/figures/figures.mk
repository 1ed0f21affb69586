# The figures of docs/walkthrough.md, drawn from a trace of the whole system.

$(BUILD)/tools/figures: $(call objects,$(wildcard sim/tools/figures/*.c)) $(INNER_LIBS)
	@mkdir -p $(@D)
	$(CC) $(LDFLAGS) -o $@ $^ $(COMMAND_LDLIBS)

.PHONY: figures
figures: $(BUILD)/tools/figures $(BUILD)/comseg ## redraw the figures in docs/figures
	$(BUILD)/comseg run docs/figures/one-letter.bus --strict --wave $(BUILD)/one-letter.fst \
		--wave-from 18ms --wave-to 62ms --wave-dot 2,0 --wave-dot 0,0 -o docs/figures/panel.png
	$(BUILD)/tools/figures $(BUILD)/one-letter.fst docs/figures
