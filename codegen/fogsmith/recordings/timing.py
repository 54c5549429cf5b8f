"""Time stamps to an even clock.

A sensor samples evenly; it is the stamps that are rounded, jittered or repeated. So each row gets
a slot on an even grid, and its values stay as they are.
"""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from fogsmith.arrays import Flags, Floats, Ints
from fogsmith.errors import InputError
from fogsmith.recordings import limits
from fogsmith.recordings.arrivals import on_time
from fogsmith.recordings.fit import Line, fit_grid, moving_mean
from fogsmith.recordings.grid import on_a_grid
from fogsmith.recordings.slots import find_slots, unpacked
from fogsmith.recordings.spill import gathered, pieces, release, spilled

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
    counter: Floats | None = None,
) -> Clock:
    """`values` tell a repeated row from a repeated stamp, and `counter` numbers the samples.

    `rate_hz` is the nominal rate.
    """
    if len(stamps_s) > _LONG_ROWS and (grid := on_a_grid(stamps_s, rate_hz)):
        return Clock(*grid, None)
    rows = None

    def in_file(kept: Ints) -> Ints:
        return kept if rows is None else rows[kept]

    def keep(kept: Ints) -> None:
        nonlocal rows, stamps_s
        parts = [kept[part] for part in pieces(kept)]
        earlier = rows, stamps_s
        rows, stamps_s = gathered(map(in_file, parts)), gathered(stamps_s[each] for each in parts)
        release(*earlier)

    if not (np.isfinite(stamps_s).all() and (stamps_s[1:] >= stamps_s[:-1]).all()):
        keep(_in_order(where, stamps_s, notes, place))
    if not (stamps_s[1:] > stamps_s[:-1]).any():
        raise InputError(f"{where}: is too short: it has fewer than two samples with a time")
    twins = np.flatnonzero(stamps_s[1:] == stamps_s[:-1]) + 1
    earlier, later = values[in_file(twins - 1)], values[in_file(twins)]
    copies = twins[((earlier == later) | np.isnan(later)).all(axis=1)]
    release(values)
    # A row that was written twice is no burst, but a sensor at rest may repeat itself in one.
    if len(copies) <= len(twins) * 0.99:
        even_s = on_time(unpacked(stamps_s), rate_hz, notes, counter if rows is None else None)
        if even_s is not None:
            stamps_s, copies = even_s, copies[:0]
    starts = _stretch_starts(where, stamps_s, lambda row: place(int(in_file(np.array(row)))))
    line = Line(stamps_s, spilled(np.arange(len(stamps_s), dtype=float)), starts)
    found = None if line.fits(line.step_s) else _slotted(stamps_s, starts, copies)
    if found and (len(copies) or not _has_every_row(line, found[1])):
        fresh, slots, starts = found
        if not fresh.all():
            notes.append(f"left out {np.count_nonzero(~fresh)} repeated rows")
            keep(np.flatnonzero(fresh))
        release(line.stamps_s)
        line = Line(stamps_s, slots, starts)
    found_hz, time_s = fit_grid(line, rate_hz, notes)
    limits.check_rate(where, found_hz, "Check the time's unit")
    release(stamps_s, line.slots)
    # Two rows can share a slot where the rate changes, or where fitted stretches overlap.
    rising = np.r_[True, time_s[1:] > np.maximum.accumulate(time_s[:-1]) + 0.5 / found_hz]
    if not rising.all():
        notes.append(f"left out {np.sum(~rising)} rows that came faster than {found_hz:g} Hz")
        time_s = spilled(time_s[rising])
        keep(np.flatnonzero(rising))
    return Clock(found_hz, time_s, rows)


def _has_every_row(line: Line, slots: Floats) -> bool:
    """Whether the slots that stay empty come of uneven or coarse stamps, and not of lost samples.

    Samples lost at random would take the stamps off the rows' line, by the root of their number.
    """
    empty = slots[-1] - slots[0] + 1 - len(slots)
    rows_a_stamp = len(slots) // int(np.count_nonzero(line.stamps_s[1:] != line.stamps_s[:-1]))
    width = max(64, 8 * rows_a_stamp) + 1
    drifts_s = (np.abs(moving_mean(off, width)).max() for off in line.residuals_s(line.step_s))
    return bool(empty > 10 and max(drifts_s) / line.step_s < min(0.15 * np.sqrt(empty), 1.5))


def _slotted(stamps_s: Floats, starts: Ints, copies: Ints) -> tuple[Flags, Floats, Ints] | None:
    """The rows that are new samples, their slots, and which of them start a stretch."""

    def among(dropped: Ints) -> Ints:
        moved = np.unique(starts - np.searchsorted(dropped, starts))
        return np.asarray(moved[moved < len(stamps_s) - len(dropped)])

    slots = find_slots(unpacked(spilled(np.delete(stamps_s, copies))), among(copies))
    if slots is None:
        return None
    # Where about as many slots stay empty as are shared, the stamps were uneven: no row is spare.
    shared = int(np.count_nonzero(slots[1:] <= slots[:-1]))
    if shared and slots[-1] - slots[0] < len(slots) + max(shared, 2):
        slots = np.arange(len(slots), dtype=float)
    fresh = np.ones(len(stamps_s), dtype=bool)
    fresh[copies] = False
    fresh[fresh.copy()] = is_new = np.r_[True, slots[1:] > slots[:-1]]
    return fresh, spilled(slots[is_new]), among(np.flatnonzero(~fresh))


def _stretch_starts(where: str, stamps_s: Floats, place: Place) -> Ints:
    """The first row, and each that follows a gap."""
    steps = np.diff(stamps_s)
    tick_s = float(np.median(steps[steps > 0], overwrite_input=True))
    breaks = np.flatnonzero(steps > max(limits.MENDED_S + 1.01 * min(tick_s, 0.2), 1.8 * tick_s))
    if steps.max() > limits.GAP_S or len(breaks) > limits.GAPS:
        raise InputError(
            f"{where}, {place(int(np.argmax(steps)) + 1)}: the time jumps by "
            f"{steps.max():.6g} s, in one of {len(breaks)} gaps. The limits are "
            f"{limits.GAP_S / 86_400:g} days and {limits.GAPS} gaps; check the clock, "
            "or split the file there"
        )
    return np.asarray(np.r_[0, breaks + 1])


def _in_order(where: str, stamps_s: Floats, notes: list[str], place: Place) -> Ints:
    """The rows with a sound stamp. They are sorted only if that gives a steadier clock."""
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
    del steps
    times = stamps_s[rows]
    release(stamps_s)
    behind = np.maximum.accumulate(times)
    behind -= times
    if (behind > _DISORDER_S).any():
        at = int(np.argmax(behind > _DISORDER_S))
        raise InputError(
            f"{where}, {place(int(rows[at]))}: the time goes back by {behind[at]:.6g} s. "
            "If the clock was reset, or recordings were joined, split the file there"
        )
    if not (late := np.count_nonzero(behind)):
        return rows
    del behind
    order = np.argsort(times, kind="stable")
    moved = np.minimum(np.flatnonzero(order != np.arange(len(order))), len(order) - 2)
    times.sort()
    steps = np.diff(times)
    del times
    usual = np.median(steps[steps > 0], overwrite_input=True)
    misfit = np.abs(steps[moved] / usual - np.rint(steps[moved] / usual))
    if np.mean(misfit < 0.15) < 0.9:
        return rows
    notes.append(f"put {late} late rows back in the order of time")
    return np.asarray(rows[order])
