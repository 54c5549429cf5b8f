"""Fits a method on folds of the training data, and scores each fold's held-out part."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

from fogsmith.detection.compiled import Compiled
from fogsmith.errors import NothingToLearnError
from fogsmith.evaluation.splits import Fold, training_folds
from fogsmith.evaluation.tally import Scored
from fogsmith.methods import method_named
from fogsmith.progress import silent
from fogsmith.recordings.recording import Recording
from fogsmith.training.job import Fit, Job
from fogsmith.training.operating import Operating, choose

FOLDS = 4
SHORTEST_FOLD_S = 10.0


@dataclass(frozen=True)
class HeldOut:
    fit: Fit
    scored: list[Scored]


@dataclass(frozen=True)
class Trained:
    fit: Fit
    operating: Operating
    folds: list[HeldOut]
    """Without those whose training side had nothing to learn from."""


def fit_method(recordings: Sequence[Recording], job: Job) -> Fit:
    method = method_named(job.method)
    fit = method.fit(recordings, job)
    return replace(fit, final=True) if method.sets_own_levels else fit


def folds_for(recordings: Sequence[Recording], job: Job) -> list[Fold]:
    """Of the labelled recordings; or of all, where none has labels."""
    usable = [r for r in recordings if r.episodes is not None] or recordings
    count = min(FOLDS, int(sum(r.duration_s for r in usable) / SHORTEST_FOLD_S))
    return training_folds(usable, count, by_patient=not job.personal) if count > 1 else []


def train_with_folds(recordings: Sequence[Recording], job: Job, folds: Sequence[Fold]) -> Trained:
    """Fits on everything, and takes the operating point from the folds' held-out scores."""
    job.progress(f"training {job.method}")
    fit = fit_method(recordings, job)
    # Every fold must read the same sensors as the final detector does.
    job = replace(job, gyro=fit.detector.inputs.has_gyro)
    labels = any(r.episodes is not None for r in recordings)
    extra = [r for r in recordings if labels and r.episodes is None]
    held_out = []
    for index, fold in enumerate(folds if len(folds) > 1 else ()):
        job.progress(f"testing {job.method} on held-out part {index + 1} of {len(folds)}")
        others = [r for other in folds if other is not fold for r in other]
        inner = replace(job, held_out=(*job.held_out, *fold), progress=silent)
        try:
            part = fit_method([*others, *extra], inner)
        except NothingToLearnError:
            continue
        compiled = Compiled.scoring(part.detector)
        held_out.append(HeldOut(part, [Scored(r, compiled.decisions(r)) for r in fold]))
    return Trained(fit, choose(labelled_scores(held_out), fit), held_out)


def labelled_scores(folds: Sequence[HeldOut]) -> list[Scored]:
    return [s for fold in folds for s in fold.scored if s.recording.episodes is not None]
