"""No fault leaves the cue on, and the firmware recovers by itself."""

import struct
import zlib
from functools import cache

import numpy as np
import pytest

from board_rig import EVERY, SHIPPED, beats, blinks, buzzes, decided, rig, texts
from fogsmith.flashlog.diary import diary_of
from fogsmith.flashlog.entries import read_entries
from fogsmith_sim.boards.setup import Conditions, Fault, Trouble

# The fault numbers that each may give, and how soon the cue must be off.
MID_RUN = {
    Trouble.NO_IMU: ("4", 0.3),
    Trouble.DATA_NACK: ("4", 0.3),
    Trouble.CLOCK_HELD: ("4", 0.3),
    Trouble.DATA_HELD: ("46", 0.3),
    Trouble.NO_SAMPLES: ("6", 0.8),
    Trouble.FROZEN: ("6", 2.6),
    Trouble.IMU_RESET: ("6", 0.3),
    Trouble.OVERRUN: ("7", 0.3),
    Trouble.LOST_WORD: ("7", 0.6),
}


@cache
def beat_s(name):
    """A time at which the cue pin is high."""
    return beats(rig(name).run())[1][0] + 1e-4


def run_with(name, fault):
    it = rig(name)
    board = it.emulated()
    trace = board.run(it.repeated(2), Conditions((fault,)))
    return trace, diary_of(read_entries(bytes(board.flash.content), "dump"))


def assert_recovers(name, trace):
    """From its last start on, the board decides as a fresh detector does, and cues again."""
    it = rig(name)
    restart = max(index for index, line in enumerate(trace.lines) if line.text == "S")
    expected = it.expected(it.repeated(2)[trace.first_samples[-1] :])
    assert np.array_equal(decided(trace.lines[restart:])[: len(expected)], expected)
    assert beats(trace)[-1][0] > trace.lines[restart].time_s


@pytest.mark.parametrize(
    ("name", "trouble"),
    [(name, trouble) for name in SHIPPED for trouble in MID_RUN]
    + [("own-nrf", Trouble.DATA_HELD), ("own-rp", Trouble.LOST_WORD)],
)
def test_a_fault_during_a_cue(name, trouble):
    numbers, within_s = MID_RUN[trouble]
    start_s = beat_s(name)
    trace, diary = run_with(name, Fault(trouble, start_s, start_s + 2.35))

    index, first = next((i, line) for i, line in enumerate(trace.lines) if line.text[0] == "F")
    assert first.text[2:] in numbers and start_s < first.time_s < start_s + within_s
    next_s = next(line.time_s for line in trace.lines[index:] if line.text[0] == "D")
    for role in ("cue", "trigger"):
        assert not any(on < next_s - 0.01 and off > first.time_s for on, off in trace.pulses(role))
    if trouble is not Trouble.FROZEN:
        before = decided(trace.lines[:index])
        assert np.array_equal(before, rig(name).expected(rig(name).counts)[: len(before)])
        assert diary.boots[0].episodes[0].cut_short
    assert diary.boots[0].fault_count == 1 and not trace.watchdog_resets_s
    assert_recovers(name, trace)


@pytest.mark.parametrize("name", SHIPPED)
@pytest.mark.parametrize(("trouble", "within_s"), [(Trouble.HANG, 1.01), (Trouble.CRASH, 0.001)])
def test_a_hang_or_a_crash_with_the_cue_pin_high(name, trouble, within_s):
    # The core is derailed as it goes to sleep, just after raising the pin.
    start_s = beat_s(name) - 1e-4
    trace, diary = run_with(name, Fault(trouble, start_s))
    (reset_s,) = trace.watchdog_resets_s
    assert trace.is_high("cue", start_s) and reset_s < start_s + 1.01
    for role in ("cue", "trigger"):
        assert not trace.is_high(role, start_s + within_s)
    assert [line.text[-8:] for line in trace.lines if line.text[0] == "B"][1] == "watchdog"
    assert diary.boots[-1].by_watchdog
    assert_recovers(name, trace)


@pytest.mark.parametrize("name", EVERY)
@pytest.mark.parametrize(("trouble", "number"), [(Trouble.NO_IMU, 4), (Trouble.WRONG_IDENTITY, 5)])
def test_no_usable_imu_at_power_on(name, trouble, number):
    it = rig(name)
    trace = it.run(Fault(trouble, 0, 8))
    early = [line for line in trace.lines[1:] if line.time_s < 8]
    assert len(early) > 1 and {line.text for line in early} == {f"F,{number}"}
    assert blinks(trace, it.board, early[0].time_s) == number
    assert trace.edges_s["cue"][0] > 8
    expected = it.expected(it.counts)
    assert np.array_equal(decided(trace.lines)[: len(expected)], expected)


@pytest.mark.parametrize("rate_error", [-0.3, 0.35])
def test_an_imu_at_the_wrong_rate_is_stuck(rate_error):
    trace = rig("own-nrf").run(imu_rate_error=rate_error)
    first = next(line for line in trace.lines if line.text[0] == "F")
    assert first.text == "F,6" and first.time_s < trace.lines[1].time_s + 8.5
    assert not trace.is_high("trigger", first.time_s)


def test_endless_faults_do_not_flush_the_diary():
    it = rig(SHIPPED[0])
    board = it.emulated()
    trace = board.run(it.counts, Conditions((Fault(Trouble.NO_IMU),), patience_s=305))
    entries = read_entries(bytes(board.flash.content), "dump")
    (boot,) = diary_of(entries).boots
    assert len(entries) == 5 and not trace.edges_s["trigger"]
    assert len(buzzes(trace)) == 3 and 10 < buzzes(trace)[0, 0] < 15
    assert boot.fault_count > 100 and boot.monitored_s == 0
    assert boot.faults == ("the IMU does not answer",)


@pytest.mark.parametrize("name", SHIPPED)
@pytest.mark.parametrize("number", [2, 3])
def test_a_corrupt_image_never_cues(name, number):
    it = rig(name)
    board = it.emulated()
    image = bytearray(board.image)
    image[it.offset_of("golden_score") + 40] ^= 1
    if number == 3:
        # With its CRC made good, only the replay can tell.
        end = it.offset_of("link_image_crc")
        struct.pack_into("<I", image, end, zlib.crc32(image[:end]))
    board.image = bytes(image)
    trace = board.run(it.counts, Conditions(patience_s=8))
    assert set(texts(trace, "FSD")) == {f"F,{number}"}
    assert blinks(trace, it.board, trace.lines[1].time_s) == number
    assert buzzes(trace)[:, 1] == pytest.approx([1.2] * 3, abs=0.01)
    assert not trace.edges_s["trigger"]
    assert not board.flash.steps and not trace.watchdog_resets_s
