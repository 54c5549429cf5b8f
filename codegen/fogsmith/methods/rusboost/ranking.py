"""Ranks features by mRMR or by Relief-F (Pardoel et al. 2021, section 2.4)."""

import numpy as np
from scipy.spatial.distance import cdist

from fogsmith.arrays import Flags, Floats, Ints

MOST_ROWS = 5000
"""Of each class. Neighbouring windows overlap by four fifths, so more rows add little."""
CLIPPED_PERCENT = (0.5, 99.5)
"""Relief-F scales each feature by its range, which one spike would otherwise set."""
BINS = 8
NEIGHBOURS = 200
UPDATES = 2000
_BATCH = 100
# In nats. Without it, pure noise would rank high for being like nothing else.
_LEAST_REDUNDANCY = 0.01


def mrmr(features: Floats, target: Flags, count: int, *, capped: bool = True) -> list[int]:
    """Minimum redundancy, maximum relevance (Peng et al. 2005), in its quotient form.

    Each next feature has the most information on the class, over its mean information on the
    features before it. Both are counted in bins of equal frequency.
    """
    rows = _drawn(target, capped)
    codes = np.array([_binned(column[rows]) for column in features.T])
    relevance = _information(codes, target[rows].astype(np.int64))
    redundancy = np.zeros(len(codes))
    order = [int(np.argmax(relevance))]
    while len(order) < min(count, len(codes)):
        redundancy += _information(codes, codes[order[-1]])
        merit = relevance / (redundancy / len(order) + _LEAST_REDUNDANCY)
        merit[order] = -np.inf
        order.append(int(np.argmax(merit)))
    return order


def relieff(features: Floats, target: Flags, count: int, *, capped: bool = True) -> list[int]:
    """Relief-F (Kononenko 1994): a good feature differs less between a window and its neighbours
    of the same class than between it and those of the other class."""
    rows = _drawn(target, capped)
    values, target = features[rows], target[rows]
    low, high = np.percentile(values, CLIPPED_PERCENT if capped else (0, 100), axis=0)
    values = (np.clip(values, low, high) - low) / np.maximum(high - low, 1)
    weights = np.zeros(values.shape[1])
    updates = np.random.default_rng(1).permutation(len(rows))[:UPDATES]
    for start in range(0, len(updates), _BATCH):
        batch = updates[start : start + _BATCH]
        for row, distance in zip(batch, cdist(values[batch], values, "cityblock"), strict=True):
            for sign, among in ((-1, target == target[row]), (1, target != target[row])):
                among[row] = False
                if len(others := np.flatnonzero(among)):
                    last = min(NEIGHBOURS, len(others)) - 1
                    near = others[np.argpartition(distance[others], last)[:NEIGHBOURS]]
                    weights += sign * np.abs(values[near] - values[row]).mean(axis=0)
    weights[high == low] = -np.inf
    return [int(index) for index in np.argsort(-weights, kind="stable")[:count]]


def _drawn(target: Flags, capped: bool) -> Ints:
    if not capped:
        return np.arange(len(target))
    random = np.random.default_rng(0)
    classes = (np.flatnonzero(target), np.flatnonzero(~target))
    return np.concatenate([random.permutation(rows)[:MOST_ROWS] for rows in classes])


def _binned(column: Floats) -> Ints:
    edges = np.quantile(column, np.arange(1, BINS) / BINS, method="lower")
    return np.asarray(np.searchsorted(edges, column))


def _information(codes: Ints, other: Ints) -> Floats:
    """The mutual information of each row of `codes` with `other`, in nats."""
    shifted = other * BINS
    counts = [np.bincount(row + shifted, minlength=BINS**2) for row in codes]
    joint = np.reshape(counts, (-1, BINS, BINS)) / len(other)
    apart = joint.sum(axis=1, keepdims=True) * joint.sum(axis=2, keepdims=True)
    ratio = np.divide(joint, apart, out=np.ones_like(joint), where=joint > 0)
    return np.asarray(np.sum(joint * np.log(ratio), axis=(1, 2)))
