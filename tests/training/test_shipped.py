"""The shipped models: their figures, their siblings, and any way of wearing them."""

from dataclasses import replace

import numpy as np
import pytest
from scipy.spatial.transform import Rotation

import fogsmith
from fogsmith.bands.base_trees import band_extractor, sources_of
from fogsmith.bands.everyday import PATH, everyday_arrays, unpacked
from fogsmith.methods import trees
from fogsmith.methods.trees.shipped import trained
from fogsmith.recordings.simulated import simulated_recording
from fogsmith.training.catalogue import catalogue
from fogsmith.training.corpus import read_people
from fogsmith.training.recognition import groups_of, known_people
from fogsmith.training.shipped import shipped_model
from plain_csv import HEADER

SHIPPING = ("recurrent", "trees")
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


@pytest.mark.parametrize("method", SHIPPING)
@pytest.mark.parametrize(
    "name",
    ["daphnet/S02R01.txt", "desouza/SUB01_1.txt", "oday/pt1_visit_24_tbc_walklr_0_trial_2.csv"],
)
def test_the_c_decides_the_same_however_the_sensor_is_worn(data, name, method):
    recording = fogsmith.read_recording(data / name)
    model = shipped_model(gyro="daphnet" not in name, method=method)
    usual = fogsmith.detect(recording, model=model).freeze
    assert 0.02 < usual.mean() < 0.99
    for mounting, matrix in MOUNTINGS.items():
        same = np.mean(fogsmith.detect(remounted(recording, matrix), model=model).freeze == usual)
        assert same >= 0.98, mounting


@pytest.mark.parametrize("method", SHIPPING)
@pytest.mark.parametrize("gyro", [False, True])
@pytest.mark.parametrize("noise_g", [0, 0.003, 0.01])
def test_a_sensor_at_rest_never_cues(gyro, noise_g, method):
    walk = simulated_recording(0, 120)
    shank = walk.sensor("shank")
    noise = np.random.default_rng(0).normal(size=shank.values.shape) * noise_g
    still = replace(shank, values=[0.6, 0.8, 0, 0, 0, 0] + noise * [1, 1, 1, 50, 50, 50])
    model = shipped_model(gyro=gyro, method=method)
    assert not fogsmith.detect(replace(walk, sensors={"shank": still}), model=model).cue.any()


def test_a_shipped_patient_is_judged_by_a_model_that_never_saw_them(data, tmp_path):
    recording = fogsmith.read_recording(data / "daphnet/S02R01.txt")
    (group,) = (known.group for known in known_people() if known.patient == "S02")
    (sibling,) = (
        each.detector
        for each in catalogue(trees.MODELS)
        if each.left_out_group == group and not each.detector.inputs.has_gyro
    )
    assert shipped_model(gyro=False, method="trees", unseen=[recording]).detector == sibling

    # Also under another name, in another format and with other axes.
    shank = recording.sensor("shank")
    rows = np.column_stack([shank.time_s, shank.values[:, ::-1]])
    header = ",".join(HEADER.split(",")[:4])
    np.savetxt(tmp_path / "walk.csv", rows, "%.5f", ",", header=header, comments="")
    assert groups_of([fogsmith.read_recording(tmp_path / "walk.csv")]) == [group]
    assert groups_of([simulated_recording(0, 60)]) == []


def test_what_ships_is_what_the_recordings_give(data):
    """One test, since reading every study takes most of its time."""
    people = read_people(data)
    assert known_people() == tuple(person.known for person in people)
    found = [groups_of(each.recordings) for each in people]
    assert [groups[0] for groups in found] == [each.group for each in people]
    # These two people's files of rowing and jumping are the same in the study itself.
    assert [p.name for p, groups in zip(people, found, strict=True) if groups[1:]] == ["P4", "P8"]
    stored = unpacked(PATH)
    for name, rows in everyday_arrays(people, band_extractor(gyro=True)).items():
        assert np.array_equal(stored[name], rows), name
    sources = sources_of(people)
    assert trained(people, sources, None, gyro=True) in catalogue(trees.MODELS)
    assert trained(people, sources, 3, gyro=False) in catalogue(trees.MODELS)
