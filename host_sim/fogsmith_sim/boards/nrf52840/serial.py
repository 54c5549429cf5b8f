"""TWIM0 and UARTE0, which move their bytes by DMA."""

import math

from fogsmith_sim.boards.bench import Drive, Mishap
from fogsmith_sim.boards.block import Block
from fogsmith_sim.boards.machine import Machine
from fogsmith_sim.boards.nrf52840.gpio import OPEN_DRAIN, PULL_UP, Gpio
from fogsmith_sim.boards.nrf52840.timing import Clock

DISCONNECTED = 0xFFFFFFFF
I2C_RATES_HZ = {0x01980000: 100e3, 0x04000000: 250e3}
WRITE_THEN_READ, WRITE_ONLY = 1 << 7 | 1 << 12, 1 << 9


class DmaBlock(Block):
    """What the two share: pins that are chosen while it is off, events, and a buffer to send."""

    def __init__(
        self, machine: Machine, name: str, base: int, gpio: Gpio, on: int, drive: Drive
    ) -> None:
        super().__init__(machine, name, base)
        self.gpio = gpio
        self.events_s: dict[str, float] = {}
        """When each happens. One that is not cleared stays set, as on the chip."""
        self._on = on
        self._drive = drive
        self.setting(0x500, "ENABLE")
        self.setting(0x544, "TXD.PTR")
        self.setting(0x548, "TXD.MAXCNT")

    def event(self, offset: int, name: str) -> None:
        self.events_s[name] = math.inf
        self.on_read(offset, lambda: self.poll(self.events_s[name]))
        self.on_write(offset, lambda _: self.events_s.update({name: math.inf}))

    def happen(self, name: str, time_s: float) -> None:
        self.events_s[name] = min(self.events_s[name], time_s)

    def changed(self, name: str) -> None:
        if name == "ENABLE":
            pins = [pin for key, pin in self.values.items() if key.startswith("PSEL")]
            self.gpio.hand_over(pins, self._drive, self.values["ENABLE"] == self._on)
        elif name.startswith("PSEL") and self.values["ENABLE"]:
            raise self.error(f"had {name} changed while it was enabled")

    def to_send(self) -> bytes:
        if self.values["ENABLE"] != self._on:
            raise self.error("was started without being enabled")
        count = self.values["TXD.MAXCNT"]
        address = self.machine.in_ram(self.values["TXD.PTR"], count, self.name)
        return bytes(self.machine.cpu.mem_read(address, count))


class Twim(DmaBlock):
    def __init__(self, machine: Machine, gpio: Gpio) -> None:
        super().__init__(machine, "TWIM0", 0x40003000, gpio, 6, Drive.I2C)
        self._errors = self._received = 0
        self._unfinished: Mishap | None = None
        self.on_write(0x008, self._start)
        self.on_write(0x014, self._stop)
        self.setting(0x020, "TASKS_RESUME")
        self.event(0x104, "STOPPED")
        self.event(0x124, "ERROR")
        self.setting(0x200, "SHORTS")
        self.on_read(0x4C4, lambda: self._errors)
        self.on_write(0x4C4, self._clear_errors)
        self.setting(0x508, "PSEL.SCL", DISCONNECTED)
        self.setting(0x50C, "PSEL.SDA", DISCONNECTED)
        self.setting(0x524, "FREQUENCY", 0x04000000)
        self.setting(0x534, "RXD.PTR")
        self.setting(0x538, "RXD.MAXCNT")
        self.on_read(0x53C, lambda: self._received)
        self.setting(0x588, "ADDRESS")

    def changed(self, name: str) -> None:
        super().changed(name)
        if name == "ENABLE":
            if self._unfinished not in (None, Mishap.CLOCK_HELD):
                raise self.error("was disabled after a NACK without being stopped")
            self._unfinished = None

    def _start(self, _: int) -> None:
        values, out = self.values, self.to_send()
        if self._unfinished:
            raise self.error("was started again before it had stopped")
        if values["SHORTS"] not in (WRITE_THEN_READ, WRITE_ONLY) or not out:
            raise self.error("has no shortcut that would end this transfer")
        if values["FREQUENCY"] not in I2C_RATES_HZ:
            raise self.error("meets the I2C timing only at 100 and 250 kHz")
        count = values["RXD.MAXCNT"] if values["SHORTS"] == WRITE_THEN_READ else 0
        sda, scl = values["PSEL.SDA"], values["PSEL.SCL"]
        result = self.bench.i2c(sda, scl, values["ADDRESS"], out, count)
        if any(self.gpio.configs[pin] & ~PULL_UP != OPEN_DRAIN for pin in (sda, scl)):
            raise self.error("needs its pins set up as open-drain inputs")
        if result is Mishap.DATA_HELD:
            # There is no arbitration, so a low line passes for acknowledgements and zeros.
            result = bytes(count)
        if isinstance(result, Mishap):
            self._unfinished = result
            if result is not Mishap.CLOCK_HELD:
                self._errors |= 2 if result is Mishap.ADDRESS_NACK else 4
                self.happen("ERROR", self.bench.time_s)
            self.bench.occupy("i2c", 9 / I2C_RATES_HZ[values["FREQUENCY"]])
            return
        if count:
            address = self.machine.in_ram(values["RXD.PTR"], count, self.name)
            self.machine.cpu.mem_write(address, result)
            self._received = count
        bits = 9 * (len(out) + count + 2)
        self.happen("STOPPED", self.bench.occupy("i2c", bits / I2C_RATES_HZ[values["FREQUENCY"]]))

    def _stop(self, _: int) -> None:
        if self._unfinished is not Mishap.CLOCK_HELD:
            self._unfinished = None
            self.happen("STOPPED", self.bench.time_s + 1e-5)

    def _clear_errors(self, bits: int) -> None:
        self._errors &= ~bits


class Uarte(DmaBlock):
    def __init__(self, machine: Machine, gpio: Gpio, clock: Clock) -> None:
        super().__init__(machine, "UARTE0", 0x40002000, gpio, 8, Drive.UART)
        self._clock = clock
        self._busy_until_s = 0.0
        self.on_write(0x008, self._start)
        self.on_write(0x00C, self._stop)
        self.event(0x120, "ENDTX")
        self.event(0x158, "TXSTOPPED")
        self.setting(0x50C, "PSEL.TXD", DISCONNECTED)
        self.setting(0x524, "BAUDRATE", 0x04000000)
        self.setting(0x56C, "CONFIG")

    def changed(self, name: str) -> None:
        super().changed(name)
        if name == "ENABLE":
            if self.bench.time_s < self._busy_until_s:
                raise self.error("was switched off in the middle of a line")
            self.bench.switch("uart_enabled", self.values["ENABLE"] != 0)

    def _start(self, _: int) -> None:
        content = self.to_send()
        if self.bench.time_s < self._clock.fast_from_s:
            raise self.error("was started without the crystal that its baud rate needs")
        if self.values["CONFIG"] or self.bench.time_s < self._busy_until_s:
            raise self.error("is not set to 8N1, or is still sending")
        baud = self.values["BAUDRATE"] * 16e6 / 2**32
        self.bench.uart(baud, content)
        self._busy_until_s = self.bench.occupy("uart", 10 * len(content) / baud)
        self.happen("ENDTX", self._busy_until_s)

    def _stop(self, _: int) -> None:
        if self.bench.time_s < self._busy_until_s:
            raise self.error("was stopped in the middle of a line")
        self.happen("TXSTOPPED", self.bench.occupy("uart", 1e-4))
