"""From a wearer's presses on an emulated board to a better detector, on the simulated patient."""

import runpy
from pathlib import Path

from fogsmith.report.page import report_html
from fogsmith.verification.result import ReferenceResult, Verification

BENCHMARK = Path(__file__).parents[2] / "benchmarks" / "marks.py"


def test_marked_false_cues_become_rarer_and_no_freeze_is_lost(tmp_path):
    model, before, after = runpy.run_path(str(BENCHMARK))["second_visit"](0, tmp_path)
    assert before.false_cues >= 6 and after.false_cues <= before.false_cues / 2
    assert after.caught >= before.caught > 0.8 * before.freezes
    page = report_html(model, Verification(True, model.identity, ReferenceResult(), (), ()))
    assert "marked as a false cue, it would repeat" in page
