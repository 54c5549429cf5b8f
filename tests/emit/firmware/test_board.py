import random
import re

import pytest

from board_rig import NANO, OWN_NRF, OWN_RP, SHIPPED, XIAO, board_from
from fogsmith.assets import BOARDS
from fogsmith.emit.firmware.board import board_names, load_board
from fogsmith.errors import InputError


def test_the_shipped_boards_are_wired_as_their_makers_say():
    assert board_names() == sorted(SHIPPED)
    assert [load_board(name).name for name in SHIPPED] == list(SHIPPED)
    xiao = {"button": 3, "battery": 31}
    xiao |= {"cue": 28, "trigger": 29, "uart_tx": 43, "led": 6, "sda": 7, "scl": 27, "power": 40}
    nano = {"cue": 25, "trigger": 15, "uart_tx": 0, "led": 6, "sda": 12, "scl": 13, "button": 16}
    assert (load_board(XIAO).pins, load_board(NANO).pins) == (xiao, nano)


@pytest.mark.parametrize(
    ("text", "old", "new", "complaint"),
    [
        (OWN_NRF, "format = 1", "format = 2\nnovel = 1", "has format 2"),
        (OWN_NRF, "format = 1", "", "missing required field `format`"),
        (OWN_NRF, '"own-nrf"', '"a */ b"', "`name`"),
        (OWN_NRF, '"nrf52840"', '"esp32"', "mcu.chip: no driver for 'esp32'; use nrf52840 or"),
        (OWN_NRF, '"lsm6dsox"', '"bmi270"', "imu.chip: no driver"),
        (OWN_NRF, "0x6B", "0xD6", "imu.address: must be 0x6A"),
        (OWN_NRF, "cue =", "cue_pin =", "unknown field `cue_pin` - at `pins`"),
        (OWN_NRF, '"P1.15"', "47", "Expected `str`, got `int` - at `pins.cue`"),
        (OWN_NRF, "P1.15", "P1.16", "pins.cue: 'P1.16' is no pin"),
        (OWN_NRF, "P1.15", "D2", "use P0.00 to P0.31"),
        (OWN_NRF, "P1.15", "P1.2", "imu.sda: P1.02 is already used for pins.cue"),
        (OWN_NRF, "P1.15", "P0.18", "already used for reset"),
        (OWN_NRF, "0x26000", "0x1000", "image_start: must lie from 0x26000 .* SoftDevice"),
        (OWN_NRF, "0x42000", "0xF5000", "diary_end: must lie from .* bootloader"),
        (OWN_NRF, "0x40000", "0x40100", "diary_start: must be a multiple of 0x1000"),
        (OWN_NRF, "0x40000", "0x26000", "diary_start: must lie above"),
        (OWN_NRF, "0x42000", "0x41000", "diary_end: must lie 8 KiB"),
        (OWN_NRF, "mcu = {", "mcu = {{", "line 4"),
        (OWN_NRF, "0x42000", "0x42000, signal_end = 0x41000", "signal_end: must lie above"),
        (OWN_NRF, "0x42000", "0x42000, signal_end = 0xEB000", "signal_end: must lie from"),
        (OWN_NRF, "cue =", 'button = "P0.02", cue =', "button: P0.02 is already used"),
        (OWN_NRF, "mcu =", 'battery = { pin = "P1.00", divider = 2 }\nmcu =', "cannot measure"),
        (OWN_NRF, "mcu =", "current.base = { ma = 1 }\nmcu =", "missing required field `source`"),
        (OWN_RP, '"rp2040"', '"rp2040", dcdc = true', "has no DC/DC"),
        (OWN_RP, "GPIO29", "GPIO30", "is no pin"),
        (OWN_RP, "GPIO3", "GPIO5", "do not reach one I2C controller"),
        (OWN_RP, "GPIO8", "GPIO9", "reaches no UART"),
        (OWN_RP, "0x10000000", "0x10001000", "where the chip boots"),
        (OWN_RP, "pulse_ms = 1000", "pulse_ms = 0", "cue.pulse_ms"),
    ],
    ids=lambda value: value if len(value) < 30 else "",
)
def test_a_wrong_board_is_refused_with_the_place(text, old, new, complaint):
    assert old in text
    with pytest.raises(InputError, match=rf"board\.toml: .*{complaint}"):
        board_from(text.replace(old, new))


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16"])
def test_reads_a_board_as_windows_saves_it(encoding, tmp_path):
    (tmp_path / "board.toml").write_text(OWN_RP, encoding=encoding, newline="\r\n")
    assert load_board(tmp_path) == load_board(tmp_path / "board.toml") == board_from(OWN_RP)


def test_an_unknown_name_lists_the_boards():
    with pytest.raises(InputError, match=f"xiao: no such board; give {NANO}, {XIAO} or a folder"):
        load_board("xiao")


def test_an_edited_copy_under_a_shipped_name_is_not_silently_ignored(tmp_path, monkeypatch):
    (tmp_path / XIAO).mkdir()
    (tmp_path / XIAO / "board.toml").write_text(OWN_NRF)
    monkeypatch.chdir(tmp_path)
    with pytest.raises(InputError, match=re.escape(f"write ./{XIAO}")):
        load_board(XIAO)
    assert load_board(f"./{XIAO}").name == "own-nrf"


def test_damaged_files_give_a_board_or_a_clear_error(tmp_path):
    chance = random.Random(0)
    outcomes = set()
    for _ in range(300):
        content = bytearray((BOARDS / chance.choice(SHIPPED) / "board.toml").read_bytes())
        place = chance.randrange(len(content))
        content[place : place + chance.randrange(4)] = chance.choice(
            [b"9", b'"', b"\xff", b"", b"["]
        )
        (tmp_path / "board.toml").write_bytes(content)
        try:
            outcomes.add(load_board(tmp_path).description.format)
        except InputError as error:
            outcomes.add("\n" in str(error))
    assert outcomes == {1, False}
