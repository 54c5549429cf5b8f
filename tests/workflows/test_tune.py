"""`tune` changes the level, the rhythm or the cue logic, with no recording."""

import pytest

import fogsmith
from fogsmith.recordings.simulated import simulated_recording
from fogsmith.verification import checks, signals
from fogsmith.verification.text.fingerprints import visible_text
from tamper import contents

CUE = {"cue_confirm": 6, "cue_hold_s": 4.0, "cue_longest_s": 9.0, "cue_rest_s": 3.0}


@pytest.fixture(autouse=True)
def quick(monkeypatch):
    monkeypatch.setattr(signals, "SYNTHETIC_S", 40)
    monkeypatch.setattr(checks, "CORES", {})


def test_a_new_cue_logic_and_rhythm_reach_the_code_and_the_figures(tmp_path, cli):
    first = fogsmith.build(simulated_recording(1, 180), tmp_path, patient="p", method="moore").model
    page = visible_text((tmp_path / "report.html").read_bytes())
    flags = "--cadence 1.25 --cue-confirm 6 --cue-hold 4 --cue-longest 9 --cue-rest 3"
    assert cli("tune", tmp_path, *flags.split())[0] == 0
    tuned = fogsmith.load_model(tmp_path)
    assert (tuned.level, tuned.thresholds) == (first.level, first.thresholds)
    assert "CADENCE_MILLIHZ 1250UL" in (tmp_path / "src/fog_p.h").read_text()

    options = fogsmith.TrainOptions(cadence_hz=1.25, **CUE)
    trained = fogsmith.train(simulated_recording(1, 180), method="moore", options=options)
    assert tuned.cue == trained.cue
    assert tuned.assessment.levels == trained.assessment.levels != first.assessment.levels
    assert visible_text((tmp_path / "report.html").read_bytes()) != page
    assert fogsmith.tune(tmp_path, 5).model.cue == tuned.cue


@pytest.mark.parametrize(
    "flags, cause",
    [("", "nothing to change"), ("--cadence nan", "cadence"), ("--cue-hold -1", "cue logic")],
)
def test_what_cannot_be_set_changes_nothing(stored, tmp_path, cli, flags, cause):
    fogsmith.generate(stored("moore"), tmp_path)
    before = contents(tmp_path)
    status, _, errors = cli("tune", tmp_path, *flags.split())
    assert status == 2 and cause in errors and contents(tmp_path) == before
