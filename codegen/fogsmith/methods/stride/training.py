"""Trains the patient's threshold on FOGC, and the activity below which the leg is just standing."""

from collections.abc import Sequence

import numpy as np

from fogsmith.arrays import Flags, Floats, Ints
from fogsmith.detection.compiled import Compiled
from fogsmith.evaluation.measures import best_threshold
from fogsmith.methods.stride.kernel import ACTIVITY_UNIT_DPS
from fogsmith.methods.stride.settings import Settings
from fogsmith.model.classifier import SCORE_MAX
from fogsmith.model.detector import Detector
from fogsmith.model.gate import Gate
from fogsmith.model.inputs import Data
from fogsmith.odometer.training import MOUNTING_NOTE, imu_inputs, mounting_of
from fogsmith.recordings.recording import Recording
from fogsmith.training.job import Fit, Job, labelled, require_both_classes

# A lower gate would let the sway of standing cue.
GATES_DPS = np.geomspace(3, 48, 9)
LEVEL_RATIO = 1.3
LEAD_IN_S = 3.0
"""Before each freeze. Flagging it is the point of the method, so it must not count as an error."""


class Options(Data, frozen=True):
    sensor_height_m: float | None = None


def fit(recordings: Sequence[Recording], job: Job) -> Fit:
    options = job.options_as(Options)
    inputs = imu_inputs(recordings, job, job.site)
    usable = labelled(recordings, job.method)
    settings = Settings(mounting_of(usable, inputs, options.sensor_height_m))
    extractor = Compiled.extracting(job.method, inputs, settings)
    rows = [extractor.features(recording) for recording in usable]
    features = np.concatenate([part.values for part in rows])
    frozen = np.concatenate([part.frozen for part in rows])
    require_both_classes(frozen, recordings, job.method)
    gates = np.rint(GATES_DPS / ACTIVITY_UNIT_DPS).astype(int).tolist()
    lead_in = np.concatenate(
        [_just_before_a_freeze(r, p.time_s) for r, p in zip(usable, rows, strict=True)]
    )
    used = frozen | ~lead_in
    if frozen[used].all():
        # The lead-ins are the only time without a freeze, so they must serve.
        used[:] = True
    gate, threshold = _best_gate(features[used], frozen[used], gates)
    levels = threshold * LEVEL_RATIO ** np.arange(2, -3, -1)
    return Fit(
        detector=Detector.of(job.method, inputs, settings, gate),
        thresholds=tuple(min(round(level), SCORE_MAX - 1) for level in levels),
        notes=(MOUNTING_NOTE,),
    )


def _just_before_a_freeze(recording: Recording, time_s: Floats) -> Flags:
    assert recording.episodes is not None
    onsets_s = np.append(recording.episodes[:, 0], np.inf)
    return np.asarray(onsets_s[np.searchsorted(onsets_s, time_s)] - time_s <= LEAD_IN_S)


def _best_gate(features: Ints, frozen: Flags, gates: Sequence[int]) -> tuple[Gate, int]:
    """The gate on the activity and the threshold on FOGC that give the highest MCC together."""
    candidates = [Gate(0, 1, above, closed_score=0) for above in gates]
    trials = [(gate, *best_threshold(gate.scores(features), frozen)) for gate in candidates]
    gate, threshold, _ = max(trials, key=lambda trial: trial[2])
    return gate, threshold
