"""The default detector: its shipped models, personalisation, and any way of wearing it."""

from dataclasses import replace

import numpy as np
import pytest
from scipy.spatial.transform import Rotation

import fogsmith
from fogsmith.methods.trees import training as trees
from fogsmith.methods.trees.personal import TREES, personalised
from fogsmith.methods.trees.shipped import base_for, catalogue
from fogsmith.methods.trees.shipped.corpus import read_studies, source_of, train_base
from fogsmith.model.trees import Trees
from fogsmith.recordings.simulated import simulated_recording
from fogsmith.training.examples import Examples
from fogsmith.training.job import Job
from fogsmith.training.shipped import shipped_model
from plain_csv import HEADER

MOUNTINGS = {
    "upside down": np.diag([-1, -1, 1]),
    "turned around the shank": Rotation.from_euler("x", 70, degrees=True).as_matrix(),
    "askew": Rotation.random(random_state=1).as_matrix(),
    "on the other leg": np.diag([1, 1, -1]),
}


def remounted(recording, matrix):
    """A mirror turns an angular rate the other way from an acceleration."""
    shank = recording.sensor("shank")
    acc, gyro = shank.values[:, :3], shank.values[:, 3:]
    parts = [acc @ matrix.T] + ([np.linalg.det(matrix) * gyro @ matrix.T] if gyro.size else [])
    return replace(recording, sensors={"shank": replace(shank, values=np.hstack(parts))})


@pytest.mark.parametrize(
    "name",
    ["daphnet/S02R01.txt", "desouza/SUB01_1.txt", "oday/pt1_visit_24_tbc_walklr_0_trial_2.csv"],
)
def test_the_c_decides_the_same_however_the_sensor_is_worn(data, name):
    recording = fogsmith.read_recording(data / name)
    usual = fogsmith.detect(recording).freeze
    assert 0.02 < usual.mean() < 0.98
    for mounting, matrix in MOUNTINGS.items():
        same = np.mean(fogsmith.detect(remounted(recording, matrix)).freeze == usual)
        assert same >= 0.98, mounting


@pytest.mark.parametrize("gyro", [False, True])
@pytest.mark.parametrize("noise_g", [0, 0.003, 0.01])
def test_a_sensor_at_rest_never_cues(gyro, noise_g):
    walk = simulated_recording(0, 120)
    shank = walk.sensor("shank")
    noise = np.random.default_rng(0).normal(size=shank.values.shape) * noise_g
    still = replace(shank, values=[0.6, 0.8, 0, 0, 0, 0] + noise * [1, 1, 1, 50, 50, 50])
    model = shipped_model(gyro=gyro)
    assert not fogsmith.detect(replace(walk, sensors={"shank": still}), model=model).cue.any()


@pytest.mark.parametrize(
    "episodes, lack", [(None, "no freeze labels"), (np.empty((0, 2)), "no freeze to learn")]
)
def test_a_patient_with_nothing_to_learn_from_gets_the_shipped_model(episodes, lack):
    model = fogsmith.train(replace(simulated_recording(0, 60), episodes=episodes))
    shipped = shipped_model(gyro=True)
    assert (model.detector, model.thresholds) == (shipped.detector, shipped.thresholds)
    assert lack in model.notes[0]


def test_another_site_trains_from_scratch_and_needs_labels():
    walk = simulated_recording(0, 120)
    assert "from scratch" in trees.fit([walk], Job(site="thigh")).notes[0]
    with pytest.raises(fogsmith.InputError, match="shipped model only for the shank"):
        trees.fit([replace(walk, episodes=None)], Job(site="thigh"))


def examples(features, frozen):
    count = len(frozen)
    return Examples(features, frozen, np.ones(count), np.zeros(count, int), np.arange(count) / 4)


def test_the_patients_trees_are_kept_only_if_they_help_on_held_out_time():
    base = base_for(gyro=False).trees
    features = np.random.default_rng(0).integers(100, 160, (3000, 23))
    own, note = personalised(base, examples(features, features[:, 3] > 140))
    assert own.trees[:-TREES] == base.trees
    assert "personalised" in note

    # What holds in one stretch of time is reversed in the others.
    blank = Trees(0, ())
    features = np.repeat(features[:, :1], 23, axis=1)
    frozen = (features[:, 0] >= 130) ^ (np.arange(3000) // 500 % 4 >= 2)
    kept, note = personalised(blank, examples(features, frozen))
    assert kept == blank
    assert "no better" in note


def test_the_patients_trees_do_not_just_learn_that_freezes_were_rare():
    blank = Trees(0, ())
    features = np.random.default_rng(0).integers(100, 160, (6000, 23))
    rare, common = (
        personalised(blank, examples(features, np.arange(6000) % every == 0))[0]
        for every in (40, 5)
    )
    assert rare.scores(features).mean() == pytest.approx(common.scores(features).mean(), abs=16)


def test_a_shipped_patient_is_judged_by_a_model_that_never_saw_them(data, tmp_path):
    recording = fogsmith.read_recording(data / "daphnet/S02R01.txt")
    (group,) = (known.group for known in catalogue().patients if known.patient == "S02")
    assert base_for(gyro=False, unseen=[recording]).left_out_group == group

    # Also under another name, in another format and with other axes.
    shank = recording.sensor("shank")
    rows = np.column_stack([shank.time_s, shank.values[:, ::-1]])
    header = ",".join(HEADER.split(",")[:4])
    np.savetxt(tmp_path / "walk.csv", rows, "%.5f", ",", header=header, comments="")
    copy = fogsmith.read_recording(tmp_path / "walk.csv")
    assert base_for(gyro=False, unseen=[copy]).left_out_group == group
    assert base_for(gyro=False, unseen=[simulated_recording(0, 60)]).left_out_group is None


def test_with_patients_of_several_groups_no_shipped_model_is_used(data):
    runs = [fogsmith.read_recording(data / f"daphnet/{run}.txt") for run in ("S02R01", "S05R01")]
    assert base_for(gyro=False, unseen=runs) is None


def test_the_shipped_models_are_what_their_command_gives(data):
    sources = {name: source_of(study) for name, study in read_studies(data).items()}
    assert catalogue().patients == tuple(p for each in sources.values() for p in each.patients)
    assert train_base(sources, gyro=True, left_out_group=None) == base_for(gyro=True)
    assert train_base(sources, gyro=False, left_out_group=3) in catalogue().bases


def test_personalisation_keeps_its_accuracy_on_daphnet(data):
    """A little below the documented figures, which a library's rounding could move."""
    pooled = fogsmith.evaluate(data / "daphnet", split="time", jobs=1).pooled
    assert pooled.auroc > 0.91
    assert pooled.caught_share > 0.7
