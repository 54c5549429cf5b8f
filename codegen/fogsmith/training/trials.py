"""Trains as `build` does, on one side of a split, and runs the finished C on the other."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import msgspec

from fogsmith.detection.compiled import Compiled, too_short
from fogsmith.detection.decisions import Decisions
from fogsmith.errors import InputError, NothingToLearnError
from fogsmith.evaluation.result import Table
from fogsmith.evaluation.splits import Trial
from fogsmith.evaluation.tally import Scored
from fogsmith.methods import method_named
from fogsmith.model.inputs import GYRO
from fogsmith.model.model import Model
from fogsmith.recordings.recording import Recording
from fogsmith.training.holdout import fit_method, folds_for, train_with_folds
from fogsmith.training.job import Job
from fogsmith.training.options import TrainOptions

_PROBE_S = 30.0


@dataclass(frozen=True)
class Tested:
    """A finished trial."""

    patient: str
    model: Model
    scored: list[Scored]


def run_trial(trial: Trial, job: Job, options: TrainOptions) -> tuple[Model, list[Decisions]] | str:
    """The model and its decisions on each test recording, or the reason why there are none."""
    if not trial.train:
        return f"{trial.test[0].name}: too short to split"
    job = replace(
        job,
        gyro=job.gyro and all(_has_gyro(recording, job.site) for recording in trial.test),
        personal=trial.personal,
        held_out=tuple(trial.test),
    )
    # Here the inner folds serve only to set the threshold, which some methods do themselves.
    is_final = method_named(job.method).sets_own_levels
    try:
        folds = [] if is_final else folds_for(trial.train, job)
        trained = train_with_folds(trial.train, job, folds)
        model = Model(
            patient="fold",
            level=options.level,
            thresholds=trained.operating.thresholds,
            cue=msgspec.structs.replace(trained.operating.cue, **options.cue_settings),
            detector=trained.fit.detector,
        )
        compiled = Compiled(model)
        decisions = [compiled.decisions(recording) for recording in trial.test]
        if not any(len(each.time_s) for each in decisions):
            raise too_short(trial.test[0], model.detector.inputs, compiled.kernel)
    except InputError as error:
        return str(error)
    return model, decisions


def refusal(recording: Recording, job: Job) -> str | None:
    """Why the method cannot use a recording with these sensors. Only the method knows."""
    start_s = recording.spans[0, 0]
    try:
        fit_method([recording.crop(start_s, start_s + _PROBE_S)], job)
    except NothingToLearnError:
        return None
    except InputError as error:
        return str(error).removeprefix(f"{recording.name}: ")
    return None


def method_tables(method: str, tested: Sequence[Tested]) -> tuple[Table, ...]:
    return tuple(method_named(method).tables(tested))


def _has_gyro(recording: Recording, site: str) -> bool:
    sensor = recording.find(site)
    return sensor is None or set(GYRO) <= set(sensor.channels)
