"""The Nano's images, started by the real boot ROM in rp2040py, and writing flash through it."""

import struct
from collections import deque
from importlib.util import find_spec

import numpy as np
import pytest

from board_rig import NANO, decided, recorder_rig, rig
from fogsmith.flashlog.diary import diary_of
from fogsmith.flashlog.entries import read_entries
from fogsmith.flashlog.records import records_in
from fogsmith.flashlog.stretches import stretches_of
from fogsmith.flashlog.uf2 import read_uf2
from fogsmith_sim.boards.trace import Line

pytestmark = pytest.mark.skipif(not find_spec("rp2040py"), reason="needs the rp2040py package")

FLASH = 0x1000_0000
SDA, TRIGGER, BUTTON = 12, 15, 16


class Imu:
    """An LSM6DSOX that shares nothing with fogsmith's model. Its first two samples are no use."""

    def __init__(self, chip, counts):
        self.registers, self.fifo = bytearray(128), deque()
        self.registers[0x0F] = 0x6C
        self.counts, self.taken, self.pointer = counts, -2, None
        self.sampler = chip.clock.create_alarm(self.sample)
        self.bus = chip.i2c[0]
        self.bus.on_connect = self.connect
        self.bus.on_write_byte = self.write
        self.bus.on_read_byte = self.read

    def sample(self):
        row = self.counts[np.clip(self.taken, 0, len(self.counts) - 1)]
        self.taken += 1
        for sensor, axes in ((1, row[3:]), (2, row[:3])):
            self.fifo += struct.pack("<B3h", sensor << 3 | self.taken % 4 << 1, *axes)
        self.sampler.schedule(1e9 / 52)

    def connect(self, address, reading):
        if not reading:
            self.pointer = None
        self.bus.complete_connect(address == 0x6A)

    def write(self, byte):
        if (self.pointer, byte) == (0x0A, 6):
            self.sampler.schedule(1e9 / 52)
        if self.pointer is None:
            self.pointer = byte
        else:
            self.registers[self.pointer] = byte
        self.bus.complete_write(True)

    def read(self, _):
        if self.pointer == 0x78:
            return self.bus.complete_read(self.fifo.popleft())
        self.registers[0x3A:0x3C] = (len(self.fifo) // 7).to_bytes(2, "little")
        self.pointer += 1
        return self.bus.complete_read(self.registers[self.pointer - 1])


def boot(it, counts, pressed=range(0)):
    """The UART's lines, the flash, and whether it cued. `pressed` are samples."""
    from rp2040py.device.bootrom import BOOTROM_B1
    from rp2040py.gpio_pin import GPIOPinState
    from rp2040py.rp2040 import RP2040

    chip, sent, cued = RP2040(), bytearray(), []
    chip.load_bootrom(BOOTROM_B1)
    for address, page in read_uf2(it.files["firmware.uf2"], "").items():
        chip.flash[address - FLASH : address - FLASH + 256] = page
    chip.uart[0].on_byte = sent.append
    chip.gpio[TRIGGER].add_listener(lambda state, _: cued.append(state == GPIOPinState.HIGH))
    # The flash's chip select has a pull-up. Low would be the REC pin bridged.
    for pin in (chip.qspi[1], chip.gpio[SDA], chip.gpio[BUTTON]):
        pin.set_input_value(True)
    imu, core, clock = Imu(chip, counts), chip.core, chip.clock
    assert core.pc < 0x4000, "it starts in the ROM"
    limit_ns = (len(counts) / 52 + 10) * 1e9
    while imu.taken < len(counts) + 15 and clock.nanos < limit_ns:
        cycles = 0
        while cycles < 200 and not core.waiting:
            cycles += core.execute_instruction()
        clock.tick(cycles * 1e9 / 12e6 if cycles else max(clock.nanos_to_next_alarm, 1))
        if not cycles:
            chip.gpio[BUTTON].set_input_value(imu.taken not in pressed)
    lines = sent.decode().split()
    expected = it.expected(counts)
    assert np.array_equal(decided(Line(0, line) for line in lines)[: len(expected)], expected)
    return lines, bytes(chip.flash[: it.board.clips.start - FLASH + 0x10000]), any(cued)


def test_the_cueing_image_cues_and_stores_its_diary_and_a_clip():
    it = rig(NANO)
    lines, flash, cued = boot(it, it.counts, pressed=range(104, 208))
    assert lines[:2] == [f"B,1,{it.model.identity},power", "S"] and cued
    (logged,) = diary_of(read_entries(flash, "flash")).boots
    assert len(logged.episodes) == 1 and [mark.kind for mark in logged.marks] == ["missed"]
    (clip,) = stretches_of(records_in(flash, "flash"))
    assert 100 < len(clip.counts) < 108
    assert np.array_equal(clip.counts, it.counts[: len(clip.counts)])


def test_the_recorder_stores_a_take():
    it = recorder_rig(NANO)
    counts = it.counts[: 5 * 52]
    lines, flash, cued = boot(it, counts)
    assert lines[:2] == [f"R,1,{it.model.identity},power", "S"] and not cued
    (take,) = stretches_of(records_in(flash, "flash"))
    assert len(take.counts) > 3 * 52 and np.array_equal(take.counts[:200], counts[:200])
