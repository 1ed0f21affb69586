# `make setup`. It comes before any other goal on the line: the packages are installed while make
# is still reading its files, and make then starts again and sees them.

PACKAGES += ca-certificates
INSTALL_PACKAGES := sim/tools/install/packages

# $(call binding_needs,BINDING,TEST,PACKAGES): a recipe line. If TEST fails, root gets the packages,
# and anyone else is told of setup-BINDING, since only a set-up target may call sudo.
binding_needs = has_tools() { $(2); }; has_tools >/dev/null 2>&1 || \
	{ [ "$$(id -u)" = 0 ] && $(INSTALL_PACKAGES) $(3) && has_tools >/dev/null; } || \
	{ echo "this needs $(3); 'make setup-$(1)' installs what is missing" >&2; exit 1; }

.PHONY: setup setup-fw
setup: ## install the Debian packages and download the core and the ECP5 tools
setup-fw: ## install only what `make fw` needs
	@:

ifneq ($(filter setup setup-fw,$(MAKECMDGOALS)),)
ifndef MAKE_RESTARTS
include $(BUILD)/packages.mk
$(BUILD)/packages.mk: FORCE
	@$(INSTALL_PACKAGES) $(sort $(FW_PACKAGES) $(if $(filter setup,$(MAKECMDGOALS)),$(PACKAGES)))
	@mkdir -p $(@D) && touch $@
endif
endif
