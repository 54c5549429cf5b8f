"""Stamps that tell when a row reached the computer, and not when it was measured.

Such a row may be late but is never early, so the sensor's clock runs along the promptest rows.
"""

import numpy as np

from fogsmith.arrays import Floats
from fogsmith.recordings.fit import Line, moving_mean, roundest_hz
from fogsmith.recordings.intervals import runs

_LONGEST_DELAY_S = 10.0
_LOOK_AHEAD_S = 2.0
_LEAST_BURSTS = 5
_LEAST_BACKLOG = 20
_FASTEST_PACE_S = 0.0015
_DRIFT_S = 0.25
_MOST_SKIPPED = 256
_MOST_ROUNDS = 8


def on_time(
    stamps_s: Floats, nominal_hz: float | None, notes: list[str], counter: Floats | None
) -> Floats | None:
    """The stamps less each row's delay. None unless the rows come in bursts."""
    steps = np.diff(stamps_s)
    mean_s = np.minimum(steps, _LONGEST_DELAY_S).mean()
    rushed = steps < mean_s / 2.5
    # A backlog may drain more slowly, after a stall or at the start.
    quick = runs(steps < mean_s / 1.3)
    for first, past in quick[np.diff(quick)[:, 0] >= _LEAST_BACKLOG]:
        rushed[first:past] |= first == 0 or steps[first - 1] > _LEAST_BACKLOG / 2 * mean_s
    if not rushed.any() or steps.min() < 0 or (~rushed).sum() < _LEAST_BURSTS:
        return None
    longest = int(np.diff(runs(rushed)).max())
    # A sensor that is switched on and off gives bursts too, but of rows at its own pace.
    if longest < 3 or (rushed.mean() > 0.8 and np.median(steps) > _FASTEST_PACE_S):
        return None
    rows, prompt = _sample_numbers(len(stamps_s), counter), np.flatnonzero(~rushed)
    lag = len(prompt) // 10 + 1
    later, earlier = prompt[lag:], prompt[:-lag]
    step_s = np.median((stamps_s[later] - stamps_s[earlier]) / (rows[later] - rows[earlier]))
    for _ in range(_MOST_ROUNDS):
        behind_s = stamps_s - stamps_s[0] - rows * step_s
        least_s = _least_ahead(behind_s, max(_LOOK_AHEAD_S / step_s, 4 * longest))
        # Nothing follows the last burst, to show how late it was.
        least_s[-longest - 1 :] = least_s[-longest - 2]
        noise_s = 2 * step_s + 2 * np.median((behind_s - least_s)[prompt])
        # Where even the promptest rows fall behind for good, samples were lost.
        rises_s = np.diff(least_s, prepend=least_s[0])
        lost = np.cumsum(np.where(rises_s > noise_s, np.rint(rises_s / step_s), 0))
        drift_s = least_s - lost * step_s
        change_s = Line(drift_s, rows, np.flatnonzero(np.diff(lost, prepend=-1))).step_s
        step_s = max(step_s + change_s, step_s / 2)
        if abs(change_s) * len(rows) < step_s / 100:
            break
    if (late_s := (behind_s - least_s).max()) > _LONGEST_DELAY_S:
        return None
    rate_hz = roundest_hz(step_s, noise_s / 2 / step_s / len(rows), nominal_hz)
    if nominal_hz and rate_hz < 0.99 * nominal_hz:
        notes.append(
            f"there are {1 - rate_hz / nominal_hz:.1%} fewer rows than {nominal_hz:g} Hz gives; "
            "only a column that counts the samples could show where any were lost"
        )
    grid_s = (rows + lost) / rate_hz
    drift_s += (rows + lost) * step_s - grid_s
    grid_s += moving_mean(drift_s, 2001) if np.ptp(drift_s) > _DRIFT_S else np.median(drift_s)
    if 2 * np.count_nonzero(steps) <= len(steps) and not steps[rushed].any():
        # A stamp that many rows share is the time of the first of them.
        grid_s += np.median((stamps_s - stamps_s[0] - grid_s)[prompt + 1])
    notes.append(f"the rows came in bursts, up to {late_s:.2f} s late; put them on an even clock")
    return np.asarray(stamps_s[0] + grid_s)


def _sample_numbers(count: int, counter: Floats | None) -> Floats:
    """A counter shows the samples lost inside a burst. Where it wraps, none are taken as lost."""
    steps = np.ones(count - 1) if counter is None else np.diff(counter)
    return np.cumsum(np.r_[0, np.where((steps > 1) & (steps < _MOST_SKIPPED), steps, 1)])


def _least_ahead(values: Floats, reach: float) -> Floats:
    """The least of each value and of those that follow it, for at least `reach` rows."""
    least, shift = values.copy(), 1
    while shift < min(reach, len(values)):
        least[:-shift] = np.minimum(least[:-shift], least[shift:])
        shift *= 2
    return least
