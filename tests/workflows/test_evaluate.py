import json
import shutil
import subprocess
import sys
from dataclasses import replace

import numpy as np
import pytest

import fogsmith
from fogsmith.evaluation.result import Table
from fogsmith.evaluation.splits import SPLITS
from fogsmith.methods import METHODS
from fogsmith.methods.freeze_index import training as freeze_index
from fogsmith.progress import silent
from fogsmith.recordings.simulated import simulated_recording
from fogsmith.report.summary import evaluation_text
from fogsmith.training.job import Job
from fogsmith.training.trials import run_trial
from plain_csv import write_walk

METHOD = "freeze-index"


@pytest.fixture(scope="module")
def walks():
    return {f"P{seed}": [simulated_recording(seed, 120)] for seed in range(3)}


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    root = tmp_path_factory.mktemp("study")
    for seed in range(3):
        write_walk(root / f"P{seed}" / "walk.csv", seed)
    return root


def evaluate(study, **more):
    return fogsmith.evaluate(study, method=METHOD, jobs=1, **more)


def spoiled(recording, start_s):
    """With noise for signals, and other labels, from this time on."""
    random, sensors = np.random.default_rng(0), {}
    for name, sensor in recording.sensors.items():
        noise = random.normal(size=sensor.values.shape)
        values = np.where(sensor.time_s[:, None] >= start_s, noise, sensor.values)
        sensors[name] = replace(sensor, values=values)
    episodes = np.vstack([recording.crop(0, start_s).episodes, [[start_s + 5, start_s + 25]]])
    return replace(recording, sensors=sensors, episodes=episodes)


@pytest.mark.parametrize(
    ("split", "method"), [("subject", METHOD), ("time", METHOD), ("time", "trees")]
)
def test_nothing_of_the_held_out_time_changes_the_model(walks, split, method):
    def trained(study):
        (trial,) = SPLITS[split]("P0", study)
        return run_trial(trial, Job(method=method))

    start_s = SPLITS[split]("P0", walks)[0].test[0].spans[0, 0]
    model, decisions = trained(walks)
    other, other_decisions = trained(walks | {"P0": [spoiled(walks["P0"][0], start_s)]})
    assert other == model
    assert not np.array_equal(decisions[0].score, other_decisions[0].score)
    # The same change on the training side does show.
    victim = "P1" if split == "subject" else "P0"
    assert trained(walks | {victim: [spoiled(walks[victim][0], 20)]})[0] != model


@pytest.mark.parametrize("split", SPLITS)
def test_no_fit_is_given_time_that_it_will_be_judged_on(walks, split, monkeypatch):
    fit, calls = freeze_index.fit, []

    def watched(recordings, job):
        calls.append((recordings, job))
        return fit(recordings, job)

    monkeypatch.setattr(freeze_index, "fit", watched)
    evaluate(dict(list(walks.items())[: 2 if split == "subject" else 1]), split=split)
    assert len(calls) > 2
    for recordings, job in calls:
        assert job.held_out
        assert job.personal == (split != "subject")
        for seen in recordings:
            for held in (r for r in job.held_out if r.patient == seen.patient):
                assert (
                    seen.spans[-1, 1] <= held.spans[0, 0] or held.spans[-1, 1] <= seen.spans[0, 0]
                )


def test_the_figures_are_those_of_detect_with_the_model_that_train_makes(walks):
    (trial,) = SPLITS["time"]("P0", walks)
    options = fogsmith.TrainOptions(level=5, cue_hold_s=3.0)
    model = fogsmith.train(trial.train, method=METHOD, options=options)
    decisions = fogsmith.detect(trial.test[0], model=model)
    _, (evaluated,) = run_trial(trial, options.job(METHOD, "shank", silent), 5)
    assert evaluated.to_csv() == decisions.to_csv()
    result = evaluate({"P0": walks["P0"]}, split="time", options=options)
    assert result.pooled.percent_frozen_detected == pytest.approx(100 * decisions.freeze.mean())
    assert result.simulated
    assert "simulated" in evaluation_text(result)


def test_a_script_with_no_main_guard_gets_the_same_result_from_two_jobs(folder, tmp_path):
    script = tmp_path / "script.py"
    script.write_text(
        "import sys, fogsmith\n"
        f"print(fogsmith.evaluate(sys.argv[1], method={METHOD!r}, jobs=2).to_json(), end='')\n"
    )
    done = subprocess.run([sys.executable, script, folder], capture_output=True, text=True)
    assert (done.stdout, done.stderr) == (evaluate(folder).to_json(), "")


def test_the_command_writes_json_and_plots(cli, folder, tmp_path):
    status, out, _ = cli(
        "evaluate", folder, "--method", METHOD, "--jobs=1", "--json", "-o", tmp_path
    )
    result = json.loads(out)
    assert (status, result["format_version"], result["split"]) == (0, 1, "subject")
    assert [patient["patient"] for patient in result["patients"]] == ["P0", "P1", "P2"]
    low, high = result["pooled_intervals"]["auroc"]
    assert 0.5 < low < result["pooled"]["auroc"] < high
    assert (tmp_path / "evaluation.json").read_text() == out
    for name in ("roc.png", "precision_recall.png"):
        assert (tmp_path / name).read_bytes().startswith(b"\x89PNG")


