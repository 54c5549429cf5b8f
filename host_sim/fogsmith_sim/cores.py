"""Runs functions of a bare-metal ELF on an emulated core, and counts their instructions."""

import struct
from collections import Counter
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from pathlib import Path
from threading import Timer
from typing import Any

import numpy as np
import unicorn
from elftools.elf.elffile import ELFFile
from numpy.typing import NDArray
from unicorn import arm_const as arm
from unicorn import riscv_const as riscv

from fogsmith_sim.counter import Count, counting_blocks
from fogsmith_sim.errors import RunError, ToolError
from fogsmith_sim.runner import Rows, time_limit_s
from fogsmith_sim.targets import Core

FLASH = 0x0001_0000
RAM = 0x2000_0000
REGION_BYTES = 0x0040_0000
STACK_TOP = 0x2100_0000
STACK_BYTES = 0x0010_0000
SCRATCH = 0x3000_0000
"""Where callers map their own buffers: plain memory on every core."""
_RETURN = 0x0000_1000
_PAINT = 0xA5
_TRANSLATED_BYTES = 32 * 2**20
# Stores to memory that may hold code take the emulator's slow path.
_DATA = unicorn.UC_PROT_READ | unicorn.UC_PROT_WRITE
_ARM_MODELS = {"cortex-m0plus": arm.UC_CPU_ARM_CORTEX_M0, "cortex-m4": arm.UC_CPU_ARM_CORTEX_M4}


def linker_script(entries: Iterable[str]) -> str:
    """Lays a program out for `Emulator`, keeping only `entries` and what they use."""
    names = list(entries)
    return f"""ENTRY({names[0]})
EXTERN({" ".join(names)})
SECTIONS {{
  . = {FLASH:#x};
  .text : {{ *(.text*) *(.rodata*) *(.srodata*) }}
  . = {RAM:#x};
  .data : {{ *(.data*) *(.sdata*) }}
  .bss : {{ *(.bss*) *(.sbss*) *(COMMON) }}
  /DISCARD/ : {{ *(.ARM.exidx*) *(.ARM.extab*) *(.eh_frame*) }}
}}
"""


def new_cpu(core: Core) -> Any:
    if core.family == "riscv":
        cpu = unicorn.Uc(unicorn.UC_ARCH_RISCV, unicorn.UC_MODE_RISCV32)
    else:
        cpu = unicorn.Uc(unicorn.UC_ARCH_ARM, unicorn.UC_MODE_THUMB)
    # Unicorn would reserve 1 GiB, and end the whole process where it could not.
    cpu.ctl_set_tcg_buffer_size(_TRANSLATED_BYTES)
    if core.family == "arm":
        # UC_MODE_MCLASS would ignore the model, and let M4 instructions pass on an M0+.
        cpu.ctl_set_cpu_model(_ARM_MODELS[core.name])
    return cpu


def _symbols(image: Any) -> Iterator[tuple[str, int, int]]:
    """Each name, address and size. pyelftools' own parser takes longer than most runs do."""
    table = image.get_section_by_name(".symtab")
    names = table.stringtable.data()
    for at, address, size in struct.iter_unpack("<3I4x", table.data()):
        yield names[at : names.index(0, at)].decode(errors="replace"), address, size


