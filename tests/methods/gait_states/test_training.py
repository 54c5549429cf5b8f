from dataclasses import replace
from functools import cache

import numpy as np
import pytest
from msgspec.structs import replace as changed

import fogsmith
from fogsmith.detection.compiled import Compiled
from fogsmith.evaluation.tally import Scored
from fogsmith.methods.gait_states.classifier import tuned_to_freezes
from fogsmith.methods.gait_states.labels import error_counts, gait_labels
from fogsmith.methods.gait_states.tables import tables
from fogsmith.methods.gait_states.training import DERIVED_NOTE, fit
from fogsmith.model.gait_rules import (
    MOVING,
    SHAPE,
    SHAPE_POINTS,
    SMALL_STEPS,
    STATES,
    STEP_LENGTH,
    WALKING,
)
from fogsmith.model.model import Model
from fogsmith.recordings.simulated import session_recording
from fogsmith.training import trials
from fogsmith.training.job import Job
from fogsmith_sim.patient import simulate

JOB = Job(method="gait-states")
# Table II of Djurić-Jovičić et al. (2010), in the order of STATES.
PAPER = np.array([4, 5, 6, 3.2, 16, 11]) / 100


@cache
def patient(seed, duration_s=400):
    return session_recording(simulate(seed, duration_s), f"simulated-{seed}")


@pytest.fixture(scope="module")
def general():
    return fit([patient(seed, 600) for seed in range(10)], JOB)


@pytest.fixture(scope="module")
def model(general):
    fitted = {name: getattr(general, name) for name in ("thresholds", "detector", "cue")}
    return Model(patient="p", **fitted)


def test_the_errors_on_held_out_simulated_patients_are_within_the_papers(general, model):
    compiled = Compiled(model)
    wrong, total = sum(error_counts(compiled, patient(seed)) for seed in range(50, 56)).T
    assert total.min() > 100
    assert np.all(wrong / total <= PAPER), wrong / total
    assert DERIVED_NOTE not in general.notes


def test_a_freeze_is_exactly_the_three_pathological_states(model):
    decisions = Compiled(model).decisions(patient(50))
    names = np.array(STATES)[decisions.state]
    assert set(names) == set(STATES)
    assert np.array_equal(
        decisions.freeze, np.isin(names, ["shuffling", "akinesia", "festination"])
    )
    assert decisions.to_csv().startswith("time_s,score,freeze,cue,state\n")


def test_setting_off_from_standing_does_not_cue(model):
    decisions = Compiled(model).decisions(patient(50))
    starts_s = [end_s for _, end_s, state in patient(50).states if state == "standing"]
    near = np.abs(decisions.time_s[:, None] - starts_s).min(axis=1) < 2
    assert decisions.freeze[near].any()
    assert not decisions.cue[near].any()


def test_evaluate_gets_the_error_table_only_from_six_state_labels(model):
    def tables_of(recording):
        scored = Scored(recording, Compiled(model).decisions(recording))
        return list(tables([trials.Tested("p", model, [scored])]))

    (table,) = tables_of(patient(50))
    assert [row["state"] for row in table.rows] == list(STATES)
    assert 0 < table.rows[0]["error_share"] < 0.1
    assert tables_of(replace(patient(50), states=())) == []


def test_with_only_freeze_labels_the_states_are_derived_and_it_says_so():
    recording = patient(2, 800)
    trained = fit([replace(recording.crop(0, 400), states=())], JOB)
    assert DERIVED_NOTE in trained.notes
    wrong, total = error_counts(Compiled.scoring(trained.detector), recording.crop(400, 800)).T
    assert np.all(wrong / total < 0.25), wrong / total


def test_the_usual_stride_comes_from_all_of_one_patients_recordings(model):
    whole = patient(0, 120)
    start_s, end_s, _ = next(bout for bout in whole.states if bout[2] == "small_steps")
    walk = replace(whole, states=())
    recordings = [walk, replace(walk.crop(start_s - 1, end_s), patient="another")]
    rows = [Compiled(model).features(recording) for recording in recordings]
    together, apart = (
        gait_labels(recordings, rows, 104, personal=personal)[1].step_states
        for personal in (True, False)
    )
    assert set(together) == {SMALL_STEPS}
    assert WALKING in apart


def test_a_state_that_was_never_seen_gets_a_default_and_a_warning():
    trained = fit([patient(0, 40)], JOB)
    assert any("akinesia from festination" in warning for warning in trained.warnings)


def test_the_probes_expose_a_change_to_any_constant(general):
    rules = general.detector.classifier
    probes = rules.probes(np.zeros(SHAPE + SHAPE_POINTS, dtype=np.int64))
    names = ("bias", "shuffling_below", "akinesia_above", "festination_above")
    for step in (-1, 1):
        weights = np.array(rules.weights) + step * np.eye(SHAPE_POINTS, dtype=int)
        for other in [
            *(changed(rules, **{name: getattr(rules, name) + step}) for name in names),
            *(changed(rules, weights=tuple(row)) for row in weights.tolist()),
        ]:
            assert not np.array_equal(other.states(probes), rules.states(probes))


def test_a_missing_sensor_or_an_unknown_state_is_named():
    recording = patient(0, 40)
    no_thigh = {name: sensor for name, sensor in recording.sensors.items() if "thigh" not in name}
    with pytest.raises(fogsmith.InputError, match="no thigh sensor"):
        fit([replace(recording, sensors=no_thigh)], JOB)
    with pytest.raises(fogsmith.InputError, match=r"'hopping' at 2\.0 s"):
        fit([replace(recording, states=((0, 2, "Small steps"), (2, 40, "hopping")))], JOB)


def test_with_only_freeze_labels_the_length_of_shuffling_is_the_one_that_matches_them(general):
    irregular = changed(general.detector.classifier, weights=(0,) * SHAPE_POINTS, bias=0)
    features = np.zeros((100, SHAPE + SHAPE_POINTS), dtype=np.int64)
    features[:, MOVING], features[:, STEP_LENGTH] = 50, np.arange(100) * 40
    frozen = np.arange(100) < 60
    assert not np.array_equal(irregular.scores(features) > 0, frozen)
    tuned = tuned_to_freezes(irregular, features, frozen)
    assert np.array_equal(tuned.scores(features) > 0, frozen)
    assert tuned_to_freezes(irregular, features, np.arange(100) < 2) == irregular
