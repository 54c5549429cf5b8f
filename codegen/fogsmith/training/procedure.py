"""The one way in which a detector is trained, whichever command or benchmark asks for it."""

from collections.abc import Sequence
from dataclasses import replace
from functools import partial

import msgspec

from fogsmith.detection.rescoring import rescored
from fogsmith.errors import InputError, NothingToLearnError
from fogsmith.evaluation.splits import training_folds, without
from fogsmith.evaluation.tally import Scored
from fogsmith.methods import method_named
from fogsmith.progress import counted, silent
from fogsmith.recordings.recording import Recording
from fogsmith.training.job import Fit, Job
from fogsmith.training.levels import can_set_levels, levels
from fogsmith.training.marks import with_marks
from fogsmith.training.safety import safe_choice
from fogsmith.training.stuck import refuse_mostly_stuck, without_stuck

INNER_FOLDS = 3
SHORTEST_FOLD_S = 10.0


def train_detector(recordings: Sequence[Recording], job: Job) -> Fit:
    """A detector with its levels and cue logic, from these recordings and nothing else."""
    if job.personal:
        # Whatever their files are called.
        recordings = _of_one_patient(recordings)
    recordings, fit = _fit_where_alive(recordings, job)
    fit = replace(fit, cue=msgspec.structs.replace(fit.cue, **job.cue_settings))
    # Every fold must read the same sensors as the detector does.
    job = replace(job, gyro=fit.detector.inputs.has_gyro)
    if fit.shipped:
        fit = safe_choice(fit, recordings, partial(_inner_scores, recordings, job))
    elif not method_named(job.method).sets_own_levels:
        fit = _with_levels(fit, _inner_scores(recordings, job))
    return with_marks(fit, recordings, job.clips)


def fold_count(recordings: Sequence[Recording], most: int) -> int:
    return min(most, int(sum(each.duration_s for each in recordings) / SHORTEST_FOLD_S))


def _with_levels(fit: Fit, held_out: Sequence[Scored]) -> Fit:
    if not can_set_levels(held_out):
        return fit
    step = (fit.thresholds[1] - fit.thresholds[2]) // 2
    note = "The sensitivity levels were set on held-out time, by freezes caught and false cues."
    return replace(fit, thresholds=levels(held_out, fit.cue, step), notes=(*fit.notes, note))


def _of_one_patient(recordings: Sequence[Recording]) -> list[Recording]:
    patient = recordings[0].patient
    return [r if r.patient == patient else replace(r, patient=patient) for r in recordings]


def _fit_where_alive(recordings: Sequence[Recording], job: Job) -> tuple[list[Recording], Fit]:
    """Only a fit tells which sensors the method reads, so stuck time costs a second one."""
    try:
        fit = method_named(job.method).fit(recordings, job)
    except InputError:
        # A dead sensor is the likelier cause, and the more useful one to name.
        for recording in recordings:
            if job.personal and job.can_read(recording):
                refuse_mostly_stuck(recording, job.inputs([recording], gyro=False))
        raise
    readable = [each for each in recordings if fit.can_read(each)]
    alive = without_stuck(readable, fit.detector.inputs)
    if alive == readable:
        return list(recordings), fit
    if not alive:
        refuse_mostly_stuck(recordings[0], fit.detector.inputs)
    return _fit_where_alive(alive, job)


def _inner_scores(recordings: Sequence[Recording], job: Job) -> list[Scored]:
    """Each labelled part's scores, from a detector that was fitted to the other parts."""
    labelled = [each for each in recordings if each.episodes is not None]
    unlabelled = [each for each in recordings if each.episodes is None]
    count = fold_count(labelled, INNER_FOLDS)
    folds = training_folds(labelled, count, by_patient=not job.personal) if count > 1 else []
    scored = []
    for fold in counted(folds if len(folds) > 1 else (), "setting the levels"):
        inner = replace(job, held_out=(*job.held_out, *fold), inner_fold=True, progress=silent)
        try:
            part = method_named(job.method).fit([*without(folds, fold), *unlabelled], inner)
        except NothingToLearnError:
            continue
        scored += [Scored(recording, rescored(part.detector, recording)) for recording in fold]
    return scored
