"""Dot-matrix display controllers to test drivers against, with no hardware.

>>> lcd = Device("hd44780", panel="8x1")
>>> lcd.command(0x30, 0x0C)
>>> lcd.write("Hello")
>>> lcd.text
'Hello   \\n'
"""

from ._device import Device, Report
from ._library import Error, Invalid, NoAck, Stalled, Unsupported
from ._library import library as _library

__all__ = ["Device", "Error", "Invalid", "NoAck", "Report", "Stalled", "Unsupported"]
__version__: str = _library.comseg_version().decode()
