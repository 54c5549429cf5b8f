"""The paper's own definitions of energy and displacement."""

import numpy as np
import pytest

import fogsmith
from fogsmith.detection.compiled import Compiled, segments_of
from fogsmith.detection.harness import OUTPUTS
from fogsmith.methods.gait_states import reference
from fogsmith.methods.gait_states.labels import error_counts
from fogsmith.methods.gait_states.settings import Settings
from fogsmith.methods.gait_states.training import fit
from fogsmith.model import gait_rules as rules
from fogsmith.model.inputs import Imu, Inputs
from fogsmith.odometer.settings import Mounting
from fogsmith.recordings.simulated import simulated_recording
from fogsmith.training.job import Job

PAPERS = Settings(Mounting((0, 128, 0)), 0.02, 20, 4, "paper", "paper", forward_axis=(128, 0, 0))
RATE_HZ = 100
TIME_S = np.arange(12 * RATE_HZ) / RATE_HZ


def inputs_of(imu):
    foot, thigh = (imu.channels(site, gyro=True) for site in ("foot", "thigh"))
    return Inputs(imu.rate_hz, foot + thigh[3:])


def from_the_c(counts, inputs, settings):
    compiled = Compiled.extracting("gait-states", inputs, settings)
    units = [feature.unit for feature in compiled.kernel.features]
    return compiled.frames(counts)[:, len(OUTPUTS) :] * units


def features_of(**columns):
    """Of a level foot, with a signal on each of the numbered channels."""
    inputs = inputs_of(Imu(rate_hz=RATE_HZ))
    samples = np.zeros((len(TIME_S), 9))
    samples[:, 2] = 1
    for name, values in columns.items():
        samples[:, int(name[1:])] += values
    return from_the_c(np.rint(samples / inputs.per_count).astype(np.int16), inputs, PAPERS)


@pytest.fixture(scope="module")
def patient():
    return simulated_recording(2, 800)


def test_energy_is_the_mean_square_of_the_forward_axis_alone_without_its_offset():
    wave = np.sin(2 * np.pi * 5 * TIME_S)
    last = features_of(c0=0.3 + 0.2 * wave, c1=wave, c4=50 * wave, c6=30 * wave, c8=40 * wave)[-1]
    mean_squares = np.array([0.2**2, 50**2, 30**2 + 40**2]) / 2
    assert 2 ** last[:3] == pytest.approx(mean_squares, rel=0.02)


def test_displacement_is_the_forward_acceleration_integrated_twice():
    """One cycle of a sine moves the foot A T² / 2π. The high-pass filter takes off about a third
    of T over its time constant of 1.28 s."""
    size_g, period_s = 2.0, 0.3
    cycle = (TIME_S >= 5) & (5 + period_s > TIME_S)
    rows = features_of(c0=np.where(cycle, size_g * np.sin(2 * np.pi * (TIME_S - 5) / period_s), 0))
    assert np.count_nonzero(rows[:, rules.STEP_AGE] == 0) == 1
    true_m = size_g * 9.81 * period_s**2 / (2 * np.pi)
    assert 0.65 * true_m < rows[-1, rules.STEP_LENGTH] < true_m


@pytest.mark.parametrize(
    "imu",
    [
        Imu(rate_hz=52, gyro_dps_per_count=0.07, acc_g_per_count=0.488e-3),
        Imu(rate_hz=208, gyro_dps_per_count=0.0175, acc_g_per_count=0.061e-3),
    ],
)
def test_the_c_cuts_and_measures_as_the_reference_at_any_rate_and_range(patient, imu):
    inputs = inputs_of(imu)
    settings = Settings(Mounting((9, -120, 40)), 0.2, 30, 4, "paper", "paper", (110, 30, -50))
    (segment,) = segments_of(patient.crop(0, 120), inputs)
    got = from_the_c(segment.counts, inputs, settings)
    expected = reference.features(segment.counts * inputs.per_count, inputs, settings)[-len(got) :]
    stepped = expected[:, rules.STEP_AGE] < 100
    assert np.count_nonzero(got[:, rules.STEP_AGE] == 0) > 30
    assert got[stepped, : rules.SHAPE] == pytest.approx(expected[stepped, : rules.SHAPE], abs=0.006)


@pytest.mark.parametrize("option, most_wrong", [("energy", 0.3), ("displacement", 0.4)])
def test_each_learns_the_six_states_of_a_simulated_patient(patient, option, most_wrong):
    trained = fit([patient.crop(0, 400)], Job(method="gait-states", options={option: "paper"}))
    assert trained.detector.settings[option] == trained.detector.settings["energy"] == "paper"
    wrong, total = error_counts(Compiled.scoring(trained.detector), patient.crop(400, 800)).T
    assert np.all(wrong / total < most_wrong), wrong / total


def test_the_papers_displacement_is_refused_without_its_energy(patient):
    job = Job(method="gait-states", options={"energy": "variance", "displacement": "paper"})
    with pytest.raises(fogsmith.InputError, match="cannot go with energy=variance"):
        fit([patient], job)
