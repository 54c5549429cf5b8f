"""Sorted, disjoint rows of [start, end) in seconds."""

import numpy as np

from fogsmith.arrays import Flags, Floats, Ints
from fogsmith.recordings.recording import Sensor
from fogsmith.recordings.spill import pieces

# Times closer than this are the same instant. Unix time in a float64 is good to 0.24 microseconds.
INSTANT_S = 1e-6


def intersect(first: Floats, second: Floats) -> Floats:
    """The time that lies in both."""
    low = np.searchsorted(second[:, 1], first[:, 0], side="right")
    counts = np.maximum(np.searchsorted(second[:, 0], first[:, 1]) - low, 0)
    left = np.repeat(np.arange(len(first)), counts)
    right = np.arange(len(left)) + np.repeat(low - (np.cumsum(counts) - counts), counts)
    starts = np.maximum(first[left, 0], second[right, 0])
    ends = np.minimum(first[left, 1], second[right, 1])
    return np.asarray(np.column_stack([starts, ends])[ends - starts > INSTANT_S])


def union(rows: Floats) -> Floats:
    """Sorts any rows, and joins those that touch or overlap."""
    if not len(rows):
        return np.empty((0, 2))
    rows = rows[np.argsort(rows[:, 0], kind="stable")]
    reach = np.maximum.accumulate(rows[:, 1])
    apart = rows[1:, 0] > reach[:-1] + INSTANT_S
    return np.column_stack([rows[np.r_[True, apart], 0], reach[np.r_[apart, True]]])


def runs(flags: Flags) -> Ints:
    """Rows of [first, past the last) index of each run of True."""
    return np.flatnonzero(np.diff(flags, prepend=False, append=False)).reshape(-1, 2)


def covered(sensor: Sensor, start_s: float = -np.inf, end_s: float = np.inf) -> Floats:
    """The stretches in which a sensor has no gap, from its samples in [start_s, end_s)."""
    first, past = np.searchsorted(sensor.time_s, [start_s - INSTANT_S, end_s - INSTANT_S])
    time_s = sensor.time_s[first:past]
    if not len(time_s):
        return np.empty((0, 2))
    steps = ((part.start, np.diff(time_s[part.start : part.stop + 1])) for part in pieces(time_s))
    jumps = np.concatenate([at + np.flatnonzero(each > 1.5 / sensor.rate_hz) for at, each in steps])
    ends = time_s[np.r_[jumps, -1]] + 1 / sensor.rate_hz
    return np.column_stack([time_s[np.r_[0, jumps + 1]], ends])
