"""A peripheral's registers, and the two peripherals that both chips have in some form."""

import math
from collections.abc import Callable

from fogsmith_sim.boards.machine import Machine
from fogsmith_sim.errors import RunError


class Block:
    def __init__(self, machine: Machine, name: str, base: int) -> None:
        self.machine = machine
        self.bench = machine.bench
        self.name = name
        self.base = base
        self.values: dict[str, int] = {}
        self.unusable: str | None = None
        """Why any access is an error at present."""
        self._defaults: dict[str, int] = {}

    def setting(self, offset: int, name: str, default: int = 0) -> None:
        """A register that holds what is written, in `values`. `changed` hears of each write."""

        def write(value: int) -> None:
            self.values[name] = value
            self.changed(name)

        self.values[name] = self._defaults[name] = default
        self.on_write(offset, write)

    def changed(self, name: str) -> None:
        pass

    def reset(self) -> None:
        self.values.update(self._defaults)

    def on_read(self, offset: int, reader: Callable[[], int]) -> None:
        def read() -> int:
            if self.unusable:
                raise self.error(self.unusable)
            return reader()

        self.machine.map_page(self.base + offset)
        self.machine.readers[self.base + offset] = read

    def on_write(self, offset: int, writer: Callable[[int], None]) -> None:
        def write(value: int) -> None:
            if self.unusable:
                raise self.error(self.unusable)
            writer(value)

        self.machine.map_page(self.base + offset)
        self.machine.writers[self.base + offset] = write

    def error(self, complaint: str) -> RunError:
        return RunError(f"{self.name} {complaint}")

    def poll(self, done_s: float) -> bool:
        """Whether something is done. The first poll finds it busy, and skips the wait."""
        if self.bench.time_s >= done_s:
            return True
        # A poll that cannot succeed stands for many, so that a timeout is quick to simulate.
        self.bench.time_s = done_s if done_s < math.inf else self.bench.time_s + 1e-4
        return False


class SystemControl(Block):
    """The NVIC and its neighbours. Interrupts are never taken: they only end a sleep."""

    def __init__(
        self, machine: Machine, wake_irq: int, pin_irq: int, left_enabled: int = 0
    ) -> None:
        super().__init__(machine, "the NVIC", 0xE000E000)
        self._wake = 1 << wake_irq
        self._pin = 1 << pin_irq
        self._pin_pending = False
        self._enabled = left_enabled
        self._pending = False
        self.requested = False
        """The timer's interrupt line, which stays up until the timer is told to drop it."""
        self.setting(0x010, "SYST_CSR")
        self.setting(0xD04, "ICSR")
        self.setting(0xD08, "VTOR")
        for word in range(wake_irq // 32 + 1):
            self._add_word(4 * word, 32 * word)

    def changed(self, name: str) -> None:
        self.machine.vector_table = self.values["VTOR"]

    def sleep_until(self, alarm_s: float, pin_s: float) -> float:
        if self._enabled & ~self._wake & ~self._pin:
            raise self.error("still has a bootloader's interrupt enabled, so sleep would not last")
        if self._pending or (self._pin_pending and self._enabled & self._pin):
            raise self.error("still has the last wake-up pending, so sleep would not last")
        if self._enabled & self._pin and pin_s < alarm_s:
            self._pin_pending = True
            return pin_s
        self._pending = self.requested = True
        return alarm_s if self._enabled & self._wake else math.inf

    def _add_word(self, offset: int, shift: int) -> None:
        def enable(bits: int) -> None:
            self._enabled |= bits << shift

        def disable(bits: int) -> None:
            self._enabled &= ~(bits << shift)

        def clear(bits: int) -> None:
            if bits << shift & self._wake:
                self._pending = self.requested
            if bits << shift & self._pin:
                self._pin_pending = False

        self.on_write(0x100 + offset, enable)
        self.on_write(0x180 + offset, disable)
        self.on_write(0x280 + offset, clear)


class TickCounter:
    """Counts up from when it is made, and wraps."""

    def __init__(self, block: Block, rate_hz: int, bits: int) -> None:
        self._bench = block.bench
        self._rate_hz = rate_hz
        self._period: int = 2**bits
        wrap_s = self._bench.conditions.wrap_after_s
        self._zero_s = self._bench.time_s if wrap_s is None else wrap_s - self._period / rate_hz

    def read(self) -> int:
        return self._count() % self._period

    def reaches_s(self, value: int, least_ticks: int) -> float:
        """When it next equals `value`. A value that is too near is missed until the next lap."""
        ahead = (value - self._count() - least_ticks) % self._period + least_ticks
        return self._zero_s + (self._count() + ahead + 0.01) / self._rate_hz

    def _count(self) -> int:
        return int((self._bench.time_s - self._zero_s) * self._rate_hz)
