"""The three checks on real patients. benchmarks/agreement.py covers every method and file."""

import pytest

import fogsmith


@pytest.mark.parametrize("method", ["recurrent", "trees", "freeze-index"])
def test_a_build_verifies_on_runs_that_it_never_saw(data, tmp_path, method):
    first = data / "daphnet/S02R02.txt"
    build = fogsmith.build(first, tmp_path, patient="S02", method=method)
    outcome = build.model.assessment.levels[2]
    assert outcome.caught > outcome.episodes / 2 > 0
    others = [
        *(data / "daphnet" / name for name in ("S02R01.txt", "S05R01.txt", "S07R01.txt")),
        data / "desouza/SUB01_1.txt",
        data / "oday/pt1_visit_24_tbc_walklr_0_trial_2.csv",
    ]
    result = fogsmith.verify(tmp_path, others)
    assert result.ok, result.failures
    assert result.reference.frames > 10_000
