"""Stand-ins for smbus and smbus2. Each call puts on the bus the bytes that Linux would."""

from __future__ import annotations

import ctypes
import errno
import os
from collections.abc import Iterable, Iterator, Sequence
from typing import TYPE_CHECKING

from . import _pi
from ._library import Error, NoAck
from ._patching import make_package

if TYPE_CHECKING:
    from ._device import Device

I2C_M_RD = 1
I2C_SMBUS_BLOCK_MAX = 32


class Socket(_pi.Plug):
    def __init__(self, device: Device, bus: int | None) -> None:
        super().__init__(device)
        self.bus = bus


class i2c_msg(ctypes.Structure):
    """Linux's struct, as smbus2 has it."""

    _fields_ = [
        ("addr", ctypes.c_uint16),
        ("flags", ctypes.c_uint16),
        ("len", ctypes.c_uint16),
        ("buf", ctypes.POINTER(ctypes.c_char)),
    ]

    @staticmethod
    def read(address: int, length: int) -> i2c_msg:
        return i2c_msg(address, I2C_M_RD, length, ctypes.create_string_buffer(length))

    @staticmethod
    def write(address: int, buf: str | Iterable[int]) -> i2c_msg:
        data = buf.encode("latin-1") if isinstance(buf, str) else bytes(buf)
        return i2c_msg(address, 0, len(data), ctypes.create_string_buffer(data, len(data)))

    def __bytes__(self) -> bytes:
        return ctypes.string_at(self.buf, self.len)

    def __iter__(self) -> Iterator[int]:
        return iter(bytes(self))

    def __len__(self) -> int:
        return int(self.len)

    def __str__(self) -> str:
        return bytes(self).decode(errors="ignore")


def _block(data: Sequence[int]) -> Sequence[int]:
    if len(data) > I2C_SMBUS_BLOCK_MAX:
        raise ValueError(f"Data length cannot exceed {I2C_SMBUS_BLOCK_MAX} bytes")
    return data


class SMBus:
    """The arguments have smbus2's names. `force` means nothing, since no kernel driver competes."""

    def __init__(self, bus: int | str | None = None, force: bool = False) -> None:
        self._path: str | None = None
        if bus is not None:
            self.open(bus)

    def open(self, bus: int | str) -> None:
        self._path = bus if isinstance(bus, str) else f"/dev/i2c-{bus:d}"

    def close(self) -> None:
        self._path = None

    def __enter__(self) -> SMBus:
        return self

    def __exit__(self, *_: object) -> None:
        self.close()

    def _transfer(self, address: int, write: Iterable[int] = (), read: int = 0) -> bytes:
        sent = bytes(byte & 0xFF for byte in write)  # drivers do pass ~mask
        with _pi.lock:
            sockets = _pi.plugs(Socket)
            if not sockets:
                raise Error("this SMBus is comseg's, and works only inside `with lcd.as_smbus()`")
            if self._path is None:
                raise OSError(errno.EBADF, os.strerror(errno.EBADF))
            for socket in reversed(sockets):
                if socket.bus is None or self._path == f"/dev/i2c-{socket.bus}":
                    _pi.clock.spend(0)
                    try:
                        return socket.device.i2c(address, sent, read)
                    except NoAck:
                        continue
        raise OSError(errno.EREMOTEIO, os.strerror(errno.EREMOTEIO))

    def i2c_rdwr(self, *i2c_msgs: i2c_msg) -> None:
        for message in i2c_msgs:
            if message.flags & I2C_M_RD:
                ctypes.memmove(
                    message.buf, self._transfer(message.addr, (), message.len), message.len
                )
            else:
                self._transfer(message.addr, bytes(message))

    def write_quick(self, i2c_addr: int, force: bool | None = None) -> None:
        self._transfer(i2c_addr)

    def read_byte(self, i2c_addr: int, force: bool | None = None) -> int:
        return self._transfer(i2c_addr, (), 1)[0]

    def write_byte(self, i2c_addr: int, value: int, force: bool | None = None) -> None:
        self._transfer(i2c_addr, [value])

    def read_byte_data(self, i2c_addr: int, register: int, force: bool | None = None) -> int:
        return self._transfer(i2c_addr, [register], 1)[0]

    def write_byte_data(
        self, i2c_addr: int, register: int, value: int, force: bool | None = None
    ) -> None:
        self._transfer(i2c_addr, [register, value])

    def read_word_data(self, i2c_addr: int, register: int, force: bool | None = None) -> int:
        return int.from_bytes(self._transfer(i2c_addr, [register], 2), "little")

    def write_word_data(
        self, i2c_addr: int, register: int, value: int, force: bool | None = None
    ) -> None:
        self._transfer(i2c_addr, [register, value, value >> 8])

    def write_block_data(
        self, i2c_addr: int, register: int, data: Sequence[int], force: bool | None = None
    ) -> None:
        self._transfer(i2c_addr, [register, len(data), *_block(data)])

    def read_i2c_block_data(
        self,
        i2c_addr: int,
        register: int,
        length: int = I2C_SMBUS_BLOCK_MAX,
        force: bool | None = None,
    ) -> list[int]:
        return list(self._transfer(i2c_addr, [register], len(_block(range(length)))))

    def write_i2c_block_data(
        self, i2c_addr: int, register: int, data: Sequence[int], force: bool | None = None
    ) -> None:
        self._transfer(i2c_addr, [register, *_block(data)])


_NAMES = {"SMBus": SMBus, "i2c_msg": i2c_msg}
_INNER = make_package(
    "smbus2.smbus2", **_NAMES, I2C_M_RD=I2C_M_RD, I2C_SMBUS_BLOCK_MAX=I2C_SMBUS_BLOCK_MAX
)

MODULES = {
    # A class of its own, so that each real one can be put back.
    "smbus": make_package("smbus", SMBus=type("SMBus", (SMBus,), {})),
    "smbus2": make_package("smbus2", **_NAMES, smbus2=_INNER),
    "smbus2.smbus2": _INNER,
}
