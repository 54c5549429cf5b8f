"""The two GPIO ports, whose pins an enabled peripheral takes over."""

import math
from functools import partial

from fogsmith_sim.boards.bench import Drive
from fogsmith_sim.boards.block import Block
from fogsmith_sim.boards.machine import Machine

PINS = 48
OUTPUT, INPUT_OFF, PULL_UP = 1, 2, 0xC
OPEN_DRAIN = 6 << 8
SENSE_HIGH, SENSE_LOW = 2, 3
_HIGH_DRIVE_ONES = (2, 3)


class Gpio(Block):
    def __init__(self, machine: Machine) -> None:
        super().__init__(machine, "GPIO", 0x50000000)
        self.configs = [INPUT_OFF] * PINS
        self.sensed: dict[int, bool] = {}
        """The level that each sensing pin waits for."""
        self._levels = [False] * PINS
        self._taken: dict[int, Drive] = {}
        for first, port in ((0, 0), (32, 0x300)):
            self.on_write(port + 0x508, partial(self._set_levels, first, True))
            self.on_write(port + 0x50C, partial(self._set_levels, first, False))
            self.on_read(port + 0x510, partial(self._read, first))
            for pin in range(first, min(first + 32, PINS)):
                self.on_write(port + 0x700 + 4 * (pin - first), partial(self._configure, pin))

    def hand_over(self, pins: list[int], drive: Drive, enabled: bool) -> None:
        for pin in pins:
            if enabled and pin < PINS:
                self._taken[pin] = drive
                self._update(pin)
            elif self._taken.pop(pin, None):
                self._update(pin)

    def _set_levels(self, first: int, level: bool, bits: int) -> None:
        while bits:
            bit = bits.bit_length() - 1
            bits ^= 1 << bit
            if first + bit >= PINS:
                raise self.error(f"has no pin {first + bit}")
            self._levels[first + bit] = level
            self._update(first + bit)

    def _configure(self, pin: int, config: int) -> None:
        self.configs[pin] = config
        self.sensed.pop(pin, None)
        if config >> 16 in (SENSE_HIGH, SENSE_LOW) and not config & INPUT_OFF:
            self.sensed[pin] = config >> 16 == SENSE_HIGH
        self._update(pin)

    def _read(self, first: int) -> int:
        pins = (pin for pin in self.bench.wiring.pins.values() if first <= pin < first + 32)
        high = (
            pin for pin in pins if not self.configs[pin] & INPUT_OFF and self.bench.is_high(pin)
        )
        return sum(1 << pin - first for pin in high)

    def _update(self, pin: int) -> None:
        config = self.configs[pin]
        if not config & OUTPUT:
            drive = Drive.PULLED_UP if config & PULL_UP == PULL_UP else Drive.FLOATING
        elif not self._levels[pin]:
            drive = Drive.LOW
        else:
            drive = Drive.SUPPLY if config >> 8 & 7 in _HIGH_DRIVE_ONES else Drive.HIGH
        self.bench.drive(pin, self._taken.get(pin, drive))


class Gpiote(Block):
    """Only the event that the ports' sensing raises."""

    def __init__(self, machine: Machine, gpio: Gpio) -> None:
        super().__init__(machine, "GPIOTE", 0x40006000)
        self._gpio = gpio
        self._raised_s = math.inf
        self.on_read(0x17C, lambda: self._raised_s <= self.bench.time_s)
        self.on_write(0x17C, self._clear)
        self.setting(0x304, "INTENSET")

    def wake_s(self) -> float:
        if not self._gpio.sensed or self.values["INTENSET"] != 1 << 31:
            return math.inf
        if self._raised_s <= self.bench.time_s:
            raise self.error("still has its last event set, so sleep would not last")
        self._raised_s = min(self.bench.reaches_s(*each) for each in self._gpio.sensed.items())
        return self._raised_s

    def _clear(self, _: int) -> None:
        self._raised_s = math.inf
