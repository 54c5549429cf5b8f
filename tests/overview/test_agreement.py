"""The summary's page quotes these figures. `benchmarks/time_frozen.py --write` renews them."""

import runpy
from pathlib import Path

from fogsmith.overview.agreement import stored_agreement, studies_for

BENCHMARK = Path(__file__).parents[2] / "benchmarks" / "time_frozen.py"


def test_the_figures_are_of_the_models_that_ship():
    shipped = runpy.run_path(str(BENCHMARK))["everyday"]()
    assert stored_agreement().everyday == shipped, f"run {BENCHMARK.name} --write"
    assert [study.gyro for study in studies_for(gyro=True)] == [False, True, True]
    assert [study.gyro for study in studies_for(gyro=False)] == [False] * 3


def test_the_figures_are_what_the_recordings_give(data):
    benchmark = runpy.run_path(str(BENCHMARK))
    found = [study for folder in benchmark["STUDIES"] for study in benchmark["measured"](folder)]
    assert tuple(found) == stored_agreement().studies


def test_the_manual_quotes_the_same_figures():
    rows = map(runpy.run_path(str(BENCHMARK))["row"], stored_agreement().studies)
    assert "\n".join(rows) in (BENCHMARK.parents[1] / "docs/summary.md").read_text("utf-8")
