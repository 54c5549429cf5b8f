"""Moore's form of the freeze index: a 6 s window, and a threshold from quiet standing.

Nothing here reads a freeze label.
"""

from collections.abc import Sequence
from typing import Annotated

import numpy as np
from msgspec import Meta

from fogsmith.arrays import Ints
from fogsmith.detection.compiled import Compiled
from fogsmith.methods.freeze_index.settings import FLOOR_G, STEP_S, Settings
from fogsmith.model.detector import Detector
from fogsmith.model.gate import Gate
from fogsmith.model.inputs import Data
from fogsmith.recordings.recording import Recording
from fogsmith.training.job import Fit, Job, five_levels

QUIET_G_RMS = 0.025
"""A window with more motion is never quiet standing."""
QUIET_OVER_CALMEST = 1.5
GATE_OVER_QUIET = 2.0
FALLBACK_INDEX = 2.0
"""That of white noise, since the freeze band is twice as wide as the locomotor band."""
FAINTEST_G_RMS = 0.00015
"""The features cannot tell a fainter band from the kernel's floor."""


class Options(Data, frozen=True):
    window_s: Annotated[float, Meta(gt=0, le=3600)] = 6.0


def fit(recordings: Sequence[Recording], job: Job) -> Fit:
    settings = Settings(job.options_as(Options).window_s)
    inputs = job.inputs(recordings, gyro=False)
    extractor = Compiled.extracting(job.method, inputs, settings)
    window = round(settings.window_s / STEP_S)
    index, power = np.concatenate([_full_windows(extractor, r, window) for r in recordings]).T
    ceiling = _log2(QUIET_G_RMS**2)
    ceiling = min(ceiling, int(power.min(initial=ceiling)) + _log2(QUIET_OVER_CALMEST**2))
    standing = _without_floor(index, power)[power <= ceiling]
    notes: tuple[str, ...] = ()
    warnings: tuple[str, ...] = ()
    if len(standing):
        threshold = standing_threshold(standing, window)
        gate_above = ceiling + _log2(GATE_OVER_QUIET**2)
        notes = (
            f"The threshold, a freeze index of {2 ** (threshold / 1024):.2f}, comes from "
            f"{len(standing)} windows of quiet standing. No freeze label was used for it.",
        )
    else:
        threshold, gate_above = _log2(FALLBACK_INDEX), ceiling
        warnings = (
            "No quiet standing was found, so the threshold is not this patient's own but a freeze "
            f"index of {FALLBACK_INDEX:g}. Add a recording of 30 s of standing still.",
        )
    gate = Gate(0, 1, gate_above, closed_score=-16 * 1024)
    return Fit(
        detector=Detector.of(job.method, inputs, settings, gate),
        thresholds=five_levels(threshold, 512),
        notes=notes,
        warnings=warnings,
    )


def standing_threshold(index: Ints, epoch: int) -> int:
    """The mean of the peak index in each epoch of standing, plus one standard deviation."""
    peaks = [part.max() for part in np.array_split(index, max(len(index) // epoch, 1))]
    return round(float(np.mean(peaks) + np.std(peaks)))


def _without_floor(index: Ints, power: Ints) -> Ints:
    """Standing is far below the kernel's floor, which would give every patient an index of 1."""
    ratio = 2.0 ** (index / 1024)
    locomotor = 2.0 ** (power / 1024) / (1 + ratio)
    freeze = np.maximum(ratio * locomotor - FLOOR_G**2, FALLBACK_INDEX * FAINTEST_G_RMS**2)
    locomotor = np.maximum(locomotor - FLOOR_G**2, FAINTEST_G_RMS**2)
    return np.asarray(np.rint(1024 * np.log2(freeze / locomotor)), dtype=np.int64)


def _full_windows(extractor: Compiled, recording: Recording, window: int) -> Ints:
    """After a restart the window is partly empty, and would look calmer than it is."""
    rows = extractor.features(recording)
    at = np.arange(len(rows.values))
    since_restart = at - np.maximum.accumulate(np.where(rows.restart, at, 0))
    return np.asarray(rows.values[since_restart + extractor.kernel.warmup + 1 >= window])


def _log2(value: float) -> int:
    """On the features' scale."""
    return round(float(np.log2(value)) * 1024)
