"""Which sample of an even grid each stamped row is."""

import numpy as np

from fogsmith.arrays import Floats, Ints
from fogsmith.recordings.fit import moving_mean
from fogsmith.recordings.spill import pieces

_PHASE_ROWS = 33
_LEAST_COHERENCE = 0.3
_SURE_COHERENCE = 0.5
# A misplaced stamp, or a burst of them, is put right if the clock recovers within this many rows.
_REPAIR_ROWS = 16
_SAMPLE_ROWS = 50_000
_STEP_ROWS = 1_000_000


def unpacked(stamps_s: Floats) -> Floats:
    """Where packets of one size share a stamp each, a stamp for every row."""
    is_new = np.r_[True, stamps_s[1:] != stamps_s[:-1]]
    if is_new.all():
        return stamps_s
    firsts = np.flatnonzero(is_new)
    sizes = np.diff(firsts, append=len(stamps_s))
    size = np.median(sizes)
    if size == 1 or len(firsts) < 3 or np.mean(sizes == size) < 0.9 or sizes.max() > 2 * size:
        return stamps_s
    within = np.arange(len(stamps_s)) - np.repeat(firsts, sizes)
    within[: sizes[0]] += int(size) - sizes[0]
    return np.asarray(stamps_s + within * np.median(np.diff(stamps_s[firsts])) / size)


def find_slots(stamps_s: Floats, starts: Ints) -> Floats | None:
    """Slots from the stamps' phase. None if they keep no beat, as when packets are stamped.

    `starts` are the rows that follow a gap. Skipped slots are dropped samples.
    """
    steps = np.delete(np.diff(stamps_s[:_STEP_ROWS]), starts[starts < _STEP_ROWS][1:] - 1)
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
        slots, spare, reach = np.empty(len(stamps_s)), 0.0, 0.0
        for own, own_s in zip(*(np.split(x, starts[1:]) for x in (slots, stamps_s)), strict=True):
            _follow(own, own_s, step_s)
            spare -= np.diff(own).clip(max=0).sum()
            own += np.arange(len(own)) + (reach - own[0])
            reach = np.maximum.accumulate(own, out=own)[-1] + 1
        # Rows that are left over in numbers mean that the true rate is higher than this beat.
        if spare <= (len(slots) / 100 + 2 if coherence[step_s] > _SURE_COHERENCE else 0):
            return slots
    return None


def _follow(ahead: Floats, stamps_s: Floats, step_s: float) -> None:
    """Fills `ahead` in pieces, which overlap by all the rows that bear on one row's slot."""
    margin = _PHASE_ROWS + 4 * _REPAIR_ROWS
    for part in pieces(stamps_s):
        first = max(part.start - margin, 0)
        own = _slots_ahead((stamps_s[first : part.stop + margin] - stamps_s[0]) / step_s)
        shift = ahead[part.start - 1] - own[part.start - 1 - first] if part.start else 0
        ahead[part] = own[part.start - first : part.stop - first] + shift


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
