"""The microcontrollers and IMUs that have drivers in boards/."""

import re
from collections.abc import Callable, Mapping
from dataclasses import dataclass

SECTOR_BYTES = 4096


@dataclass(frozen=True)
class Mcu:
    core: str
    uf2_family: int
    flash: range
    """Where an image, its diary and its signal may lie."""
    flash_rule: str
    ram: range
    pin_names: str
    parse_pin: Callable[[str], int | None]
    reserved_pins: Mapping[int, str]
    analog_pins: tuple[int, ...] = ()
    """Those that its driver can measure."""
    has_dcdc: bool = False
    second_stage: bool = False
    """The image starts the flash, with 256 bytes that the boot ROM checks."""
    routing: Callable[[int, int, int], str | None] = lambda sda, scl, uart_tx: None
    """Why these pins cannot reach their controllers, if they cannot."""


def _nrf_pin(name: str) -> int | None:
    match = re.fullmatch(r"P([01])\.([0-2]?[0-9]|3[01])", name)
    pin = 32 * int(match[1]) + int(match[2]) if match else None
    return pin if pin is not None and pin < 48 else None


def _rp2040_pin(name: str) -> int | None:
    match = re.fullmatch(r"GPIO([12]?[0-9])", name)
    return int(match[1]) if match else None


def _rp2040_routing(sda: int, scl: int, uart_tx: int) -> str | None:
    if sda % 2 or scl % 4 != sda % 4 + 1:
        return (
            "imu.sda and imu.scl do not reach one I2C controller; "
            "use an even GPIO for sda and the next one for scl"
        )
    if uart_tx % 4:
        return "pins.uart_tx reaches no UART; use GPIO0, 4, 8, 12, 16, 20, 24 or 28"
    return None


MCUS = {
    "nrf52840": Mcu(
        core="cortex-m4",
        uf2_family=0xADA52840,
        flash=range(0x26000, 0xEA000),
        flash_rule="the SoftDevice lies below, and the bootloader and its data above",
        # The bootloader keeps its double-reset mark just below.
        ram=range(0x2000_8000, 0x2004_0000),
        pin_names="P0.00 to P0.31, or P1.00 to P1.15",
        parse_pin=_nrf_pin,
        reserved_pins={
            **dict.fromkeys((0, 1), "the 32 kHz crystal"),
            **dict.fromkeys((9, 10), "the NFC antenna"),
            18: "reset",
        },
        analog_pins=(2, 3, 4, 5, 28, 29, 30, 31),
        has_dcdc=True,
    ),
    "rp2040": Mcu(
        core="cortex-m0plus",
        uf2_family=0xE48BFF56,
        flash=range(0x1000_0000, 0x1100_0000),
        flash_rule="that is all that the chip can map",
        ram=range(0x2000_0000, 0x2004_0000),
        pin_names="GPIO0 to GPIO29",
        parse_pin=_rp2040_pin,
        reserved_pins={},
        second_stage=True,
        routing=_rp2040_routing,
    ),
}

IMUS = ("lsm6ds3tr-c", "lsm6dsox")
# Both sample faster too, but their FIFOs would then not outlast a slow flash erase.
RATE_CODES = {26.0: 2, 52.0: 3, 104.0: 4, 208.0: 5}
ACC_RANGE_CODES = {2: 0, 4: 2, 8: 3, 16: 1}
GYRO_RANGE_CODES = {125: 1, 250: 0, 500: 2, 1000: 4, 2000: 6}
