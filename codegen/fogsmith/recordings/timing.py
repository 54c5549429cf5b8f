"""Time stamps to an even clock.

A sensor samples evenly; it is the stamps that are rounded, jittered or repeated. So each row gets
a slot on an even grid, and its values stay as they are.
"""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from fogsmith.arrays import Floats, Ints
from fogsmith.errors import InputError
from fogsmith.recordings import limits
from fogsmith.recordings.arrivals import on_time
from fogsmith.recordings.grid import on_a_grid
from fogsmith.recordings.slots import Line, find_slots, fit_grid, unpacked
from fogsmith.recordings.spill import gathered, pieces

Place = Callable[[int], str]
"""Names a row in a message."""
# Packets may overtake each other by this much. A clock that goes further back was reset.
_DISORDER_S = 1.0
_LONG_ROWS = 1_000_000


@dataclass(frozen=True, eq=False)
class Clock:
    rate_hz: float
    time_s: Floats
    """The time of each kept row, on the grid."""
    rows: Ints | None
    """The rows that are kept, in the order of time. None for all, as they stand."""


def even_clock(
    where: str,
    stamps_s: Floats,
    values: Floats,
    notes: list[str],
    rate_hz: float | None = None,
    place: Place = lambda row: f"row {row + 1}",
) -> Clock:
    """`values` tell a repeated row from a repeated stamp. `rate_hz` is the nominal rate."""
    if len(stamps_s) > _LONG_ROWS and (grid := on_a_grid(stamps_s, rate_hz)):
        return Clock(*grid, None)
    rows = _in_order(where, stamps_s, notes, place)
    stamps_s = stamps_s if rows is None else stamps_s[rows]

    def in_file(kept: Ints) -> Ints:
        return kept if rows is None else rows[kept]

    if not (stamps_s[1:] > stamps_s[:-1]).any():
        raise InputError(f"{where}: is too short: it has fewer than two samples with a time")
    twins = np.flatnonzero(stamps_s[1:] == stamps_s[:-1]) + 1
    earlier, later = values[in_file(twins - 1)], values[in_file(twins)]
    copies = twins[((earlier == later) | np.isnan(later)).all(axis=1)]
    # A row that was written twice is no burst, but a sensor at rest may repeat itself in one.
    spread_s = unpacked(stamps_s)
    if (
        len(copies) <= len(twins) * 0.99
        and (even_s := on_time(spread_s, rate_hz, notes)) is not spread_s
    ):
        stamps_s, copies = even_s, copies[:0]
    starts = _stretch_starts(where, stamps_s, lambda row: place(int(in_file(np.array(row)))))
    line = Line(stamps_s, np.arange(len(stamps_s), dtype=float), starts)
    if not line.fits(line.step_s) and (found := find_slots(stamps_s, starts, copies)):
        kept, slots = found
        if len(kept) < len(stamps_s):
            notes.append(f"left out {len(stamps_s) - len(kept)} repeated rows")
            rows = in_file(kept)
        starts = np.unique(np.searchsorted(kept, starts))
        line = Line(stamps_s[kept], slots, starts[starts < len(kept)])
    found_hz, time_s = fit_grid(line, rate_hz, notes)
    del line
    limits.check_rate(where, found_hz, "Check the time's unit")
    # Two rows can share a slot where the rate changes, or where fitted stretches overlap.
    rising = time_s[1:] > np.maximum.accumulate(time_s[:-1]) + 0.5 / found_hz
    if not rising.all():
        kept = np.flatnonzero(np.r_[True, rising])
        notes.append(
            f"left out {len(time_s) - len(kept)} rows that came faster than {found_hz:g} Hz"
        )
        rows, time_s = in_file(kept), time_s[kept]
    return Clock(found_hz, gathered(time_s[part] for part in pieces(time_s)), rows)


def _stretch_starts(where: str, stamps_s: Floats, place: Place) -> Ints:
    """The first row, and each that follows a gap."""
    steps = np.diff(stamps_s)
    tick_s = float(np.median(steps[steps > 0], overwrite_input=True))
    breaks = np.flatnonzero(steps > max(limits.MENDED_S + 1.01 * min(tick_s, 0.2), 1.8 * tick_s))
    if steps.max() > limits.GAP_S or len(breaks) > limits.GAPS:
        raise InputError(
            f"{where}, {place(int(np.argmax(steps)) + 1)}: the time jumps by {steps.max():.6g} s, "
            f"in one of {len(breaks)} gaps. The limits are {limits.GAP_S / 86_400:g} days and "
            f"{limits.GAPS} gaps; check the clock, or split the file there"
        )
    return np.asarray(np.r_[0, breaks + 1])


def _in_order(where: str, stamps_s: Floats, notes: list[str], place: Place) -> Ints | None:
    """The rows with a sound stamp. They are sorted only if that gives a steadier clock."""
    if np.isfinite(stamps_s).all() and (stamps_s[1:] >= stamps_s[:-1]).all():
        return None
    rows = np.flatnonzero(np.isfinite(stamps_s))
    if len(rows) < 3:
        return rows
    steps = np.diff(stamps_s[rows])
    if (steps < 0).sum() > 10 * (steps > 0).sum():
        notes.append("the rows run backwards in time; reversed them")
        rows, steps = rows[::-1], -steps[::-1]
    far = np.abs(steps) > _DISORDER_S
    wild = far[:-1] & far[1:] & (np.abs(steps[:-1] + steps[1:]) <= _DISORDER_S)
    wild = np.r_[steps[0] < -_DISORDER_S, wild, steps[-1] < -_DISORDER_S]
    if wild.any():
        first = place(int(rows[np.argmax(wild)]))
        notes.append(f"left out {wild.sum()} rows with a wild time, the first at {first}")
        rows = rows[~wild]
    times = stamps_s[rows]
    behind = np.maximum.accumulate(times) - times
    if (behind > _DISORDER_S).any():
        at = int(np.argmax(behind > _DISORDER_S))
        raise InputError(
            f"{where}, {place(int(rows[at]))}: the time goes back by {behind[at]:.6g} s. "
            "If the clock was reset, or recordings were joined, split the file there"
        )
    if not behind.any():
        return rows
    order = np.argsort(times, kind="stable")
    steps = np.diff(times[order])
    usual = np.median(steps[steps > 0])
    moved = np.minimum(np.flatnonzero(order != np.arange(len(order))), len(steps) - 1)
    misfit = np.abs(steps[moved] / usual - np.rint(steps[moved] / usual))
    if np.mean(misfit < 0.15) < 0.9:
        return rows
    notes.append(f"put {np.count_nonzero(behind)} late rows back in the order of time")
    return np.asarray(rows[order])
