"""A Cortex-M core with its memory, its register bus, its sleep and its watchdog."""

import math
from abc import ABC, abstractmethod
from collections.abc import Callable
from typing import Any, ClassVar

import unicorn
from unicorn import arm_const as arm

from fogsmith_sim.boards.bench import Bench
from fogsmith_sim.cores import new_cpu
from fogsmith_sim.counter import count_instructions, run_slice
from fogsmith_sim.errors import RunError
from fogsmith_sim.targets import CORES

RAM = 0x2000_0000
WFI = b"\x30\xbf"
RUNNABLE = unicorn.UC_PROT_READ | unicorn.UC_PROT_EXEC
# Time passes by instructions, register accesses and waits.
SLICE_INSTRUCTIONS = 4000
CYCLES_PER_INSTRUCTION = 1.5
ACCESS_S = 1e-6
_PAGE = 0x1000


class WatchdogReset(Exception):
    """The chip starts again. The rest of the board does not."""


class Machine(ABC):
    core: ClassVar[str]
    clock_hz: ClassVar[float]
    ram_bytes: ClassVar[int]

    def __init__(self, bench: Bench, image: bytes) -> None:
        self.bench = bench
        self.readers: dict[int, Callable[[], int]] = {}
        self.writers: dict[int, Callable[[int], None]] = {}
        self.watchdog_due_s = math.inf
        self.vector_table = 0
        self.pc = 0
        self._pages: set[int] = set()
        self._failure: BaseException | None = None

        self.cpu = new_cpu(CORES[self.core])
        self._count = count_instructions(self.cpu)
        self._timed_instructions = 0
        self._instruction_s = CYCLES_PER_INSTRUCTION / self.clock_hz
        self._core_load = "core"
        bench.switch(self._core_load, True)
        self.cpu.mem_map(RAM, self.ram_bytes)
        self.cpu.mem_write(RAM, b"\xa5" * self.ram_bytes)
        # All other flash is left unmapped, so that touching a bootloader is an error.
        self.image_start = bench.wiring.image.start
        self.image_bytes = -(-len(image) // _PAGE) * _PAGE
        self.cpu.mem_map(self.image_start, self.image_bytes, RUNNABLE)
        self.cpu.mem_write(self.image_start, image.ljust(self.image_bytes, b"\xff"))
        for flash in bench.flashes:
            # A large image takes the place of some takes.
            start = max(flash.region.start, self.image_start + self.image_bytes)
            if free := range(start, flash.region.stop):
                self.cpu.mmio_map(start, len(free), self._on_read, free, self._on_write, free)

    @abstractmethod
    def wake_time_s(self) -> float:
        """When an enabled interrupt will end a sleep that starts now."""

    def check_flash_readable(self) -> None:  # noqa: B027
        """Only some chips can unmap their flash."""

    def use_dcdc(self) -> None:
        self.bench.switch(self._core_load, False)
        self._core_load = "core_with_dcdc"
        self.bench.switch(self._core_load, True)

    def write_unlisted(self, address: int, value: int) -> None:
        raise RunError(f"{address:#010x} was written, which is no register that is modelled")

    def trap(self) -> bool:
        """Handles a WFI that stands for a routine in ROM. Returns whether this one does."""
        return False

    def map_page(self, address: int) -> None:
        page = range(address - address % _PAGE, address - address % _PAGE + _PAGE)
        if page.start not in self._pages:
            self._pages.add(page.start)
            self.cpu.mmio_map(page.start, _PAGE, self._on_read, page, self._on_write, page)

    def word(self, address: int) -> int:
        return int.from_bytes(self.cpu.mem_read(address, 4), "little")

    def in_ram(self, address: int, size: int, user: str) -> int:
        if not RAM <= address <= RAM + self.ram_bytes - size:
            raise RunError(f"{user} was given a buffer at {address:#x}, which is not in RAM")
        return address

    def jump(self, entry: int, stack: int | None = None) -> None:
        if not entry & 1:
            raise RunError(f"the vector {entry:#010x} is no Thumb address")
        self.pc = entry - 1
        if stack is not None:
            self.cpu.reg_write(arm.UC_ARM_REG_SP, stack)

    def wait_until(self, time_s: float) -> None:
        self.bench.time_s = max(self.bench.time_s, min(time_s, self.watchdog_due_s))
        if self.bench.time_s >= self.watchdog_due_s:
            raise WatchdogReset

    def feed_watchdog(self, timeout_s: float) -> None:
        self.wait_until(self.bench.time_s)
        self.watchdog_due_s = self.bench.time_s + timeout_s

    def step(self) -> bool:
        """Runs a slice of instructions. Returns whether the core is about to sleep."""
        try:
            run_slice(self.cpu, self._count, self.pc | 1, SLICE_INSTRUCTIONS)
        except unicorn.UcError as error:
            where = self.cpu.reg_read(arm.UC_ARM_REG_PC)
            raise RunError(f"the core faulted at {where:#010x}: {error}") from None
        if self._failure:
            raise self._failure
        self.pc = self.cpu.reg_read(arm.UC_ARM_REG_PC)
        self._pass_time(0.0)
        self.wait_until(self.bench.time_s)
        return self._after_wfi() and not self.trap()

    def sleep(self) -> None:
        self.bench.check_at_rest()
        if not self.cpu.reg_read(arm.UC_ARM_REG_PRIMASK):
            raise RunError("the core slept with interrupts unmasked, which is not modelled")
        wake_s = self.wake_time_s()
        if min(wake_s, self.watchdog_due_s) == math.inf:
            raise RunError("the core went to sleep with nothing to wake it")
        self.bench.switch(self._core_load, False)
        self.wait_until(wake_s)
        self.bench.switch(self._core_load, True)

    def _pass_time(self, more_s: float) -> None:
        count = self._count.instructions
        self.bench.time_s += (count - self._timed_instructions) * self._instruction_s + more_s
        self._timed_instructions = count

    def _after_wfi(self) -> bool:
        return self.pc not in (RAM, self.image_start) and self.cpu.mem_read(self.pc - 2, 2) == WFI

    def _on_read(self, _cpu: Any, offset: int, size: int, region: range) -> int:
        self._pass_time(ACCESS_S)
        address = region.start + offset
        try:
            if size == 4 and (reader := self.readers.get(address)):
                return int(reader())
            if flash := self.bench.flash_at(address):
                self.check_flash_readable()
                return flash.read(address, size)
            raise RunError(f"{address:#010x} was read in a way that is not modelled")
        except BaseException as failure:
            # unicorn passes it on too, but ctypes then prints that no value was returned.
            self._failure = self._failure or failure
            self.cpu.emu_stop()
            return 0

    def _on_write(self, _cpu: Any, offset: int, size: int, value: int, region: range) -> None:
        self._pass_time(ACCESS_S)
        address = region.start + offset
        if size != 4:
            raise RunError(f"{address:#010x} was written with less than a word")
        if writer := self.writers.get(address):
            writer(value)
        else:
            self.write_unlisted(address, value)
