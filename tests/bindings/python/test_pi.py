"""Raspberry Pi drivers: RPLCD as it is published, and the ways in which others are written."""

import asyncio
import builtins
import errno
import importlib.util
import queue
import sys
import threading
import time
from unittest.mock import MagicMock

import pytest
import smbus2

import comseg

PINS = {"rs": 7, "e": 8, "d4": 25, "d5": 24, "d6": 23, "d7": 18}
LOW_PINS = {"d0": 4, "d1": 5, "d2": 6, "d3": 12}


def backpack(**settings):
    return comseg.Device("hd44780", backpack="pcf8574", **settings)


def rplcd_on_gpio(pins, **options):
    from RPi import GPIO
    from RPLCD.gpio import CharLCD

    data = [pins[name] for name in sorted(pins) if name[0] == "d"]
    wiring = {"pin_rs": pins["rs"], "pin_e": pins["e"], "pin_rw": pins.get("rw"), "pins_data": data}
    return CharLCD(numbering_mode=GPIO.BCM, cols=16, rows=2, **wiring, **options)


def rplcd_on_i2c(address=0x27, **options):
    from RPLCD.i2c import CharLCD

    return CharLCD("PCF8574", address, **options)


def rules(lcd):
    return [report.rule for report in lcd.violations]


# ---- RPLCD


@pytest.mark.parametrize(
    ("bus", "pins", "compat_mode"),
    [("4bit", PINS, False), ("8bit", PINS, True), ("8bit", PINS | LOW_PINS | {"rw": 9}, False)],
)
def test_rplcd_on_gpio(bus, pins, compat_mode):
    lcd = comseg.Device("hd44780", bus=bus, cold=True)
    with lcd.as_gpio(**pins):
        driver = rplcd_on_gpio(pins, compat_mode=compat_mode)
        driver.write_string("Hello\r\nworld")
        driver.close()
    assert lcd.text == "Hello           \nworld           \n"
    assert lcd.violations == []


def test_rplcd_through_the_backpack():
    lcd = backpack(panel="20x4")
    with lcd.as_smbus():
        driver = rplcd_on_i2c()
        driver.cursor_pos = (3, 15)
        driver.write_string("Hello")
        assert lcd.backlight
        driver.backlight_enabled = False
    assert lcd.text.splitlines() == [" " * 20] * 3 + ["Hello".rjust(20)]
    assert not lcd.backlight
    assert lcd.violations == []


def test_rplcd_without_its_waits_is_caught(monkeypatch):
    monkeypatch.setattr("RPLCD.common.msleep", lambda _: None)
    lcd = comseg.Device("hd44780", bus="4bit")
    with lcd.as_gpio(**PINS):
        rplcd_on_gpio(PINS).write_string("Hello")
    assert "busy" in rules(lcd)


def test_crossed_wires_are_caught():
    lcd = comseg.Device("hd44780", bus="4bit")
    with lcd.as_gpio(**PINS):
        rplcd_on_gpio(PINS | {"d4": 24, "d5": 25}).write_string("Hello")
    assert "Hello" not in lcd.text


def test_several_displays_share_the_pins_the_bus_and_the_time():
    a, b, c, d = (
        backpack(),
        backpack(address=0x3F),
        comseg.Device("hd44780"),
        comseg.Device("apu0066"),
    )
    with a.as_smbus(), b.as_smbus(), c.as_gpio(**PINS), d.as_gpio(**PINS | {"e": 9}):
        drivers = [
            rplcd_on_i2c(),
            rplcd_on_i2c(0x3F),
            rplcd_on_gpio(PINS),
            rplcd_on_gpio(PINS | {"e": 9}),
        ]
        for letter, driver in zip("abcd", drivers, strict=True):
            driver.write_string(letter)
    assert [each.text.strip() for each in (a, b, c, d)] == list("abcd")
    assert a.now == b.now == c.now == d.now


def test_a_driver_lasts_from_one_with_to_the_next():
    lcd = comseg.Device("hd44780")
    with lcd.as_gpio(**PINS):
        driver = rplcd_on_gpio(PINS, compat_mode=True)
    with pytest.raises(comseg.Error, match="only inside"):
        driver.write_string("lost")
    with lcd.as_gpio(**PINS):
        driver.write_string("again")
    assert lcd.text.strip() == "again"


