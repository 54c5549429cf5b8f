"""Logs with a row for each sensor's event. The other sensors' cells are empty, zero or repeated."""

import numpy as np

from fogsmith.arrays import Flags, Floats
from fogsmith.recordings.intervals import runs

# A signal that fills fewer of the rows than this has a rate of its own.
_DENSE_SHARE = 0.9
_SAMPLE_ROWS = 20_000
# A value that stays for more rows than this is a stuck sensor's.
_LONGEST_HOLD = 32


def fills_the_rows(filled: Flags, stamps_s: Floats) -> bool:
    return bool(filled.mean() >= _DENSE_SHARE) and not _has_rows_between(filled, stamps_s)


def blank_repeats(signals: list[Floats], stamps_s: Floats) -> int:
    """Empties the cells in which such a log holds no new sample, and counts them by the row."""
    zeros = np.array([~values[:_SAMPLE_ROWS].any(axis=1) for values in signals])
    if len(zeros) == 2 and (zeros[0] != zeros[1]).all() and len(runs(zeros[0])) > 10:
        for values in signals:
            values[~values.any(axis=1)] = np.nan
        return len(stamps_s)
    changes = [np.abs(np.diff(values[:_SAMPLE_ROWS], axis=0)) for values in signals]
    moved = [change.sum(axis=1) > 0 for change in changes]
    steps = np.diff(stamps_s[:_SAMPLE_ROWS])
    if min(map(np.sum, moved)) <= 10 or not np.isfinite(steps).any():
        return 0
    is_uneven = np.mean(np.abs(steps - np.nanmean(steps)) > 0.25 * np.nanmean(steps)) > 0.25
    take_turns = np.all(moved, axis=0).sum() < min(map(np.sum, moved)) / 2
    count = 0
    for values, change, is_new in zip(signals, changes, moved, strict=True):
        share = np.mean(change.sum(axis=1) == 0)
        is_held = share > 0.15 and (is_uneven or take_turns)
        is_held = is_held or (share > 0 and _has_rows_between(np.r_[True, is_new], stamps_s))
        # A coarse sensor at rest repeats itself too, but then changes by a single count.
        is_fine = np.quantile(change[is_new].sum(axis=1), 0.1) > 2.5 * change[change > 0].min()
        if is_held and is_fine:
            repeats = np.r_[False, (values[1:] == values[:-1]).all(axis=1)]
            lengths = np.diff(runs(repeats))[:, 0]
            rows = np.flatnonzero(repeats)[np.repeat(lengths <= _LONGEST_HOLD, lengths)]
            values[rows] = np.nan
            count += len(rows)
    return count


def _has_rows_between(own: Flags, stamps_s: Floats) -> bool:
    """Whether the other rows come between a signal's samples, and not in the place of any."""
    rows = np.flatnonzero(own[:_SAMPLE_ROWS])
    rows = rows[np.isfinite(stamps_s[rows])]
    steps, skips = np.diff(stamps_s[rows]), np.diff(rows) > 1
    if not 5 < skips.sum() < len(skips):
        return False
    return bool(np.median(steps[skips]) < 1.3 * np.median(steps[~skips]))
