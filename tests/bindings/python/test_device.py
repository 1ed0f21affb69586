"""Pins, bytes, pictures, reports and states."""

import copy
import doctest
import os
import pickle
import subprocess
from importlib import metadata
from pathlib import Path

import pytest

import comseg

COMMAND = Path(os.environ["COMSEG_BUILD"], "comseg")
TOP = Path(__file__).parents[3]


@pytest.fixture
def lcd():
    with comseg.Device("hd44780", panel="8x2") as device:
        device.command(0x38, 0x0C)
        yield device


def test_the_wheel_is_whole():
    names = {file.name for file in metadata.files("comseg")}
    assert {"libcomseg.so", "py.typed", "xfonts-base"} <= names
    assert metadata.version("comseg") == comseg.__version__
    assert doctest.testmod(comseg) == (0, 4)


def test_the_manual_works_as_pasted(tmp_path):
    names = {"COMSEG": str(TOP), "PIP_CONSTRAINT": str(Path(__file__).with_name("tools.txt"))}
    follow = [TOP / "tests/workbench/follow", TOP / "docs/python.md"]
    assert b"step-3 holds" in subprocess.check_output(follow, cwd=tmp_path, env=os.environ | names)


def test_bytes_and_text(lcd):
    lcd.data(b"A", 0x42, [0x43])
    lcd.write("ｱ")
    assert lcd.text == "ABCｱ    \n        \n"
    assert lcd.status() == 4
    lcd.command(0x80)
    assert lcd.read(4) == b"ABC\xb1"
    assert lcd.violations == []


def test_pins_write_and_read_the_busy_flag(lcd):
    def strobe(**levels):
        lcd.set_pins(**levels)
        lcd.advance(40)
        lcd.set_pins(e=1)
        lcd.advance(230)
        seen = lcd.get_pin("d"), lcd.get_pin("DB7")
        lcd.set_pins(e=0)
        lcd.advance(230)
        return seen

    lcd.advance(40_000)
    strobe(rs=1, d=ord("P"))
    assert strobe(rs=0, rw=1) == (0x81, 1)
    lcd.advance(41_000)
    assert strobe() == (0x01, 0)
    assert lcd.text.startswith("P ")
    assert lcd.violations == []


def test_looking_does_not_hide_haste(lcd):
    lcd.command(0x01)
    then = lcd.now
    assert (lcd.text.strip(), lcd.violations, lcd.now) == ("", [], then)
    lcd.set_pace("burst")
    lcd.data(b"xy")
    [report] = lcd.violations
    assert (report.rule, report.count) == ("busy", 2)
    assert then < report.time_ns < then + 1000
    lcd.clear_violations()
    assert lcd.violations == []


def test_a_blank_screen_has_a_reason(lcd):
    lcd.command(0x08)
    assert [note.rule for note in lcd.notes] == ["display-off"]


def test_cold_starts_at_power_on():
    assert [report.rule for report in comseg.Device("hd44780", cold=True).violations] == [
        "no-access"
    ]


@pytest.mark.parametrize("kind", ["txt", "pbm", "png"])
def test_pictures_match_the_commands(lcd, tmp_path, kind):
    path = tmp_path / f"screen.{kind}"
    lcd.write("Hi")
    lcd.snap(path)
    run = [
        COMMAND,
        "run",
        "-",
        "--engine=fw",
        "--chip=hd44780",
        "--set=panel=8x2",
        "--expect",
        path,
    ]
    for text, status in ("Hi", 0), ("Ho", 1):
        script = f'cmd 38 0C\ntext "{text}"\n'.encode()
        assert subprocess.run(run, input=script, capture_output=True).returncode == status


def test_states(lcd):
    lcd.write("old")
    state = lcd.save()
    twins = [copy.copy(lcd), pickle.loads(pickle.dumps(lcd))]
    lcd.write("er")
    with pytest.raises(comseg.Invalid, match="damaged"):
        lcd.restore(state[:-1])
    assert lcd.text.startswith("older")
    lcd.restore(state)
    assert [each.text[:5] for each in [lcd, *twins]] == ["old  "] * 3


def test_a_vfd_has_int_and_no_text():
    vfd = comseg.Device("gp1128")
    vfd.wait_int()
    assert vfd.get_pin("int") == 1
    vfd.advance(81_000)
    assert vfd.get_pin("int") == 0
    with pytest.raises(comseg.Unsupported, match="no text"):
        print(vfd.text)


@pytest.mark.parametrize(
    ("call", "kind", "words"),
    [
        (lambda _: comseg.Device("hd4478"), comseg.Invalid, "hd4478"),
        (lambda _: comseg.Device("hd44780", panel="9x9"), comseg.Invalid, "9x9"),
        (lambda _: comseg.Device("hd44780", panel="8x2 bus=4bit"), comseg.Invalid, "one word"),
        (lambda _: comseg.Device("hd44780", fosc=2.7e5), comseg.Invalid, "270000"),
        (lambda _: comseg.Device("hd44780", backpack="pcf8574").as_smbus("1"), TypeError, "str"),
        (lambda lcd: lcd.write(b"text"), TypeError, "'bytes' object"),
        (lambda lcd: lcd.data(0x141), comseg.Invalid, "321"),
        (lambda lcd: lcd.data("text"), TypeError, "str"),
        (lambda lcd: lcd.write("a漢"), comseg.Invalid, "lacks"),
        (lambda lcd: lcd.write("a\0b"), comseg.Invalid, "NUL"),
        (lambda lcd: lcd.advance(-1), comseg.Invalid, "-1"),
        (lambda lcd: lcd.advance(0.5), TypeError, "float"),
        (lambda lcd: lcd.set_pins(e=1, stb=0), comseg.Invalid, "stb"),
        (lambda lcd: lcd.png(0), comseg.Invalid, "scale"),
        (lambda lcd: lcd.snap("x.jpg"), comseg.Invalid, "x.jpg"),
        (lambda lcd: lcd.wait_int(), comseg.Unsupported, "INT"),
        (lambda lcd: lcd.as_smbus(), comseg.Unsupported, "backpack"),
        (lambda lcd: lcd.as_gpio(rs=7, e=7), comseg.Invalid, "second time"),
        (lambda lcd: lcd.as_gpio(rs=7, en=8), comseg.Invalid, "called en"),
    ],
)
def test_a_mistake_is_an_exception_and_changes_nothing(lcd, call, kind, words):
    state = lcd.save()
    with pytest.raises(kind, match=words):
        call(lcd)
    assert lcd.save() == state


def test_a_closed_device_refuses(lcd):
    lcd.close()
    with pytest.raises(comseg.Error, match="closed"):
        lcd.status()
