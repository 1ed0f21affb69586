# The web page: the library and the script runner as WebAssembly, in one file with its examples.

WEB := sim/bindings/web
WEB_PACKAGES := clang lld wasi-libc libclang-rt-dev-wasm32 binaryen node-pako
PAKO ?= /usr/share/nodejs/pako/dist/pako_inflate.min.js
WEB_SCRIPTS := $(addprefix $(WEB)/,run.js editor.js page.js)
WEB_EXAMPLES := $(sort $(wildcard docs/examples/*.bus))
WEB_LICENCES := LICENSE $(FONT_LICENCES) $(patsubst %,/usr/share/doc/%/copyright,wasi-libc node-pako)

# files.c stands in for the parts of the command that open files.
WASM_SOURCES := $(filter %.c,$(LIB_SOURCES)) sim/lib/rtl/absent.c $(wildcard $(WEB)/*.c $(WEB)/*.S) \
	$(filter-out %/expectation.c %/picture_match.c,$(wildcard sim/command/script/*.c)) \
	$(addprefix sim/command/,verdict.c output/frame_file.c output/transfer_text.c) \
	$(addprefix sim/files/,diagnostic.c duration.c encoding.c line_reader.c memory.c notes.c words.c)
WASM_OBJECTS := $(patsubst %,$(BUILD)/obj/wasm/%.o,$(basename $(WASM_SOURCES)))
WASM_CC := clang --target=wasm32-wasi --sysroot=/usr
WASM_CFLAGS := -std=c17 -D_XOPEN_SOURCE=700 -D_WASI_EMULATED_SIGNAL $(C_INCLUDES) $(WARNINGS)

.PHONY: setup-web web
setup-web: ## install what `make web` and `make test-web` need
	@sim/tools/install/packages $(sort $(FW_PACKAGES) $(WEB_PACKAGES))

web: $(BUILD)/web/comseg.html ## the web page, as one file

$(BUILD)/obj/wasm/%.o: %.c | $(GENERATED_HEADERS) $(GEN)/jis_table.h need-web-tools
	@mkdir -p $(@D)
	$(WASM_CC) $(WASM_CFLAGS) -O2 -MMD -MP -c -o $@ $<

$(BUILD)/obj/wasm/$(WEB)/font_rom.o: $(WEB)/font_rom.S $(BUILD)/fonts.bin | need-web-tools
	@mkdir -p $(@D)
	$(WASM_CC) -DFONT_ROM_FILE='"$(BUILD)/fonts.bin"' -c -o $@ $<

# The stack comes first, so that an overflow traps. Memory stops at 256 MiB.
$(BUILD)/obj/wasm/comseg.wasm: $(WASM_OBJECTS)
	$(WASM_CC) -mexec-model=reactor -o $@ $^ \
		-Wl,--strip-all,--stack-first,-z,stack-size=1048576,--max-memory=268435456
	wasm-opt --asyncify --pass-arg=asyncify-imports@page.pause -O1 -o $@ $@

$(BUILD)/web/comseg.html: $(BUILD)/obj/wasm/comseg.wasm $(WEB_SCRIPTS) $(WEB_EXAMPLES) \
		$(addprefix $(WEB)/,pack page.html page.css)
	@mkdir -p $(@D)
	$(WEB)/pack $< "$(PAKO) $(WEB_SCRIPTS)" "$(WEB_EXAMPLES)" "$(WEB_LICENCES)" >$@

.PHONY: need-web-tools
need-web-tools:
	@for tool in clang wasm-ld wasm-opt; do command -v $$tool >/dev/null || \
		{ echo "$$tool is missing; 'make setup-web' installs it" >&2; exit 1; }; done
