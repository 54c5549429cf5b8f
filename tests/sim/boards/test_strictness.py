"""The emulated boards refuse firmware that skips a step.

Each case takes the real image and loses or alters its writes to one register.
"""

import pytest

from board_rig import NANO, XIAO, rig
from fogsmith_sim.boards.lsm6 import Lsm6
from fogsmith_sim.boards.machine import Machine
from fogsmith_sim.boards.setup import Conditions
from fogsmith_sim.errors import RunError


def lost(value):
    return None


def without(bits):
    return lambda value: value & ~bits


SLIPS = [
    (NANO, 0x4000F000, without(1 << 3), "did not start|restarted"),
    (NANO, 0x4000E000, lambda bits: bits | 1 << 21, "TIMER .* held in reset"),
    (NANO, 0x40024000, lost, "did not start"),
    (NANO, 0x4002400C, lambda _: 47, "XOSC .* time enough"),
    (NANO, 0x40008040, lambda _: 0x200, "crystal's rate"),
    (NANO, 0x40008048, lost, "UART0 .* clk_peri"),
    (NANO, 0x4005802C, lost, "TIMER .* 1 MHz tick"),
    (NANO, 0x40010008, lost, "would not reset the pins"),
    (NANO, 0x40014004, lost, "UART .* routed"),
    (NANO, 0x40014004 + 8 * 12, lambda _: 5, "I2C .* routed"),
    (NANO, 0x4001C004 + 4 * 13, without(0x40), "I2C .* routed"),
    (NANO, 0x40014004 + 8 * 25, lost, "cue pin misses a cue"),
    (NANO, 0x40014004 + 8 * 15, lost, "trigger pin and the UART disagree"),
    (XIAO, 0x5000050C, without(1 << 28), "cue pin misses a cue"),
    (XIAO, 0x50000508, lambda bits: bits | 1 << 28, "cue pin is high without a cue"),
    (NANO, 0x40034024, lambda _: 7, "baud"),
    (NANO, 0x4004401C, lost, "fast mode's timing"),
    (NANO, 0x40054034, lost, "wake-up pending"),
    (NANO, 0x180000F4, lost, "03h reads"),
    (NANO, 0x18000008, lambda _: 0, "core faulted"),
    (XIAO, 0x4000000C, lost, "source changed while it was running|did not start"),
    (XIAO, 0x40000000, lost, "UARTE0 .* crystal"),
    (XIAO, 0x40024000, lost, "RTC2 .* without being started"),
    (XIAO, 0x40024304, lost, "restarted|did not start"),
    (XIAO, 0xE000E180, lost, "bootloader's interrupt"),
    (XIAO, 0x50000A20, without(0x700), "high drive|no proper supply"),
    (XIAO, 0x5000071C, without(0x700), "open-drain"),
    (XIAO, 0x4000350C, lost, "I2C .* routed"),
    (XIAO, 0x40003500, lost, "TWIM0 .* without being enabled"),
    (XIAO, 0x40003524, lambda _: 0x06400000, "I2C timing"),
    (XIAO, 0x40003544, lambda _: 0x27000, "not in RAM"),
    (XIAO, 0x4000250C, lost, "UART .* routed"),
    (XIAO, 0x4001E508, lambda _: 0x40000, "outside what this image may use"),
    (XIAO, 0x50000764, lost, "pin 25 floats"),
    (XIAO, 0x40007510, lambda _: 2, "another pin than the battery's"),
    (XIAO, 0x40007518, lost, "40 us"),
    (XIAO, 0x4001E504, lost, "not set to erase"),
    (XIAO, 0x4001E508, lambda _: 0xF4000, "outside what this image may use"),
    (XIAO, 0x4001E508, lambda _: 0x1000, "outside what this image may use"),
]


@pytest.mark.parametrize(("name", "address", "change", "complaint"), SLIPS)
def test_a_slip_in_a_driver_is_refused(name, address, change, complaint, monkeypatch):
    write = Machine._on_write

    def slipping(self, cpu, offset, size, value, region):
        value = change(value) if region.start + offset == address else value
        if value is not None:
            write(self, cpu, offset, size, value, region)

    it = rig(name)
    monkeypatch.setattr(Machine, "_on_write", slipping)
    # Waiting for a peripheral that never comes is the same however fast time passes.
    monkeypatch.setattr(
        "fogsmith_sim.boards.machine.ACCESS_S", 1e-3 if "start" in complaint else 1e-6
    )
    board = it.emulated()
    run = board.run
    board.run = lambda counts, _: run(counts, Conditions(patience_s=3))
    with pytest.raises(RunError, match=complaint):
        board.frames(it.counts)


@pytest.mark.parametrize(
    ("name", "register", "change", "complaint"),
    [
        (XIAO, 0x10, without(0x04), "the IMU is set to"),
        (XIAO, 0x08, without(0x08), "store every sample"),
        (XIAO, 0x0A, without(0x78), "store every sample"),
        (NANO, 0x11, without(0x0E), "the IMU is set to"),
        (NANO, 0x12, without(0x40), "block update"),
        (NANO, 0x18, without(0x02), "store every sample"),
    ],
)
def test_a_slip_in_the_imus_set_up_is_refused(name, register, change, complaint, monkeypatch):
    write = Lsm6._write

    def slipping(self, time_s, where, value):
        write(self, time_s, where, change(value) if where == register else value)

    it = rig(name)
    monkeypatch.setattr(Lsm6, "_write", slipping)
    with pytest.raises(RunError, match=complaint):
        it.emulated().frames(it.counts)


def test_the_boot_rom_refuses_a_changed_second_stage():
    board = rig(NANO).emulated()
    board.image = board.image[:200] + b"\x01" + board.image[201:]
    with pytest.raises(RunError, match="second stage fails its CRC"):
        board.frames(rig(NANO).counts)
