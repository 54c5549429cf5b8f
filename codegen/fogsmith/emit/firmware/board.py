"""board.toml: what is on a board, and how it is wired."""

import codecs
import os
import tomllib
from dataclasses import dataclass
from pathlib import Path

import msgspec

from fogsmith.assets import BOARDS
from fogsmith.emit.firmware.chips import IMUS, MCUS, SECTOR_BYTES, Mcu
from fogsmith.emit.firmware.description import Description, FlashTable
from fogsmith.errors import InputError
from fogsmith.model.storage import read_limited

FORMAT_VERSION = 1
FILE_NAME = "board.toml"
# The firmware looks through the whole diary at each boot.
_DIARY_SECTORS = range(2, 257)
RECORDER_BYTES = 0xA000
"""The room for the recorder's image. The flash from there to the diary holds takes."""


@dataclass(frozen=True)
class Board:
    description: Description
    mcu: Mcu
    pins: dict[str, int]
    """By role: cue, trigger, uart_tx, led, sda, scl and, where they exist, power, button and
    battery."""
    hold_low: tuple[int, ...]
    hold_high: tuple[int, ...]
    text: str
    """The board.toml that this was read from."""

    @property
    def name(self) -> str:
        return self.description.name

    @property
    def image(self) -> range:
        return range(self.description.flash.image_start, self.description.flash.diary_start)

    @property
    def diary(self) -> range:
        return range(self.description.flash.diary_start, self.description.flash.diary_end)

    @property
    def clips(self) -> range:
        """The flash for signal above the diary. It may be empty."""
        return range(self.diary.stop, self.description.flash.signal_end or self.diary.stop)

    @property
    def takes(self) -> tuple[range, range]:
        """The recorder's flash, below the diary and above it."""
        start = min(self.image.start + RECORDER_BYTES, self.diary.start)
        return range(start, self.diary.start), self.clips


def board_names() -> list[str]:
    return sorted(path.parent.name for path in BOARDS.glob(f"*/{FILE_NAME}"))


def load_board(name_or_path: str | os.PathLike[str]) -> Board:
    """One of fogsmith's boards by its name, or a folder with a board.toml."""
    path = Path(name_or_path)
    if isinstance(name_or_path, str) and name_or_path in board_names():
        if (path / FILE_NAME).is_file() and not path.samefile(BOARDS / path):
            raise InputError(
                f"{path}: is both one of fogsmith's boards and a folder here; "
                f"write ./{path} for the folder, or rename it"
            )
        path = BOARDS / path
    if path.is_dir():
        path /= FILE_NAME
    if not path.is_file():
        raise InputError(
            f"{name_or_path}: no such board; give {', '.join(board_names())} "
            f"or a folder with a {FILE_NAME}"
        )
    return parse_board(read_limited(path), str(path))


def parse_board(content: bytes, name: str) -> Board:
    wide = content.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE))
    try:
        return _parse(content.decode("utf-16" if wide else "utf-8-sig").replace("\r\n", "\n"))
    except UnicodeDecodeError:
        raise InputError(f"{name}: is not UTF-8 text; save it as UTF-8") from None
    except (ValueError, RecursionError, msgspec.ValidationError) as error:
        raise InputError(f"{name}: {str(error).replace('`$.', '`')}") from None


def _parse(text: str) -> Board:
    tables = tomllib.loads(text)
    version = tables.get("format")
    if isinstance(version, int) and version != FORMAT_VERSION:
        raise ValueError(f"has format {version}, and this fogsmith reads {FORMAT_VERSION}")
    found = msgspec.convert(tables, Description)
    for key, chip, known in (("mcu", found.mcu.chip, MCUS), ("imu", found.imu.chip, IMUS)):
        if chip not in known:
            raise ValueError(f"{key}.chip: no driver for {chip!r}; use {' or '.join(known)}")
    if found.imu.address not in (0x6A, 0x6B):
        raise ValueError("imu.address: must be 0x6A, or 0x6B if the IMU's SA0 pin is high")
    mcu = MCUS[found.mcu.chip]
    _check_flash(found.flash, mcu)

    if found.mcu.dcdc and not mcu.has_dcdc:
        raise ValueError(f"mcu.dcdc: the {found.mcu.chip} has no DC/DC converter; leave it out")

    roles = ("cue", "trigger", "uart_tx", "led", "button")
    names = {f"pins.{key}": getattr(found.pins, key) for key in roles}
    names |= {f"imu.{key}": getattr(found.imu, key) for key in ("sda", "scl", "power")}
    low, high = (
        {f"pins.{key}[{index}]": name for index, name in enumerate(getattr(found.pins, key))}
        for key in ("hold_low", "hold_high")
    )
    battery = {"battery.pin": found.battery.pin if found.battery else None}
    numbers = _pin_numbers(names | low | high | battery, mcu)
    pins = {key.partition(".")[2]: pin for key, pin in numbers.items() if key in names}
    if reason := mcu.routing(pins["sda"], pins["scl"], pins["uart_tx"]):
        raise ValueError(reason)
    if found.battery:
        pins["battery"] = numbers["battery.pin"]
        if pins["battery"] not in mcu.analog_pins:
            raise ValueError(
                f"battery.pin: the firmware cannot measure {found.battery.pin}; "
                "use P0.02 to P0.05 or P0.28 to P0.31 of an nRF52840"
            )
    hold_low, hold_high = (tuple(numbers[key] for key in held) for held in (low, high))
    return Board(found, mcu, pins, hold_low, hold_high, text)


def _pin_numbers(names: dict[str, str | None], mcu: Mcu) -> dict[str, int]:
    users = dict(mcu.reserved_pins)
    numbers = {}
    for key, name in names.items():
        if name is None:
            continue
        pin = mcu.parse_pin(name)
        if pin is None:
            raise ValueError(f"{key}: {name!r} is no pin of this chip; use {mcu.pin_names}")
        if pin in users:
            raise ValueError(f"{key}: {name} is already used for {users[pin]}; choose another")
        users[pin], numbers[key] = key, pin
    return numbers


def _check_flash(flash: FlashTable, mcu: Mcu) -> None:
    for key, address in msgspec.structs.asdict(flash).items():
        if address is None:
            continue
        if address % SECTOR_BYTES:
            raise ValueError(f"flash.{key}: must be a multiple of {SECTOR_BYTES:#x}")
        if not mcu.flash.start <= address <= mcu.flash.stop:
            raise ValueError(
                f"flash.{key}: must lie from {mcu.flash.start:#x} to {mcu.flash.stop:#x}: "
                f"{mcu.flash_rule}"
            )
    if mcu.second_stage and flash.image_start != mcu.flash.start:
        raise ValueError(f"flash.image_start: must be {mcu.flash.start:#x}, where the chip boots")
    if flash.diary_start <= flash.image_start:
        raise ValueError("flash.diary_start: must lie above image_start")
    if (flash.diary_end - flash.diary_start) // SECTOR_BYTES not in _DIARY_SECTORS:
        raise ValueError("flash.diary_end: must lie 8 KiB to 1 MiB above diary_start")
    if flash.signal_end is not None and flash.signal_end < flash.diary_end:
        raise ValueError("flash.signal_end: must lie above diary_end")
