"""Which sample of an even grid each stamped row is, and the grid that fits them."""

import numpy as np

from fogsmith.arrays import Floats, Ints
from fogsmith.recordings.spill import pieces

# Stamps within this share of a step from a straight line are merely rounded.
ROUNDED = 0.2
_PHASE_ROWS = 33
_LEAST_COHERENCE = 0.3
_SURE_COHERENCE = 0.5
# A misplaced stamp, or a burst of them, is put right if the clock recovers within this many rows.
_REPAIR_ROWS = 16
_SAMPLE_ROWS = 50_000


class Line:
    """Stamps against slots, by least squares with an offset for each stretch."""

    def __init__(self, stamps_s: Floats, slots: Floats, starts: Ints) -> None:
        self.stamps_s, self.slots, self.starts = stamps_s, slots, starts
        self.lengths = np.diff(starts, append=len(slots))
        self._across, self._up = self._centred(slots), self._centred(stamps_s)
        spread = max(float(self._across @ self._across), 1e-9)
        self.step_s = float(self._across @ self._up) / spread

    def residuals_s(self, step_s: float) -> Floats:
        residuals = self._across * -step_s
        residuals += self._up
        return residuals

    def fits(self, step_s: float) -> bool:
        off_s = (self._up[part] - step_s * self._across[part] for part in pieces(self._up))
        return all(np.abs(each).max() < ROUNDED * step_s for each in off_s)

    def by_row(self, values: Floats) -> Floats:
        """From a value for each stretch. A single one is left to broadcast, to save memory."""
        return values if len(values) == 1 else np.repeat(values, self.lengths)

    def _centred(self, values: Floats) -> Floats:
        centred = values - self.by_row(values[self.starts])
        centred -= self.by_row(np.add.reduceat(centred, self.starts) / self.lengths)
        return centred


def find_slots(stamps_s: Floats, starts: Ints, copies: Ints) -> tuple[Ints, Floats] | None:
    """The rows to keep, and their slots. Skipped slots are dropped samples.

    `starts` are the rows that follow a gap, and `copies` those that repeat the row before.
    """
    kept = np.delete(np.arange(len(stamps_s)), copies)
    own_starts = np.unique(np.minimum(np.searchsorted(kept, starts), len(kept) - 1))
    tracked = _tracked(unpacked(stamps_s[kept]), own_starts)
    if tracked is None:
        return None
    fresh = np.r_[True, np.diff(tracked) > 0]
    return kept[fresh], tracked[fresh]


def roundest_hz(step_s: float, slack: float, nominal_hz: float | None) -> float:
    """The roundest rate that differs from the fitted one by less than this share."""
    rounded = [nominal_hz or 0.0, *(round(1 / step_s, digits) for digits in range(7)), 1 / step_s]
    return float(next(rate for rate in rounded if abs(rate * step_s - 1) <= min(slack, 0.02)))


def fit_grid(line: Line, nominal_hz: float | None, notes: list[str]) -> tuple[float, Floats]:
    """The rate, and each row's time on a grid of that rate."""
    stamps_s, starts, longest = line.stamps_s, line.starts, line.lengths.max()
    if line.step_s <= 0:
        return nominal_hz or 0.0, stamps_s
    noise = float(np.diff(line.residuals_s(line.step_s)[: 1 << 20]).std()) / line.step_s
    ticks = np.count_nonzero(stamps_s[1:] != stamps_s[:-1])
    is_coarse = 2 * ticks <= len(stamps_s)
    if is_coarse:
        noise = max(noise, len(stamps_s) / ticks / 3)
    # The rate may drift from the fitted one by as much as the stamps cannot show.
    slack = max(2 * ROUNDED, 14 * noise / np.sqrt(longest)) / longest
    rate_hz = roundest_hz(line.step_s, slack, nominal_hz)
    if line.fits(1 / rate_hz):
        time_s = line.slots - line.by_row(line.slots[starts])
        time_s /= rate_hz
        time_s += line.by_row(stamps_s[starts])
        return rate_hz, time_s
    off = line.residuals_s(1 / rate_hz)
    worst_ms = 1000 * np.abs(off).max()
    notes.append(f"evened out time stamps that were up to {worst_ms:.0f} ms off the rate")
    time_s = stamps_s - off
    for first, length in zip(starts, line.lengths, strict=True):
        run = slice(first, first + length)
        time_s[run] += _wander(off[run] * rate_hz, noise) / rate_hz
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
        padded = np.pad(off, reach, mode="reflect", reflect_type="odd")
        smooth = moving_mean(padded, 2 * reach + 1)[reach : len(padded) - reach]
        if reach <= 1 or np.abs(off - smooth).max() <= 0.5 + 4 * noise:
            return np.rint(smooth)
        reach //= 2


