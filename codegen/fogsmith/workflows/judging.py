"""The two ways in which `evaluate` gets its decisions: by training, or from a finished model."""

from collections.abc import Iterable, Sequence
from dataclasses import replace
from functools import partial

import msgspec

from fogsmith.errors import InputError
from fogsmith.evaluation.result import LeftOut
from fogsmith.evaluation.splits import SPLITS, Study, Trial
from fogsmith.model.model import Model
from fogsmith.parallel import in_parallel
from fogsmith.progress import Progress, counted
from fogsmith.recordings.recording import Recording
from fogsmith.training.job import Job
from fogsmith.training.shipped import shipped_fit
from fogsmith.training.trials import Result, Tested, have_gyro, refusal, run_model, run_trial


def cross_validated(
    study: Study,
    split: str,
    job: Job,
    level: int,
    workers: int,
    progress: Progress,
    left_out: list[LeftOut],
) -> list[Tested]:
    usable = _with_sensors(study, job, left_out)
    if split == "subject" and len(usable) == 1:
        lost = f" ({left_out[0].patient}: {left_out[0].reason})" if left_out else ""
        raise InputError(
            f"only {next(iter(usable))} can be used{lost}, and leaving one patient out needs two. "
            "Add patients, or use --split time or kfold"
        )
    trials = [trial for patient in usable for trial in SPLITS[split](patient, usable)]
    progress(f"training and testing {job.method} {len(trials)} times")
    results = in_parallel([partial(run_trial, trial, job, level) for trial in trials], workers)
    return _collected(trials, results, progress, left_out)


def judged(
    study: Study,
    model: Model | None,
    job: Job,
    level: int,
    progress: Progress,
    left_out: list[LeftOut],
) -> list[Tested]:
    """With no model, each patient gets the shipped one, or a sibling that has not seen them."""

    def run(patient: str, recording: Recording) -> Result:
        chosen = model
        if chosen is None:
            gyro = job.gyro and have_gyro([recording], job.site)
            unseen = replace(job, held_out=tuple(study[patient]))
            chosen = shipped_fit(unseen, gyro=gyro).model("shipped")
        cue = msgspec.structs.replace(chosen.cue, **job.cue_settings)
        return run_model(msgspec.structs.replace(chosen, level=level, cue=cue), [recording])

    trials = [Trial(patient, r.name, [], [r]) for patient in study for r in study[patient]]
    results = (run(trial.patient, trial.test[0]) for trial in trials)
    return _collected(trials, results, progress, left_out)


def _collected(
    trials: Sequence[Trial], results: Iterable[Result], progress: Progress, left_out: list[LeftOut]
) -> list[Tested]:
    tested = []
    pairs = counted(zip(trials, results, strict=True), "testing", len(trials))
    for count, (trial, result) in enumerate(pairs, 1):
        progress(f"{count} of {len(trials)}: {trial.patient}, {trial.part}")
        if isinstance(result, str):
            left_out.append(LeftOut(trial.patient, trial.part, result))
        else:
            tested.append(Tested.of(trial, *result))
    return tested


def _with_sensors(study: Study, job: Job, left_out: list[LeftOut]) -> Study:
    """Without the files that lack a sensor, which would otherwise spoil every training set."""
    recordings = [recording for own in study.values() for recording in own]
    kinds = {_kind(recording): recording for recording in recordings}
    if len(kinds) == 1:
        return study
    reasons = {kind: refusal(recording, job) for kind, recording in kinds.items()}
    usable: dict[str, list[Recording]] = {}
    for recording in recordings:
        patient, name = recording.patient, recording.name
        if reason := reasons[_kind(recording)]:
            left_out.append(LeftOut(patient, name, f"{name}: {reason}"))
        else:
            usable.setdefault(patient, []).append(recording)
    return usable


def _kind(recording: Recording) -> frozenset[tuple[str, tuple[str, ...]]]:
    return frozenset((name, sensor.channels) for name, sensor in recording.sensors.items())
