"""The wearer's button, on the real images. Times count from the signal's first sample."""

from functools import cache

import numpy as np
import pytest

from board_rig import NANO, SHIPPED, XIAO, beats, decided, recorder_rig, rig, texts
from fogsmith.flashlog.diary import diary_of
from fogsmith.flashlog.entries import read_entries
from fogsmith.flashlog.records import Flag, Kind, records_in
from fogsmith.flashlog.stretches import stretches_of
from fogsmith_sim.boards.setup import Conditions

RATE = 52


def cues(trace):
    return np.array(trace.pulses("trigger")).reshape(-1, 2) - trace.origin_s


@cache
def usual(name):
    """The cues of four rounds of the signal."""
    return cues(rig(name).run(repeats=4))


def press(name, *presses, board=None, repeats=4, **conditions):
    it = rig(name)
    board = board or it.emulated()
    rows = tuple((start, start + length) for start, length in presses)
    trace = board.run(it.repeated(repeats), Conditions(presses_s=rows, **conditions))
    expected = it.expected(it.repeated(repeats))
    assert np.array_equal(decided(trace.lines)[: len(expected)], expected)
    flash = board.dump()[1]
    boot = diary_of(read_entries(flash, "dump")).boots[-1]
    clips = [it for it in stretches_of(records_in(flash, "dump")) if it.head.kind != Kind.TAKE]
    return trace, boot, clips


def assert_is_the_signal_before(name, clip, end_s):
    counts = rig(name).repeated(4)
    ends = range(round(end_s * RATE) - 2, round(end_s * RATE) + 4)
    assert any(np.array_equal(clip.counts, counts[max(end - 20 * RATE, 0) : end]) for end in ends)
    assert Flag.CLIP_END in clip.records[-1].flags


@pytest.mark.parametrize("name", SHIPPED)
def test_a_press_stops_the_cue_marks_it_and_stores_the_signal(name):
    at_s = usual(name)[1, 0] + 1
    bouncing = ((at_s, 0.002), (at_s + 0.005, 0.3), (at_s + 0.31, 0.002))
    trace, boot, (clip,) = press(name, *bouncing)
    expected = usual(name).copy()
    expected[1, 1] = at_s + 0.05
    assert cues(trace) == pytest.approx(expected, abs=0.03)
    assert [episode.marked_false for episode in boot.episodes][:3] == [False, True, False]
    assert [(mark.kind, mark.clip_lost) for mark in boot.marks] == [("false", False)]
    assert (boot.patient, boot.level) == (rig(name).model.patient, rig(name).model.level)
    assert clip.head.kind is Kind.FALSE_CUE
    assert_is_the_signal_before(name, clip, at_s)
    assert clip.flagged(Flag.CUE)[-RATE + 4 :].all() and not clip.flagged(Flag.CUE)[-RATE - 4]


@pytest.mark.parametrize("name", SHIPPED)
def test_a_long_press_marks_a_missed_freeze_and_gives_no_cue(name):
    trace, boot, (clip,) = press(name, (3, 2), repeats=2)
    assert cues(trace)[0] == pytest.approx(usual(name)[0], abs=0.03)
    ((kind, held_s),) = [(mark.kind, mark.duration_s) for mark in boot.marks]
    assert (kind, clip.head.kind) == ("missed", Kind.MISSED_FREEZE)
    assert held_s == pytest.approx(2, abs=0.05)
    assert_is_the_signal_before(name, clip, 3)


def test_a_press_soon_after_a_cue_marks_it_once_and_an_idle_press_does_nothing():
    end_s = usual(XIAO)[0, 1]
    _, boot, clips = press(XIAO, (2, 0.2), (end_s + 1, 0.2), (end_s + 3, 0.2))
    assert boot.episodes[0].marked_false and len(boot.marks) == len(clips) == 1


def test_two_presses_mute_it_for_ten_minutes():
    repeats = 630 * RATE // len(rig(XIAO).counts) + 1
    trace, boot, clips = press(XIAO, (2, 0.2), (2.5, 0.2), repeats=repeats)
    assert 602 < cues(trace)[0, 0] < 602 + len(rig(XIAO).counts) / RATE
    assert [(mark.kind, mark.duration_s) for mark in boot.marks] == [("mute", pytest.approx(600))]
    assert not clips and boot.monitored_s == pytest.approx(boot.end_s - 600, abs=3)


@pytest.mark.parametrize("name", SHIPPED)
def test_two_more_presses_end_the_mute_and_start_no_cue(name):
    first_s, second_s = usual(name)[0, 0] + 1, usual(name)[1, 0] + 0.5
    twice = [(at_s + lag_s, 0.2) for at_s in (first_s, second_s) for lag_s in (0, 0.5)]
    trace, boot, _ = press(name, *twice)
    assert cues(trace)[:, 0] == pytest.approx(np.delete(usual(name), 1, 0)[:, 0], abs=0.03)
    (mark,) = boot.marks
    assert mark.duration_s == pytest.approx(second_s - first_s, abs=0.05)