# ---- Time

SLEEPERS = """
    import time
    from time import *
    from time import sleep as nap

    class Driver:
        pause = sleep

        def wait(self, seconds, how=sleep, *, or_else=sleep):
            self.pause(seconds)
            how(seconds)
            or_else(seconds)
            nap(seconds)
            sleep(seconds)
"""


@pytest.mark.parametrize("imported_inside", [False, True])
def test_every_sleep_moves_the_clock_and_is_put_back(load, imported_inside):
    real, lcd = time.sleep, backpack()
    driver = None if imported_inside else load(SLEEPERS)
    with lcd.as_smbus():
        driver = driver or load(SLEEPERS)
        driver.Driver().wait(20)
    assert lcd.now == 100 * 10**9
    kept = [time.sleep, driver.nap, driver.Driver.pause, *driver.Driver.wait.__defaults__]
    assert kept == [real] * 4
    assert time.sleep.__module__ == "time"


@pytest.mark.parametrize("name", ["time", "monotonic", "perf_counter"])
@pytest.mark.parametrize(("suffix", "second"), [("", 1), ("_ns", 10**9)])
def test_a_busy_loop_takes_the_devices_time(name, suffix, second):
    lcd = backpack()
    with lcd.as_smbus():
        now = getattr(time, name + suffix)
        end = now() + second
        while now() < end:
            pass
    assert 0.999999e9 < lcd.now < 1.002e9


def test_the_standard_library_keeps_real_time():
    lcd = backpack()
    with lcd.as_smbus():
        asyncio.run(asyncio.sleep(0.01))
        with pytest.raises(queue.Empty):
            queue.Queue().get(timeout=0.01)
    assert lcd.now == 0


def test_a_drivers_thread_gets_time_to_work():
    lcd = backpack()
    with lcd.as_smbus():
        worker = threading.Thread(target=lambda: rplcd_on_i2c().write_string("thread"))
        worker.start()
        for _ in range(200):
            if worker.is_alive():
                time.sleep(0.05)
        assert not worker.is_alive()
    assert lcd.text.strip() == "thread"


def test_all_is_put_back_after_an_exception():
    names = ["smbus", "smbus2", "smbus2.smbus2", "RPi", "RPi.GPIO"]

    def everything():
        modules = [sys.modules.get(name, "absent") for name in names]
        return dict(vars(time)), builtins.open, modules, smbus2.SMBus

    def fail():
        with backpack().as_smbus(), comseg.Device("hd44780").as_gpio(**PINS):
            assert all(importlib.util.find_spec(name) for name in names)
            raise KeyError

    before = everything()
    with pytest.raises(KeyError):
        fail()
    assert everything() == before


# ---- smbus


def test_the_real_smbus2_imported_beforehand(load):
    driver = load("""
        import smbus2
        from smbus2 import SMBus, i2c_msg

        early = i2c_msg.write(0x27, [0x58])

        def exchange():
            answers = [i2c_msg.read(0x27, 2), smbus2.i2c_msg.read(0x27, 1)]
            with SMBus(1) as one, smbus2.SMBus("/dev/i2c-1") as other:
                one.i2c_rdwr(early, answers[0])
                other.i2c_rdwr(i2c_msg.write(0x27, b"\\xa0"), answers[1])
            return [list(answer) for answer in answers]
    """)
    for _ in range(2):
        with backpack().as_smbus():
            assert driver.exchange() == [[0x58, 0x58], [0xA0]]
        assert (driver.smbus2, driver.SMBus.__module__) == (smbus2, "smbus2.smbus2")


# A PCF8574 has no registers, so its port keeps the last byte. Each takes nine clocks of 10 us.
@pytest.mark.parametrize(
    ("method", "arguments", "count", "port"),
    [
        ("write_byte", [~0x07], 1, 0xF8),
        ("write_byte_data", [0x10, 0x20], 2, 0x20),
        ("write_word_data", [0x10, 0x3020], 3, 0x30),
        ("write_i2c_block_data", [0x10, [0x20, 0x30, 0x40]], 4, 0x40),
        ("write_block_data", [0x10, [0x20, 0x30, 0x40]], 5, 0x40),
    ],
)
def test_smbus_writes(method, arguments, count, port):
    lcd = backpack()
    with lcd.as_smbus():
        import smbus

        bus = smbus.SMBus(1)
        getattr(bus, method)(0x27, *arguments)
        assert lcd.now // 90_000 == 1 + count
        assert bus.read_byte(0x27) == port
        assert bus.read_word_data(0x27, 0x50) == 0x5050
        assert bus.read_i2c_block_data(0x27, 0x60, 3) == [0x60] * 3


