"""`rusboost` on IMUs alone, beside Pardoel et al. (2021); and what its features and ranking cost.

Exits with 1 if Daphnet's sensitivity and specificity at the paper's even vote add up to less than
the paper's, or if extraction and ranking go over their time or memory.
"""

import os
import resource
import sys
from argparse import ArgumentParser
from collections.abc import Mapping, Sequence
from pathlib import Path

from evaluations import add_results_flag, kept
from mocap import data_folder

import fogsmith
from fogsmith.evaluation.result import Table
from fogsmith.methods.rusboost.extraction import windows
from fogsmith.methods.rusboost.ranking import mrmr, relieff
from fogsmith.methods.rusboost.sensors import has_sensors
from fogsmith.model.inputs import Imu, Inputs
from fogsmith.recordings.study import study_files
from fogsmith.training.job import DEFAULT_RATE_HZ

# Tables 4 and 8, in the order of CASES, then specificity.
PAPER_SHARES = (0.619, 0.398, 0.553, 0.715, 0.814, 0.916)
MOST_S = 120.0
MOST_BYTES = 2e9
QUICK = {"daphnet": ("S01", "S09")}
Study = Mapping[str, Sequence[fogsmith.Recording]]


def read_study(name: str, quick: bool) -> Study:
    files = study_files(data_folder() / name)
    patients = QUICK[name] if quick else files
    return {each: [fogsmith.read_recording(path) for path in files[each]] for each in patients}


def extraction_and_ranking(quick: bool) -> tuple[Study, bool]:
    """From the files on, with the compiler's time. It runs first, so the peak memory is its own."""
    before = os.times()
    study = read_study("daphnet", quick)
    # One run has no thigh, so the second bank is what covers every file.
    for sensors in [("shank",)] if quick else [("shank", "thigh", "back"), ("shank", "back")]:
        used = [each for own in study.values() for each in own if has_sensors(each, sensors)]
        channels = tuple(each for name in sensors for each in Imu().channels(name, gyro=False))
        found = windows(used, Inputs(DEFAULT_RATE_HZ, channels), (), personal=False)
        features, target = found.features.astype(float), found.target
        for rank in [mrmr] if quick else [mrmr, relieff]:
            rank(features, target, 100)
        print(f"{len(used)} files: {len(features):,} windows of {features.shape[1]} features")
    *cpu_s, wall_s = (now - then for now, then in zip(os.times(), before, strict=True))
    peak = sum(
        resource.getrusage(who).ru_maxrss * (1 if sys.platform == "darwin" else 1024)
        for who in (resource.RUSAGE_SELF, resource.RUSAGE_CHILDREN)
    )
    print(f"Extracted and ranked in {wall_s:.0f} s, {sum(cpu_s):.0f} s of CPU, {peak / 1e6:.0f} MB")
    return study, sum(cpu_s) <= MOST_S and peak <= MOST_BYTES


def show(table: Table) -> None:
    print(f"\n| {' | '.join(table.rows[0])} |\n{'|---' * len(table.rows[0])}|")
    for row in table.rows:
        cells = [
            f"{value:.3f}" if isinstance(value, float) else "-" if value is None else value
            for value in row.values()
        ]
        print(f"| {' | '.join(map(str, cells))} |")


def freezers_left_out(
    name: str, study: Study, options: Mapping[str, str], results: Path | None
) -> float:
    """Prints the method's tables. Returns sensitivity plus specificity."""
    training = fogsmith.TrainOptions(method_options=options)
    words = [f"{key}={value}" for key, value in options.items()]
    result = kept(
        results,
        "-".join(["rusboost", name, "subject", *words]),
        lambda: fogsmith.evaluate(study, method="rusboost", options=training, jobs=1),
    )
    if result.left_out:
        sys.exit(f"{name}: {result.left_out[0].reason}")
    print(f"\n{name}, each patient left out in turn", *words)
    for table in result.tables:
        show(table)
    print(f"\nPardoel et al., on other patients: {PAPER_SHARES}")
    mean = result.tables[0].rows[-1]
    return float(mean["total_fog"] or 0) + float(mean["specificity"] or 0)


def main() -> int:
    parser = ArgumentParser(description=__doc__)
    parser.add_argument("--quick", action="store_true", help="two patients, one sensor, ten trees")
    parser.add_argument(
        "--option", action="append", default=[], metavar="NAME=VALUE", help="try on Daphnet alone"
    )
    add_results_flag(parser)
    args = parser.parse_args()
    options = {"trees": "10", "sensors": "shank"} if args.quick else {}
    options |= dict(option.split("=", 1) for option in args.option)
    if args.option:
        freezers_left_out("daphnet", read_study("daphnet", args.quick), options, args.results)
        return 0
    daphnet, is_cheap = extraction_and_ranking(args.quick)
    freezers_left_out("daphnet", daphnet, options, args.results)
    if args.quick:
        return 0 if is_cheap else 1
    freezers_left_out("oday_both_ankles", read_study("oday", False), options, args.results)
    by_vote = freezers_left_out("daphnet", daphnet, {"threshold": "vote"}, args.results)
    return 0 if is_cheap and by_vote >= PAPER_SHARES[0] + PAPER_SHARES[-1] else 1


if __name__ == "__main__":
    sys.exit(main())
