"""A stand-in for RPi.GPIO 0.7, with its checks and its exceptions."""

from __future__ import annotations

import copy
import inspect
import operator
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import TYPE_CHECKING
from weakref import WeakKeyDictionary

from . import _pi
from ._library import PIN_CS, PIN_DATA, PIN_INT, Error, Invalid, Unsupported
from ._patching import make_package

if TYPE_CHECKING:
    from ._device import Device

OUT, IN = 0, 1
BOARD, BCM = 10, 11
PUD_OFF, PUD_DOWN, PUD_UP = 20, 21, 22
_CHANNELS = {
    BCM: set(range(54)),
    BOARD: set(range(3, 41)) - {4, 6, 9, 14, 17, 20, 25, 27, 28, 30, 34, 39},
}

Channels = int | Sequence[int]


@dataclass
class _Header:
    """The Pi's side of its pins."""

    mode: int | None = None
    mode_is_left_over: bool = False  # from another `with`, so setmode() may change it
    directions: dict[int, int] = field(default_factory=dict)
    pulls: dict[int, int] = field(default_factory=dict)
    levels: dict[int, int] = field(default_factory=dict)


# Each device starts with a fresh header, and finds it again in a later `with`. But a module is
# imported only once, so what it sets up then must hold for all.
_headers: WeakKeyDictionary[Device, _Header] = WeakKeyDictionary()
_from_imports = _Header()


class Wires(_pi.Plug):
    """Which of the Pi's pins go to which of a device's."""

    def __init__(self, device: Device, pins: Mapping[str, int | str], call_ns: int) -> None:
        super().__init__(device)
        self.call_ns = call_ns
        self.open_levels = device._rest_levels | PIN_DATA  # data pins are pulled up
        self.bits: dict[int, int] = {}  # by channel
        self.fixed = self.open_levels ^ PIN_CS  # of those with no channel; it is selected
        self.wired = 0
        for name, channel in pins.items():
            bit = device._find(name)
            if channel in ("low", "high"):
                self.fixed = self.fixed | bit if channel == "high" else self.fixed & ~bit
            elif not isinstance(channel, int) or channel not in _CHANNELS[BCM]:
                raise Invalid(f'{name}={channel!r} is neither a pin number nor "low" or "high"')
            elif channel in self.bits or bit & self.wired:
                raise Invalid(f"{name}={channel} ties a pin or a signal for the second time")
            else:
                self.bits[channel] = bit
                self.wired |= bit
        if not self.wired:
            raise Invalid("as_gpio() needs the driver's pin numbers, such as rs=7, e=8")

    def connect(self) -> None:
        if others := _pi.plugs(Wires):
            _headers[self.device] = _headers[others[0].device]
        else:
            _headers.setdefault(self.device, copy.deepcopy(_from_imports)).mode_is_left_over = True
        self.device._drive(~self.wired, self.fixed)
        header = _headers[self.device]
        outputs = {pin: bit for pin, bit in self.bits.items() if header.directions.get(pin) == OUT}
        levels = sum(bit * header.levels.get(pin, 0) for pin, bit in outputs.items())
        self.device._drive(sum(outputs.values()), levels)


def _header() -> _Header:
    if wires := _pi.plugs(Wires):
        return _headers[wires[0].device]
    raise Error("this RPi.GPIO is comseg's, and works only inside `with lcd.as_gpio(...)`")


def _keep_if_importing() -> None:
    global _from_imports
    frame = inspect.currentframe()
    while frame and frame.f_code.co_name != "_find_and_load":
        frame = frame.f_back
    if frame:
        _from_imports = copy.deepcopy(_header())


def _checked(channels: Channels) -> list[int]:
    mode = _header().mode
    listed = list(channels) if isinstance(channels, list | tuple) else [channels]
    if not all(isinstance(channel, int) for channel in listed):
        raise ValueError("Channel must be an integer or list/tuple of integers")
    if mode is None:
        raise RuntimeError("set the pin numbering first, with GPIO.setmode()")
    if not _CHANNELS[mode].issuperset(listed):
        raise ValueError(f"The channel sent is invalid on a Raspberry Pi: {channels}")
    return listed  # type: ignore[return-value]


def _take_a_call() -> list[Wires]:
    wires = _pi.plugs(Wires)
    _pi.clock.spend(max(each.call_ns for each in wires))
    return wires


def _update(channel: int) -> None:
    with _pi.lock:
        header = _header()
        driven = -header.levels.get(channel, 0) if header.directions.get(channel) == OUT else None
        for wires in _take_a_call():
            if channel in wires.bits:
                wires.device._drive(
                    wires.bits[channel], wires.open_levels if driven is None else driven
                )


def setmode(mode: int) -> None:
    header = _header()
    if mode not in _CHANNELS:
        raise ValueError("An invalid mode was passed to setmode()")
    if header.mode not in (None, mode):
        if not header.mode_is_left_over:
            raise ValueError("A different mode has already been set!")
        header.directions.clear()
    header.mode, header.mode_is_left_over = mode, False
    _keep_if_importing()


