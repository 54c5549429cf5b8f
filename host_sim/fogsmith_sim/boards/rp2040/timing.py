"""The crystal, the clock tree, the watchdog with its tick, and the timer."""

import math

from fogsmith_sim.boards.block import Block, SystemControl, TickCounter
from fogsmith_sim.boards.machine import Machine
from fogsmith_sim.boards.rp2040.resets import CLEAR

CRYSTAL_HZ = 12_000_000
CRYSTAL_NEEDS_S = 0.01
"""Slower than most, as some boards' crystals are."""
_ON_CRYSTAL = {"REF_CTRL": 2, "REF_DIV": 0x100, "SYS_DIV": 0x100}


class Clocks(Block):
    def __init__(self, machine: Machine) -> None:
        super().__init__(machine, "CLOCKS", 0x40008000)
        self._stable_from_s = math.inf
        self._crystal = Block(machine, "XOSC", 0x40024000)
        self._crystal.on_write(0x0, self._start_crystal)
        self._crystal.on_read(0x4, lambda: self.poll(self._stable_from_s) << 31)
        self._crystal.setting(0xC, "STARTUP", 0xC4)
        self.setting(0x30, "REF_CTRL")
        self.setting(0x34, "REF_DIV", 0x100)
        self.on_read(0x38, lambda: 1 << (self.values["REF_CTRL"] & 3))
        self.setting(CLEAR + 0x3C, "SYS_CTRL_CLEAR")
        self.setting(0x40, "SYS_DIV", 0x100)
        self.on_read(0x44, lambda: 1)
        self.setting(0x48, "PERI_CTRL")

    def changed(self, name: str) -> None:
        if name == "REF_CTRL" and self.bench.time_s < self._stable_from_s:
            raise self.error("was switched to a crystal that is not yet stable")
        if name == "PERI_CTRL":
            self.bench.switch("uart_enabled", self.values[name] != 0)

    def require_crystal(self, user: Block) -> None:
        if not _ON_CRYSTAL.items() <= self.values.items():
            raise user.error("was used while the chip does not run at the crystal's rate")

    def _start_crystal(self, value: int) -> None:
        delay_s = self._crystal.values["STARTUP"] * 256 / CRYSTAL_HZ
        if value != 0xFABAA0 or delay_s < CRYSTAL_NEEDS_S:
            raise self._crystal.error("was not enabled in its range, with time enough to start")
        self._stable_from_s = self.bench.time_s + delay_s


class Watchdog(Block):
    def __init__(self, machine: Machine, clocks: Clocks) -> None:
        super().__init__(machine, "WATCHDOG", 0x40058000)
        self._clocks = clocks
        self._psm = Block(machine, "PSM", 0x40010000)
        self._psm.setting(0x8, "WDSEL")
        self.setting(0x00, "CTRL")
        self.setting(0x04, "LOAD")
        # The boot ROM's restart after flashing also goes through the watchdog.
        self.on_read(0x08, lambda: 1)
        self.on_read(0x1C, lambda: self.bench.retained.get("SCRATCH4", 0))
        self.on_write(0x1C, lambda value: self.bench.retained.update(SCRATCH4=value))
        self.setting(0x2C, "TICK")

    def require_tick(self, user: Block) -> None:
        self._clocks.require_crystal(user)
        if self.values["TICK"] != 0x200 | CRYSTAL_HZ // 1_000_000:
            raise user.error("was used without its 1 MHz tick")

    def changed(self, name: str) -> None:
        if name in ("CTRL", "LOAD") and self.values["CTRL"] >> 30 & 1:
            self.require_tick(self)
            if self._psm.values["WDSEL"] != 0x1FFFC:
                raise self.error("would not reset the pins and the other peripherals")
            # It counts down twice a tick.
            self.machine.feed_watchdog((self.values["LOAD"] & 0xFFFFFF) / 2e6)


class Timer(Block):
    def __init__(self, machine: Machine, watchdog: Watchdog, nvic: SystemControl) -> None:
        super().__init__(machine, "TIMER", 0x40054000)
        self._watchdog = watchdog
        self._nvic = nvic
        self._counter: TickCounter | None = None
        self._alarm_s = math.inf
        self.on_write(0x10, self._set_alarm)
        self.on_read(0x28, lambda: self._running().read())
        self.setting(0x2C, "DBGPAUSE")
        self.on_read(0x34, lambda: self._nvic.requested)
        self.on_write(0x34, self._clear_interrupt)
        self.setting(0x38, "INTE")

    @property
    def alarm_s(self) -> float:
        return self._alarm_s if self.values["INTE"] == 1 else math.inf

    def _running(self) -> TickCounter:
        if self._counter is None:
            self._watchdog.require_tick(self)
            self._counter = TickCounter(self, 1_000_000, 32)
        return self._counter

    def _set_alarm(self, value: int) -> None:
        self._alarm_s = self._running().reaches_s(value, least_ticks=1)

    def _clear_interrupt(self, bits: int) -> None:
        if bits & 1:
            self._nvic.requested = False
            if self._alarm_s <= self.bench.time_s:
                self._alarm_s = math.inf
