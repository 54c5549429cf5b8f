"""The simulated patient in a seat and in a car, and the cue's motor."""

from dataclasses import replace

import numpy as np
import pytest
from scipy.signal import welch

from fogsmith.recordings.simulated import planned_recording, with_motor
from fogsmith_sim.patient import SEATED, Motor, simulate, simulate_plan

PLAN = [("walking", 8), ("trembling", 4), *((name, 60) for name in SEATED), ("walking", 5)]
RATE_HZ = 104.0


@pytest.fixture(scope="module")
def days():
    return [simulate_plan(seed, PLAN) for seed in range(4)]


def during(session, activity, site="shank", side="right"):
    return session.legs[side].imus[site][session.activity == activity]


def spectrum(imu):
    hz, power = welch(imu[:, :3], RATE_HZ, nperseg=512, axis=0)
    return hz, power.sum(axis=1) * hz[1]


def tremble_g(imu):
    hz, power = spectrum(imu)
    return np.sqrt(power[(hz >= 3) & (hz < 8)].sum())


def test_a_seed_gives_the_released_walk():
    sums = [np.abs(imu).sum() for imu in simulate(3, 60).legs["left"].imus.values()]
    assert sums == pytest.approx([369511.548, 459622.377, 242602.957], abs=0.01)


def test_a_plan_gains_its_transfers_and_only_its_freeze_is_an_episode():
    recording = planned_recording(0, PLAN)
    assert [state for _, _, state in recording.states] == [
        *("standing", "walking", "festination", "standing", "sitting_down"),
        *SEATED,
        *("standing_up", "walking"),
    ]
    assert np.diff(recording.episodes).ravel() == pytest.approx([4])


@pytest.mark.parametrize(
    ("plan", "cause"), [([("flying", 5)], "no activity 'flying'"), ([("sitting", 0)], "at least 1")]
)
def test_a_bad_plan_is_refused(plan, cause):
    with pytest.raises(ValueError, match=cause):
        simulate_plan(0, plan)


def test_the_thigh_lies_level_in_a_seat_and_is_upright_again_after(days):
    for day in days:
        assert abs(during(day, "sitting", "thigh")[:, 2].mean()) < 0.45
        assert during(day, "standing_up", "thigh")[-5:, 2].mean() > 0.9


def test_no_seated_movement_jumps(days):
    for day in days:
        for activity in ("sitting_down", *SEATED, "standing_up"):
            imu = during(day, activity)
            assert np.linalg.norm(imu[:, :3], axis=1).max() < 2.5
            assert np.abs(imu[:, 3:]).max() < 250


def test_a_rest_tremor_is_at_4_to_6_hz_differs_by_person_and_favours_one_side(days):
    peaks_hz, ratios = set(), []
    for day in days:
        hz, power = spectrum(during(day, "rest_tremor"))
        peaks_hz.add(hz[hz > 2][np.argmax(power[hz > 2])])
        left = during(day, "rest_tremor", side="left")
        ratios.append(tremble_g(during(day, "rest_tremor")) / tremble_g(left))
    assert np.median(ratios) > 2
    assert len(peaks_hz) > 1
    assert 4 <= min(peaks_hz) <= max(peaks_hz) <= 6


@pytest.mark.parametrize("activity", ["foot_tapping", "rest_tremor", "car_ride"])
def test_each_disturbance_reaches_into_the_freeze_band(days, activity):
    sitting_g = np.median([tremble_g(during(day, "sitting")) for day in days])
    assert np.median([tremble_g(during(day, activity)) for day in days]) > 3 * sitting_g


def test_the_motor_beats_after_the_cue_starts_and_runs_down_after_it_ends():
    time_s = np.arange(1040) / RATE_HZ
    cue = (time_s >= 2) & (time_s < 6)
    for seed in range(5):
        motor = Motor.draw(seed)
        shake_g = np.linalg.norm(motor.shaking(cue, RATE_HZ)[:, :3], axis=1)
        assert not shake_g[time_s <= 2].any()
        assert shake_g[time_s > 6.5].max() < 1e-4
        in_beat_s = (time_s - 2) % (1 / motor.beat_hz)
        assert shake_g[cue & (in_beat_s < 0.12)].max() > 0.02
        assert shake_g[cue & (in_beat_s > 0.4)].max() < 0.002


def test_the_closed_loop_shows_a_cue_that_sustains_itself():
    recording = planned_recording(0, [("trembling", 3), ("standing", 8)])
    motor = Motor.draw(0)

    def jumpy(recording):
        """Cues for a second after any jolt."""
        sensor = recording.sensor("shank")
        jolts = np.abs(np.diff(sensor.values[:, :3], axis=0)).max(axis=1) > 0.03
        return sensor.time_s[1:], np.convolve(jolts, np.ones(104))[: len(jolts)] > 0

    assert not jumpy(recording)[1][-1]
    assert jumpy(with_motor(recording, motor, jumpy))[1][-1]
    assert not jumpy(with_motor(recording, replace(motor, shake_g=0.01), jumpy))[1][-1]
