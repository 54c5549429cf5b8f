"""The patients of a study, and their recordings."""

import re
from collections.abc import Mapping
from dataclasses import replace
from pathlib import Path

from fogsmith.errors import InputError
from fogsmith.evaluation.result import LeftOut
from fogsmith.output import StrPath
from fogsmith.progress import Progress
from fogsmith.recordings.options import ReadOptions
from fogsmith.recordings.recording import Recording
from fogsmith.recordings.study import find_study
from fogsmith.workflows.recordings import Recordings, listed, read_one

StudySource = StrPath | Mapping[str, Recordings]
Patients = dict[str, list[StrPath | Recording]]
NO_RECORDINGS = "no recording was found. Put the patient's files in this folder"


def patients_of(study: StudySource, reading: ReadOptions | None, progress: Progress) -> Patients:
    """A patient whose folder holds no recording is there too, so that nobody goes unnoticed."""
    if reading and (reading.labels or reading.companions):
        raise InputError(
            "--labels and --with go with single recordings. In a study, put NAME.eaf or "
            "NAME_labels.csv beside NAME.csv, or name the files in NAME.fogsmith.toml"
        )
    if isinstance(study, Mapping):
        if not study:
            raise InputError("the study has no patients")
        return {patient: listed(recordings) for patient, recordings in study.items()}
    found = find_study(study, reading)
    for name, reason in found.unused.items():
        progress(f"{name}: not used, since {reason}")
    return {
        patient: [*sorted(found.patients[patient], key=_natural_order)]
        for patient in sorted(found.patients, key=_natural_order)
    }


def read_labelled(
    patients: Patients, reading: ReadOptions | None, progress: Progress
) -> tuple[dict[str, list[Recording]], list[LeftOut]]:
    """Every recording that can be judged, and the reason for each that cannot."""
    read: dict[str, list[Recording]] = {}
    left_out: list[LeftOut] = []
    seen: dict[object, str] = {}
    for patient, items in patients.items():
        if not items:
            left_out.append(LeftOut(patient, "all recordings", NO_RECORDINGS))
        for item in items:
            name = item.name if isinstance(item, Recording) else Path(item).name
            try:
                recording = read_one(item, reading, progress)
            except InputError as error:
                left_out.append(LeftOut(patient, name, str(error)))
                continue
            key = recording.key
            if recording.episodes is None:
                left_out.append(LeftOut(patient, name, f"{name}: has no freeze labels"))
            elif not recording.duration_s:
                left_out.append(LeftOut(patient, name, f"{name}: has no time in the experiment"))
            elif key in seen:
                # A copy could land on both sides of a split.
                left_out.append(LeftOut(patient, name, f"{name}: is a copy of {seen[key]}"))
            else:
                seen[key] = f"{patient}'s {name}"
                read.setdefault(patient, []).append(replace(recording, patient=patient))
    return read, left_out


def _natural_order(name: StrPath) -> list[str]:
    """`walk2` before `walk10`: the order of the names stands for the order in time."""
    return [re.sub(r"[0-9]+", lambda digits: digits[0].zfill(20), str(name)), str(name)]
