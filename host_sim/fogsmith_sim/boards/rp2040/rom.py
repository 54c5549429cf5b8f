"""The boot ROM, and the SSI that maps the flash into memory.

Each routine in ROM is a WFI and a return. The WFI stops the core, and Python does the work.
"""

import struct
import zlib
from collections.abc import Callable

import unicorn
from unicorn import arm_const as arm

from fogsmith_sim.boards.block import Block
from fogsmith_sim.boards.flash import SECTOR_BYTES
from fogsmith_sim.boards.machine import RAM, RUNNABLE, WFI, Machine
from fogsmith_sim.errors import RunError

FLASH = 0x1000_0000
SECOND_STAGE = 0x2004_1F00
PAGE_BYTES = 256
# The slowest that these chips are allowed to be. They usually erase in an eighth of the time.
ERASE_S = 0.4
PROGRAM_S = 0.005
_TABLE, _ROUTINES = 0x80, 0x100
_RETURN = b"\x70\x47"
_PLAIN_READS = {"CTRLR0": 0x001F0300, "CTRLR1": 0, "SPI_CTRLR0": 0x03000218}


def second_stage_crc(code: bytes) -> int:
    """zlib's CRC, with its reflections and its last inversion undone."""
    mirrored = bytes(int(f"{byte:08b}"[::-1], 2) for byte in code)
    return int(f"{zlib.crc32(mirrored) ^ 0xFFFFFFFF:032b}"[::-1], 2)


class BootRom(Block):
    def __init__(self, machine: Machine, image: bytes) -> None:
        super().__init__(machine, "the SSI", 0x1800_0000)
        self.setting(0x00, "CTRLR0")
        self.setting(0x04, "CTRLR1")
        self.setting(0x08, "SSIENR", 1)
        self.setting(0x14, "BAUDR", 6)
        self.setting(0xF4, "SPI_CTRLR0")
        self._routines: dict[bytes, Callable[..., None]] = {
            b"": self._look_up,
            b"IF": self._connect,
            b"EX": self._leave_xip,
            b"RE": self._erase,
            b"RP": self._program,
            b"FC": self._flush_cache,
        }
        self._connected = self._taking_commands = False
        self._set_mapped(False)

        cpu = machine.cpu
        cpu.mem_map(0, 0x1000, RUNNABLE)
        cpu.mem_write(0x10, struct.pack("<4s3H", b"Mu\x01\x03", _TABLE, 0, _ROUTINES | 1))
        cpu.mem_write(_ROUTINES, (WFI + _RETURN) * len(self._routines))
        if second_stage_crc(image[:252]) != int.from_bytes(image[252:256], "little"):
            raise RunError("the second stage fails its CRC, so the chip stays in its USB loader")
        cpu.mem_write(SECOND_STAGE, image[:256])
        machine.jump(SECOND_STAGE | 1, stack=SECOND_STAGE)

    def check_readable(self) -> None:
        if not self._mapped:
            raise RunError("the flash was read while it was not mapped")

    def changed(self, name: str) -> None:
        if name != "SSIENR" and self.values["SSIENR"]:
            raise self.error(f"ignores {name} while it is enabled")
        if name == "SSIENR" and self.values["SSIENR"]:
            if self._taking_commands:
                raise self.error("was enabled before the cache was flushed and the chip released")
            baud = self.values["BAUDR"]
            if not _PLAIN_READS.items() <= self.values.items() or baud % 2 or not baud:
                raise self.error("is not set up for 03h reads")
            self._set_mapped(True)

    def trap(self) -> bool:
        machine = self.machine
        if machine.pc >= FLASH:
            return False
        if not self._mapped and machine.cpu.reg_read(arm.UC_ARM_REG_LR) < RAM:
            raise RunError("a flash routine was called from flash")
        routine = list(self._routines.values())[(machine.pc - _ROUTINES) // 4]
        routine(*(machine.cpu.reg_read(arm.UC_ARM_REG_R0 + index) for index in range(4)))
        return True

    def _set_mapped(self, mapped: bool) -> None:
        self._mapped = mapped
        cpu, size = self.machine.cpu, self.machine.image_bytes
        if not mapped:
            # Code that is already translated would go on running.
            cpu.ctl_remove_cache(FLASH, FLASH + size)
        cpu.mem_protect(FLASH, size, RUNNABLE if mapped else unicorn.UC_PROT_NONE)

    def _look_up(self, table: int, code: int, *_: int) -> None:
        name = struct.pack("<I", code).rstrip(b"\0")
        if table != _TABLE or not name or name not in self._routines:
            raise RunError(f"the ROM routine {name!r} was looked up, which is not modelled")
        address = _ROUTINES + 4 * list(self._routines).index(name)
        self.machine.cpu.reg_write(arm.UC_ARM_REG_R0, address | 1)

    def _connect(self, *_: int) -> None:
        self._connected = True

    def _leave_xip(self, *_: int) -> None:
        if not self._connected:
            raise RunError("the flash was addressed before its pins were connected")
        self._taking_commands = True
        self.reset()
        self._set_mapped(False)

    def _flush_cache(self, *_: int) -> None:
        self._connected = self._taking_commands = False

    def _erase(self, offset: int, count: int, block_bytes: int, command: int) -> None:
        self._check_command(offset, count, SECTOR_BYTES)
        if (block_bytes, command & 0xFF) not in ((0x1000, 0x20), (0x10000, 0xD8)):
            raise RunError("the flash was given an erase command for another size of block")
        for start in range(offset, offset + count, SECTOR_BYTES):
            self.bench.flash_to_change(FLASH + start).erase(FLASH + start)
            self.machine.wait_until(self.bench.occupy("flash", ERASE_S))

    def _program(self, offset: int, source: int, count: int, _: int) -> None:
        self._check_command(offset, count, PAGE_BYTES)
        content = self.machine.cpu.mem_read(self.machine.in_ram(source, count, "the ROM"), count)
        flash = self.bench.flash_to_change(FLASH + offset)
        for index, (word,) in enumerate(struct.iter_unpack("<I", content)):
            flash.program(FLASH + offset + 4 * index, word)
        self.machine.wait_until(self.bench.occupy("flash", PROGRAM_S * count / PAGE_BYTES))

    def _check_command(self, offset: int, count: int, unit_bytes: int) -> None:
        if not self._taking_commands:
            raise RunError("the flash was changed while it was mapped for reading")
        if offset % unit_bytes or count % unit_bytes:
            raise RunError(f"the flash was changed in part of a {unit_bytes}-byte unit")
