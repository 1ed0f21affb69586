"""A display controller and its panel."""

import ctypes
import operator
import os
import struct
import weakref
import zlib
from collections.abc import Iterable, Iterator
from contextlib import AbstractContextManager, contextmanager
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from . import _gpio, _pi, _smbus
from ._library import (
    COLD,
    PIN_INT,
    Cause,
    Config,
    Error,
    Invalid,
    Unsupported,
    Violation,
    check,
)
from ._library import library as lib


@dataclass(frozen=True)
class Report:
    """What the checker found: a violation of the datasheet, or a note of advice."""

    rule: str
    time_ns: int  # of the first occurrence
    count: int
    message: str

    def __str__(self) -> str:
        return f"{self.time_ns} ns: {self.message} [{self.rule}]"


class Device:
    """A chip, such as "hd44780". Keywords are its settings, such as panel="20x4".

    Time starts with the chip ready or, if `cold`, at power-on. It moves only in advance(), in the
    methods that send or wait, and under as_gpio() and as_smbus(). Looking never moves it.
    """

    def __init__(self, chip: str, *, cold: bool = False, **settings: str | int) -> None:
        self.chip = chip
        self.settings = {key: _word(key, value) for key, value in settings.items()}
        words = " ".join(f"{key}={word}" for key, word in self.settings.items())
        config = Config(ctypes.sizeof(Config), _c_string(chip), _c_string(words))
        config.flags = COLD if cold else 0
        cause = Cause()
        self._pointer: int = lib.comseg_create_from(config, cause)
        if not self._pointer:
            raise Invalid(str(cause))
        self._destroy = weakref.finalize(self, lib.comseg_destroy, self._pointer)
        self._destroy.atexit = False  # a driver's own exit handlers may still use it
        self._rest_levels: int = lib.comseg_host_pins(self._pointer)

    def __repr__(self) -> str:
        keywords = "".join(f", {key}={word!r}" for key, word in self.settings.items())
        return f"comseg.Device({self.chip!r}{keywords})"

    def __reduce__(self) -> tuple[Any, ...]:
        """Copies and pickles go by a saved state, so that no two share a pointer."""
        return _restored, (self.chip, self.settings, self.save())

    def close(self) -> None:
        """Frees the device before the garbage collector would."""
        self._destroy()

    def __enter__(self) -> "Device":
        return self

    def __exit__(self, *_: object) -> None:
        self.close()

    @property
    def _handle(self) -> int:
        if not self._destroy.alive:
            raise Error(f"{self} is closed")
        return self._pointer

    # ---- Raspberry Pi drivers

    def as_gpio(
        self, *, call_ns: int = 1000, **pins: int | str
    ) -> AbstractContextManager["Device"]:
        """Inside, RPi.GPIO reaches this device, and time.sleep moves its clock.

        Each keyword ties a signal to one of the driver's pin numbers, or to "low" or "high".
        Moving or reading a pin takes `call_ns`.
        """
        wires = _gpio.Wires(self, pins, _within(call_ns, 1, 10**9, "call_ns"))
        return _pi.plugged(wires, _gpio.MODULES)

    def as_smbus(self, bus: int | None = None) -> AbstractContextManager["Device"]:
        """Inside, smbus and smbus2 reach this device's backpack, and time.sleep moves its clock.

        It answers on any bus, unless one is given.
        """
        if self.settings.get("backpack", "none") == "none":
            raise Unsupported(f'{self} has no I2C bus; give it backpack="pcf8574"')
        number = None if bus is None else operator.index(bus)
        return _pi.plugged(_smbus.Socket(self, number), _smbus.MODULES)

    # ---- Time

    @property
    def now(self) -> int:
        """The device's time, in nanoseconds."""
        return int(lib.comseg_now(self._handle))

    def advance(self, ns: int) -> None:
        """Lets this many nanoseconds pass."""
        lib.comseg_advance(self._handle, _within(ns, 0, 2**63 - 1, "a time in ns"))

    def settle(self) -> None:
        """Waits until all that was sent has been carried out, and shown for a frame."""
        check(lib.comseg_settle(self._handle), f"{self} did not settle")

    def wait_int(self) -> None:
        """Waits until INT next rises."""
        check(lib.comseg_wait_int(self._handle), f"{self} gives no INT")

    # ---- Pins

    def set_pins(self, **levels: int) -> None:
        """Changes these signals together, as in set_pins(rs=1, e=0). `d` is D0 to D7 as a byte."""
        pins = lib.comseg_host_pins(self._handle)
        for name, level in levels.items():
            bits = 0xFF if name == "d" else self._find(name)
            if bits == PIN_INT:
                raise Invalid(f"{name} is an output of the {self.chip}")
            level = _within(level, 0, 0xFF if name == "d" else 1, name)
            pins = pins & ~bits | level * (bits & -bits)
        lib.comseg_set_pins(self._handle, pins)

    def get_pin(self, name: str) -> int:
        """A signal's level: the device's where it drives it, or else the host's. `d` is a byte."""
        levels, driven = self._outputs()
        levels |= lib.comseg_host_pins(self._handle) & ~driven
        return levels & 0xFF if name == "d" else int(bool(levels & self._find(name)))

    def _find(self, name: str) -> int:
        bit: int = lib.comseg_find_pin(self._handle, _c_string(name))
        if not bit:
            raise Invalid(f"{self} has no signal called {name}")
        return bit

    def _outputs(self) -> tuple[int, int]:
        driven = ctypes.c_uint32()
        return lib.comseg_device_pins(self._handle, driven), driven.value

    def _drive(self, bits: int, levels: int) -> None:
        pins = lib.comseg_host_pins(self._handle)
        lib.comseg_set_pins(self._handle, pins & ~bits | levels & bits)

    # ---- Bytes, from a built-in host that keeps the datasheet's timing

    def command(self, *values: int | Iterable[int]) -> None:
        """Sends instruction bytes, as in command(0x38, 0x0C) or command(b"8")."""
        sent = _bytes(values)
        check(lib.comseg_command(self._handle, sent, len(sent)), f"{self} took no command")

    def data(self, *values: int | Iterable[int]) -> None:
        """Sends data bytes."""
        sent = _bytes(values)
        check(lib.comseg_data(self._handle, sent, len(sent)), f"{self} took no data")

    def write(self, text: str) -> None:
        """Sends text as the chip's codes. If it lacks a character, nothing is sent."""
        result = lib.comseg_text(self._handle, _c_string(text))
        check(result, f"the {self.chip} lacks a character of {text!r}")

    def nibble(self, value: int) -> None:
        """Sends half an instruction, as when a four-bit bus is set up."""
        result = lib.comseg_nibble(self._handle, _within(value, 0, 15, "a nibble"))
        check(result, f"the {self.chip} takes no nibbles")

    def read(self, count: int = 1) -> bytes:
        """Reads data bytes, dummy bytes included."""
        buffer = ctypes.create_string_buffer(_within(count, 0, 2**24, "a count"))
        check(lib.comseg_read(self._handle, buffer, count), f"{self} cannot be read")
        return buffer.raw

    def status(self) -> int:
        """Reads the status byte."""
        byte = ctypes.c_uint8()
        check(lib.comseg_status(self._handle, byte), f"{self} has no status to read")
        return byte.value

    def reset(self) -> None:
        """Pulses the reset pin, or cycles the power of a chip that has none."""
        check(lib.comseg_reset(self._handle), f"{self} cannot be reset")

    def set_pace(self, pace: str) -> None:
        """At "normal" the host waits as a correct driver would. At "burst" it never waits."""
        if pace not in ("normal", "burst"):
            raise Invalid(f'the pace is "normal" or "burst", not {pace!r}')
        lib.comseg_set_pace(self._handle, pace == "burst")

    def i2c(self, address: int, write: Iterable[int] = b"", read: int = 0) -> bytes:
        """One I2C transfer with the backpack: writes these bytes, and then reads so many."""
        address, sent = _within(address, 0, 0x7F, "an I2C address"), _bytes([write])
        buffer = ctypes.create_string_buffer(_within(read, 0, 2**24, "a count"))
        result = lib.comseg_i2c_transfer(self._handle, address, sent, len(sent), buffer, read)
        check(result, f"{self} has no backpack at {address:#04x}")
        return buffer.raw

    # ---- The picture that all that was sent will give

    @contextmanager
    def _settled(self) -> Iterator[int]:
        """A copy that has settled, since waiting here would hide a driver's haste."""
        cause = Cause()
        copy = lib.comseg_copy(self._handle, cause)
        if not copy:
            raise Error(str(cause))
        try:
            check(lib.comseg_settle(copy), f"{self} did not settle")
            yield copy
        finally:
            lib.comseg_destroy(copy)

    @property
    def text(self) -> str:
        """The panel's lines, each ended by a newline. A cell that is no known glyph is U+FFFD."""
        with self._settled() as copy:
            buffer = ctypes.create_string_buffer(lib.comseg_frame_text(copy, None, 0) + 1)
            if not lib.comseg_frame_text(copy, buffer, len(buffer)):
                raise Unsupported(f"the {self.chip} keeps dots and no text; use pbm() or png()")
        return buffer.value.decode()

    @property
    def backlight(self) -> bool:
        """False while a backpack has it off."""
        return bool(lib.comseg_backlight(self._handle))

    def pbm(self) -> bytes:
        """The driven matrix in pin order, as a PBM file."""
        with self._settled() as copy:
            return _fetch(lib.comseg_frame_pbm, copy)

    def png(self, scale: int = 4) -> bytes:
        """The panel as a person sees it, at `scale` pixels a dot, as a PNG file."""
        scale, width, height = _within(scale, 1, 32, "the scale"), ctypes.c_uint(), ctypes.c_uint()
        with self._settled() as copy:
            size = lib.comseg_frame_rgba(copy, scale, None, 0, width, height)
            pixels = ctypes.create_string_buffer(size)
            lib.comseg_frame_rgba(copy, scale, pixels, size, width, height)
        return _png(pixels.raw, width.value, height.value)

    def _repr_png_(self) -> bytes:
        """A notebook shows the panel."""
        return self.png()

    def snap(self, path: str | os.PathLike[str]) -> None:
        """Saves the picture as .png, .pbm or .txt."""
        formats = {".png": self.png, ".pbm": self.pbm, ".txt": lambda: self.text.encode()}
        make: Any = formats.get(Path(path).suffix.lower())
        if not make:
            raise Invalid(f"{path}: a frame is saved as .png, .pbm or .txt")
        Path(path).write_bytes(make())

    # ---- The checker

    @property
    def violations(self) -> list[Report]:
        """Where the host broke the datasheet. Repeats are folded into the first."""
        return self._reports(lib.comseg_get_violation)

    @property
    def notes(self) -> list[Report]:
        """Advice, and the reason for a blank screen."""
        return self._reports(lib.comseg_get_note)

    def clear_violations(self) -> None:
        """Empties both lists."""
        lib.comseg_clear_violations(self._handle)

    def _reports(self, get: Any) -> list[Report]:
        reports: list[Report] = []
        found = Violation()
        with self._settled() as copy:
            while not get(copy, len(reports), found):
                rule, message = found.rule.decode(), found.message.decode(errors="replace")
                reports.append(Report(rule, found.time_ns, found.count, message))
        return reports

    # ---- Saved states

    def save(self) -> bytes:
        """The whole state, which later versions also restore."""
        return _fetch(lib.comseg_save, self._handle)

    def restore(self, state: bytes) -> None:
        """Takes a state of the same chip and settings. A refusal leaves the device as it was."""
        cause, state = Cause(), bytes(memoryview(state))
        check(lib.comseg_restore(self._handle, state, len(state), cause), str(cause))


