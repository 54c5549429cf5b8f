"""Everything around the microcontroller: its wires, the IMU, and time. It outlives a reset."""

import math
from bisect import bisect_right
from collections.abc import Sequence
from enum import Enum, auto

from fogsmith_sim.boards.flash import Flash
from fogsmith_sim.boards.lsm6 import BOOT_S, Lsm6
from fogsmith_sim.boards.meter import Meter
from fogsmith_sim.boards.setup import Conditions, Signal, Trouble, Wiring
from fogsmith_sim.boards.trace import Line, Trace
from fogsmith_sim.errors import RunError

BAUD = 115_200


class Drive(Enum):
    """What the microcontroller does with a pin."""

    FLOATING = auto()
    PULLED_UP = auto()
    LOW = auto()
    HIGH = auto()
    SUPPLY = auto()
    I2C = auto()
    UART = auto()


class Mishap(Enum):
    """How an I2C transfer can fail."""

    ADDRESS_NACK = auto()
    DATA_NACK = auto()
    CLOCK_HELD = auto()
    DATA_HELD = auto()


class Bench:
    def __init__(
        self, wiring: Wiring, flashes: Sequence[Flash], signal: Signal, conditions: Conditions
    ) -> None:
        self.wiring = wiring
        self.flashes = flashes
        self.conditions = conditions
        self.time_s = 0.0
        self.meter = Meter()
        self.busy_until_s = 0.0
        """When the last transfer or conversion ends. A sleep before that is only a wait for it."""
        self.imu = Lsm6(wiring.imu, signal, conditions, self.meter)
        self.trace = Trace(first_samples=self.imu.first_samples)
        self.held_bits = 0
        """Clock pulses until the IMU lets go of SDA."""
        self.retained: dict[str, int] = {}
        """The registers that keep their values through a watchdog reset."""
        self._roles = {pin: role for role, pin in wiring.pins.items()}
        self._drives = dict.fromkeys(wiring.pins, Drive.FLOATING)
        self._held = dict.fromkeys(wiring.hold_low, Drive.LOW)
        self._held |= dict.fromkeys(wiring.hold_high, Drive.HIGH)
        self._not_held = set(self._held)
        self._contacts_s = [time_s for press in conditions.presses_s for time_s in press]
        self._line = bytearray()
        self._line_start_s = 0.0

    @property
    def imu_powered(self) -> bool:
        return self._drives.get("power", Drive.SUPPLY) is Drive.SUPPLY

    def flash_at(self, address: int) -> Flash | None:
        for flash in self.flashes:
            if address in flash.region:
                return flash
        return None

    def flash_to_change(self, address: int) -> Flash:
        flash = self.flash_at(address)
        if flash is None or flash.protected:
            raise RunError(f"flash at {address:#x}, outside what this image may use, was changed")
        return flash

    def switch(self, load: str, on: bool) -> None:
        self.meter.switch(load, on, self.time_s)

    def occupy(self, load: str, seconds: float) -> float:
        """A peripheral works by itself for this long. Returns when it is done."""
        self.meter.add(load, seconds)
        self.busy_until_s = max(self.busy_until_s, self.time_s + seconds)
        return self.time_s + seconds

    def drive(self, pin: int, drive: Drive) -> None:
        role = self._roles.get(pin)
        if role is None:
            if drive is self._held.get(pin):
                self._not_held.discard(pin)
            elif drive is not Drive.FLOATING:
                raise RunError(f"pin {pin} was driven, and the board has no such use for it")
            return
        before, self._drives[role] = self._drives[role], drive
        if drive is before:
            return
        if role in ("sda", "scl"):
            if drive in (Drive.HIGH, Drive.SUPPLY):
                raise RunError(f"{role.upper()} was driven high, against an open-drain bus")
            if role == "scl" and before is Drive.LOW and self.held_bits:
                self.held_bits -= 1
        elif role == "power" and Drive.SUPPLY in (before, drive):
            self.imu.reset(self.time_s, BOOT_S)
            self.held_bits = 0
        elif role in ("button", "battery") and drive not in (Drive.FLOATING, Drive.PULLED_UP):
            raise RunError(f"the {role}'s pin was driven")
        elif role == "led":
            self.switch("led", drive is (Drive.LOW if self.wiring.led_active_low else Drive.HIGH))
        elif role == "cue":
            self.switch("motor", drive is Drive.HIGH)
        high = drive not in (Drive.FLOATING, Drive.LOW)
        if high != len(self.trace.edges_s[role]) % 2:
            self.trace.edges_s[role].append(self.time_s)

    def release_pins(self) -> None:
        for pin in self._roles:
            self.drive(pin, Drive.FLOATING)
        self._not_held = set(self._held)
        self._line.clear()
        for load in ("core", "core_with_dcdc", "uart_enabled", "crystal", "adc"):
            self.switch(load, False)

    def check_at_rest(self) -> None:
        """For states that may be passed through but not stayed in."""
        if not self.imu_powered and {self._drives["sda"], self._drives["scl"]} != {Drive.FLOATING}:
            raise RunError("the I2C lines are in use while the IMU has no proper supply")
        if self._not_held:
            raise RunError(f"pin {min(self._not_held)} floats, and the board needs it held")

    def is_high(self, pin: int) -> bool:
        role = self._roles.get(pin)
        if role is None or (role == "sda" and self.held_bits):
            return False
        if role == "button" and self._button_closed(self.time_s):
            return False
        return self._drives[role] not in (Drive.FLOATING, Drive.LOW)

    def reaches_s(self, pin: int, high: bool) -> float:
        """When the pin is next at this level, without the microcontroller's doing."""
        if self.is_high(pin) == high:
            return self.time_s
        if self._roles.get(pin) != "button" or self._drives["button"] is not Drive.PULLED_UP:
            return math.inf
        at = bisect_right(self._contacts_s, self.time_s - self.imu.origin_s)
        changes_s = [self.imu.origin_s + each for each in self._contacts_s[at : at + 1]]
        if self.time_s < self.conditions.held_at_boot_s:
            changes_s = [self.conditions.held_at_boot_s]
        return changes_s[0] + 1e-6 if changes_s else math.inf

    def _button_closed(self, time_s: float) -> bool:
        pressed = bisect_right(self._contacts_s, time_s - self.imu.origin_s) % 2 == 1
        return pressed or time_s < self.conditions.held_at_boot_s

    def i2c(self, sda: int, scl: int, address: int, out: bytes, count: int) -> bytes | Mishap:
        routed = self._drives["sda"] is self._drives["scl"] is Drive.I2C
        if not routed or (sda, scl) != (self.wiring.pins["sda"], self.wiring.pins["scl"]):
            raise RunError("the I2C controller was used without being routed to the IMU's pins")
        if not self.imu_powered:
            raise RunError("the IMU was addressed without power; its pin needs high drive")
        if self.held_bits:
            return Mishap.DATA_HELD
        for trouble, mishap in (
            (Trouble.CLOCK_HELD, Mishap.CLOCK_HELD),
            (Trouble.NO_IMU, Mishap.ADDRESS_NACK),
            (Trouble.DATA_NACK, Mishap.DATA_NACK),
        ):
            if self.conditions.faults and self.conditions.has(trouble, self.time_s):
                return mishap
        if address != self.wiring.imu_address:
            return Mishap.ADDRESS_NACK
        return self.imu.transfer(self.time_s, out, count)

    def uart(self, baud: float, content: bytes) -> None:
        if self._drives["uart_tx"] is not Drive.UART:
            raise RunError("the UART was used without being routed to its pin")
        if abs(baud / BAUD - 1) > 0.02:
            raise RunError(f"the UART runs at {baud:.0f} baud, not {BAUD}")
        if not self._line:
            self._line_start_s = self.time_s
        self._line += content
        if self._line.endswith(b"\n"):
            text = self._line.decode("ascii", "replace").rstrip()
            self.trace.lines.append(Line(self._line_start_s, text))
            self._line.clear()
