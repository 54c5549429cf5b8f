"""Logs with a row for each sensor's event. The other sensors' cells are empty, zero or repeated."""

import numpy as np

from fogsmith.arrays import Flags, Floats, Ints
from fogsmith.recordings import limits
from fogsmith.recordings.intervals import runs

# A signal that fills fewer of the rows than this has a rate of its own.
_DENSE_SHARE = 0.9
_SAMPLE_ROWS = 100_000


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
    together = np.all(moved, axis=0).sum()
    take_turns = together < min(map(np.sum, moved)) / 2
    # Two sensors that were read together would, even at rest, now and then change together.
    by_chance = len(steps) * np.prod(np.mean(moved, axis=1))
    is_log = len(moved) == 2 and by_chance > 10 * (together + 1)
    count = 0
    for values, change, is_new in zip(signals, changes, moved, strict=True):
        share = np.mean(change.sum(axis=1) == 0)
        is_held = share > 0.15 and (is_uneven or take_turns)
        is_held = is_held or (share > 0 and _has_rows_between(np.r_[True, is_new], stamps_s))
        # A coarse sensor at rest repeats itself too, but then changes by a single count.
        is_fine = np.quantile(change[is_new].sum(axis=1), 0.1) > 2.5 * change[change > 0].min()
        if is_log or (is_held and is_fine):
            repeats = np.r_[False, (values[1:] == values[:-1]).all(axis=1)]
            repeats[_due(~repeats & np.isfinite(values[:, 0]), stamps_s, is_fine)] = False
            values[repeats] = np.nan
            count += int(repeats.sum())
    return count


def _due(is_new: Flags, stamps_s: Floats, is_fine: bool) -> Ints:
    """The rows at which a sensor's own beat falls between its changes: it repeated itself there."""
    time_s = np.fmax.accumulate(np.where(np.isnan(stamps_s), np.nanmin(stamps_s), stamps_s))
    new_s = np.r_[time_s[is_new], time_s[-1]]
    waits_s = np.diff(new_s)
    step_s = waits_s[waits_s <= 1.6 * np.quantile(waits_s, 0.5 if is_fine else 0.1)].mean()
    # Stamps that come in bursts show no beat.
    if not step_s > np.minimum(np.diff(time_s), limits.MENDED_S).mean():
        return np.arange(0)
    # A late stamp must not pass for a beat, and a wait with fewer rows than beats is a gap.
    beats = np.floor(waits_s / step_s + 0.3)
    rows = np.diff(np.flatnonzero(is_new), append=len(time_s))
    beats = np.cumsum(np.r_[0, np.where((beats > rows) | (beats < 1), 1, beats)])
    due_s = np.interp(np.setdiff1d(np.arange(beats[-1]), beats), beats, new_s)
    return np.asarray(np.searchsorted((time_s[1:] + time_s[:-1]) / 2, due_s))


def _has_rows_between(own: Flags, stamps_s: Floats) -> bool:
    """Whether the other rows come between a signal's samples, and not in the place of any."""
    rows = np.flatnonzero(own[:_SAMPLE_ROWS])
    rows = rows[np.isfinite(stamps_s[rows])]
    steps, skips = np.diff(stamps_s[rows]), np.diff(rows) > 1
    if not 5 < skips.sum() < len(skips):
        return False
    return bool(np.median(steps[skips]) < 1.3 * np.median(steps[~skips]))
