"""The figures that we report. A measure with nothing to rest on is None, never 0."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from statistics import median

import numpy as np
from numpy.typing import ArrayLike

from fogsmith.arrays import Flags, Floats, Ints
from fogsmith.evaluation.tally import Scored
from fogsmith.model.assessment import Outcome


@dataclass(frozen=True)
class Measures:
    sensitivity: float | None
    specificity: float | None
    precision: float | None
    mcc: float | None
    caught_share: float | None
    false_cues_per_hour: float | None
    false_on_share: float | None
    needless_share: float | None
    """Of the time without a freeze, the share with the cue on. It forgives nothing."""
    median_latency_s: float | None
    frozen_share_labelled: float | None
    frozen_share_detected: float | None


def measures(outcome: Outcome) -> Measures:
    tp, fp = outcome.true_positives, outcome.false_positives
    tn, fn = outcome.true_negatives, outcome.false_negatives
    return Measures(
        sensitivity=_ratio(tp, tp + fn),
        specificity=_ratio(tn, tn + fp),
        precision=_ratio(tp, tp + fp),
        mcc=float(mcc(tp, fp, tn, fn)) if tp + fn and tn + fp else None,
        caught_share=_ratio(outcome.caught, outcome.episodes),
        false_cues_per_hour=_ratio(3600 * outcome.false_cues, outcome.non_freeze_s),
        false_on_share=_ratio(outcome.false_on_s, outcome.non_freeze_s),
        needless_share=_ratio(outcome.needless_s, outcome.non_freeze_s),
        median_latency_s=median(outcome.latencies_s) if outcome.latencies_s else None,
        frozen_share_labelled=_ratio(tp + fn, tp + fp + tn + fn),
        frozen_share_detected=_ratio(tp + fp, tp + fp + tn + fn),
    )


def mcc(tp: ArrayLike, fp: ArrayLike, tn: ArrayLike, fn: ArrayLike) -> Floats:
    """Matthews correlation; 0 for a detector that always says the same."""
    a, b, d, c = (np.asarray(count, dtype=float) for count in (tp, fp, tn, fn))
    return np.asarray(
        (a * d - b * c) / np.sqrt(np.maximum((a + b) * (a + c) * (d + b) * (d + c), 1))
    )


def sweep(scores: Ints, frozen: Flags) -> tuple[Ints, Floats, Floats]:
    """Each distinct score from high to low, with the true and false positives at or above it."""
    values, index = np.unique(scores, return_inverse=True)
    hits, misses = (np.bincount(index, flags, len(values)) for flags in (frozen, ~frozen))
    return values[::-1], np.cumsum(hits[::-1], dtype=float), np.cumsum(misses[::-1], dtype=float)


def auroc(scores: Ints, frozen: Flags) -> float | None:
    return areas(*sweep(scores, frozen)[1:])[0]


def areas(tp: Floats, fp: Floats) -> tuple[float, float] | tuple[None, None]:
    """The area under the ROC curve and the average precision, from a `sweep`."""
    if not (len(tp) and tp[-1] and fp[-1]):
        return None, None
    recall = np.append(0, tp) / tp[-1]
    return (
        float(np.trapezoid(recall, np.append(0, fp) / fp[-1])),
        float(np.sum(np.diff(recall) * tp / np.maximum(tp + fp, 1))),
    )


def icc(ratings: Floats) -> float | None:
    """Shrout and Fleiss's ICC(2,1), of absolute agreement: a row per case, a column per rater."""
    cases, raters = ratings.shape
    if cases < 3:
        return None
    rows, columns, mean = ratings.mean(axis=1), ratings.mean(axis=0), ratings.mean()
    between = raters * np.var(rows, ddof=1)
    bias = cases * np.var(columns, ddof=1)
    error = np.sum((ratings - rows[:, None] - columns + mean) ** 2) / ((cases - 1) * (raters - 1))
    spread = between + (raters - 1) * error + raters * (bias - error) / cases
    return float((between - error) / spread) if spread > 1e-12 else None


def pooled(scored: Sequence[Scored]) -> tuple[Ints, Flags]:
    """All scores, and their labels."""
    return (
        np.concatenate([np.empty(0, dtype=np.int64), *(s.decisions.score for s in scored)]),
        np.concatenate([np.empty(0, dtype=bool), *(s.frozen for s in scored)]),
    )


def best_threshold(scores: Ints, frozen: Flags) -> tuple[int, float]:
    """The threshold with the highest MCC, midway between two scores, and that MCC."""
    values, tp, fp = sweep(scores, frozen)
    if len(values) < 2:
        return int(values[0]), 0.0
    quality = mcc(tp, fp, fp[-1] - fp, tp[-1] - tp)[:-1]
    best = int(np.argmax(quality))
    return math.floor((values[best] + values[best + 1]) / 2), float(quality[best])


def _ratio(part: float | None, whole: float) -> float | None:
    return part / whole if whole and part is not None else None
