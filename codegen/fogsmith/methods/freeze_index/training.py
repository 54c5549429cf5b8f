"""Trains both of Bächlin's thresholds: on the freeze index, and on the total power."""

from collections.abc import Sequence

import numpy as np

from fogsmith.detection.compiled import Compiled
from fogsmith.evaluation.measures import auroc, best_threshold
from fogsmith.methods.freeze_index.settings import Settings
from fogsmith.model.detector import Detector
from fogsmith.model.gate import Gate
from fogsmith.recordings.recording import Recording
from fogsmith.training.job import Fit, Job, five_levels, labelled, require_both_classes

# From a sensor at rest to a stiff tremble. A lower gate would let standing still cue.
GATES_G_RMS = np.geomspace(0.015, 0.24, 13)


def fit(recordings: Sequence[Recording], job: Job) -> Fit:
    settings = job.options_as(Settings)
    inputs = job.inputs(recordings, gyro=False)
    extractor = Compiled.extracting(job.method, inputs, settings)
    rows = [extractor.features(recording) for recording in labelled(recordings, job.method)]
    features = np.concatenate([part.values for part in rows])
    frozen = np.concatenate([part.frozen for part in rows])
    require_both_classes(frozen, recordings, job.method)
    powers = np.rint(2 * np.log2(GATES_G_RMS) * 1024).astype(int).tolist()
    gates = [Gate(0, 1, above, closed_score=-16 * 1024) for above in powers]
    # The gate with the best MCC is often so high that it shuts out the wearer's fainter freezes.
    gate = max(gates, key=lambda each: auroc(each.scores(features), frozen) or 0)
    threshold, _ = best_threshold(gate.scores(features), frozen)
    return Fit(
        detector=Detector.of(job.method, inputs, settings, gate),
        thresholds=five_levels(threshold, 512),
    )