def getmode() -> int | None:
    return _header().mode


def setwarnings(state: bool) -> None:
    """There are none to give."""


def setup(
    channel: Channels, direction: int, pull_up_down: int = PUD_OFF, initial: int = -1
) -> None:
    if direction not in (IN, OUT):
        raise ValueError("An invalid direction was passed to setup()")
    if pull_up_down not in ((PUD_OFF, PUD_DOWN, PUD_UP) if direction == IN else (PUD_OFF,)):
        raise ValueError("pull_up_down is PUD_OFF or, for an input, PUD_UP or PUD_DOWN")
    if direction == IN and initial != -1:
        raise ValueError("initial parameter is not valid for inputs")
    header = _header()
    for each in _checked(channel):
        header.directions[each], header.pulls[each] = direction, pull_up_down
        if initial in (0, 1):
            header.levels[each] = int(initial)
        _update(each)
    _keep_if_importing()


def output(channel: Channels, value: int | Sequence[int]) -> None:
    header, channels = _header(), _checked(channel)
    values = value if isinstance(value, list | tuple) else [value] * len(channels)
    if len(values) != len(channels):
        raise RuntimeError("Number of channels != number of values")
    for each, level in zip(channels, values, strict=True):
        if not isinstance(level, int):
            raise ValueError("Value must be an integer or boolean")
        if header.directions.get(each) != OUT:
            raise RuntimeError(f"The GPIO channel has not been set up as an OUTPUT: {each}")
        header.levels[each] = int(level != 0)
        _update(each)
    _keep_if_importing()


def _input(channel: int) -> int:
    with _pi.lock:
        header = _header()
        if _checked(operator.index(channel))[0] not in header.directions:
            raise RuntimeError("You must setup() the GPIO channel first")
        wired = [wires for wires in _take_a_call() if channel in wires.bits]
        if header.directions[channel] == OUT:
            return header.levels.get(channel, 0)
        for wires in wired:
            levels, driven = wires.device._outputs()
            if driven & wires.bits[channel]:
                return int(levels & wires.bits[channel] != 0)
        pulled_up = any(wires.open_levels & wires.bits[channel] for wires in wired)
        return int(pulled_up or header.pulls[channel] == PUD_UP)


def cleanup(channel: Channels | None = None) -> None:
    if not _pi.plugs(Wires):  # from an exit handler, or __del__
        return
    header = _header()
    for each in list(header.directions) if channel is None else _checked(channel):
        header.directions.pop(each, None)
        _update(each)
    if channel is None:
        header.mode = None


def gpio_function(channel: int) -> int:
    return _header().directions.get(_checked(channel)[0], IN)


def _no_edge(gpio: int, *arguments: object, **keywords: object) -> bool:
    """A button beside the display is never pressed."""
    if any(wires.bits.get(gpio, 0) & (PIN_INT | PIN_DATA) for wires in _pi.plugs(Wires)):
        raise Unsupported("comseg detects no edges on the display's pins; poll with GPIO.input()")
    return False


def wait_for_edge(channel: int, edge: int, bouncetime: int = 0, timeout: int | None = None) -> None:
    _no_edge(channel)
    if timeout is None:
        raise Unsupported(f"nothing drives pin {channel}, so this wait would never end")
    _pi.clock.spend(timeout * 1_000_000)


class PWM:
    """For a backlight or contrast, neither of which is a pin of the controller."""

    def __init__(self, channel: int, frequency: float) -> None:
        if gpio_function(channel) != OUT:
            raise RuntimeError("You must setup() the GPIO channel as an output first")

    def _ignore(self, value: float = 0) -> None:
        """Changes nothing that the controller can see."""

    start = stop = ChangeDutyCycle = ChangeFrequency = _ignore


_GPIO = make_package(
    "RPi.GPIO",
    **{"LOW": 0, "HIGH": 1, "OUT": OUT, "IN": IN, "UNKNOWN": -1, "BOARD": BOARD, "BCM": BCM},
    **{"PUD_OFF": PUD_OFF, "PUD_DOWN": PUD_DOWN, "PUD_UP": PUD_UP},
    **{"RISING": 31, "FALLING": 32, "BOTH": 33, "SERIAL": 40, "SPI": 41, "I2C": 42, "HARD_PWM": 43},
    **{"VERSION": "0.7.1", "RPI_REVISION": 3, "RPI_INFO": {"P1_REVISION": 3, "TYPE": "comseg"}},
    **{each.__name__: each for each in (setmode, getmode, setwarnings, setup, output, cleanup)},
    **{"input": _input, "gpio_function": gpio_function, "PWM": PWM, "wait_for_edge": wait_for_edge},
    **dict.fromkeys(["add_event_detect", "add_event_callback"], _no_edge),
    **dict.fromkeys(["remove_event_detect", "event_detected"], _no_edge),
)
MODULES = {"RPi": make_package("RPi", GPIO=_GPIO), "RPi.GPIO": _GPIO}