def test_every_unusable_file_is_named_and_changes_no_figure(folder, tmp_path):
    study = shutil.copytree(folder, tmp_path / "study")
    (study / "P0" / "torn.csv").write_text("time_s,acc_x_g\n")
    write_walk(study / "P1" / "unlabelled.csv", 5, 20, labels=False)
    shutil.copytree(study / "P2", study / "P3")
    (study / "P4").mkdir()
    thigh = write_walk(study / "P5" / "thigh.csv", 6, 20)
    thigh.write_text(
        thigh.read_text().replace("acc_", "thigh_acc_").replace("gyro_", "thigh_gyro_")
    )
    result = evaluate(study)
    reasons = {(each.patient, each.part): each.reason for each in result.left_out}
    assert "torn.csv" in reasons.pop(("P0", "torn.csv"))
    assert "no freeze labels" in reasons.pop(("P1", "unlabelled.csv"))
    assert "copy of P2" in reasons.pop(("P3", "walk.csv"))
    assert "no recording" in reasons.pop(("P4", "all recordings"))
    assert "no shank sensor" in reasons.pop(("P5", "thigh.csv"))
    assert not reasons
    assert result.patients == evaluate(folder).patients
    assert evaluation_text(result).count("Left out:") == 5


def test_a_patient_who_never_froze(walks):
    study = {"P0": walks["P0"], "calm\n": replace(walks["P1"][0], episodes=np.empty((0, 2)))}
    calm = evaluate(study | {"P2": walks["P2"]}).patients[1].figures
    assert calm.auroc is None
    assert calm.false_cues_per_hour > 0
    by_time = evaluate(study, split="time")
    assert "Left out: calm\\n, second half: " in evaluation_text(by_time)
    assert "nothing to learn" in by_time.left_out[0].reason


def test_a_method_adds_its_own_table(walks, monkeypatch):
    def tables(tested):
        yield Table("folds", "Folds", tuple({"patient": t.patient, "share": 0.5} for t in tested))

    monkeypatch.setattr(METHODS[METHOD], "tables", tables)
    result = evaluate({"P0": walks["P0"]}, split="time")
    assert json.loads(result.to_json())["tables"][0]["rows"] == [{"patient": "P0", "share": 0.5}]
    assert "Folds\npatient  share\nP0       0.500" in evaluation_text(result)


@pytest.mark.parametrize(
    ("words", "message"),
    [
        (["--jobs", "0"], "1 or more"),
        (["--labels", "x.eaf"], "single recordings"),
        (["--site", "back", "--method", "gait-states", "--jobs=1"], "no patient could be"),
        (["--option", "what=1", "--jobs=1"], "--option"),
    ],
)
def test_bad_options_are_refused(cli, folder, words, message):
    status, out, err = cli("evaluate", folder, "--method", METHOD, *words)
    assert (status, out) == (2, "")
    assert message in err.splitlines()[-1]


def test_a_finished_model_is_judged_as_detect_runs_it(cli, folder, tmp_path, monkeypatch):
    walk, path = folder / "P0" / "walk.csv", tmp_path / "model.json"
    model = fogsmith.train(walk, path, method=METHOD, options=fogsmith.TrainOptions(level=5))
    monkeypatch.delattr(freeze_index, "fit")
    status, out, _ = cli("evaluate", folder, "--model", path, "--json")
    result = json.loads(out)
    assert (status, result["method"], result["split"], result["level"]) == (0, METHOD, "none", 5)
    detected = 100 * fogsmith.detect(walk, model=model).freeze.mean()
    assert result["patients"][0]["figures"]["percent_frozen_detected"] == pytest.approx(detected)
    assert result["warnings"] == ["P0: walk.csv trained this model, so its figures flatter."]
    for more in (["--split", "time"], ["--method", METHOD], ["--no-gyro"]):
        assert cli("evaluate", folder, "--model", path, *more)[0] == 2


def test_a_study_with_no_freezes_gives_false_cues_by_activity(walks):
    (walk,) = walks["P0"]
    halves = ((0.0, 60.0, "first"), (60.0, 120.0, "second"))
    calm = replace(walk, episodes=np.empty((0, 2)), activities=halves)
    result = fogsmith.evaluate({"P0": calm}, model="shipped")
    decisions = fogsmith.detect(calm)
    starts_s = decisions.time_s[np.diff(decisions.cue.astype(int), prepend=0) > 0]
    counts = {row["activity"]: row["false_cues"] for row in result.tables[0].rows}
    assert counts == {"first": sum(starts_s < 60), "second": sum(starts_s >= 60)}
    assert sum(counts.values()) == result.totals.false_cues > 0


def test_one_patient_cannot_be_left_out(walks):
    with pytest.raises(fogsmith.InputError, match="needs two"):
        evaluate({"P0": walks["P0"]})


def test_daphnet_with_the_freeze_index(data):
    result = evaluate(data / "daphnet")
    assert (len(result.patients), result.totals.episodes, result.left_out) == (8, 144, ())
    assert result.median_per_patient.auroc > 0.8
    assert result.pooled.sensitivity_2s_tolerance > result.pooled.sensitivity + 0.05
