"""The Raspberry Pi that a driver believes it is on: what is plugged into it, and its clock."""

from __future__ import annotations

import builtins
import io
import sys
import threading
import time
from collections.abc import Callable, Iterator, Mapping
from contextlib import ExitStack, contextmanager
from functools import partial
from types import ModuleType
from typing import TYPE_CHECKING, Any, TypeVar

from ._patching import is_bystander, replaced_functions, replaced_modules

if TYPE_CHECKING:
    from ._device import Device

_Kind = TypeVar("_Kind")

# A driver's threads take turns.
lock = threading.RLock()


class Plug:
    """A device's connection to the Pi."""

    def __init__(self, device: Device) -> None:
        self.device = device

    def connect(self) -> None:
        """Called as the `with` begins."""


_plugs: list[Plug] = []


def plugs(kind: type[_Kind]) -> list[_Kind]:
    return [plug for plug in _plugs if isinstance(plug, kind)]


class _Clock:
    """One time for every device that is plugged in."""

    LEAST_READ_NS, MOST_READ_NS = 1000, 1_000_000

    def __init__(self) -> None:
        self.ns = 0  # time.monotonic_ns(), which never goes back from one `with` to the next
        self.to_wall = 0  # what time.time_ns() adds to that
        self.spun = 0  # how long the driver has done nothing but read the clock
        self.seen: dict[Device, int] = {}  # each one's own time, when it was last in step
        self.threads: set[threading.Thread] = set()  # those that are not the driver's

    def start(self) -> None:
        self.ns = max(self.ns, time.monotonic_ns())
        self.to_wall = time.time_ns() - self.ns
        self.threads = set(threading.enumerate())

    def spend(self, ns: int) -> None:
        """Lets time pass, after catching up with any device that has moved on by itself."""
        with lock:
            leads = {device: max(device.now - seen, 0) for device, seen in self.seen.items()}
            step = max(leads.values(), default=0) + ns
            for device, lead in leads.items():
                device.advance(step - lead)
                self.seen[device] = device.now
            self.ns += step
            self.spun = 0

    def read(self) -> int:
        """Takes time, so that a busy loop ends: more as it goes on, but only 0.1% too much."""
        with lock:
            spun = self.spun
            step = min(max(spun // 1000, self.LEAST_READ_NS), self.MOST_READ_NS)
            self.spend(step)
            self.spun = spun + step
            return self.ns


clock = _Clock()


class _StandIn:
    """For a function of `time`. Like the real one, it does not become a method in a class."""

    def __init__(self, name: str, simulated: Callable[..., object]) -> None:
        self.__name__, self.real, self.simulated = name, getattr(time, name), simulated

    def __call__(self, *arguments: float) -> object:
        caller = sys._getframe().f_back
        if _plugs and caller and not is_bystander(caller.f_globals.get("__name__", "")):
            return self.simulated(*arguments)
        return self.real(*arguments)


def _sleep(seconds: float) -> None:
    if seconds < 0:
        raise ValueError("sleep length must be non-negative")
    clock.spend(round(seconds * 1e9))
    # One thread of a driver may be sleeping to let another work, and that takes real time.
    if not clock.threads.issuperset(threading.enumerate()):
        _TIME["sleep"].real(seconds)


_SIMULATED: dict[str, Callable[..., object]] = {
    "sleep": _sleep,
    "time": lambda: (clock.read() + clock.to_wall) / 1e9,
    "time_ns": lambda: clock.read() + clock.to_wall,
    "monotonic": lambda: clock.read() / 1e9,
    "monotonic_ns": clock.read,
    "perf_counter": lambda: clock.read() / 1e9,
    "perf_counter_ns": clock.read,
}
_TIME = {name: _StandIn(name, simulated) for name, simulated in _SIMULATED.items()}


def _open_on_a_pi(real: Callable[..., Any], file: Any, *arguments: Any, **keywords: Any) -> Any:
    """Adds the lines by which a driver knows a Pi: those of a 3 Model B."""
    opened = real(file, *arguments, **keywords)
    if not (_plugs and file == "/proc/cpuinfo" and isinstance(opened, io.TextIOBase)):
        return opened
    with opened:
        return io.StringIO(opened.read() + "Hardware\t: BCM2835\nRevision\t: a02082\n")


# What is replaced stays so until the last `with` that needs it ends, in whatever order they do.
_replaced: dict[type[Plug], ExitStack] = {}


@contextmanager
def plugged(plug: Plug, modules: Mapping[str, ModuleType]) -> Iterator[Device]:
    device = plug.device
    try:
        with lock:
            if Plug not in _replaced:
                clock.start()
                stack = _replaced[Plug] = ExitStack()
                stack.enter_context(replaced_functions(time, _TIME))
                stack.callback(setattr, builtins, "open", open)
                vars(builtins)["open"] = partial(_open_on_a_pi, open)
            if type(plug) not in _replaced:
                stack = _replaced[type(plug)] = ExitStack()
                stack.enter_context(replaced_modules(modules))
            clock.spend(0)
            clock.seen[device] = device.now
            plug.connect()
            _plugs.append(plug)
        yield device
    finally:
        with lock:
            if plug in _plugs:
                _plugs.remove(plug)
            if all(other.device is not device for other in _plugs):
                clock.seen.pop(device, None)
            for kind in [kind for kind in _replaced if not plugs(kind)]:
                _replaced.pop(kind).close()
