"""The one way in which a detector is tested: trained on one side of a split, and run on the other
as finished C."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

from fogsmith.detection.compiled import compiled, too_short
from fogsmith.detection.decisions import Decisions
from fogsmith.errors import InputError, NothingToLearnError
from fogsmith.evaluation.splits import Trial
from fogsmith.evaluation.tally import Scored
from fogsmith.methods import method_named
from fogsmith.model.inputs import GYRO
from fogsmith.model.model import DEFAULT_LEVEL, Model
from fogsmith.progress import silent
from fogsmith.recordings.recording import Recording
from fogsmith.training.job import Job
from fogsmith.training.procedure import train_detector

_PROBE_S = 30.0

Result = tuple[Model, list[Decisions]] | str
"""A model and its decisions on each test recording, or the reason why there are none."""


@dataclass(frozen=True)
class Tested:
    """A finished trial."""

    patient: str
    model: Model
    scored: list[Scored]

    @classmethod
    def of(cls, trial: Trial, model: Model, decisions: Sequence[Decisions]) -> "Tested":
        return cls(trial.patient, model, list(map(Scored, trial.test, decisions)))


def run_trial(trial: Trial, job: Job, level: int = DEFAULT_LEVEL) -> Result:
    if not trial.train:
        return f"{trial.test[0].name}: too short to split"
    job = replace(
        job,
        gyro=job.gyro and have_gyro(trial.test, job.site),
        personal=trial.personal,
        held_out=tuple(trial.test),
        progress=silent,
    )
    try:
        fit = train_detector(trial.train, job)
    except InputError as error:
        return str(error)
    return run_model(fit.model("fold", level), trial.test)


def run_model(model: Model, recordings: Sequence[Recording]) -> Result:
    try:
        detector = compiled(model)
        decisions = [detector.decisions(recording) for recording in recordings]
        if not any(len(each.time_s) for each in decisions):
            raise too_short(recordings[0], model.detector.inputs, detector.kernel)
    except InputError as error:
        return str(error)
    return model, decisions


def refusal(recording: Recording, job: Job) -> str | None:
    """Why the method cannot use a recording with these sensors. Only the method knows."""
    start_s = recording.spans[0, 0]
    try:
        method_named(job.method).fit([recording.crop(start_s, start_s + _PROBE_S)], job)
    except NothingToLearnError:
        return None
    except InputError as error:
        return str(error).removeprefix(f"{recording.name}: ")
    return None


def have_gyro(recordings: Sequence[Recording], site: str) -> bool:
    sensors = (recording.find(site) for recording in recordings)
    return all(sensor is None or set(GYRO) <= set(sensor.channels) for sensor in sensors)
