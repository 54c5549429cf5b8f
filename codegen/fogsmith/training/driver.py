"""From a patient's recordings to a finished model, whatever the method."""

from collections.abc import Sequence
from dataclasses import replace

import msgspec

from fogsmith.errors import InputError
from fogsmith.evaluation.splits import Fold
from fogsmith.methods import BASELINE_METHOD
from fogsmith.model.inputs import Imu
from fogsmith.model.model import DEFAULT_CADENCE_HZ, Model, Source
from fogsmith.model.storage import checked
from fogsmith.recordings.quality import signal_warnings
from fogsmith.recordings.recording import Recording
from fogsmith.training.assess import assess
from fogsmith.training.cadence import cadence_hz
from fogsmith.training.holdout import Trained, folds_for, train_with_folds
from fogsmith.training.job import Job
from fogsmith.training.options import TrainOptions

SHORTEST_S = 10.0


def train_model(
    recordings: Sequence[Recording], patient: str, job: Job, options: TrainOptions
) -> Model:
    longest_s = max((end - start for r in recordings for start, end in r.spans), default=0)
    if longest_s < SHORTEST_S:
        raise InputError(
            f"{recordings[0].name}: too short to train on: {longest_s:.1f} s without a gap, "
            f"and at least {SHORTEST_S:g} s are needed"
        )
    folds = folds_for(recordings, job)
    trained = train_with_folds(recordings, job, folds)
    fit, operating = trained.fit, trained.operating
    notes = list(fit.notes)
    warnings = [*fit.warnings]
    warnings += [w for r in recordings for w in signal_warnings(r, fit.detector.inputs)]
    if operating.tuned:
        also = " and the cue logic" * fit.tune_cue
        notes.append(f"The sensitivity levels{also} were set on held-out time.")
    if len(trained.folds) < len(folds):
        warnings.append(
            f"{len(folds) - len(trained.folds)} of {len(folds)} parts of the recording could not "
            "be tested, because the other parts had nothing to learn from."
        )
    cadence = options.cadence_hz or cadence_hz(recordings)
    if cadence is None:
        notes.append("No regular walking was found, so the cue has the default rhythm.")
    model = Model(
        patient=patient,
        level=options.level,
        thresholds=operating.thresholds,
        cue=msgspec.structs.replace(operating.cue, **options.cue_settings),
        cadence_hz=cadence or DEFAULT_CADENCE_HZ,
        detector=fit.detector,
        sources=tuple(_source(recording) for recording in recordings),
        notes=tuple(notes),
        warnings=tuple(warnings),
        assessment=assess(
            recordings, trained, _baseline(recordings, job, folds), options.cue_settings
        ),
    )
    return checked(model)


def _baseline(recordings: Sequence[Recording], job: Job, folds: Sequence[Fold]) -> Trained | None:
    """The classic freeze index on the same folds, where the recordings allow one."""
    if job.method == BASELINE_METHOD:
        return None
    try:
        classic = replace(job, method=BASELINE_METHOD, options={}, imu=Imu())
        return train_with_folds(recordings, classic, folds)
    except InputError:
        return None


def _source(recording: Recording) -> Source:
    return Source(
        name=recording.name,
        sha256=recording.sha256,
        duration_s=round(recording.duration_s, 2),
        episodes=None if recording.episodes is None else len(recording.episodes),
        label_step_s=recording.label_step_s,
        simulated=recording.simulated,
        other_files=recording.other_files,
    )
