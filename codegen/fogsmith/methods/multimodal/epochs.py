"""The epoch labels (Wang et al. 2020, section II.C) and the measures (II.E) of the paper."""

from collections.abc import Callable, Sequence
from statistics import fmean, median

import numpy as np

from fogsmith.arrays import Flags, Floats
from fogsmith.evaluation.measures import mcc
from fogsmith.evaluation.result import Table
from fogsmith.evaluation.tally import Scored
from fogsmith.methods.multimodal.settings import EPOCH_S
from fogsmith.recordings.recording import Recording

_MEASURES = ("mcc", "sensitivity", "specificity", "precision")


def mostly_frozen(recording: Recording, end_s: Floats) -> Flags:
    """Whether over half of the epoch that ends at each time is frozen."""
    back_s = np.linspace(0, EPOCH_S, 129)[1::2]
    return np.asarray(recording.frozen_at(end_s[:, None] - back_s).mean(axis=1) > 0.5)


def paper_table(folds: Sequence[tuple[str, Sequence[Scored]]]) -> Table:
    """`folds` gives each held-out part's patient. The last row is the median over patients."""
    patients: dict[str, list[tuple[float | None, ...]]] = {}
    for patient, scored in folds:
        said = np.concatenate([part.decisions.freeze for part in scored])
        frozen = np.concatenate([mostly_frozen(p.recording, p.decisions.time_s) for p in scored])
        if frozen.any() and not frozen.all():
            tn, fp, fn, tp = np.bincount(2 * frozen + said, minlength=4).tolist()
            precision = tp / (tp + fp) if tp + fp else None
            figures = (float(mcc(tp, fp, tn, fn)), tp / (tp + fn), tn / (tn + fp), precision)
            patients.setdefault(patient, []).append(figures)
    rows = [
        (patient, len(parts), _each_column(fmean, parts)) for patient, parts in patients.items()
    ]
    if rows:
        medians = _each_column(median, [row[2] for row in rows])
        rows.append(("median", sum(row[1] for row in rows), medians))
    return Table(
        name="wang",
        title="By epoch, as Wang et al. score it",
        rows=tuple(
            {"patient": patient, "folds": count, **dict(zip(_MEASURES, figures, strict=True))}
            for patient, count, figures in rows
        ),
        note="An epoch is a freeze when over half of it is frozen. Each patient's figure is the "
        "mean over the folds that hold both kinds of epoch. A fold in which no epoch was "
        "called a freeze has no precision.",
    )


def _each_column(
    average: Callable[[list[float]], float], rows: Sequence[Sequence[float | None]]
) -> list[float | None]:
    known = ([value for value in column if value is not None] for column in zip(*rows, strict=True))
    return [average(values) if values else None for values in known]
