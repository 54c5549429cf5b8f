"""Motion, EEG and both, from files to figures. The freezes are simulated."""

from dataclasses import replace

import numpy as np
import pytest

import fogsmith
from fogsmith.detection.compiled import Compiled
from fogsmith.evaluation.measures import auroc
from fogsmith.methods.multimodal.epochs import mostly_frozen, paper_table
from fogsmith.methods.multimodal.training import fit
from fogsmith.recordings.simulated import simulated_recording
from fogsmith.training.job import Job
from plain_csv import write_walk
from recordings.eeg_files import edf
from scripted import labelled, scripted

SMALL = {"trees": "8", "ankles": "one", "pairs": "FZ-cz, F3-C3"}


def job(**options):
    return Job(method="multimodal", options=SMALL | options)


@pytest.fixture(scope="module")
def patient():
    return simulated_recording(1, 300)


def without(recording, word):
    return replace(recording, sensors={k: v for k, v in recording.sensors.items() if word not in k})


@pytest.mark.parametrize("signals, least_mcc", [("motion", 0.7), ("eeg", 0.15), ("both", 0.7)])
def test_each_kind_of_signal_is_evaluated_in_five_blocks(patient, signals, least_mcc):
    options = fogsmith.TrainOptions(method_options=SMALL | {"signals": signals})
    result = fogsmith.evaluate(
        {"P": patient}, method="multimodal", split="kfold", options=options, jobs=1
    )
    assert result.simulated and not result.left_out
    row, _ = result.tables[0].rows
    assert row["folds"] == 5
    assert min(result.pooled.mcc, row["mcc"]) > least_mcc


def test_the_imu_and_the_eeg_may_be_in_two_files_at_two_rates(patient, tmp_path):
    eeg = patient.sensor("eeg")
    scalp = edf(tmp_path / "scalp.edf", eeg.values[: 299 * 250], eeg.channels)
    walk = write_walk(tmp_path / "walk.csv", 1, 300)
    joined = fogsmith.read_recording(walk, fogsmith.ReadOptions(companions=scalp))
    assert [sensor.rate_hz for sensor in joined.sensors.values()] == [104, 250]
    trained = fit([joined.crop(0, 180)], job())
    assert trained.detector.inputs.sensors == ("shank", "eeg")
    assert "unmeasured" in trained.notes[-1]
    compiled = Compiled.scoring(trained.detector)
    from_files, direct = (compiled.features(each.crop(180, 295)) for each in (joined, patient))
    np.testing.assert_allclose(from_files.values, direct.values, atol=20)
    assert auroc(trained.detector.classifier.scores(from_files.values), from_files.frozen) > 0.8


def test_by_default_it_takes_both_ankles_and_every_frontal_and_central_pair(patient, stored):
    detector = stored("multimodal").detector
    trained = fit([patient.crop(0, 120)], Job(method="multimodal", options={"trees": "1"}))
    assert trained.detector.inputs.sensors == ("right_shank", "left_shank", "eeg")
    assert trained.detector.settings == detector.settings
    assert len(detector.settings["pairs"]) == 10


def test_the_mains_is_an_option(patient):
    assert fit([patient], job(signals="eeg", mains_hz="60")).detector.settings["mains_hz"] == 60


@pytest.mark.parametrize(
    "lacking, options, cause",
    [
        ("eeg", {"signals": "both"}, "no eeg sensor"),
        ("eeg", {"signals": "eeg"}, "no eeg sensor"),
        ("shank", {"signals": "both"}, "no shank sensor"),
        ("shank", {"signals": "motion"}, "no shank sensor"),
        ("foot", {"pairs": "Fz-Oz"}, "has no Oz"),
        ("foot", {"pairs": "Fz-Fz"}, "different electrodes"),
        ("foot", {"pairs": "Fz-Cz,fz-cz"}, "twice"),
        ("foot", {"pairs": "Fz-C z*/"}, "electrodes"),
        ("foot", {"mains_hz": "55"}, "mains_hz"),
    ],
)
def test_what_is_missing_or_wrong_is_named(patient, lacking, options, cause):
    with pytest.raises(fogsmith.InputError, match=cause):
        fit([without(patient, lacking)], job(**options))


def test_a_detector_refuses_a_recording_without_its_eeg(patient, stored):
    with pytest.raises(fogsmith.InputError, match="no eeg sensor"):
        fogsmith.detect(without(patient, "eeg"), model=stored("multimodal"))


def test_an_epoch_is_a_freeze_when_over_half_of_it_is():
    ends_s = np.array([11.2, 11.4, 21.2, 21.4])
    assert mostly_frozen(labelled([(10, 20)]), ends_s).tolist() == [False, True, True, False]


def test_the_papers_measure_is_a_median_of_means_over_folds_with_both_classes():
    right, silent = ([scripted([(10, 20)], cues)] for cues in ([(11.5, 21.5)], []))
    folds = [("A", right), ("A", silent), ("A", [scripted()]), ("B", right), ("C", silent)]
    rows = [list(row.values()) for row in paper_table(folds).rows]
    assert rows == [
        ["A", 2, 0.5, 0.5, 1, 1],
        ["B", 1, 1, 1, 1, 1],
        ["C", 1, 0, 0, 1, None],
        ["median", 4, 0.5, 0.5, 1, 1],
    ]


def test_precision_is_the_share_of_flagged_epochs_that_are_frozen():
    half_wrong = scripted([(10, 20)], [(11.5, 21.5), (30, 40)])
    assert paper_table([("A", [half_wrong])]).rows[0]["precision"] == 0.5


def test_the_threshold_is_the_even_vote_of_the_trees_that_learnt_the_epoch_labels(patient):
    options = fogsmith.TrainOptions(method_options=SMALL | {"signals": "motion"})
    assert fogsmith.train(patient, method="multimodal", options=options).threshold == 0
