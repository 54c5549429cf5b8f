"""RUSBoost (Seiffert et al. 2010): AdaBoost.M2, with each tree grown on a balanced random draw."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray
from sklearn import config_context
from sklearn.tree import DecisionTreeClassifier

from fogsmith.arrays import Flags, Floats, Ints
from fogsmith.errors import NothingToLearnError
from fogsmith.model.trees import Node, Split, Trees

UNANIMOUS = 16384
"""The score where every tree is sure of the target class. An even vote scores 0."""
MOST_DRAWN = 2000
"""Rows of each class that one tree sees, to save time."""
_DRAWS_PER_TREE = 3
_LEAST_LOSS = 1e-3


class Ranks:
    """Each column's values by their order. scikit-learn's trees work in float32, which would
    merge neighbouring integers above 2^24."""

    def __init__(self, features: Ints) -> None:
        self._values = [np.unique(column) for column in features.T]

    def of(self, features: Ints) -> NDArray[np.float32]:
        """Any integer takes the rank of the nearest one seen, or of the lower on a tie."""
        columns = [
            np.searchsorted((values[:-1] + values[1:]) // 2, column)
            for values, column in zip(self._values, features.T, strict=True)
        ]
        return np.column_stack(columns).astype(np.float32)

    def threshold(self, feature: int, rank: float) -> int:
        """The highest integer whose rank is at most this."""
        below, above = self._values[feature][int(rank) : int(rank) + 2]
        return int(below + above) // 2


@dataclass(frozen=True)
class Round:
    tree: DecisionTreeClassifier
    """Fitted on ranks."""
    weight: float


def rusboost(
    features: Ints,
    target: Flags,
    *,
    trees: int = 100,
    splits: int = 5,
    seed: int = 0,
    learning_rate: float = 1.0,
    patients: Ints | None = None,
    capped: bool = True,
) -> Trees:
    """Scores lie within about ±UNANIMOUS, and above 0 is a majority for the target class.

    `patients` numbers each row's patient from 0. Unless `capped`, each tree sees all of the
    rarer class.
    """
    if target.all() or not target.any():
        raise NothingToLearnError("boosting needs windows with a freeze and windows without")
    features = features.astype(np.int64)
    ranks = Ranks(features)
    rounds = boost(ranks.of(features), target, trees, splits, seed, learning_rate, patients, capped)
    return stored(list(rounds), ranks)


def first_weights(target: Flags, patients: Ints | None) -> Floats:
    """Both classes weigh the same, within each patient too. Otherwise trees would gain by telling
    the patients who freeze often from the others, as by the tilt of their sensors."""
    if patients is None:
        return np.asarray(0.5 / np.where(target, target.sum(), (~target).sum()))
    groups = 2 * patients + target
    weights = np.bincount(patients)[patients] / np.bincount(groups)[groups]
    totals = np.where(target, weights[target].sum(), weights[~target].sum())
    return np.asarray(0.5 * weights / totals)


def boost(
    ranks: NDArray[np.float32],
    target: Flags,
    trees: int,
    splits: int,
    seed: int,
    learning_rate: float = 1.0,
    patients: Ints | None = None,
    capped: bool = True,
) -> Iterator[Round]:
    """Both classes start with the same weight. From equal weights per row, a tree grown on a
    balanced draw soon does worse than chance on the whole, which is where other libraries stop."""
    random = np.random.default_rng(seed)
    classes = [np.flatnonzero(~target), np.flatnonzero(target)]
    size = min(map(len, classes))
    if capped:
        size = min(size, MOST_DRAWN)
    weights = first_weights(target, patients)
    kept = 0
    for _ in range(trees * _DRAWS_PER_TREE):
        drawn = [random.choice(rows, size, replace=False) for rows in classes]
        # Each draw stands for its whole class.
        shares = [
            weights[part] * (weights[rows].sum() / weights[part].sum())
            for part, rows in zip(drawn, classes, strict=True)
        ]
        rows = np.concatenate(drawn)
        tree = DecisionTreeClassifier(
            max_leaf_nodes=splits + 1, random_state=int(random.integers(2**31))
        )
        # Checking its arguments would take longer than growing so small a tree.
        with config_context(skip_parameter_validation=True):
            tree.fit(ranks[rows], target[rows], np.concatenate(shares), check_input=False)
        belief = _beliefs(tree)[tree.apply(ranks, check_input=False)]
        right = np.where(target, belief, 1 - belief)
        loss = max(float(np.sum(weights * (1 - right))), _LEAST_LOSS)
        if loss >= 0.5 - 1e-9:
            continue  # An unlucky draw is no reason to stop.
        odds = (loss / (1 - loss)) ** learning_rate
        yield Round(tree, -float(np.log(odds)))
        kept += 1
        if kept == trees:
            return
        weights = np.maximum(weights * odds**right, 1e-30)
        weights /= weights.sum()


def stored(rounds: list[Round], ranks: Ranks) -> Trees:
    total = sum(each.weight for each in rounds)

    def node(each: Round, votes: Floats, index: int) -> Node:
        tree = each.tree.tree_
        if tree.children_left[index] < 0:
            return round(float(votes[index]))
        low = node(each, votes, tree.children_left[index])
        high = node(each, votes, tree.children_right[index])
        if low == high:
            return low
        feature = int(tree.feature[index])
        return Split(feature, ranks.threshold(feature, tree.threshold[index]), low, high)

    nodes = (
        node(each, (2 * _beliefs(each.tree) - 1) * each.weight / total * UNANIMOUS, 0)
        for each in rounds
    )
    return Trees(0, tuple(nodes))


def _beliefs(tree: DecisionTreeClassifier) -> Floats:
    """The target class's share of the weight in each node."""
    value = tree.tree_.value[:, 0]
    return np.asarray(value[:, 1] / value.sum(axis=1))
