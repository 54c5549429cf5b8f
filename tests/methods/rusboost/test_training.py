import json
from dataclasses import replace

import numpy as np
import pytest

import fogsmith
from fogsmith.methods.rusboost import ranking
from fogsmith.methods.rusboost.extraction import windows
from fogsmith.methods.rusboost.settings import bank
from fogsmith.methods.rusboost.training import fit
from fogsmith.training.job import Job
from insoles import sensors_of, shod

SMALL = {"features": "6", "trees": "8"}


@pytest.fixture(scope="module")
def walk():
    return shod(1, 90)


def without(recording, *names):
    sensors = {name: each for name, each in recording.sensors.items() if name not in names}
    return replace(recording, sensors=sensors)


@pytest.fixture(scope="module")
def built(walk, tmp_path_factory):
    options = fogsmith.TrainOptions(method_options=SMALL | {"sensors": "insole"})
    folder = tmp_path_factory.mktemp("insoles")
    return fogsmith.build(walk, folder, patient="P01", method="rusboost", options=options)


def test_insoles_go_from_a_simulated_walk_to_verified_code(built):
    model, result = built.model, built.verification
    assert model.detector.inputs.sensors == ("left_insole", "right_insole")
    assert len(model.detector.settings["features"]) <= 6
    assert any("unmeasured" in warning for warning in model.warnings)
    assert result.ok
    assert [target.mismatches for target in result.targets] == [0] * 4
    assert result.targets[2].instructions_per_second < 0.05 * 64e6

    unseen = shod(2, 90)
    decisions = fogsmith.detect(unseen, model=model)
    frozen = unseen.frozen_at(decisions.time_s)
    assert decisions.freeze[frozen].mean() > 0.8 > 0.4 > decisions.freeze[~frozen].mean()


def test_a_recording_that_lacks_a_sensor_is_refused_by_its_name(built, walk):
    with pytest.raises(fogsmith.InputError, match="P1: no left_insole sensor"):
        fogsmith.detect(without(walk, "left_insole"), model=built.model)
    job = Job(method="rusboost", options={"sensors": "shank,left_thigh"})
    with pytest.raises(fogsmith.InputError, match="P1: no left_thigh sensor"):
        fit([without(walk, "left_thigh")], job)


def test_by_default_the_papers_sensors_are_taken_as_far_as_they_are_there(walk):
    inputs, _ = sensors_of(without(walk, "left_thigh", "left_insole", "right_insole"))
    assert inputs.sensors == ("left_shank", "right_shank", "thigh")


def test_insoles_without_places_are_refused(walk):
    bare = replace(walk.sensors["left_insole"], cell_xy_mm=None)
    with pytest.raises(fogsmith.InputError, match="where the cells of left_insole lie"):
        sensors_of(replace(walk, sensors=walk.sensors | {"left_insole": bare}))


@pytest.mark.parametrize("rank", ["mrmr", "relieff"])
def test_each_fold_ranks_its_own_training_windows_and_no_others(walk, monkeypatch, rank):
    study = {"A": [walk], "B": [shod(2, 60)]}
    seen, real = [], getattr(ranking, rank)
    monkeypatch.setattr(
        ranking, rank, lambda *given, **how: seen.append(given[0]) or real(*given, **how)
    )
    method_options = SMALL | {"sensors": "left_shank", "ranking": rank, "threshold": "vote"}
    options = fogsmith.TrainOptions(gyro=False, method_options=method_options)
    result = fogsmith.evaluate(study, method="rusboost", options=options, jobs=1)
    sensors = sensors_of(walk, "left_shank", gyro=False)
    assert len(seen) == 2
    for ranked, other in zip(seen, "BA", strict=True):
        own = windows(study[other], *sensors, personal=False).features.astype(float)
        powers = [2 if entry.is_root else 1 for entry in bank(*sensors).values()]
        assert np.allclose(ranked, own**powers, rtol=1e-12)

    cases, timing, levels = json.loads(result.to_json())["tables"]
    assert [row["patient"] for row in cases["rows"]] == ["A", "B", "mean of freezers"]
    assert cases["rows"][-1]["fog"] > 0.7
    counts = [
        value for key, value in timing["rows"][-1].items() if key not in ("patient", "median_s")
    ]
    assert sum(counts) == result.totals.episodes
    assert levels["rows"][2]["specificity"] == cases["rows"][-1]["specificity"]
    assert levels["rows"][2]["false_on_share"] == result.pooled.false_on_share
    assert levels["rows"][0]["specificity"] > levels["rows"][4]["specificity"]


def test_the_search_is_reported_and_never_sees_the_held_out_recordings(walk):
    options = {"ranking": "search", "trees": "2", "sensors": "left_shank", "splits": "5"}
    job = Job(method="rusboost", gyro=False, options=options)
    unseen = shod(2, 60)
    spoilt = replace(unseen, episodes=np.array([[1.0, 30.0]]))
    first, second = (fit([walk], replace(job, held_out=(each,))) for each in (unseen, spoilt))
    assert first == second
    assert first.notes[0].startswith("The search chose the best")


def test_the_papers_even_vote_is_an_option(walk):
    job = Job(method="rusboost", options=SMALL | {"sensors": "insole", "threshold": "vote"})
    trained = fit([walk], job)
    assert trained.thresholds[2] == 0
    assert "6 features by Relief-F" in trained.notes[0]
