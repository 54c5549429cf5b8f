"""Trains RUSBoost on the ankles' freeze index, the EEG's theta power, or both.

As in Wang et al. (2020), section II.E, level 3 is the classifier's own decision: an even vote.
"""

from collections.abc import Sequence
from typing import Annotated, Literal

import numpy as np
from msgspec import Meta

from fogsmith.detection.compiled import Compiled
from fogsmith.errors import InputError
from fogsmith.evaluation.result import Table
from fogsmith.methods.multimodal import montage
from fogsmith.methods.multimodal.epochs import mostly_frozen, paper_table
from fogsmith.methods.multimodal.kernel import EEG_RATES_HZ
from fogsmith.methods.multimodal.settings import EEG, Settings
from fogsmith.model.cue import CueLogic
from fogsmith.model.detector import Detector
from fogsmith.model.inputs import Channel, Data, Inputs
from fogsmith.recordings.recording import Recording
from fogsmith.training.job import (
    DEFAULT_RATE_HZ,
    Fit,
    Job,
    five_levels,
    labelled,
    require_both_classes,
)
from fogsmith.training.rus import UNANIMOUS, rusboost
from fogsmith.training.trials import Tested

EEG_RATE_HZ = 250.0
_UNMEASURED = (
    "Detection from EEG has been tried on simulated freezes only. "
    "Its accuracy on patients at large is unmeasured."
)


class Options(Data, frozen=True):
    signals: Literal["all", "motion", "eeg", "both"] = "all"
    """`all` is whichever of the two every recording has."""
    ankles: Literal["one", "both"] = "both"
    mains_hz: Literal[50, 60] = 50
    pairs: str = ""
    eeg_uv_per_count: Annotated[float, Meta(gt=0, le=1e6)] | None = None
    trees: Annotated[int, Meta(ge=1, le=1000)] = 30
    splits: Annotated[int, Meta(ge=1, le=20)] | None = None


def fit(recordings: Sequence[Recording], job: Job) -> Fit:
    options = job.options_as(Options)
    recordings = labelled(recordings, job.method)
    inputs, settings = _layout(recordings, job, options)
    extractor = Compiled.extracting(job.method, inputs, settings)
    rows = [extractor.features(recording) for recording in recordings]
    frozen = np.concatenate(
        [mostly_frozen(r, part.time_s) for r, part in zip(recordings, rows, strict=True)]
    )
    require_both_classes(frozen, recordings, job.method)
    features = np.concatenate([part.values for part in rows])
    # On one feature, a deeper tree has nothing to combine and only cuts it into slivers.
    splits = options.splits or (1 if features.shape[1] == 1 else 5)
    trees = rusboost(features, frozen, trees=options.trees, splits=splits)
    ankles = [sensor.replace("_", " ") for sensor in inputs.sensors if sensor != EEG]
    used = [f"the freeze index of the {' and the '.join(ankles)}"] if ankles else []
    if settings.pairs:
        used.append(f"theta power of {', '.join(map('-'.join, settings.pairs))}")
    notes = [f"The detector reads {', and '.join(used)}."]
    if settings.pairs:
        notes.append(_UNMEASURED)
    return Fit(
        detector=Detector.of(job.method, inputs, settings, trees),
        thresholds=five_levels(0, UNANIMOUS // 8),
        # A second decision would confirm a freeze only after most of them are over.
        cue=CueLogic(confirm=1),
        notes=tuple(notes),
    )


def tables(tested: Sequence[Tested]) -> list[Table]:
    table = paper_table([(each.patient, each.scored) for each in tested])
    return [table] if table.rows else []


def _layout(recordings: Sequence[Recording], job: Job, options: Options) -> tuple[Inputs, Settings]:
    # Of the held-out recordings only the list of sensors is read: the detector must run on them.
    everyone = [*recordings, *job.held_out]
    has_motion = all(recording.find(job.site) for recording in everyone)
    has_eeg = all(EEG in recording.sensors for recording in everyone)
    signals = options.signals
    if signals == "all":
        slow = job.imu.rate_hz is not None and job.imu.rate_hz < EEG_RATES_HZ[0]
        if not has_eeg or (has_motion and slow):
            signals = "motion"
        else:
            signals = "both" if has_motion else "eeg"
    channels: tuple[Channel, ...] = ()
    if signals != "eeg":
        legs = [f"right_{job.site}", f"left_{job.site}"]
        both = options.ankles == "both" and all(set(legs) <= set(r.sensors) for r in everyone)
        for sensor in legs if both else [job.site]:
            channels += job.imu.channels(sensor, gyro=False)
    if signals == "motion":
        return Inputs(job.imu.rate_hz or DEFAULT_RATE_HZ, channels), Settings()
    if not has_eeg:
        lacking = next(recording for recording in everyone if EEG not in recording.sensors)
        raise InputError(
            f"{lacking.name}: no eeg sensor; it has {', '.join(lacking.sensors)}. "
            "Add the EEG's file with --with, or use --option signals=motion"
        )
    pairs = montage.pairs_named(options.pairs) if options.pairs else montage.pairs_in(everyone)
    electrodes = list(dict.fromkeys(name for pair in pairs for name in pair))
    size = options.eeg_uv_per_count or montage.uv_per_count(recordings, electrodes)
    channels += tuple(Channel(EEG, name, size) for name in electrodes)
    return Inputs(job.imu.rate_hz or EEG_RATE_HZ, channels), Settings(pairs, options.mains_hz)