def unpacked(stamps_s: Floats) -> Floats:
    """Where packets of one size share a stamp each, a stamp for every row."""
    is_new = np.r_[True, stamps_s[1:] != stamps_s[:-1]]
    if is_new.all():
        return stamps_s
    firsts = np.flatnonzero(is_new)
    sizes = np.diff(firsts, append=len(stamps_s))
    size = np.median(sizes)
    if size == 1 or len(firsts) < 3 or np.mean(sizes == size) < 0.9:
        return stamps_s
    within = np.arange(len(stamps_s)) - np.repeat(firsts, sizes)
    within[: sizes[0]] += int(size) - sizes[0]
    return np.asarray(stamps_s + within * np.median(np.diff(stamps_s[firsts])) / size)


def _tracked(stamps_s: Floats, starts: Ints) -> Floats | None:
    """Slots from the stamps' phase. None if they keep no beat, as when packets are stamped."""
    steps = np.delete(np.diff(stamps_s), starts[1:] - 1)
    if 4 * np.count_nonzero(steps > 0) <= 3 * len(steps):
        return None
    usual, short = np.quantile(steps[steps > 0], [0.5, 0.1], method="lower")
    singles = [steps[np.abs(steps - about) < about / 2].mean() for about in (usual, short)]
    guesses = [steps.mean(), steps[steps < 1.9 * usual].mean(), *singles]
    elapsed_s = stamps_s[:_SAMPLE_ROWS] - stamps_s[0]

    def beat(step_s: float) -> tuple[Floats, Floats]:
        angle = 2 * np.pi * elapsed_s / step_s
        return moving_mean(np.cos(angle), _PHASE_ROWS), moving_mean(np.sin(angle), _PHASE_ROWS)

    coherence = {g: np.hypot(*beat(g)).mean() for g in guesses if g > 0}
    # A coarse clock's own tick is the steadiest beat of all, so a short one is the last resort.
    for step_s in sorted(coherence, key=lambda g: (g < 0.85 * guesses[0], -coherence[g])):
        if coherence[step_s] < _LEAST_COHERENCE:
            continue
        ahead = np.empty(len(stamps_s))
        for first, past in zip(starts, [*starts[1:], len(stamps_s)], strict=True):
            ahead[first:past] = _slots_ahead((stamps_s[first:past] - stamps_s[first]) / step_s)
        # Rows that are left over in numbers mean that the true rate is higher than this beat.
        spare = -np.minimum(np.delete(np.diff(ahead), starts[1:] - 1), 0).sum()
        if spare > (len(ahead) / 100 + 2 if coherence[step_s] > _SURE_COHERENCE else 0):
            continue
        lengths = np.diff(starts, append=len(ahead))
        slots = ahead + np.arange(len(ahead))
        reach = np.maximum.reduceat(slots, starts) - slots[starts] + 1
        slots += np.repeat(np.cumsum(reach) - reach - slots[starts], lengths)
        return np.maximum.accumulate(slots)
    return None


def _slots_ahead(beats: Floats) -> Floats:
    """How far each row's slot is ahead of its row number. Only a dropped sample moves that on."""
    angle = 2 * np.pi * beats
    phase = np.arctan2(*(moving_mean(f(angle), _PHASE_ROWS) for f in (np.sin, np.cos)))
    ahead: Floats = np.rint(beats - np.unwrap(phase) / (2 * np.pi)) - np.arange(len(beats))
    if (np.diff(ahead) < 0).any():
        # A closing and an opening remove brief dips and bumps, and leave true steps alone.
        ahead = np.pad(ahead, _REPAIR_ROWS * 2, mode="edge")
        for extreme in (np.maximum, np.minimum, np.minimum, np.maximum):
            for shift in (1, 1, 2, 4, 8):
                ahead = extreme(ahead[:-shift], ahead[shift:])
    return ahead


def moving_mean(values: Floats, width: int) -> Floats:
    """Centred, over an odd `width`. Near the ends it holds the first and the last full mean."""
    if len(values) <= width:
        return np.full(len(values), values.mean())
    sums = np.cumsum(np.r_[0.0, values])
    return np.pad((sums[width:] - sums[:-width]) / width, width // 2, mode="edge")
