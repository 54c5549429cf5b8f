"""Adds a few trees for one patient to a shipped model, if they help on time that was held out."""

from dataclasses import replace

import numpy as np

from fogsmith.arrays import Ints
from fogsmith.model.trees import Trees
from fogsmith.training.boosting import COUNTS_PER_LOGIT, Recipe, boost
from fogsmith.training.examples import Examples

TREES = 16
BLOCKS = 3
LEAST_FROZEN_SHARE = 0.2
DAMPING_ROWS = 100
"""A leaf needs about this much curvature, in rows, to move by half of what its rows ask for."""


def personalised(base: Trees, examples: Examples) -> tuple[Trees, str]:
    """The trees to use, and a sentence that says what they are."""
    blocks = _blocks(examples)
    scores = plain = base.scores(examples.features)
    for block in np.unique(blocks):
        others = examples[blocks != block]
        if others.frozen.any() and not others.frozen.all():
            tried = _extended(base, others).scores(examples.features)
            scores = np.where(blocks == block, tried, scores)
    if _loss(scores, examples) < _loss(plain, examples):
        return _extended(base, examples), (
            f"The shipped model was personalised with {TREES} more trees, "
            "which fitted held-out time better."
        )
    return base, (
        "This is the shipped model: trees fitted to the patient did no better on held-out time."
    )


def _extended(base: Trees, examples: Examples) -> Trees:
    recipe = Recipe(trees=TREES, damping=DAMPING_ROWS / len(examples))
    return boost(_weighted(examples), recipe, base)[0]


def _weighted(examples: Examples) -> Examples:
    """Gives rare freezes a fixed share of the weight.

    Otherwise the trees would mostly learn how seldom the patient froze in this stretch, and a
    threshold that was set on one stretch would not suit the next.
    """
    share = np.average(examples.frozen, weights=examples.weight)
    if not 0 < share < LEAST_FROZEN_SHARE:
        return examples
    gains = LEAST_FROZEN_SHARE / share, (1 - LEAST_FROZEN_SHARE) / (1 - share)
    return replace(examples, weight=examples.weight * np.where(examples.frozen, *gains))


def _blocks(examples: Examples) -> Ints:
    """Contiguous in time, and with frozen time shared out. Variations stay with their original."""
    order = np.lexsort((examples.time_s, examples.recording))
    frozen = examples.frozen[order]
    share = np.cumsum(frozen / max(frozen.sum(), 1) + 1 / len(frozen)) / 2
    blocks = np.empty(len(order), dtype=np.int64)
    blocks[order] = np.minimum(share * BLOCKS, BLOCKS - 1)
    return blocks


def _loss(scores: Ints, examples: Examples) -> float:
    margins = np.where(examples.frozen, scores, -scores) / COUNTS_PER_LOGIT
    return float(np.average(np.logaddexp(0, -margins), weights=_weighted(examples).weight))
