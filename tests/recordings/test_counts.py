"""Resampling to a device's rate and counts."""

from dataclasses import replace

import numpy as np
import pytest

from fogsmith.errors import InputError
from fogsmith.model.inputs import ACC, GYRO, Channel, Imu, Inputs
from fogsmith.recordings.counts import delay_s, to_counts
from fogsmith.recordings.quality import signal_warnings
from fogsmith.recordings.recording import Recording, Sensor
from recordings.walks import INPUTS, motion


def imu(rate_hz, signal=motion, duration_s=20, start_s=0.0):
    time_s = np.arange(round(duration_s * rate_hz)) / rate_hz
    return Sensor(ACC + GYRO, rate_hz, start_s + time_s, signal(time_s))


def recording(**sensors):
    return Recording("walk.csv", "plain", sensors, np.array([[0.0, 2e9]]))


def without(sensor, start_s, end_s):
    kept = (sensor.time_s < start_s) | (sensor.time_s >= end_s)
    return replace(sensor, time_s=sensor.time_s[kept], values=sensor.values[kept])


def gain(from_hz, to_hz, tone_hz):
    tone = imu(from_hz, lambda t: np.tile(np.sin(2 * np.pi * tone_hz * t)[:, None], 6))
    inputs = Inputs(to_hz, INPUTS.channels)
    (segment,) = to_counts(recording(shank=tone), inputs)
    return segment.counts[to_hz:, 0].std() * inputs.per_count[0] * np.sqrt(2)


@pytest.mark.parametrize("from_hz", [50, 64, 100, 104, 128, 204.8, 1000])
def test_it_is_flat_to_10_hz(from_hz):
    for tone_hz in (1, 3, 8, 10):
        assert gain(from_hz, 52, tone_hz) == pytest.approx(1, abs=0.01)


@pytest.mark.parametrize(
    ("from_hz", "to_hz", "tone_hz"),
    [(128, 52, 38), (128, 52, 47), (104, 52, 46), (200, 52, 99), (1000, 250, 244)],
)
def test_what_would_alias_is_46_db_down(from_hz, to_hz, tone_hz):
    assert gain(from_hz, to_hz, tone_hz) < 0.005


def test_sensors_at_different_rates_share_one_grid_and_one_delay():
    late = imu(128, lambda t: motion(t + 0.3), start_s=0.3)
    both = recording(shank=imu(52), thigh=late)
    inputs = Inputs(52.0, INPUTS.channels + Imu().channels("thigh", gyro=True))
    (segment,) = to_counts(both, inputs)
    assert delay_s(both, inputs) == 3 / 52
    expected = np.tile(motion(segment.time_s - 3 / 52), 2) / inputs.per_count
    assert np.abs(segment.counts - expected)[8:].max() < 15


def test_a_matching_rate_passes_through_exactly():
    same = recording(shank=imu(52, start_s=1.7e9))
    (segment,) = to_counts(same, INPUTS)
    np.testing.assert_array_equal(segment.counts, np.rint(imu(52).values / INPUTS.per_count))
    assert (segment.start_s, delay_s(same, INPUTS)) == (1.7e9, 0)


@pytest.mark.parametrize("rate_hz", [40, 64, 128])
def test_no_later_sample_is_used(rate_hz):
    sensor = imu(rate_hz)
    (whole,) = to_counts(recording(shank=sensor), INPUTS)
    for cut_s in (3.01, 7.5, 11.237):
        (part,) = to_counts(recording(shank=without(sensor, cut_s, 99)), INPUTS)
        np.testing.assert_array_equal(part.counts, whole.counts[: len(part.counts)])
        assert cut_s - 0.05 < part.time_s[-1] < cut_s


def test_a_steady_signal_has_no_start_up_transient():
    (segment,) = to_counts(recording(shank=imu(64, lambda t: np.ones((len(t), 6)))), INPUTS)
    assert (segment.counts == np.rint(1 / INPUTS.per_count)).all()


def test_gaps_and_crops_cut_segments_and_hide_what_is_outside():
    spiked = imu(64)
    spiked.values[: 2 * 64] = 1e6
    cropped = recording(shank=without(spiked, 5, 7)).crop(2, 15)
    first, second = to_counts(cropped, INPUTS)
    assert (first.start_s, second.start_s) == (2, 7)
    assert (len(first.counts), len(second.counts)) == (3 * 52, 8 * 52)
    assert np.abs(first.counts).max() < 8000
    assert to_counts(cropped.crop(30, 40), INPUTS) == []


def test_full_scale_saturates_and_is_warned_of():
    square = recording(shank=imu(64, lambda t: np.tile(np.where(t % 2 < 1, 31.0, -31)[:, None], 6)))
    (segment,) = to_counts(square, INPUTS)
    assert (segment.counts[10:50, 0] == 32767).all()
    assert (segment.counts[62:100, 0] == -32768).all()
    (warning,) = signal_warnings(square, INPUTS)
    assert "range of 8 g for 100.0%" in warning


def test_stuck_interrupted_and_slow_sensors_are_warned_of():
    assert signal_warnings(recording(shank=imu(64)), INPUTS) == []
    faulty = imu(25)
    faulty.values[50:150] = faulty.values[50]
    stuck, gap, slow = signal_warnings(recording(shank=without(faulty, 10, 13)), INPUTS)
    assert "stuck on one value for 4 s" in stuck
    assert "a gap with no signal, 3.0 s" in gap
    assert "only 25 samples" in slow


def test_a_dead_gyroscope_is_stuck_only_while_the_leg_moves():
    dead = imu(64)
    dead.values[:, 3:] = 0
    (warning,) = signal_warnings(recording(shank=dead), INPUTS)
    assert "stuck on one value" in warning
    dead.values[:, :3] /= 1000
    assert signal_warnings(recording(shank=dead), INPUTS) == []


def test_what_is_missing_is_named():
    sensor = imu(64)
    bare = recording(shank=replace(sensor, channels=ACC, values=sensor.values[:, :3]))
    with pytest.raises(InputError, match=r"walk\.csv: the shank sensor has no gyroscope"):
        to_counts(bare, INPUTS)
    with pytest.raises(InputError, match="no eeg sensor; it has shank"):
        to_counts(bare, Inputs(250.0, (Channel("eeg", "Fz", 0.1),)))


def test_an_insole_of_a_thousand_cells():
    names = tuple(f"cell_{at}" for at in range(1000))
    forces = np.tile(np.arange(1000.0), (500, 1))
    insole = recording(insole=Sensor(names, 100, np.arange(500) / 100, forces))
    inputs = Inputs(50.0, tuple(Channel("insole", name, 1.0) for name in names[::-1]))
    (segment,) = to_counts(insole, inputs)
    np.testing.assert_array_equal(segment.counts, forces[:250, ::-1])
