"""A sum of small decision trees over integer features."""

from collections.abc import Iterator
from typing import Annotated

import numpy as np
from msgspec import Meta
from numpy.typing import NDArray

from fogsmith.arrays import Ints
from fogsmith.model.classifier import SCORE_MAX, SCORE_MIN, Classifier, Index, Int32, Score
from fogsmith.model.inputs import Data

MAX_DEPTH = 24
MAX_SPLITS = 20_000


class Split(Data, frozen=True, array_like=True):
    """Goes to `low` when the feature is at most the threshold. A bare integer is a leaf."""

    feature: Index
    threshold: Int32
    low: "Score | Split"
    high: "Score | Split"


Node = Score | Split


class Trees(Classifier, frozen=True, tag="trees"):
    bias: Score
    trees: Annotated[tuple[Node, ...], Meta(max_length=MAX_SPLITS)]

    def __post_init__(self) -> None:
        if sum(1 for _ in self.splits()) > MAX_SPLITS:
            raise ValueError(f"the trees have more than {MAX_SPLITS} splits")

    def splits(self) -> Iterator[Split]:
        pending = [(tree, 0) for tree in self.trees]
        while pending:
            node, depth = pending.pop()
            if depth > MAX_DEPTH:
                raise ValueError(f"a tree is deeper than {MAX_DEPTH} splits")
            if isinstance(node, Split):
                yield node
                pending += [(node.low, depth + 1), (node.high, depth + 1)]

    def comparisons(self) -> Iterator[tuple[int, int]]:
        return ((split.feature, split.threshold) for split in self.splits())

    def scores(self, features: Ints) -> Ints:
        return np.clip(self.sums(features), SCORE_MIN, SCORE_MAX)

    def sums(self, features: Ints) -> Ints:
        # Each split reads a column.
        features = np.asfortranarray(features)
        total = np.full(len(features), self.bias, dtype=np.int64)
        for tree in self.trees:
            total += _reached(tree, features)
        return total

    def probes(self, typical: Ints) -> Ints:
        rows = [row for tree in self.trees for row in _edge_rows(tree, typical, {})]
        return np.array([typical, *rows])


def leaf_values(node: Node, features: Ints) -> Ints:
    return np.full(len(features), _reached(node, features), dtype=np.int64)


def _reached(node: Node, features: Ints) -> np.int32 | NDArray[np.int32]:
    if not isinstance(node, Split):
        return np.int32(node)
    low = features[:, node.feature] <= node.threshold
    return np.where(low, _reached(node.low, features), _reached(node.high, features))


def _edge_rows(node: Node, row: Ints, box: dict[int, tuple[int, int]]) -> Iterator[Ints]:
    """For every leaf, rows that reach it from just inside each threshold on its path."""
    if not isinstance(node, Split):
        for side in (0, 1):
            edge = row.copy()
            for feature, limits in box.items():
                edge[feature] = limits[side] if abs(limits[side]) < 2**31 else limits[1 - side]
            yield edge
        return
    least, most = box.get(node.feature, (-(2**31), 2**31))
    for child, limits in (
        (node.low, (least, min(most, node.threshold))),
        (node.high, (max(least, node.threshold + 1), most)),
    ):
        yield from _edge_rows(child, row, box | {node.feature: limits})
