"""A pin's three parts: its function in IO_BANK0, its pad, and its level in SIO."""

import math
from collections.abc import Callable
from functools import partial

from fogsmith_sim.boards.bench import Drive
from fogsmith_sim.boards.block import Block
from fogsmith_sim.boards.machine import Machine
from fogsmith_sim.boards.rp2040.resets import Resets

PINS = 30
UART, I2C, SIO, NO_FUNCTION = 2, 3, 5, 31
PULL_DOWN, PULL_UP, DRIVE_12MA, INPUT_ON, OUTPUT_OFF = 0x04, 0x08, 0x30, 0x40, 0x80


class PinBank(Block):
    """A register for each pin."""

    def __init__(
        self, machine: Machine, name: str, addresses: range, default: int, on: Callable[[int], None]
    ) -> None:
        super().__init__(machine, name, addresses.start)
        self.pins = [default] * PINS
        self._default = default
        self._on = on
        for pin, address in enumerate(addresses):
            self.on_write(address - self.base, partial(self._write, pin))

    def reset(self) -> None:
        for pin in range(PINS):
            self._write(pin, self._default)

    def _write(self, pin: int, value: int) -> None:
        self.pins[pin] = value
        self._on(pin)


class Gpio(Block):
    def __init__(self, machine: Machine, resets: Resets) -> None:
        super().__init__(machine, "SIO", 0xD0000000)
        functions = range(0x40014004, 0x40014004 + 8 * PINS, 8)
        pads = range(0x4001C004, 0x4001C004 + 4 * PINS, 4)
        self._functions = PinBank(machine, "IO_BANK0", functions, NO_FUNCTION, self._update)
        self._pads = PinBank(machine, "PADS_BANK0", pads, 0x56, self._update)
        resets.add(5, self._functions)
        resets.add(8, self._pads)
        for word in range(4):
            self._functions.setting(0xFC + 4 * word, f"INTE{word}")
        self.values = {"OUT": 0, "OE": 0}
        self.on_read(0x04, self._read)
        for offset, name in ((0x14, "OUT"), (0x24, "OE")):
            self.on_write(offset, partial(self._change, name, True))
            self.on_write(offset + 4, partial(self._change, name, False))

    def i2c_pins(self, index: int) -> tuple[int, int]:
        """The SDA and SCL that reach a controller and can be read by it; -1 for none."""
        usable = [
            pin
            for pin in self.bench.wiring.pins.values()
            if self._functions.pins[pin] == I2C
            and pin // 2 % 2 == index
            and self._pads.pins[pin] & (INPUT_ON | PULL_DOWN) == INPUT_ON
        ]
        sda, scl = (next((pin for pin in usable if pin % 2 == odd), -1) for odd in (0, 1))
        return sda, scl

    def wake_s(self) -> float:
        """When the button's pin is at a level whose interrupt is enabled."""
        pin = self.bench.wiring.pins.get("button")
        if pin is None or not self._pads.pins[pin] & INPUT_ON:
            return math.inf
        enabled = self._functions.values[f"INTE{pin // 8}"] >> 4 * (pin % 8)
        levels = [high for high, bit in ((False, 1), (True, 2)) if enabled & bit]
        return min((self.bench.reaches_s(pin, high) for high in levels), default=math.inf)

    def _read(self) -> int:
        wired = self.bench.wiring.pins.values()
        readable = (pin for pin in wired if self._pads.pins[pin] & INPUT_ON)
        return sum(1 << pin for pin in readable if self.bench.is_high(pin))

    def _change(self, name: str, on: bool, bits: int) -> None:
        self.values[name] = self.values[name] | bits if on else self.values[name] & ~bits
        bits &= 2**PINS - 1
        while bits:
            pin = bits.bit_length() - 1
            bits ^= 1 << pin
            self._update(pin)

    def _update(self, pin: int) -> None:
        function, pad = self._functions.pins[pin], self._pads.pins[pin]
        if function not in (UART, I2C, SIO, NO_FUNCTION):
            raise self._functions.error(f"gives GPIO{pin} a function that is not modelled")
        undriven = function == NO_FUNCTION or (function == SIO and not self.values["OE"] >> pin & 1)
        if undriven or pad & OUTPUT_OFF:
            drive = Drive.PULLED_UP if pad & PULL_UP else Drive.FLOATING
        elif function != SIO:
            drive = Drive.UART if function == UART else Drive.I2C
        elif not self.values["OUT"] >> pin & 1:
            drive = Drive.LOW
        else:
            drive = Drive.SUPPLY if pad & DRIVE_12MA == DRIVE_12MA else Drive.HIGH
        self.bench.drive(pin, drive)
