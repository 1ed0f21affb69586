import importlib
import sys
import textwrap

import pytest


@pytest.fixture
def load(tmp_path, monkeypatch):
    """Imports source text as a module called `driver`."""
    monkeypatch.syspath_prepend(tmp_path)

    def load(source):
        (tmp_path / "driver.py").write_text(textwrap.dedent(source))
        importlib.invalidate_caches()
        return importlib.import_module("driver")

    yield load
    sys.modules.pop("driver", None)


def pytest_unconfigure(config):
    """Ends with the line that .ci/run adds up."""
    stats = config.pluginmanager.get_plugin("terminalreporter").stats
    failed = len(stats.get("failed", [])) + len(stats.get("error", []))
    print(f"{len(stats.get('passed', []))} passed, {failed} failed")
