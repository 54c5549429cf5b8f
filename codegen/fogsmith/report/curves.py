"""An evaluation's ROC and precision-recall plots."""

import io
from collections.abc import Callable

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from fogsmith.arrays import Floats
from fogsmith.evaluation.cohort import Cohort
from fogsmith.evaluation.result import NO_SPLIT, Evaluation

Curve = Callable[[Floats, Floats], tuple[Floats, Floats]]
_POOLED, _PATIENT, _POINT = "#0b5d9b", "#b9c3cc", "#c2570c"


def curve_plots(evaluation: Evaluation, cohort: Cohort) -> dict[str, bytes]:
    pooled, level = evaluation.pooled, f"Level {evaluation.level}, each fold's threshold"

    roc = _plot(evaluation, cohort, _roc, "AUROC", "auroc")
    roc.set(xlabel="1 - specificity", ylabel="Sensitivity")
    roc.plot([0, 1], [0, 1], ":", color="black", linewidth=1, label="Chance")
    if pooled.specificity is not None and pooled.sensitivity is not None:
        roc.plot(1 - pooled.specificity, pooled.sensitivity, "o", color=_POINT, label=level)

    recall = _plot(evaluation, cohort, _precision_recall, "average precision", "average_precision")
    recall.set(xlabel="Recall (sensitivity)", ylabel="Precision")
    prevalence = (pooled.percent_frozen_labelled or 0) / 100
    recall.axhline(prevalence, linestyle=":", color="black", linewidth=1, label="Chance")
    if pooled.precision is not None and pooled.sensitivity is not None:
        recall.plot(pooled.sensitivity, pooled.precision, "o", color=_POINT, label=level)
    return {"roc.png": _png(roc), "precision_recall.png": _png(recall)}


def _roc(tp: Floats, fp: Floats) -> tuple[Floats, Floats]:
    return np.append(0, fp) / fp[-1], np.append(0, tp) / tp[-1]


def _precision_recall(tp: Floats, fp: Floats) -> tuple[Floats, Floats]:
    """In steps: a straight line between two points would overstate the precision."""
    tp, fp = tp[tp + fp > 0], fp[tp + fp > 0]
    return np.repeat(np.append(0, tp), 2)[1:-1] / tp[-1], np.repeat(tp / (tp + fp), 2)


def _plot(evaluation: Evaluation, cohort: Cohort, curve: Curve, area: str, key: str) -> Axes:
    axes = Figure(figsize=(6, 6.8), layout="constrained").add_subplot()
    drawn = [index for index in cohort.everyone if cohort.each[index].auroc is not None]
    for index in drawn:
        label = f"Each of {len(drawn)} patients" if index == drawn[0] else None
        axes.plot(*curve(*cohort.sweep([index])), color=_PATIENT, linewidth=0.9, label=label)
    value, interval = getattr(evaluation.pooled, key), evaluation.pooled_intervals[key]
    if value is None:
        axes.text(0.5, 0.7, "No curve: the labels are all the same", ha="center")
    else:
        spread = " ({:.2f} to {:.2f})".format(*interval) if interval else ""
        label = f"Pooled: {area} {value:.2f}{spread}"
        axes.plot(*curve(*cohort.sweep(cohort.everyone)), color=_POOLED, linewidth=2.2, label=label)
    simulated = ", simulated signals" if evaluation.simulated else ""
    split = "a finished model" if evaluation.split == NO_SPLIT else f"{evaluation.split} split"
    axes.set_title(f"{evaluation.method}, {split}{simulated}", loc="left")
    axes.set(xlim=(-0.01, 1.01), ylim=(-0.01, 1.01), aspect="equal")
    axes.spines[["top", "right"]].set_visible(False)
    axes.grid(color="#eeeeee")
    return axes


def _png(axes: Axes) -> bytes:
    figure = axes.figure
    assert isinstance(figure, Figure)
    figure.legend(loc="outside lower center", ncols=2, frameon=False, fontsize=9)
    image = io.BytesIO()
    figure.savefig(image, format="png", dpi=150, metadata={"Software": None})
    return image.getvalue()
