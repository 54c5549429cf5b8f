"""Sums over sorted, disjoint rows of [start, end) in seconds."""

import numpy as np

from fogsmith.arrays import Floats
from fogsmith.recordings.intervals import intersect

NEVER = np.empty((0, 2))


def total_s(rows: Floats) -> float:
    return float(np.sum(rows[:, 1] - rows[:, 0]))


def without(rows: Floats, others: Floats) -> Floats:
    return intersect(rows, np.concatenate([[-np.inf], others.ravel(), [np.inf]]).reshape(-1, 2))


def bridged(rows: Floats, pause_s: float) -> Floats:
    """Joins rows that are no more than `pause_s` apart."""
    if not len(rows):
        return rows
    apart = rows[1:, 0] - rows[:-1, 1] > pause_s + 1e-3
    return np.column_stack([rows[np.r_[True, apart], 0], rows[np.r_[apart, True], 1]])


def lasting(rows: Floats, least_s: float) -> Floats:
    return np.asarray(rows[rows[:, 1] - rows[:, 0] >= least_s - 1e-3])


def within_s(rows: Floats, starts: Floats, length_s: float) -> Floats:
    """How much of the rows lies in the `length_s` after each start."""
    if not len(rows):
        return np.zeros(len(starts))
    so_far = np.repeat(np.r_[0, np.cumsum(rows[:, 1] - rows[:, 0])], 2)[1:-1]
    before, after = (np.interp(at, rows.ravel(), so_far) for at in (starts, starts + length_s))
    return np.asarray(after - before)
