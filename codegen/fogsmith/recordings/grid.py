"""A long clock whose stamps lie on a grid, but for gaps and dropped samples.

The general fit takes ten times the stamps' memory. This gives the same times, a piece at a time.
"""

import numpy as np

from fogsmith.arrays import Floats, Ints
from fogsmith.recordings import limits
from fogsmith.recordings.fit import ROUNDED, roundest_hz
from fogsmith.recordings.spill import gathered, pieces


def on_a_grid(stamps_s: Floats, nominal_hz: float | None) -> tuple[float, Floats] | None:
    """The rate and each row's time, or None if the stamps need the general fit."""
    steps = np.diff(stamps_s[:100_000])
    usual = np.median(steps)
    if not 1 / limits.FASTEST_HZ <= usual <= 1 / limits.SLOWEST_HZ:
        return None
    usual = steps[np.abs(steps - usual) <= usual / 2].mean()
    found = []
    for part in pieces(stamps_s):
        steps = np.diff(stamps_s[part.start : part.stop + 1])
        if not ((steps > usual / 2) & (steps < limits.GAP_S)).all():
            return None
        found.append(part.start + 1 + np.flatnonzero(steps > 1.5 * usual))
    late = np.concatenate(found)
    waits = stamps_s[late] - stamps_s[late - 1]
    starts = np.r_[0, late[waits > limits.MENDED_S + 1.01 * usual]]
    ends = np.r_[starts[1:], len(stamps_s)] - 1
    skipped = np.r_[0, np.cumsum(np.rint(waits / usual) - 1)]

    def slots(rows: Ints) -> Floats:
        return np.asarray(rows + skipped[np.searchsorted(late, rows, side="right")])

    def times(part: slice) -> Floats:
        rows = np.arange(part.start, part.stop)
        firsts = starts[np.searchsorted(starts, rows, side="right") - 1]
        return np.asarray(stamps_s[firsts] + (slots(rows) - slots(firsts)) / rate_hz)

    lengths = slots(ends) - slots(starts)
    # A clock that is coarser than the samples skips ticks all the time, though none was dropped.
    if len(starts) > limits.GAPS or lengths.sum() > 1.01 * len(stamps_s):
        return None
    step_s = (stamps_s[ends] - stamps_s[starts]).sum() / lengths.sum()
    rate_hz = roundest_hz(step_s, ROUNDED / lengths.max(), nominal_hz)
    time_s = gathered(map(times, pieces(stamps_s)))
    off_s = (np.abs(time_s[part] - stamps_s[part]).max() for part in pieces(time_s, stamps_s))
    return (rate_hz, time_s) if all(each < ROUNDED * step_s for each in off_s) else None
