"""Trains the patient's threshold on the wavelet index."""

from collections.abc import Sequence

import numpy as np

from fogsmith.detection.compiled import Compiled
from fogsmith.evaluation.measures import best_threshold
from fogsmith.methods.wavelet.settings import Settings
from fogsmith.model.detector import Detector
from fogsmith.model.gate import Gate
from fogsmith.recordings.recording import Recording
from fogsmith.training.job import Fit, Job, five_levels, labelled, require_both_classes

STILL_G = 0.003
"""With a smaller mean detail in the freeze band the leg is at rest, whatever the threshold."""


def fit(recordings: Sequence[Recording], job: Job) -> Fit:
    settings = job.options_as(Settings)
    inputs = job.inputs(recordings, gyro=False)
    extractor = Compiled.extracting(job.method, inputs, settings)
    rows = [extractor.features(recording) for recording in labelled(recordings, job.method)]
    frozen = np.concatenate([part.frozen for part in rows])
    require_both_classes(frozen, recordings, job.method)
    gate = Gate(0, 1, round(np.log2(STILL_G) * 1024), closed_score=-8 * 1024)
    threshold, _ = best_threshold(np.concatenate([gate.scores(p.values) for p in rows]), frozen)
    return Fit(
        detector=Detector.of(job.method, inputs, settings, gate),
        thresholds=five_levels(threshold, 256),
    )
