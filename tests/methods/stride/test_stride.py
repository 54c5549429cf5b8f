from dataclasses import replace

import numpy as np
import pytest

import fogsmith
from fogsmith.detection.compiled import Compiled
from fogsmith.errors import NothingToLearnError
from fogsmith.methods.freeze_index import training as freeze_index
from fogsmith.methods.stride import reference
from fogsmith.methods.stride import training as stride
from fogsmith.methods.stride.settings import STALLED_FOGC, Settings
from fogsmith.model.inputs import Imu, Inputs
from fogsmith.model.model import Model
from fogsmith.odometer.settings import Mounting
from fogsmith.recordings.counts import to_counts
from fogsmith.recordings.simulated import session_recording
from fogsmith.training.job import Job
from fogsmith_sim.patient import simulate

JOB = Job(method="stride")


@pytest.fixture(scope="module")
def session():
    return simulate(1, 900)


@pytest.fixture(scope="module")
def recording(session):
    return session_recording(session, "walk")


def trained(trainer, job, recording):
    fit = trainer.fit([recording.crop(0, 400)], job)
    model = Model(patient="p", thresholds=fit.thresholds, detector=fit.detector)
    return Compiled(model)


@pytest.fixture(scope="module")
def compiled(recording):
    return trained(stride, JOB, recording)


@pytest.fixture(scope="module")
def decisions(compiled, recording):
    return compiled.decisions(recording.crop(400, 900))


def share_flagged(decisions, session, activity, after_s=0.0):
    inside = np.zeros(len(decisions.time_s), dtype=bool)
    for bout in session.bouts:
        if bout.activity == activity:
            inside |= (decisions.time_s > bout.start_s + after_s) & (decisions.time_s < bout.end_s)
    return decisions.freeze[inside].mean()


def test_it_flags_freezes_but_neither_walking_nor_standing(session, decisions):
    for activity in ("shuffling", "trembling"):
        assert share_flagged(decisions, session, activity, after_s=2) > 0.95
    assert share_flagged(decisions, session, "walking", after_s=2) == 0
    assert share_flagged(decisions, session, "standing") < 0.03


def test_at_the_default_level_it_flags_a_festination_that_the_freeze_index_misses(
    session, recording, decisions
):
    index = trained(freeze_index, Job(method="freeze-index"), recording)
    classic = index.decisions(recording.crop(400, 900))
    onsets_s = [b.end_s for b in session.bouts if b.activity == "festination" and b.start_s > 400]

    def warned(decisions):
        return decisions.freeze[np.searchsorted(decisions.time_s, onsets_s) - 1]

    assert len(onsets_s) >= 2
    assert warned(decisions).all()
    assert not warned(classic).any()


def test_when_strides_stop_the_criterion_rises_and_the_gate_tells_standing(
    session, recording, compiled
):
    detector = compiled.model.detector
    rows = compiled.features(recording)
    bout = next(b for b in session.bouts[1:] if b.activity == "standing")
    standing = rows.values[(rows.time_s > bout.start_s + 2.5) & (rows.time_s < bout.end_s)]
    assert standing[:, 0] / 2**15 == pytest.approx(STALLED_FOGC, abs=1e-4)
    assert np.median(detector.classifier.scores(standing)) == 0


@pytest.mark.parametrize(
    "imu",
    [
        Imu(rate_hz=52, gyro_dps_per_count=0.07, acc_g_per_count=0.488e-3),
        Imu(rate_hz=100, gyro_dps_per_count=0.01, acc_g_per_count=0.061e-3),
        Imu(rate_hz=416, gyro_dps_per_count=0.0175),
    ],
)
def test_the_c_cuts_exactly_as_the_reference_at_any_rate_and_range(recording, imu):
    inputs = Inputs(imu.rate_hz, imu.channels("shank", gyro=True))
    settings = Settings(Mounting((5, -127, 12), (10, 0, 100)))
    compiled = Compiled.extracting("stride", inputs, settings)
    (segment,) = to_counts(recording.crop(0, 120), inputs)
    got = compiled.frames(segment.counts)[:, -6:] * [f.unit for f in compiled.kernel.features]
    expected = reference.features(segment.counts * inputs.per_count, inputs, settings)
    after_first = np.isfinite(expected[:, 5])
    assert got[after_first, 4:] == pytest.approx(expected[after_first, 4:])
    assert got[:, 2] == pytest.approx(expected[:, 2], abs=0.005)
    assert expected[:, 2].max() > 0.8


def test_a_real_patients_lengths_are_within_a_centimetre_of_the_reference(data):
    recording = fogsmith.read_recording(data / "oday" / "pt3_visit_31_tbc_walklr_0_trial_2.csv")
    inputs = Inputs(104, Imu().channels("shank", gyro=True))
    settings = Settings(stride.mounting_of([recording], inputs))
    compiled = Compiled.extracting("stride", inputs, settings)
    (segment,) = to_counts(recording, inputs)
    got = compiled.features(recording).values[:, 2] * compiled.kernel.features[2].unit
    expected = reference.features(segment.counts * inputs.per_count, inputs, settings)[:, 2]
    assert got == pytest.approx(expected, abs=0.01)
    assert len(set(got)) > 50


@pytest.mark.parametrize(
    "job, cause",
    [
        (replace(JOB, gyro=False), "needs the gyroscope"),
        (replace(JOB, site="thigh"), "not the thigh"),
        (replace(JOB, imu=Imu(rate_hz=26)), "headroom"),
        (replace(JOB, imu=Imu(rate_hz=416, gyro_dps_per_count=4.375e-3)), "headroom"),
        (replace(JOB, options={"sensor_height_m": "3"}), "height"),
    ],
)
def test_what_it_cannot_do_is_refused(recording, job, cause):
    with pytest.raises(fogsmith.InputError, match=cause):
        stride.fit([recording.crop(0, 40)], job)


def test_a_recording_without_a_gyroscope_is_refused_by_name(recording):
    shank = recording.sensor("shank")
    acc = replace(shank, channels=shank.channels[:3], values=shank.values[:, :3])
    with pytest.raises(fogsmith.InputError, match="shank sensor has no gyroscope, which stride"):
        stride.fit([replace(recording, sensors={"shank": acc})], JOB)


def test_without_a_freeze_there_is_nothing_to_learn(recording):
    with pytest.raises(NothingToLearnError, match="no freeze"):
        stride.fit([recording.crop(0, 12)], JOB)


def test_activity_beside_the_gate_rounds_as_the_reference_does(data, tmp_path):
    """This patient lingers at the gate, where one count decides 2% of the decisions."""
    fogsmith.generate(fogsmith.train(data / "desouza/SUB01_1.txt", method="stride"), tmp_path)
    result = fogsmith.verify(tmp_path, data / "desouza/SUB19_2.txt")
    (activity,) = (each for each in result.reference.features if each.name == "activity")
    assert result.ok
    assert activity.worst_counts < 0.7
