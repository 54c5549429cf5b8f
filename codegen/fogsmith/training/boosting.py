"""Gradient boosting of small trees, on integer features and with integer leaves.

scikit-learn's boosters can neither start from another model's scores at speed nor draw splits at
random, and both matter here. Each tree is rounded before the next is fitted, so the trees that
are stored are the very ones that were fitted.
"""

from dataclasses import dataclass

import numpy as np
from msgspec.structs import replace

from fogsmith.arrays import Flags, Floats, Ints
from fogsmith.evaluation.measures import mcc, sweep
from fogsmith.model.trees import Node, Split, Trees
from fogsmith.training.examples import Examples

COUNTS_PER_LOGIT = 128
_LARGEST_LEAF = 255
_NEAR_BEST_MCC = 0.03
# Gradients are whole multiples of this, so their sums are exact in any order, on any BLAS.
_GRAIN = 2.0**-16


@dataclass(frozen=True, kw_only=True)
class Recipe:
    trees: int
    depth: int = 2
    rate: float = 0.25
    tries: int = 12
    """Splits drawn at random for each node. The best of a few carries over to new patients
    better than the best of all."""
    damping: float = 0.001
    """Added to each leaf's curvature, as a share of all the weight."""


def boost(examples: Examples, recipe: Recipe, start: Trees | None = None) -> tuple[Trees, Ints]:
    """`start` with more trees, for the logistic loss. Also returns the examples' scores."""
    weight = examples.weight / examples.weight.mean()
    if start is None:
        share = np.clip(np.average(examples.frozen, weights=weight), 0.01, 0.99)
        start = Trees(round(COUNTS_PER_LOGIT * float(np.log(share / (1 - share)))), ())
    scores = start.scores(examples.features)
    columns = np.ascontiguousarray(examples.features.T, dtype=np.int16)
    random = np.random.default_rng(0)
    trees = []
    for _ in range(recipe.trees):
        chance = 1 / (1 + np.exp(-scores / COUNTS_PER_LOGIT))
        slopes = weight * np.array([examples.frozen - chance, chance * (1 - chance)])
        grower = _Grower(columns, np.rint(slopes / _GRAIN) * _GRAIN, scores, recipe, random)
        trees.append(grower.grow(np.arange(len(scores)), recipe.depth))
    return replace(start, trees=(*start.trees, *trees)), scores


def steady_threshold(scores: Ints, frozen: Flags) -> int:
    """The middle of the thresholds whose MCC is near the best. The very best one is mostly luck."""
    values, tp, fp = sweep(scores, frozen)
    if len(values) < 2:
        return int(values[0])
    quality = mcc(tp, fp, fp[-1] - fp, tp[-1] - tp)[:-1]
    near = np.maximum(quality - quality.max() + _NEAR_BEST_MCC, 0) * -np.diff(values)
    return int(np.floor(np.average((values[:-1] + values[1:]) / 2, weights=near)))


@dataclass(frozen=True)
class _Grower:
    columns: np.ndarray
    slopes: Floats
    """The loss's gradient and curvature, a column per example."""
    scores: Ints
    """Each leaf is added as it is made."""
    recipe: Recipe
    random: np.random.Generator

    def grow(self, rows: Ints, depth: int) -> Node:
        slopes = self.slopes.take(rows, axis=1)
        whole = slopes.sum(axis=1)
        damping = self.recipe.damping * len(self.scores)
        if depth > 0:
            features = self.random.integers(len(self.columns), size=self.recipe.tries)
            thresholds = self.columns[features, self.random.choice(rows, len(features))]
            low = self.columns[features].take(rows, axis=1) <= thresholds[:, None]
            below = low @ slopes.T
            gains = sum(side[:, 0] ** 2 / (side[:, 1] + damping) for side in (below, whole - below))
            best = int(np.argmax(gains))
            if np.max(gains) > whole[0] ** 2 / (whole[1] + damping) and not low[best].all():
                return Split(
                    int(features[best]),
                    int(thresholds[best]),
                    self.grow(rows[low[best]], depth - 1),
                    self.grow(rows[~low[best]], depth - 1),
                )
        step = COUNTS_PER_LOGIT * self.recipe.rate * whole[0] / (whole[1] + damping)
        leaf = round(float(np.clip(step, -_LARGEST_LEAF, _LARGEST_LEAF)))
        self.scores[rows] += leaf
        return leaf
