from dataclasses import replace

import numpy as np
import pytest

import fogsmith
from fogsmith.detection.compiled import Compiled, segments_of
from fogsmith.methods.freeze_index import settings as spec
from fogsmith.methods.freeze_index.moore import fit, standing_threshold
from fogsmith.methods.freeze_index.reference import features
from fogsmith.model.inputs import ACC
from fogsmith.recordings.recording import Recording, Sensor
from fogsmith.training.job import Job
from fogsmith.training.procedure import train_detector

JOB = Job(method="moore")
TIME = np.arange(40 * 52) / 52


def swaying(slow_g, fast_g):
    """Unlabelled, with a vertical sine in each band."""
    up = 1 + slow_g * np.sin(2 * np.pi * 1.3 * TIME) + fast_g * np.sin(2 * np.pi * 5 * TIME)
    sensor = Sensor(ACC, 52, TIME, np.outer(up, [0.36, -0.8, 0.48]))
    return Recording("standing", "test", {"shank": sensor}, np.array([[0.0, 40.0]]))


def threshold(trained):
    return 2 ** (trained.thresholds[2] / 1024)


def test_the_threshold_is_the_mean_peak_plus_one_deviation():
    assert standing_threshold(np.array([0, 100, 50, 300, 10, 20]), 3) == 200 + 100


@pytest.mark.parametrize("fast_g", [0.002, 0.004])
def test_standing_below_the_noise_floor_still_gives_its_own_index(fast_g):
    # The filters pass 84% of the power at 5 Hz to the freeze band, and 4% to the other.
    expected = 0.84 * fast_g**2 / (0.97 * 0.002**2 + 0.04 * fast_g**2)
    assert threshold(fit([swaying(0.002, fast_g)], JOB)) == pytest.approx(expected, rel=0.1)


def test_a_tremble_is_a_freeze_and_standing_and_walking_are_not():
    standing, walking = swaying(0.002, 0.004), swaying(0.5, 0.2)
    trained = fit([walking, standing], JOB)
    compiled = Compiled.scoring(trained.detector)
    shares = [
        np.mean(compiled.decisions(recording).score > trained.thresholds[2])
        for recording in (standing, walking, swaying(0.03, 0.2))
    ]
    assert shares == [0, 0, 1]
    assert trained.thresholds == fit([standing], JOB).thresholds


def test_without_standing_it_says_so():
    trained = fit([swaying(0.5, 0.2)], JOB)
    assert threshold(trained) == 2
    assert "No quiet standing" in trained.warnings[0]


@pytest.mark.parametrize("patient", ["SUB01", "SUB13", "SUB19", "SUB29"])
def test_real_standing_gives_the_threshold_of_the_plain_ratio(data, monkeypatch, patient):
    standing = fogsmith.read_recording(data / f"desouza/{patient}_standing.txt")
    assert standing.episodes is None
    trained = fit([standing], JOB)
    inputs = trained.detector.inputs
    (segment,) = segments_of(standing, inputs)
    monkeypatch.setattr(spec, "FLOOR_G", 0)
    index = features(segment.counts * inputs.per_count, inputs, spec.Settings(6.0))[23:, 0]
    expected = 2 ** (standing_threshold(1024 * index, 24) / 1024)
    assert threshold(trained) == pytest.approx(expected, rel=0.06)


def test_labels_do_not_move_the_threshold(data):
    standing, turning = (
        fogsmith.read_recording(data / f"desouza/SUB04_{trial}.txt") for trial in ("standing", 1)
    )
    trained = train_detector([standing, turning], JOB)
    unlabelled = fit([standing, replace(turning, episodes=None)], JOB)
    assert trained.thresholds == unlabelled.thresholds
    assert unlabelled.detector.settings == {"window_s": 6.0}