@pytest.mark.parametrize(("bus", "address"), [(1, 0x3F), (0, 0x27)])
def test_nobody_answers_elsewhere(bus, address):
    with backpack().as_smbus(bus=1), pytest.raises(OSError, match=rf"\[Errno {errno.EREMOTEIO}\]"):
        rplcd_on_i2c(address, port=bus)


# ---- RPi.GPIO


def test_a_driver_that_sets_up_on_import_and_polls_the_busy_flag(load):
    source = """
        import RPi.GPIO as GPIO

        RS, RW, E, DATA = 3, 5, 7, (11, 12, 13, 15, 16, 18, 19, 21)
        GPIO.setwarnings(False)
        GPIO.setmode(GPIO.BOARD)
        GPIO.setup([RS, RW, E], GPIO.OUT, initial=GPIO.LOW)

        def send(rs, byte):
            GPIO.setup(DATA, GPIO.IN, pull_up_down=GPIO.PUD_DOWN)
            GPIO.output((RS, RW, E), (0, True, GPIO.HIGH))
            while GPIO.input(DATA[7]):
                pass
            GPIO.output((E, RS, RW), (0, rs, 0))
            GPIO.setup(DATA, GPIO.OUT)
            GPIO.output(DATA, [byte & 1 << bit for bit in range(8)])
            GPIO.output([E, E], [1, 0])
    """
    for _ in range(2):
        lcd = comseg.Device("hd44780")
        data = {f"d{bit}": pin for bit, pin in enumerate((11, 12, 13, 15, 16, 18, 19, 21))}
        with lcd.as_gpio(rs=3, rw=5, e=7, **data):
            driver = load(source)
            for rs, byte in (0, 0x38), (0, 0x0C), (0, 0x01), (1, ord("B")):
                driver.send(rs, byte)
        assert (lcd.text.strip(), lcd.violations) == ("B", [])


def test_a_level_set_on_import_holds_for_the_next_device(load):
    source = """
        import RPi.GPIO as GPIO

        GPIO.setmode(GPIO.BCM)
        GPIO.setup([2, 3], GPIO.OUT)
        GPIO.output(3, GPIO.HIGH)
    """
    for _ in range(2):
        lcd = comseg.Device("nju6645")
        lcd.set_pins(cs=1, rs=0)
        with lcd.as_gpio(cs=2, rs=3):
            load(source)
            assert (lcd.get_pin("cs"), lcd.get_pin("rs")) == (0, 1)


def test_a_driver_imported_under_mocks(load, monkeypatch):
    monkeypatch.setitem(sys.modules, "RPi", MagicMock())
    monkeypatch.setitem(sys.modules, "RPi.GPIO", MagicMock())
    driver = load("import RPi.GPIO as GPIO")
    mock = driver.GPIO
    with comseg.Device("hd44780").as_gpio(**PINS):
        assert driver.GPIO.BCM == 11
    assert driver.GPIO is mock


def test_a_driver_that_looks_for_a_pi_finds_one():
    with comseg.Device("hd44780").as_gpio(**PINS), open("/proc/cpuinfo") as lines:
        assert "Hardware\t: BCM2835\n" in list(lines)


def test_gpio_refuses_what_a_pi_would():
    with comseg.Device("hd44780").as_gpio(**PINS):
        from RPi import GPIO

        GPIO.cleanup()
        with pytest.raises(RuntimeError, match="setmode"):
            GPIO.setup(8, GPIO.OUT)
        GPIO.setmode(GPIO.BOARD)
        with pytest.raises(ValueError, match="different mode"):
            GPIO.setmode(GPIO.BCM)
        with pytest.raises(ValueError, match="invalid"):
            GPIO.setup(6, GPIO.OUT)  # ground
        with pytest.raises(RuntimeError, match="OUTPUT"):
            GPIO.output(8, 1)
