"""The even grid that fits stamped rows, once each has its slot."""

from collections.abc import Iterator

import numpy as np

from fogsmith.arrays import Floats, Ints
from fogsmith.recordings.spill import gathered, pieces

# Stamps within this share of a step from a straight line are merely rounded.
ROUNDED = 0.2


class Line:
    """Stamps against slots, by least squares with an offset for each stretch."""

    def __init__(self, stamps_s: Floats, slots: Floats, starts: Ints) -> None:
        self.stamps_s, self.slots, self.starts = stamps_s, slots, starts
        self.lengths = np.diff(starts, append=len(slots))
        self._means = [
            np.add.reduceat(gathered(self.from_start(values)), starts) / self.lengths
            for values in (slots, stamps_s)
        ]
        spread, slope = np.sum([(x @ x, x @ y) for x, y in self._centred()], axis=0)
        self.step_s = float(slope / max(spread, 1e-9))

    def residuals_s(self, step_s: float) -> Iterator[Floats]:
        return (up - step_s * across for across, up in self._centred())

    def fits(self, step_s: float) -> bool:
        return all(np.abs(off_s).max() < ROUNDED * step_s for off_s in self.residuals_s(step_s))

    def by_row(self, values: Floats) -> Iterator[Floats]:
        """From a value for each stretch. Like all that follows, it comes a piece at a time."""
        for part in pieces(self.slots, self.stamps_s):
            ends = np.clip(self.starts + self.lengths, part.start, part.stop)
            yield np.repeat(values, np.diff(ends, prepend=part.start))

    def from_start(self, values: Floats) -> Iterator[Floats]:
        firsts = self.by_row(values[self.starts])
        return (values[part] - first for part, first in zip(pieces(values), firsts, strict=True))

    def _centred(self) -> Iterator[tuple[Floats, Floats]]:
        across = map(np.subtract, self.from_start(self.slots), self.by_row(self._means[0]))
        up = map(np.subtract, self.from_start(self.stamps_s), self.by_row(self._means[1]))
        return zip(across, up, strict=True)


def roundest_hz(step_s: float, slack: float, nominal_hz: float | None) -> float:
    """The roundest rate that differs from the fitted one by less than this share."""
    rounded = [nominal_hz or 0.0, *(round(1 / step_s, digits) for digits in range(7)), 1 / step_s]
    return float(next(rate for rate in rounded if abs(rate * step_s - 1) <= min(slack, 0.02)))


def fit_grid(line: Line, nominal_hz: float | None, notes: list[str]) -> tuple[float, Floats]:
    """The rate, and each row's time on a grid of that rate."""
    stamps_s, starts, longest = line.stamps_s, line.starts, line.lengths.max()
    if line.step_s <= 0:
        return nominal_hz or 0.0, stamps_s
    noise = float(np.diff(gathered(line.residuals_s(line.step_s))[: 1 << 20]).std()) / line.step_s
    ticks = np.count_nonzero(stamps_s[1:] != stamps_s[:-1])
    is_coarse = 2 * ticks <= len(stamps_s)
    if is_coarse:
        noise = max(noise, len(stamps_s) / ticks / 3)
    # The rate may drift from the fitted one by as much as the stamps cannot show.
    slack = max(2 * ROUNDED, 14 * noise / np.sqrt(longest)) / longest
    rate_hz = roundest_hz(line.step_s, slack, nominal_hz)
    if line.fits(1 / rate_hz):
        parts = zip(line.by_row(stamps_s[starts]), line.from_start(line.slots), strict=True)
        return rate_hz, gathered(first_s + slots / rate_hz for first_s, slots in parts)
    off = gathered(line.residuals_s(1 / rate_hz))
    worst_ms = 1000 * np.abs(off).max()
    notes.append(f"evened out time stamps that were up to {worst_ms:.0f} ms off the rate")
    time_s = gathered(stamps_s[part] - off[part] for part in pieces(off, stamps_s))
    off *= rate_hz
    for first, length in zip(starts, line.lengths, strict=True):
        run = slice(first, first + length)
        ahead_s = _wander(off[run], noise) / rate_hz
        time_s[run] += ahead_s
        if is_coarse:
            # A stamp that many rows share is the time of the first of them.
            time_s[run] += np.quantile(stamps_s[run] - time_s[run], 0.999)
    return rate_hz, time_s


def _wander(off: Floats, noise: float) -> Floats | int:
    """Whole steps that follow a clock which drifts, or loses samples unseen, but not its noise."""
    reach = int(min(max(256, 50 * noise), len(off) - 1))
    if np.abs(moving_mean(off, 2 * reach + 1)).max() <= 1 + noise and off.std() <= 0.5 + 2 * noise:
        return 0
    while True:
        smooth = np.pad(off, reach, mode="reflect", reflect_type="odd")
        smooth = moving_mean(smooth, 2 * reach + 1)[reach : reach + len(off)]
        worst = max(np.abs(off[part] - smooth[part]).max() for part in pieces(off))
        if reach <= 1 or worst <= 0.5 + 4 * noise:
            return np.rint(smooth, out=smooth)
        reach //= 2


def moving_mean(values: Floats, width: int) -> Floats:
    """Centred, over an odd `width`. Near the ends it holds the first and the last full mean."""
    if len(values) <= width:
        return np.full(len(values), values.mean())
    sums = np.r_[0.0, values]
    np.cumsum(sums, out=sums)
    sums = sums[width:] - sums[:-width]
    sums /= width
    return np.pad(sums, width // 2, mode="edge")