FAULTY = {
    "stuck from power-on": ([], {"held_at_boot_s": 1000}),
    "stuck later": ([(2, 1000)], {}),
    "stuck for a while": ([(2, 20)], {}),
    "fast bounces": ([(at_s, 0.01) for at_s in np.arange(2, 15, 0.031)], {}),
    "chatter": ([(at_s, 0.1) for at_s in np.arange(1, 70, 0.3)], {}),
}


@pytest.mark.parametrize("name", SHIPPED)
@pytest.mark.parametrize("fault", FAULTY)
def test_a_faulty_button_changes_no_cue(name, fault):
    presses, conditions = FAULTY[fault]
    trace, boot, _ = press(name, *presses, repeats=2, **conditions)
    assert cues(trace)[:, 0] == pytest.approx(usual(name)[: len(cues(trace)), 0], abs=0.03)
    assert cues(trace)[0] == pytest.approx(usual(name)[0], abs=0.03) and len(cues(trace)) > 1
    assert not boot.marks


@pytest.mark.parametrize("lags_s", [(0,), (0, 0.4)])
def test_a_contact_that_looks_like_presses_is_soon_ignored(lags_s):
    presses = [(at_s + lag_s, 0.15) for at_s in np.arange(1, 90, 1.7) for lag_s in lags_s]
    trace, _, _ = press(XIAO, *presses)
    late = usual(XIAO)[usual(XIAO)[:, 0] > 25]
    assert len(late) > 1 and cues(trace)[-len(late) :] == pytest.approx(late, abs=0.03)


@pytest.mark.parametrize("name", SHIPPED)
def test_no_flash_write_makes_a_beat_late_or_overruns_the_fifo(name):
    # Each clip is still being written when the next cue is due.
    presses = [(start_s - lead_s, 1.6) for start_s, lead_s in zip(usual(name)[:, 0], (3.5, 3, 2.6))]  # noqa: B905
    board = rig(name).emulated()
    trace, _, clips = press(name, *presses, board=board)
    assert len(clips) == 3 and len(board.above.erases) > 4 and not texts(trace, "F")
    assert cues(trace) == pytest.approx(usual(name), abs=0.03)
    period_s = 1 / rig(name).model.cadence_hz
    due_s = np.concatenate([np.arange(*cue, period_s) for cue in trace.pulses("trigger")])
    assert np.array(beats(trace))[:, 0] == pytest.approx(due_s, abs=0.002)


def test_clips_take_the_place_of_takes_but_never_of_clips():
    recorded = recorder_rig(XIAO).emulated()
    recorded.frames(rig(XIAO).counts)
    board = rig(XIAO).emulated()
    clip_sector = b"\xf0\xd5\x01\x02".ljust(4096, b"\xff")
    board.above.content[:] = clip_sector * (len(board.above.content) // 4096)
    board.above.content[-4 * 4096 :] = recorded.below.content[:4096] * 4
    older = bytes(board.above.content[: -4 * 4096])
    _, boot, (clip,) = press(XIAO, (21, 2), (40, 2), board=board)
    assert [mark.clip_lost for mark in boot.marks] == [False, True]
    assert clip.head.number == 2 and board.above.content.startswith(older)
    assert_is_the_signal_before(XIAO, clip, 21)


@pytest.mark.parametrize("name", SHIPPED)
def test_power_cuts_and_worn_flash_lose_no_older_clip(name):
    it = rig(name)
    board = it.emulated()
    _, _, (first,) = press(name, (3, 2), board=board, repeats=1)
    marking = Conditions(presses_s=((3, 5),))
    for step in (1, 2, 3, 150):
        board.above.cut_at_step = board.above.steps + step
        assert board.run(it.counts, marking).power_cut
    board.above.worn_out = True
    trace, _, clips = press(name, (3, 2), board=board, repeats=1)
    assert np.array_equal(clips[0].counts, first.counts)
    assert cues(trace)[0] == pytest.approx(usual(name)[0], abs=0.03)
    board.above.worn_out = False
    _, _, clips = press(name, (3, 2), board=board, repeats=1)
    assert_is_the_signal_before(name, clips[-1], 3)
    assert np.array_equal(clips[0].counts, first.counts)


def test_the_nanos_core_sleeps_while_its_button_is_stuck():
    trace, _, _ = press(NANO, (2, 1000), repeats=1)
    assert trace.loads_s["core"] < 0.1 * trace.metered_s
