# The web page: the library and the script runner as WebAssembly, in one file with its examples.

WEB := sim/bindings/web
WASM_PACKAGES := clang lld wasi-libc libclang-rt-dev-wasm32 binaryen node-pako
WEB_TEST_PACKAGES := chromium nodejs
WEB_LINT_PACKAGES := eslint node-typescript
PAKO ?= /usr/share/nodejs/pako/dist/pako_inflate.min.js
WEB_SCRIPTS := $(addprefix $(WEB)/,run.js editor.js page.js)
WEB_EXAMPLES := $(sort $(wildcard docs/examples/*.bus))
WEB_LICENCES := LICENSE $(FONT_LICENCES) $(patsubst %,/usr/share/doc/%/copyright,wasi-libc node-pako)

# files.c stands in for the parts of the command that open files.
WASM_SOURCES := $(filter %.c,$(LIB_SOURCES)) sim/lib/rtl/absent.c $(wildcard $(WEB)/*.c $(WEB)/*.S) \
	$(filter-out %/expectation.c %/picture_match.c,$(wildcard sim/command/script/*.c)) \
	$(addprefix sim/command/,verdict.c capture/channels.c output/frame_file.c output/transfer_text.c) \
	$(addprefix sim/files/,diagnostic.c duration.c encoding.c line_reader.c memory.c notes.c words.c)
WASM_OBJECTS := $(patsubst %,$(BUILD)/obj/wasm/%.o,$(basename $(WASM_SOURCES)))
WASM_CC := clang --target=wasm32-wasi --sysroot=/usr
WASM_CFLAGS := -std=c17 -D_XOPEN_SOURCE=700 -D_WASI_EMULATED_SIGNAL $(C_INCLUDES) $(WARNINGS)

.PHONY: setup-web web test-web lint-web need-web-tools
setup-web: ## install what builds, tests and lints the web page
	@$(INSTALL_PACKAGES) $(FW_PACKAGES) $(WASM_PACKAGES) $(WEB_TEST_PACKAGES) $(WEB_LINT_PACKAGES)

web: $(BUILD)/web/comseg.html ## the web page, as one file

# The native model brings every generated header with it.
$(BUILD)/obj/wasm/%.o: %.c | $(MODEL_LIB) need-web-tools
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

need-web-tools:
	@$(call binding_needs,web,command -v wasm-ld && command -v wasm-opt && test -e $(PAKO) && \
		test -e /usr/lib/wasm32-wasi/libc.a && test -e $$($(WASM_CC) -print-libgcc-file-name),$(WASM_PACKAGES))

test-web: $(BUILD)/web/comseg.html $(BUILD)/comseg ## try the web page in headless Chromium
	@$(call binding_needs,web,command -v chromium && command -v node,$(WEB_TEST_PACKAGES))
	@node tests/web/test_page.js $(BUILD)

# Only Debian's own node looks for Debian's modules unasked.
LINT_TARGETS += lint-web
lint-web:
	@$(call binding_needs,web,command -v eslint && command -v tsc,$(WEB_LINT_PACKAGES))
	@NODE_PATH=/usr/share/nodejs eslint --format unix $(WEB) tests/web
	@tsc --project $(WEB)

$(BUILD)/tidy/$(WEB)/%: TIDY_COMPILE = $(HOST_CFLAGS) -Wno-unknown-attributes