class Emulator:
    def __init__(self, core: Core, elf: Path) -> None:
        self.core = core
        self.cpu = new_cpu(core)
        self.cpu.mem_map(_RETURN, 0x1000)
        self.cpu.mem_map(FLASH, REGION_BYTES, unicorn.UC_PROT_READ | unicorn.UC_PROT_EXEC)
        self.cpu.mem_map(RAM, REGION_BYTES, _DATA)
        self.cpu.mem_map(STACK_TOP - STACK_BYTES, STACK_BYTES, _DATA)
        self.section_bytes: Counter[str] = Counter()
        with elf.open("rb") as file:
            image = ELFFile(file)
            for name in (".text", ".data", ".bss"):
                section = image.get_section_by_name(name)
                if section is not None and section["sh_size"]:
                    self.cpu.mem_write(section["sh_addr"], section.data())
                    self.section_bytes[name] = section["sh_size"]
            symbols = list(_symbols(image))
        self.addresses = {name: address for name, address, _ in symbols}
        self.sizes = {name: size for name, _, size in symbols}

    def invoke(self, function: str, *arguments: int) -> int:
        """Calls a function of up to four word-sized arguments."""
        if self.core.family == "arm":
            first, stack, link = arm.UC_ARM_REG_R0, arm.UC_ARM_REG_SP, arm.UC_ARM_REG_LR
            counter, thumb = arm.UC_ARM_REG_PC, 1
        else:
            first, stack, link = riscv.UC_RISCV_REG_A0, riscv.UC_RISCV_REG_SP, riscv.UC_RISCV_REG_RA
            counter, thumb = riscv.UC_RISCV_REG_PC, 0
        for offset, value in enumerate(arguments):
            self.cpu.reg_write(first + offset, value)
        self.cpu.reg_write(stack, STACK_TOP)
        self.cpu.reg_write(link, _RETURN | thumb)
        try:
            self.cpu.emu_start(self.addresses[function] | thumb, _RETURN)
        except unicorn.UcError as error:
            if error.errno in (unicorn.UC_ERR_NOMEM, unicorn.UC_ERR_RESOURCE):
                raise ToolError(f"the emulator could not run: {error}") from None
            raise RunError(f"the code faulted: {error}") from None
        if self.cpu.reg_read(counter) != _RETURN:
            raise RunError("the code did not finish")
        return int(self.cpu.reg_read(first))

    @contextmanager
    def buffers(self, *contents: bytes) -> Iterator[list[int]]:
        """Maps each at the end of its own pages, so that an overrun faults."""
        regions, addresses, start = [], [], SCRATCH
        for content in contents:
            size = (len(content) // 0x1000 + 1) * 0x1000
            self.cpu.mem_map(start, size, _DATA)
            addresses.append((start + size - len(content)) & ~7)
            self.cpu.mem_write(addresses[-1], content)
            regions.append((start, size))
            start += size + 0x1000
        try:
            yield addresses
        finally:
            for region in regions:
                self.cpu.mem_unmap(*region)

    def call(self, function: str, data: NDArray[Any], rows: int, columns: int) -> Rows:
        size = 4 * rows * columns
        with self.buffers(data.tobytes(), bytes(size)) as (source, out):
            with self._stopped_after(time_limit_s(data)):
                written = self.invoke(function, source, len(data), out, rows)
            cells = np.frombuffer(self.cpu.mem_read(out, size), dtype=np.int32)
        return cells.reshape(rows, columns)[:written]

    @contextmanager
    def _stopped_after(self, seconds: float) -> Iterator[None]:
        """Unicorn's own timeout polls, which takes a second processor."""
        timer = Timer(seconds, self.cpu.emu_stop)
        timer.start()
        try:
            yield
        finally:
            timer.cancel()

    @contextmanager
    def metered(self) -> Iterator["Meter"]:
        self.cpu.mem_write(STACK_TOP - STACK_BYTES, bytes([_PAINT]) * STACK_BYTES)
        with counting_blocks(self.cpu, thumb=self.core.family == "arm") as count:
            yield Meter(self.cpu, count)


class Meter:
    def __init__(self, cpu: Any, count: Count) -> None:
        self._cpu = cpu
        self._count = count

    @property
    def instructions(self) -> int:
        return int(self._count.instructions)

    @property
    def stack_bytes(self) -> int:
        stack = self._cpu.mem_read(STACK_TOP - STACK_BYTES, STACK_BYTES)
        return -(-len(stack.lstrip(bytes([_PAINT]))) // 4) * 4
