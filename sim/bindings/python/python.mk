# `make wheel`: the Python package, with libcomseg inside it.

PYTHON_SOURCE := sim/bindings/python
WHEEL_WORK := $(BUILD)/wheel

.PHONY: wheel setup-wheel need-wheel-tools
wheel: $(WHEEL_WORK)/built ## the Python package, build/comseg-*.whl

setup-wheel: ## install what `make wheel` needs
	@$(INSTALL_PACKAGES) $(FW_PACKAGES) libsdl2-dev python3-venv

need-wheel-tools:
	@$(call binding_needs,wheel,$(SYSTEM_PYTHON) -c 'import ensurepip',python3-venv)

$(WHEEL_WORK)/tools/installed: $(PYTHON_SOURCE)/build-tools.txt | need-wheel-tools
	$(install_venv)

# It suits any Python 3, but only this machine's kind of processor.
$(WHEEL_WORK)/built: $(WHEEL_WORK)/tools/installed $(BUILD)/libcomseg.so \
		$(PYTHON_SOURCE)/pyproject.toml $(wildcard $(PYTHON_SOURCE)/comseg/*.py)
	rm -rf $(@D)/source $(BUILD)/comseg-*.whl
	install -D -m 644 -t $(@D)/source/comseg $(filter %.py,$^) $(PYTHON_SOURCE)/comseg/py.typed
	strip --strip-debug -o $(@D)/source/comseg/libcomseg.so $(BUILD)/libcomseg.so
	for licence in comseg=LICENSE $(filter-out picorv32=%,$(LICENCES)); do \
		install -D -m 644 "$${licence#*=}" "$(@D)/source/licences/$${licence%%=*}" || exit; done
	cp $(PYTHON_SOURCE)/pyproject.toml $(@D)/source
	echo $(VERSION) >$(@D)/source/VERSION
	$(@D)/tools/bin/pip wheel --quiet --disable-pip-version-check --no-index --no-deps \
		--no-build-isolation --config-settings=--build-option=--plat-name=linux_$$(uname -m) \
		--wheel-dir $(BUILD) $(@D)/source
	touch $@
