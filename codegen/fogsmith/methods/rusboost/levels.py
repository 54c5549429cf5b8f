"""The five thresholds, set by specificity on windows that the trees have not seen."""

from collections.abc import Callable

import numpy as np

from fogsmith.methods.rusboost.windows import Windows
from fogsmith.model.trees import Trees
from fogsmith.reference.decision import smoothed
from fogsmith.training.job import five_levels
from fogsmith.training.rus import UNANIMOUS

SPECIFICITIES = (0.98, 0.96, 0.92, 0.85, 0.75)
"""Level 3 is about that of the IMU model in Pardoel et al. (2021), table 4, and level 4 about
those of its two models with insoles."""
VOTES = five_levels(0, UNANIMOUS // 10)
"""Level 3 is an even vote, which is the paper's decision."""


def tuned_levels(
    windows: Windows, grow: Callable[[Windows], Trees], smoothing: int
) -> tuple[int, ...] | None:
    """None where no fold can be tested. No level falls below its vote, since where freezes are
    easy to tell that would only add false cues."""
    scores, patients = [], []
    for training, test in windows.folds():
        if not test.target.all():
            scores.append(smoothed(grow(training).scores(test.features), smoothing)[~test.target])
            patients.append(test.patient[~test.target])
    if not scores:
        return None
    patient = np.concatenate(patients)
    # Each patient counts the same, however long the recording.
    weights = 1 / np.bincount(patient)[patient]
    found = np.quantile(
        np.concatenate(scores), SPECIFICITIES, weights=weights, method="inverted_cdf"
    )
    # Where false windows get every vote, a threshold at their score would never cue.
    highest = five_levels(UNANIMOUS * 9 // 10, UNANIMOUS // 25)
    return tuple(np.clip(found, VOTES, highest).astype(int).tolist())
