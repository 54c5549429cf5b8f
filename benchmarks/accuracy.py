"""Cross-validates methods on the three public studies, through `fogsmith.evaluate`, and counts
their false cues in the everyday activity of people who never freeze."""

import argparse
from collections.abc import Sequence
from dataclasses import replace
from functools import cache, partial

import numpy as np
from evaluations import add_results_flag, kept
from mocap import data_folder

import fogsmith
from fogsmith.arrays import Floats
from fogsmith.methods import BASELINE_METHOD, DEFAULT_METHOD, METHODS
from fogsmith.model.inputs import Imu, Inputs
from fogsmith.odometer.training import RATE_HZ, mounting_of
from fogsmith.recordings.study import study_files
from fogsmith.training.job import Job
from fogsmith.training.procedure import train_detector

STUDIES = ("daphnet", "desouza", "oday")
WITH_THIGHS = "oday_original"
EVERYDAY = "everyday/hugadb"
SPLITS = {"subject": "new patient", "time": "second half"}
Study = dict[str, list[fogsmith.Recording]]


@cache
def patients_of(study: str, limit: int | None = None) -> Study:
    """One leg's sensors."""
    files = study_files(data_folder() / study)
    return {
        patient: [
            one_leg(fogsmith.read_recording(p)) for p in paths[:limit] if "_left" not in p.name
        ]
        for patient, paths in [*files.items()][:limit]
    }


def one_leg(recording: fogsmith.Recording) -> fogsmith.Recording:
    right = {name: each for name, each in recording.sensors.items() if "left" not in name}
    return replace(recording, sensors=right or recording.sensors)


def on_patients(
    method: str, study: str, split: str, limit: int | None, jobs: int | None
) -> fogsmith.Evaluation:
    patients = patients_of(study, limit)
    if (method, study) == ("gait-states", "oday"):
        # These walks have a foot sensor and none on the thigh, so the shank's stands in.
        patients = {
            patient: [replace(r, sensors={**r.sensors, "thigh": r.sensor("shank")}) for r in own]
            for patient, own in patients.items()
        }
    return fogsmith.evaluate(patients, method=method, split=split, jobs=jobs)


def on_everyday_activity(method: str) -> fogsmith.Evaluation:
    """Of the shipped model, or else of one that is trained on all of O'Day's patients."""
    job = Job(method=method, personal=False)
    if METHODS[method].shipped(job, gyro=True):
        return fogsmith.evaluate(patients_of(EVERYDAY), method=method, model="shipped")
    training = [recording for own in patients_of("oday").values() for recording in own]
    model = train_detector(training, job).model("oday")
    axes = leg_axes(training)
    people = {person: worn_as(own, axes) for person, own in patients_of(EVERYDAY).items()}
    return fogsmith.evaluate(people, model=model)


def leg_axes(recordings: Sequence[fogsmith.Recording]) -> Floats:
    """Up the shank, the axis of its swing, and the third: a row each, on the sensor's axes."""
    mounting = mounting_of(recordings, Inputs(RATE_HZ, Imu().channels("shank", gyro=True)), 0.4)
    up, swing = (np.divide(v, np.linalg.norm(v)) for v in (mounting.lever_mm, mounting.swing_axis))
    return np.array([up, swing, np.cross(up, swing)])


def worn_as(recordings: Sequence[fogsmith.Recording], axes: Floats) -> list[fogsmith.Recording]:
    """Some methods need the sensor turned as it was in training, which a wearer would see to."""
    turn = np.kron(np.eye(2), leg_axes(recordings).T @ axes)
    shanks = [recording.sensor("shank") for recording in recordings]
    return [
        replace(recording, sensors={"shank": replace(shank, values=shank.values @ turn)})
        for recording, shank in zip(recordings, shanks, strict=True)
    ]


def cells(result: fogsmith.Evaluation) -> list[str]:
    def shown(value: float | None, form: str) -> str:
        return "" if value is None else format(value, form)

    pooled, interval = result.pooled, result.pooled_intervals["auroc"]
    return [
        shown(pooled.auroc, ".3f") + (" ({:.2f}-{:.2f})".format(*interval) if interval else ""),
        shown(result.mean_per_patient.auroc, ".3f"),
        shown(pooled.mcc, ".3f"),
        shown(pooled.caught_share, ".1%"),
        shown(pooled.false_cues_per_hour, ".1f"),
        shown(pooled.false_on_share, ".1%"),
        shown(pooled.median_latency_s, ".1f"),
        str(len(result.left_out)),
    ]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    usual = [DEFAULT_METHOD, BASELINE_METHOD]
    parser.add_argument("--methods", nargs="+", choices=[*METHODS, "all"], default=usual)
    parser.add_argument("--studies", nargs="+", choices=[*STUDIES, WITH_THIGHS], default=STUDIES)
    parser.add_argument("--splits", nargs="+", choices=SPLITS, default=list(SPLITS))
    parser.add_argument("--everyday", action="store_true", help="also on HuGaDB")
    parser.add_argument("--jobs", type=int)
    parser.add_argument("--quick", action="store_true", help="one row, from one recording")
    add_results_flag(parser)
    args = parser.parse_args()
    limit = None
    if args.quick:
        args.methods, args.studies, args.splits = [BASELINE_METHOD], ["oday"], ["time"]
        args.everyday, args.results, limit = False, None, 1
    print(
        "| Method | Data | Split | AUROC (95%) | Mean AUROC | MCC | Caught | False cues an hour "
        "| False-on | Latency, s | Left out |\n|---|---|---|---|" + "--:|" * 7
    )
    for method in METHODS if "all" in args.methods else args.methods:
        runs = {
            (study, split): partial(on_patients, method, study, split, limit, args.jobs)
            for study in args.studies
            for split in args.splits
        }
        if args.everyday:
            runs["everyday", "none"] = partial(on_everyday_activity, method)
        for (study, split), run in runs.items():
            try:
                row = cells(kept(args.results, f"{method}-{study}-{split}", run))
            except fogsmith.InputError as error:
                if args.quick:
                    raise
                row = [str(error)]
            names = [f"`{method}`", study, SPLITS.get(split, "")]
            print("|", " | ".join([*names, *row]), "|", flush=True)


if __name__ == "__main__":
    main()