def _restored(chip: str, settings: dict[str, Any], state: bytes) -> Device:
    device = Device(chip, **settings)
    device.restore(state)
    return device


# ---- ctypes would cut these short, or wrap them round, without a word


def _within(value: int, least: int, most: int, what: str) -> int:
    if not least <= operator.index(value) <= most:
        raise Invalid(f"{what} is from {least} to {most}, not {value}")
    return operator.index(value)


def _c_string(text: str) -> bytes:
    encoded = str.encode(text)
    if 0 in encoded:
        raise Invalid(f"{text!r} holds a NUL")
    return encoded


def _word(key: str, value: str | int) -> str:
    """A setting's value as the command takes it."""
    word = format(value, "x" if key == "address" else "d") if isinstance(value, int) else str(value)
    if word.split() != [word]:
        raise Invalid(f"{key}={value!r} is not one word")
    return word


def _bytes(values: Iterable[int | Iterable[int]]) -> bytes:
    return bytes(
        _within(byte, 0, 0xFF, "a byte")
        for value in values
        for byte in (value if isinstance(value, Iterable) else [value])
    )


def _fetch(function: Any, handle: int) -> bytes:
    buffer = ctypes.create_string_buffer(function(handle, None, 0))
    function(handle, buffer, len(buffer))
    return buffer.raw


def _png(rgba: bytes, width: int, height: int) -> bytes:
    def chunk(kind: bytes, body: bytes) -> bytes:
        return (
            struct.pack(">I", len(body)) + kind + body + struct.pack(">I", zlib.crc32(kind + body))
        )

    rows = b"".join(b"\0" + rgba[at : at + 4 * width] for at in range(0, len(rgba), 4 * width))
    return (
        b"\x89PNG\r\n\x1a\n"
        + chunk(b"IHDR", struct.pack(">IIBBBBB", width, height, 8, 6, 0, 0, 0))  # 8-bit RGBA
        + chunk(b"IDAT", zlib.compress(rows))
        + chunk(b"IEND", b"")
    )
