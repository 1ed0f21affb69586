"""<comseg.h> in ctypes, and its results as exceptions."""

import ctypes
from ctypes import POINTER, c_bool, c_char, c_char_p, c_int, c_size_t, c_uint, c_void_p
from ctypes import c_uint8 as u8
from ctypes import c_uint32 as u32
from ctypes import c_uint64 as u64
from pathlib import Path
from typing import Any

COLD = 1
PIN_DATA = 0xFF
PIN_CS = 1 << 11
PIN_INT = 1 << 13


class Error(Exception):
    """Any failure of comseg's."""


class Unsupported(Error):
    """This chip, or these settings, have no such thing."""


class Invalid(Error, ValueError):
    """A bad argument."""


class Stalled(Error):
    """The device did not become ready."""


class NoAck(Error):
    """Nothing answered at that I2C address."""


def check(result: int, what: str) -> None:
    """Raises the exception for a comseg_result."""
    if result:
        raise (Unsupported, Invalid, Stalled, NoAck)[result - 1](what)


class Config(ctypes.Structure):
    _fields_ = [
        ("size", c_size_t),
        ("chip", c_char_p),
        ("settings", c_char_p),
        ("engine", c_int),
        ("flags", c_uint),
        ("font_rom", c_void_p),
        ("font_rom_size", c_size_t),
        ("firmware", c_void_p),
        ("firmware_size", c_size_t),
        ("flash", c_void_p),
        ("flash_size", c_size_t),
    ]


class Cause(ctypes.Structure):
    _fields_ = [("message", c_char * 256)]

    def __str__(self) -> str:
        return bytes(self.message).decode(errors="replace")


class Violation(ctypes.Structure):
    _fields_ = [
        ("rule", c_char_p),
        ("time_ns", u64),
        ("line", u64),
        ("count", u64),
        ("message", c_char * 200),
    ]


_DEVICE = c_void_p
_BYTES = (c_char_p, c_size_t)

# Each function's result, and then its arguments.
_FUNCTIONS: dict[str, tuple[Any, ...]] = {
    "version": (c_char_p,),
    "create_from": (_DEVICE, POINTER(Config), POINTER(Cause)),
    "copy": (_DEVICE, _DEVICE, POINTER(Cause)),
    "destroy": (None, _DEVICE),
    "now": (u64, _DEVICE),
    "advance": (None, _DEVICE, u64),
    "find_pin": (u32, _DEVICE, c_char_p),
    "host_pins": (u32, _DEVICE),
    "set_pins": (None, _DEVICE, u32),
    "device_pins": (u32, _DEVICE, POINTER(u32)),
    "set_pace": (None, _DEVICE, c_int),
    "command": (c_int, _DEVICE, *_BYTES),
    "data": (c_int, _DEVICE, *_BYTES),
    "nibble": (c_int, _DEVICE, u8),
    "read": (c_int, _DEVICE, *_BYTES),
    "status": (c_int, _DEVICE, POINTER(u8)),
    "reset": (c_int, _DEVICE),
    "text": (c_int, _DEVICE, c_char_p),
    "i2c_transfer": (c_int, _DEVICE, u8, *_BYTES, *_BYTES),
    "settle": (c_int, _DEVICE),
    "wait_int": (c_int, _DEVICE),
    "frame_pbm": (c_size_t, _DEVICE, *_BYTES),
    "frame_rgba": (c_size_t, _DEVICE, c_uint, *_BYTES, POINTER(c_uint), POINTER(c_uint)),
    "frame_text": (c_size_t, _DEVICE, *_BYTES),
    "backlight": (c_bool, _DEVICE),
    "get_violation": (c_int, _DEVICE, c_size_t, POINTER(Violation)),
    "get_note": (c_int, _DEVICE, c_size_t, POINTER(Violation)),
    "clear_violations": (None, _DEVICE),
    "save": (c_size_t, _DEVICE, *_BYTES),
    "restore": (c_int, _DEVICE, *_BYTES, POINTER(Cause)),
}

# A PyDLL keeps the interpreter's lock, so no two threads are ever inside one device.
library = ctypes.PyDLL(str(Path(__file__).with_name("libcomseg.so")))
for _name, (_result, *_arguments) in _FUNCTIONS.items():
    _function = getattr(library, f"comseg_{_name}")
    _function.restype, _function.argtypes = _result, _arguments
