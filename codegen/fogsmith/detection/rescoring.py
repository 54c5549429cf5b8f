"""Scores for choosing between detectors, with no compile for each.

The features come from the compiled C, and the classifier and the smoothing from the Python that
`verify` holds the C to. No reported figure on a recording comes from here.
"""

import numpy as np
from msgspec.structs import replace

from fogsmith.arrays import Flags, Floats, Ints
from fogsmith.detection.compiled import Compiled
from fogsmith.detection.decisions import Decisions
from fogsmith.model.detector import Detector
from fogsmith.model.gate import Gate
from fogsmith.recordings.recording import Recording
from fogsmith.reference.decision import smoothed


def extractor_of(detector: Detector) -> Compiled:
    """Its features alone, which detectors that differ only in their classifiers share."""
    return Compiled.scoring(replace(detector, classifier=Gate(0), smoothing=0))


def rescored(detector: Detector, recording: Recording) -> Decisions:
    extractor = extractor_of(detector)
    rows = extractor.features(recording)
    step_s = extractor.kernel.hop / detector.inputs.rate_hz
    return scores_of(detector, rows.values, rows.time_s, rows.restart, step_s)


def scores_of(
    detector: Detector, features: Ints, time_s: Floats, restart: Flags, step_s: float
) -> Decisions:
    """With no threshold yet: `redecide` applies one."""
    runs = np.split(detector.classifier.scores(features), np.flatnonzero(restart)[1:])
    score = np.concatenate([smoothed(run, detector.smoothing) for run in runs]).astype(np.int64)
    undecided = np.zeros(len(score), dtype=bool)
    return Decisions(time_s, score, undecided, undecided, restart, step_s)
