"""What the motor tells the wearer, and the stuck channels that only it would reveal."""

import numpy as np
import pytest

from board_rig import EVERY, NANO, SHIPPED, XIAO, blinks, buzzes, rig, texts
from fogsmith.flashlog.diary import diary_of
from fogsmith.flashlog.entries import read_entries
from fogsmith_sim.boards.setup import Conditions, Fault, Trouble
from fogsmith_sim.errors import RunError

SHORT, LONG = 0.2, 1.2


def run(name, repeats, *faults, **conditions):
    board = rig(name).emulated()
    trace = board.run(rig(name).repeated(repeats), Conditions(faults, **conditions))
    return trace, diary_of(read_entries(bytes(board.flash.content), "dump")).boots[0]


@pytest.mark.parametrize("name", EVERY)
def test_one_short_buzz_says_that_all_is_well(name):
    ((start_s, length_s),) = buzzes(rig(name).run())
    assert start_s < 6 and length_s == pytest.approx(SHORT, abs=0.005)


@pytest.mark.parametrize("name", SHIPPED)
def test_three_long_buzzes_say_that_it_has_stopped_and_a_short_one_that_it_is_back(name):
    trace, _ = run(name, 4, Fault(Trouble.NO_IMU, 12, 30))
    assert buzzes(trace)[:, 1] == pytest.approx([SHORT, LONG, LONG, LONG, SHORT], abs=0.005)
    assert 22 < buzzes(trace)[1, 0] < 26 and buzzes(trace)[-1, 0] > 30


def test_a_fault_that_passes_is_not_buzzed():
    trace, _ = run(XIAO, 2, Fault(Trouble.DATA_NACK, 12, 12.3))
    assert texts(trace, "FA") == ["A,1", "F,4"]


@pytest.mark.parametrize(("volts", "low"), [(3.45, True), (3.55, False), (0.0, False)])
def test_two_long_buzzes_say_that_the_battery_is_low(volts, low):
    trace, boot = run(XIAO, 3, battery_v=volts)
    expected = [SHORT, LONG, LONG] if low else [SHORT]
    assert buzzes(trace)[:, 1] == pytest.approx(expected, abs=0.005)
    assert ("the battery is low" in boot.faults) == low == (boot.low_battery_s is not None)


@pytest.mark.parametrize(
    ("name", "trouble", "within_s"),
    [
        *((name, Trouble.SAME_SAMPLE, 2.6) for name in SHIPPED),
        *((name, Trouble.DEAD_GYRO, 5) for name in SHIPPED),
        (XIAO, Trouble.DEAD_AXIS, 20),
    ],
)
def test_stuck_channels_are_noticed_while_the_thermometer_changes(name, trouble, within_s):
    start_s, end_s = 8, 8 + within_s + 16
    trace, boot = run(name, 5, Fault(trouble, start_s, end_s))
    (found_s,) = [line.time_s for line in trace.lines if line.text[0] == "F"]
    assert texts(trace, "F") == ["F,8"] and found_s < start_s + within_s
    assert blinks(trace, rig(name).board, found_s) == 8
    assert not any(on < end_s and off > found_s for on, off in trace.pulses("trigger"))
    assert "A,3" in texts(trace, "A") and trace.pulses("trigger")[-1][0] > end_s
    assert boot.faults == ("a motion channel is stuck",)


def test_a_gyroscope_whose_noise_is_under_a_count_is_not_dead_at_rest():
    counts = np.zeros((20 * 52, 6), dtype=np.int16)
    counts[:, :3] = np.random.default_rng(0).integers(-2, 3, (len(counts), 3))
    counts[:, 1] += 4096
    assert not texts(rig(NANO).emulated().run(counts), "FW")


def test_a_replay_fails_if_the_board_withholds_a_cue_without_cause():
    it = rig(XIAO)
    board = it.emulated()
    run_board = board.run
    board.run = lambda counts, _: run_board(counts, Conditions((Fault(Trouble.DEAD_GYRO, 1),)))
    with pytest.raises(RunError, match="W,3"):
        board.frames(it.counts)
