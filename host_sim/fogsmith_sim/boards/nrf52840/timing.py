"""CLOCK with POWER, RTC2 and the watchdog."""

import math

from fogsmith_sim.boards.block import Block, SystemControl, TickCounter
from fogsmith_sim.boards.machine import Machine

SLOW_HZ = 32768
SLOW_CRYSTAL_START_S = 0.25
FAST_CRYSTAL_START_S = 0.0004
RELOAD = 0x6E524635


class Clock(Block):
    def __init__(self, machine: Machine) -> None:
        super().__init__(machine, "CLOCK", 0x40000000)
        self.fast_from_s = math.inf
        self.slow_from_s = math.inf
        """For the clock that the image starts. The bootloader's may be running before that."""
        self._stopped_from_s = math.inf
        self._reasons = 2 if self.bench.trace.watchdog_resets_s else 0
        self.on_write(0x000, self._start_fast)
        self.on_write(0x004, self._stop_fast)
        self.on_write(0x008, self._start_slow)
        self.on_write(0x00C, self._stop_slow)
        self.setting(0x100, "EVENTS_HFCLKSTARTED")
        self.on_read(0x100, lambda: self.poll(self.fast_from_s))
        self.setting(0x104, "EVENTS_LFCLKSTARTED")
        self.on_read(0x104, lambda: self.poll(self.slow_from_s))
        self.on_read(0x400, lambda: self._reasons)
        self.setting(0x400, "RESETREAS")
        self.on_read(0x418, lambda: 0 if self.poll(self._stopped_from_s) else 1 << 16)
        self.setting(0x518, "LFCLKSRC")
        self.on_write(0x578, self._use_dcdc)

    def changed(self, name: str) -> None:
        if name == "LFCLKSRC" and self.bench.time_s < self._stopped_from_s:
            raise self.error("had its slow source changed while it was running")

    def _start_fast(self, _: int) -> None:
        self.fast_from_s = self.bench.busy_until_s = self.bench.time_s + FAST_CRYSTAL_START_S
        self.bench.switch("crystal", True)

    def _stop_fast(self, _: int) -> None:
        self.fast_from_s = math.inf
        self.bench.switch("crystal", False)

    def _use_dcdc(self, on: int) -> None:
        if not self.bench.wiring.dcdc:
            raise self.error("was set to a DC/DC converter whose inductor the board lacks")
        if on:
            self.machine.use_dcdc()

    def _start_slow(self, _: int) -> None:
        crystal = self.values["LFCLKSRC"] == 1
        if crystal and not self.bench.wiring.crystal_32khz:
            raise self.error("was set to a 32 kHz crystal that the board lacks")
        self.slow_from_s = self.bench.time_s + (SLOW_CRYSTAL_START_S if crystal else 0.001)
        self._stopped_from_s = math.inf

    def _stop_slow(self, _: int) -> None:
        self.slow_from_s = math.inf
        self._stopped_from_s = self.bench.time_s + 1e-4


class Rtc(Block):
    def __init__(self, machine: Machine, clock: Clock, nvic: SystemControl) -> None:
        super().__init__(machine, "RTC2", 0x40024000)
        self._clock = clock
        self._nvic = nvic
        self._counter: TickCounter | None = None
        self._compare_s = math.inf
        self.on_write(0x000, self._start)
        self.setting(0x004, "TASKS_STOP")
        self.on_read(0x140, lambda: self._nvic.requested)
        self.on_write(0x140, self._clear_event)
        self.setting(0x304, "INTENSET")
        self.on_read(0x504, lambda: self._running().read())
        self.setting(0x508, "PRESCALER")
        self.on_write(0x540, self._set_compare)

    @property
    def alarm_s(self) -> float:
        return self._compare_s if self.values["INTENSET"] == 1 << 16 else math.inf

    def _running(self) -> TickCounter:
        if self._counter is None:
            raise self.error("was used without being started")
        return self._counter

    def _start(self, _: int) -> None:
        if self.bench.time_s < self._clock.slow_from_s:
            raise self.error("was started without the 32 kHz clock")
        self._counter = TickCounter(self, SLOW_HZ // (self.values["PRESCALER"] + 1), 24)

    def _set_compare(self, value: int) -> None:
        self._compare_s = self._running().reaches_s(value, least_ticks=2)

    def _clear_event(self, _: int) -> None:
        self._nvic.requested = False
        if self._compare_s <= self.bench.time_s:
            self._compare_s = math.inf


class Watchdog(Block):
    def __init__(self, machine: Machine) -> None:
        super().__init__(machine, "WDT", 0x40010000)
        self._running = False
        self.on_write(0x000, self._start)
        self.on_read(0x400, lambda: self._running)
        self.setting(0x504, "CRV", 0xFFFFFFFF)
        self.setting(0x508, "RREN", 1)
        self.setting(0x50C, "CONFIG", 1)
        self.on_write(0x600, self._feed)

    def changed(self, name: str) -> None:
        if self._running:
            raise self.error(f"ignores {name} once it is running")

    def _start(self, _: int) -> None:
        if self.values["RREN"] != 1 or not self.values["CONFIG"] & 1:
            raise self.error("must run during sleep, with one reload register")
        self._running = True
        self._feed(RELOAD)

    def _feed(self, value: int) -> None:
        if self._running and value == RELOAD:
            self.machine.feed_watchdog((self.values["CRV"] + 1) / SLOW_HZ)
