"""The analogue converter, for one reading of the battery at a time."""

import math
import struct

from fogsmith_sim.boards.block import Block
from fogsmith_sim.boards.machine import Machine

INPUT_PINS = {1: 2, 2: 3, 3: 4, 4: 5, 5: 28, 6: 29, 7: 30, 8: 31}
SLOWEST_AT_A_SIXTH = 5 << 16
FULL_SCALE_V = 3.6
CONVERSION_S = 42e-6


class Saadc(Block):
    def __init__(self, machine: Machine) -> None:
        super().__init__(machine, "SAADC", 0x40007000)
        self._events_s: dict[str, float] = {}
        self._started = False
        self.on_write(0x000, self._start)
        self.on_write(0x004, self._sample)
        self.on_write(0x008, self._stop)
        for offset, name in ((0x100, "STARTED"), (0x104, "END"), (0x114, "STOPPED")):
            self._add_event(offset, name)
        self.setting(0x500, "ENABLE")
        self.setting(0x510, "PSELP")
        self.setting(0x518, "CONFIG", 0x20000)
        self.setting(0x5F0, "RESOLUTION", 1)
        self.setting(0x62C, "PTR")
        self.setting(0x630, "MAXCNT")

    def changed(self, name: str) -> None:
        if self._started:
            raise self.error(f"had {name} changed without being stopped")
        self.bench.switch("adc", self.values["ENABLE"] == 1)

    def _add_event(self, offset: int, name: str) -> None:
        self._events_s[name] = math.inf
        self.on_read(offset, lambda: self.poll(self._events_s[name]))
        self.on_write(offset, lambda _: self._events_s.update({name: math.inf}))

    def _start(self, _: int) -> None:
        if self.values["ENABLE"] != 1 or self.values["MAXCNT"] != 1:
            raise self.error("was started without being enabled for one sample")
        self._started = True
        self._events_s["STARTED"] = self.bench.time_s

    def _sample(self, _: int) -> None:
        values, wiring = self.values, self.bench.wiring
        if not self._started or INPUT_PINS.get(values["PSELP"], -1) != wiring.pins.get("battery"):
            raise self.error("sampled before it was started, or another pin than the battery's")
        if values["CONFIG"] != SLOWEST_AT_A_SIXTH:
            raise self.error("needs a gain of 1/6, and 40 us to charge through the divider")
        steps = 2 ** (8 + 2 * values["RESOLUTION"])
        share = self.bench.conditions.battery_v / wiring.battery_divider / FULL_SCALE_V
        address = self.machine.in_ram(values["PTR"], 2, self.name)
        self.machine.cpu.mem_write(address, struct.pack("<h", min(int(share * steps), steps - 1)))
        self._events_s["END"] = self.bench.busy_until_s = self.bench.time_s + CONVERSION_S

    def _stop(self, _: int) -> None:
        self._started = False
        self._events_s["STOPPED"] = self.bench.time_s
