"""Dropped samples and empty cells: bridged where short, left as gaps where long."""

from collections import Counter
from collections.abc import Iterator, Sequence

import numpy as np

from fogsmith.arrays import Floats, Ints
from fogsmith.errors import InputError
from fogsmith.recordings import limits
from fogsmith.recordings.intervals import runs
from fogsmith.recordings.recording import Sensor
from fogsmith.recordings.spill import gathered, pieces, spilled


def mend(
    where: str,
    channels: Sequence[str],
    rate_hz: float,
    time_s: Floats,
    values: Floats,
    notes: list[str],
    rows: Ints | None = None,
) -> Sensor:
    """A Sensor from `rows` of the values, on a grid of `rate_hz`: some absent, some with NaN."""
    longest = int(limits.MENDED_S * rate_hz + 1e-6)
    absent = sum(
        _skipped(time_s[part.start : part.stop + 1], rate_hz, longest).sum()
        for part in pieces(time_s)
    )
    if absent > 2 * len(time_s) + longest:
        raise InputError(
            f"{where}: two samples in three are missing at {rate_hz:g} Hz. "
            "Check the sensor's link, and the time column"
        )
    tally: Counter[str] = Counter()

    def mended() -> Iterator[Floats]:
        for part in pieces(time_s, values):
            # With this margin, a hole at the piece's edge is seen to be short or long.
            wide = slice(max(part.start - longest - 2, 0), part.stop + longest + 2)
            block = np.column_stack([time_s[wide], values[wide if rows is None else rows[wide]]])
            block, was_empty = _bridged(block, rate_hz, longest)
            end_s = time_s[part.stop] if part.stop < len(time_s) else np.inf
            own = (block[:, 0] >= time_s[part.start]) & (block[:, 0] < end_s)
            sound = np.isfinite(block).all(axis=1)
            tally.update(filled=int((own & sound)[was_empty].sum()), lost=int((own & ~sound).sum()))
            yield block[own & sound]

    if absent or rows is not None or not all(np.isfinite(values[p]).all() for p in pieces(values)):
        whole = gathered(mended())
        time_s, values = spilled(whole[:, 0]), whole[:, 1:]
    if tally["filled"]:
        notes.append(
            f"filled in {tally['filled']} dropped or empty samples "
            f"({tally['filled'] / len(values):.2%}), in holes of up to {limits.MENDED_S} s"
        )
    if tally["lost"]:
        notes.append(f"left out {tally['lost']} rows with empty cells")
    if len(time_s) < 2:
        raise InputError(f"{where}: is too short: it has fewer than two whole samples")
    return Sensor(tuple(channels), rate_hz, time_s, values)


def _skipped(time_s: Floats, rate_hz: float, longest: int) -> Floats:
    """The samples that are absent after each row but the last, unless they make a gap."""
    skipped = np.rint(np.diff(time_s) * rate_hz) - 1
    return np.where((skipped > longest) | (skipped < 0), 0, skipped)


def _bridged(block: Floats, rate_hz: float, longest: int) -> tuple[Floats, Ints]:
    """Rows of a time and its values, with short holes filled; and the rows that had holes."""
    shares = np.r_[_skipped(block[:, 0], rate_hz, longest) + 1, 1].astype(np.int64)
    if shares.max() == 1 and not np.isnan(block).any():
        return block, np.arange(0)
    places = np.cumsum(shares) - shares
    spread = np.full((shares.sum(), block.shape[1]), np.nan)
    spread[places] = block
    since = np.arange(len(spread)) - np.repeat(places, shares)
    spread[:, 0] = np.repeat(block[:, 0], shares) + since / rate_hz
    was_empty = np.flatnonzero(np.isnan(spread).any(axis=1))
    # Stretches lie far apart on this scale, so that no hole is bridged across a gap.
    slot = np.r_[0, np.cumsum(np.rint(np.diff(spread[:, 0]) * rate_hz))]
    for column in spread.T:
        missing = np.isnan(column)
        if missing.any() and not missing.all():
            first, past = runs(missing).T
            # A short hole at either end of the file holds the nearest value.
            width = slot[np.minimum(past, len(column) - 1)] - slot[np.maximum(first - 1, 0)]
            short = np.flatnonzero(missing)[np.repeat(width <= longest + 1, past - first)]
            column[short] = np.interp(slot[short], slot[~missing], column[~missing])
    return spread, was_empty
