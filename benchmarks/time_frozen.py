"""`summary`'s percent time frozen against the raters', by the shipped models on unseen patients.

As in `evaluate --model shipped`, each patient gets the sibling that never saw them. `--write`
stores the figures that the summary's page quotes: run it whenever the shipped models change.
"""

import argparse
import os
from collections.abc import Iterator
from pathlib import Path

import msgspec
import numpy as np

import fogsmith
from fogsmith.detection.stream import Stream
from fogsmith.evaluation.measures import icc
from fogsmith.overview.agreement import PATH, Agreement, Study
from fogsmith.overview.summarise import summarise
from fogsmith.recordings.study import study_files
from fogsmith.training.everyday import with_everyday
from fogsmith.training.shipped import shipped_model

STUDIES = {
    "daphnet": ("Bächlin et al., 2010", "Walking, turns and doorways"),
    "desouza": ("Ribeiro De Souza et al., 2022", "Turning on the spot"),
    "oday": ("O'Day et al., 2022", "A course of turns and barriers"),
}


def measured(folder: str, limit: int | None = None) -> Iterator[Study]:
    files = [*study_files(Path(os.environ["FOGSMITH_DATA"], folder)).values()][:limit]
    read = ([fogsmith.read_recording(path) for path in paths[:limit]] for paths in files)
    patients = [own for each in read if (own := [r for r in each if r.episodes is not None])]
    has_gyro = len(patients[0][0].sensor("shank").channels) > 3
    for gyro in (False, True) if has_gyro else (False,):
        rows = []
        for own in patients:
            detector = Stream(shipped_model(gyro=gyro, unseen=own))
            found = [summarise(each, detector, strides=False) for each in own]
            rows += [(each.percent_time_labelled, each.percent_time_frozen) for each in found]
        shares = np.array(rows, dtype=float) / 100
        errors = np.ptp(shares, axis=1)
        means = np.round([*shares.mean(axis=0), errors.mean(), errors.max()], 3).tolist()
        agreement = icc(shares)
        labelled, detected, usual, worst = means
        yield Study(
            *STUDIES[folder],
            gyro,
            len(patients),
            len(rows),
            labelled,
            detected,
            usual,
            worst,
            agreement and round(agreement, 2),
        )


def everyday() -> dict[str, float | None]:
    models = [with_everyday(shipped_model(gyro=gyro)) for gyro in (False, True)]
    return {m.identity: m.everyday[m.level - 1] if m.everyday else None for m in models}


def row(it: Study) -> str:
    return (
        f"| {it.name} | {'Yes' if it.gyro else 'No'} | {it.recordings} | {it.labelled:.1%} "
        f"| {it.detected:.1%} | {it.usual_error:.1%} | {it.worst_error:.1%} | {it.icc} |"
    )


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    choice = parser.add_mutually_exclusive_group()
    choice.add_argument("--quick", action="store_true", help="one row, from one recording")
    choice.add_argument("--write", action="store_true", help=f"store the figures in {PATH.name}")
    args = parser.parse_args()
    limit = 1 if args.quick else None
    studies = [study for folder in [*STUDIES][:limit] for study in measured(folder, limit)]
    print("| Study | Gyroscope | Recordings | Raters | Detector | Mean error | Worst | ICC |")
    print("|---|---|--:|--:|--:|--:|--:|--:|")
    print(*map(row, studies), sep="\n")
    if args.write:
        stored = msgspec.json.encode(Agreement(everyday(), tuple(studies)))
        PATH.write_bytes(msgspec.json.format(stored) + b"\n")


if __name__ == "__main__":
    main()
