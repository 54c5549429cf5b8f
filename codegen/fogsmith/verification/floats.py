"""Check 1: the fixed-point C against the float reference."""

import math
from collections.abc import Sequence

import numpy as np

from fogsmith.arrays import Counts, Flags, Floats
from fogsmith.detection.harness import OUTPUTS
from fogsmith.emit.kernel import Kernel, settings_of
from fogsmith.methods import method_named
from fogsmith.model.model import Model
from fogsmith.reference.decision import smoothed
from fogsmith.verification.result import Failure, FeatureError, ReferenceResult
from fogsmith.verification.signals import Signal
from fogsmith_sim.runner import Rows


def check_floats(
    model: Model, kernel: Kernel, runs: Sequence[tuple[Signal, Rows]], *, recorded: bool
) -> tuple[ReferenceResult, list[Failure]]:
    parts = [_reference(model, kernel, part) for signal, _ in runs for part in signal.parts]
    expected = np.concatenate(parts)
    got = np.concatenate([rows for _, rows in runs])
    if len(got) != len(expected):
        detail = f"{len(got)} decisions, not {len(expected)}"
        return ReferenceResult(), [Failure("float", "host", "timing", runs[0][0].name, 0, detail)]

    def failure(wrong: Flags, stage: str, detail: str) -> Failure:
        frame = int(np.argmax(wrong))
        for signal, rows in runs:  # noqa: B007
            if frame < len(rows):
                break
            frame -= len(rows)
        return Failure("float", "host", stage, signal.name, frame, detail)

    failures, errors = [], []
    features = got[:, len(OUTPUTS) :]
    for index, feature in enumerate(kernel.features):
        error = np.abs(features[:, index] - expected[:, index])
        outside = ~(error <= feature.bound + feature.relative_bound * np.abs(expected[:, index]))
        worst = round(float(np.nanmax(error)), 2)
        errors.append(FeatureError(feature.name, worst, feature.bound, int(outside.sum())))
        if outside.sum() > _allowed_outliers(feature.outliers, len(error)):
            detail = f"{error[outside][0]:.1f} counts from the reference, past its bound"
            failures.append(failure(outside, f"feature {feature.name}", detail))

    frozen = got[:, OUTPUTS.index("freeze")] != 0
    differs = np.concatenate([_freezes(model, part) for part in parts]) != frozen
    # The C's features are within their bounds by now. So the bounds explain a decision that the
    # model, given those features, makes as the C does.
    restarts = np.cumsum([len(part) for part in parts])[:-1]
    explained = np.concatenate([_freezes(model, part) for part in np.split(features, restarts)])
    if (unexplained := differs & (explained != frozen)).any():
        detail = "not the reference's decision, and the features' bounds do not explain that"
        failures.append(failure(unexplained, "freeze", detail))
    agreement = 1 - float(differs.mean())
    return ReferenceResult(agreement, len(got), recorded, tuple(errors)), failures[:1]


def _allowed_outliers(share: float, frames: int) -> int:
    """The stated share, and three standard deviations of chance, which matters in a short run."""
    return math.ceil(share * frames + 3 * math.sqrt(share * frames))


def _reference(model: Model, kernel: Kernel, counts: Counts) -> Floats:
    """The float features of each decision, on the scale of the integer ones."""
    detector = model.detector
    method = method_named(detector.method)
    samples = counts * detector.inputs.per_count
    values = method.reference(samples, detector.inputs, settings_of(detector))
    scaled = values[kernel.warmup :] / np.array([feature.unit for feature in kernel.features])
    limit = 2 ** (kernel.feature_bits - 1)
    return np.asarray(np.clip(scaled, -limit, limit - 1))


def _freezes(model: Model, features: Floats | Rows) -> Flags:
    scores = model.detector.classifier.scores(np.rint(np.nan_to_num(features)).astype(np.int64))
    return smoothed(scores, model.detector.smoothing) > model.threshold
