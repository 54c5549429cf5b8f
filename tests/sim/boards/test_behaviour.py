"""The firmware when nothing goes wrong."""

import numpy as np
import pytest

from board_rig import EVERY, OWN, SHIPPED, beats, decided, rig
from fogsmith.detection.charge import draw_of
from fogsmith.flashlog.diary import diary_of
from fogsmith.flashlog.entries import Kind, read_entries


@pytest.mark.parametrize("name", EVERY)
def test_decides_as_the_host_does(name):
    it = rig(name)
    assert np.array_equal(it.emulated().frames(it.counts), it.expected(it.counts))


@pytest.mark.parametrize("name", SHIPPED)
def test_full_scale_and_constant_signals_change_no_decision(name):
    it = rig(name)
    counts = np.random.default_rng(0).choice([-32768, 32767], (1000, 6)).astype(np.int16)
    counts[300:] = counts[300]
    assert np.array_equal(it.emulated().frames(counts), it.expected(counts))


@pytest.mark.parametrize("name", EVERY)
def test_the_cue_beats_at_the_cadence(name):
    it = rig(name)
    trace = it.run()
    ((on_s, off_s),) = trace.pulses("trigger")
    pulses = np.array(beats(trace))
    period_s = 1 / it.model.cadence_hz
    assert pulses[:, 0] == pytest.approx(np.arange(on_s, off_s, period_s), abs=0.002)
    pulse_s = min(it.board.description.cue.pulse_ms / 1000, period_s / 2)
    assert np.diff(pulses[:-1]) == pytest.approx(pulse_s, abs=0.002)
    assert pulses[-1, 1] <= off_s


@pytest.mark.parametrize("name", SHIPPED)
@pytest.mark.parametrize("rate_error", [-0.05, 0.05])
def test_keeps_up_with_the_imus_own_clock_and_sleeps(name, rate_error):
    it = rig(name)
    trace = it.run(imu_rate_error=rate_error)
    expected = it.expected(it.counts)
    assert np.array_equal(decided(trace.lines)[: len(expected)], expected)
    # The FIFO starts with the S line, and its third period ends with the first valid sample.
    rate_hz = it.model.detector.inputs.rate_hz * (1 + rate_error)
    sampled_s = trace.lines[1].time_s + (decided(trace.lines)[:, 0] + 3) / rate_hz
    lag_s = np.array([line.time_s for line in trace.lines if line.text[0] == "D"]) - sampled_s
    assert lag_s.min() > 0 and np.quantile(lag_s, 0.9) < 0.07
    assert lag_s.max() < 0.5, "not even an erase may hold a decision back for longer"
    assert draw_of([trace], it.board).awake_share < 0.1


@pytest.mark.parametrize("name", SHIPPED)
def test_a_wrap_of_the_tick_counter_changes_nothing(name):
    it = rig(name)
    usual = it.run()
    beat_s, _ = beats(usual)[1]
    wrapped = it.run(wrap_after_s=beat_s + 0.05)
    assert [line.text for line in wrapped.lines] == [line.text for line in usual.lines]
    assert wrapped.edges_s["cue"] == pytest.approx(usual.edges_s["cue"], abs=0.025)


@pytest.mark.parametrize("name", OWN)
def test_the_diary_holds_each_cue_and_counts_boots(name):
    it = rig(name)
    board = it.emulated()
    traces = [board.run(it.repeated(2)), board.run(it.counts[:100]), board.run(it.counts)]
    diary = diary_of(read_entries(bytes(board.flash.content), "dump"))

    # The short run leaves nothing, as a flat battery's endless restarts must not.
    assert [boot.number for boot in diary.boots] == [1, 2]
    for boot, trace in zip(diary.boots, traces[::2], strict=True):
        assert (boot.model_id, boot.by_watchdog, boot.fault_count) == (it.model.identity, False, 0)
        cues = np.array([(start, end - start) for start, end in trace.pulses("trigger")])
        logged = np.array([(each.start_s, each.duration_s) for each in boot.episodes])
        assert logged[:, 1] == pytest.approx(cues[:, 1], abs=0.02)
        assert logged[:, 0] == pytest.approx(cues[:, 0], abs=0.1)


def test_time_worn_is_logged_across_a_real_wrap():
    it = rig("own-nrf")
    board = it.emulated()
    board.run(it.counts[0] + np.random.default_rng(0).integers(-2, 3, (605 * 52, 3)))
    entries = read_entries(bytes(board.flash.content), "dump")
    times_s = [entry.time_s for entry in entries if entry.kind == Kind.STATUS]
    assert times_s == pytest.approx([300, 600], abs=1)
    (boot,) = diary_of(entries).boots
    assert boot.end_s - 6 < boot.monitored_s < boot.end_s - 0.5
