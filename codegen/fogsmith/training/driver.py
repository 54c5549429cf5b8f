"""From a patient's recordings to a finished model, whatever the method."""

from collections.abc import Sequence
from dataclasses import replace

import msgspec

from fogsmith.errors import InputError
from fogsmith.evaluation.splits import Trial, time_blocks, without
from fogsmith.methods import BASELINE_METHOD
from fogsmith.model.inputs import Imu
from fogsmith.model.model import DEFAULT_CADENCE_HZ, Model, Source
from fogsmith.model.storage import checked
from fogsmith.progress import counted
from fogsmith.recordings.formats.board import CLIPS
from fogsmith.recordings.quality import signal_warnings
from fogsmith.recordings.recording import Recording
from fogsmith.recordings.site import site_warnings
from fogsmith.training.assess import assess
from fogsmith.training.cadence import cadence_hz
from fogsmith.training.everyday import with_everyday
from fogsmith.training.examples import episode_count
from fogsmith.training.job import Job
from fogsmith.training.levels import LEAST_EPISODES
from fogsmith.training.options import TrainOptions
from fogsmith.training.procedure import fold_count, train_detector
from fogsmith.training.recognition import groups_of
from fogsmith.training.stuck import refuse_mostly_stuck
from fogsmith.training.trials import Tested, run_trial

SHORTEST_S = 10.0
STRETCHES = 4


def train_model(
    recordings: Sequence[Recording], patient: str, job: Job, options: TrainOptions
) -> Model:
    sources = tuple(map(_source, recordings))
    job = replace(job, clips=tuple(each for each in recordings if each.format == CLIPS))
    recordings = [each for each in recordings if each.format != CLIPS]
    if not recordings:
        raise InputError(
            f"{job.clips[0].name}: holds only the clips that a wearer marked. "
            "Give the clinic's recording beside it"
        )
    longest_s = max((end - start for r in recordings for start, end in r.spans), default=0)
    if longest_s < SHORTEST_S:
        raise InputError(
            f"{recordings[0].name}: too short to train on: {longest_s:.1f} s without a gap, "
            f"and at least {SHORTEST_S:g} s are needed"
        )
    job.progress(f"training {job.method}")
    fit = train_detector(recordings, job)
    inputs, read = fit.detector.inputs, [r for r in recordings if fit.can_read(r)]
    for recording in read:
        refuse_mostly_stuck(recording, inputs)
    # Every stretch must be tested with the same sensors as the detector reads.
    job = replace(job, gyro=inputs.has_gyro)
    trials = stretches(recordings, patient)
    tested = _tested(trials, job)
    classic = replace(job, method=BASELINE_METHOD, options={}, imu=Imu())
    baseline = [] if job.method == BASELINE_METHOD else _tested(trials, classic)

    warnings = [w for r in read for w in site_warnings(r, inputs.sensors)]
    warnings += [*fit.warnings, *_too_few_freezes(recordings)]
    warnings += [w for r in read for w in signal_warnings(r, inputs)]
    if len(groups_of(recordings)) > 1:
        warnings.append(
            "These recordings are of several people from the public studies. A shipped model has "
            "seen some of them, so its figures would flatter."
        )
    if len(tested) < len(trials):
        warnings.append(
            f"{len(trials) - len(tested)} of {len(trials)} parts of the recording could not "
            "be tested, because the other parts had nothing to learn from."
        )
    notes = list(fit.notes)
    cadence = options.cadence_hz or cadence_hz(recordings)
    if cadence is None:
        notes.append("No regular walking was found, so the cue has the default rhythm.")
    model = msgspec.structs.replace(
        fit.model(patient, options.level),
        cadence_hz=cadence or DEFAULT_CADENCE_HZ,
        sources=sources,
        notes=tuple(notes),
        warnings=tuple(warnings),
        assessment=assess(recordings, tested, baseline),
    )
    return checked(with_everyday(model))


def stretches(recordings: Sequence[Recording], patient: str) -> list[Trial]:
    """Of the labelled recordings; or of all, where none has labels.

    The cuts go by time alone, so that a stretch's own labels have no say in what tests it.
    """
    usable = [r for r in recordings if r.episodes is not None] or recordings
    others = [r for r in recordings if r not in usable]
    count = fold_count(usable, STRETCHES)
    blocks = time_blocks(usable, count, balanced=False) if count > 1 else []
    return [
        Trial(patient, f"part {at} of {len(blocks)}", [*without(blocks, block), *others], block)
        for at, block in enumerate(blocks, 1)
    ]


def _tested(trials: Sequence[Trial], job: Job) -> list[Tested]:
    tested = []
    for trial in counted(trials, f"testing {job.method}"):
        job.progress(f"testing {job.method} on held-out {trial.part}")
        result = run_trial(trial, job)
        if not isinstance(result, str):
            tested.append(Tested.of(trial, *result))
    return tested


def _too_few_freezes(recordings: Sequence[Recording]) -> list[str]:
    count = episode_count(recordings)
    if not 0 < count < LEAST_EPISODES:
        return []
    recorded = "one freeze was" if count == 1 else f"{count} freezes were"
    return [f"Only {recorded} recorded, which is too little to learn from."]


def _source(recording: Recording) -> Source:
    return Source(
        name=recording.name,
        sha256=recording.sha256,
        duration_s=round(recording.duration_s, 2),
        episodes=None if recording.episodes is None else len(recording.episodes),
        label_step_s=recording.label_step_s,
        simulated=recording.simulated,
        other_files=recording.other_files,
        label_source=recording.label_source,
        model_labelled=recording.model_labelled,
    )
