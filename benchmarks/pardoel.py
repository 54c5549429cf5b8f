"""`rusboost` on IMUs alone, beside Pardoel et al. (2021); and what its features and ranking cost.

Exits with 1 if Daphnet's sensitivity and specificity add up to less than the paper's, or if
extraction and ranking go over their time or memory.
"""

import os
import resource
import sys
from argparse import ArgumentParser
from collections.abc import Mapping, Sequence

from mocap import data_folder

import fogsmith
from fogsmith.evaluation.result import Table
from fogsmith.methods.rusboost.extraction import windows
from fogsmith.methods.rusboost.phases import CASES
from fogsmith.methods.rusboost.ranking import mrmr, relieff
from fogsmith.methods.rusboost.sensors import has_sensors
from fogsmith.model.inputs import Imu, Inputs
from fogsmith.recordings.study import study_files
from fogsmith.training.job import DEFAULT_RATE_HZ

# Tables 4 and 8, in the order of CASES, then specificity.
PAPER_PERCENT = (61.9, 39.8, 55.3, 71.5, 81.4, 91.6)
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
    return study, wall_s <= MOST_S and peak <= MOST_BYTES


def show(table: Table, scale: float) -> None:
    print(f"\n| {' | '.join(table.rows[0])} |\n{'|---' * len(table.rows[0])}|")
    for row in table.rows:
        cells = [
            f"{value * scale:.1f}" if isinstance(value, float) else "-" if value is None else value
            for value in row.values()
        ]
        print(f"| {' | '.join(map(str, cells))} |")


def freezers_left_out(name: str, study: Study, options: Mapping[str, str], level: int) -> float:
    """Prints the five cases and the cue's timing. Returns sensitivity plus specificity."""
    training = fogsmith.TrainOptions(level=level, method_options=options)
    result = fogsmith.evaluate(study, method="rusboost", options=training, jobs=1)
    if result.left_out:
        sys.exit(f"{name}: {result.left_out[0].reason}")
    cases, *timing = result.tables
    print(f"\n{name}, each patient left out in turn; percent of windows")
    show(cases, 100)
    mean = {key: value for key, value in cases.rows[-1].items() if isinstance(value, float)}
    print(f"| Pardoel et al., other patients | {' | '.join(map(str, PAPER_PERCENT))} |")
    for table in timing:
        show(table, 1)
    total = 100 * (mean[next(iter(CASES))] + mean["specificity"])
    print(
        f"\nSensitivity plus specificity {total:.1f}; "
        f"{result.pooled.false_cues_per_hour:.0f} false cues an hour, "
        f"on for {result.pooled.false_on_share:.0%} of the time without a freeze"
    )
    return total


def main() -> int:
    parser = ArgumentParser(description=__doc__)
    parser.add_argument("--quick", action="store_true", help="two patients, one sensor, ten trees")
    parser.add_argument("--option", action="append", default=[], metavar="NAME=VALUE")
    parser.add_argument("--level", type=int, default=3)
    args = parser.parse_args()
    options = {"trees": "10", "sensors": "shank"} if args.quick else {}
    options |= dict(option.split("=", 1) for option in args.option)
    daphnet, is_cheap = extraction_and_ranking(args.quick)
    total = freezers_left_out("Daphnet", daphnet, options, args.level)
    if args.quick:
        return int(not is_cheap)
    freezers_left_out("O'Day", read_study("oday", False), options, args.level)
    return int(not is_cheap or total < PAPER_PERCENT[0] + PAPER_PERCENT[-1])


if __name__ == "__main__":
    sys.exit(main())
