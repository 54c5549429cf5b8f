"""Where a label file's times lie on a recording's clock: the one way in which they fit."""

from collections.abc import Callable
from functools import partial
from itertools import product

import numpy as np

from fogsmith.arrays import Floats, Ints
from fogsmith.errors import InputError
from fogsmith.recordings.labels.choose import Entry, Labels
from fogsmith.recordings.options import ReadOptions
from fogsmith.recordings.recording import Recording
from fogsmith.recordings.source import Source
from fogsmith.recordings.tables.stamps import DAY_S
from fogsmith.recordings.tables.times import EPOCH

# A freeze that lasts to the end is often typed as ending on the next whole second.
_OVERHANG_S = 1.0
# A clock that starts this near zero counts from the start of the recording.
_FROM_ZERO_S = 0.5
# Most freezes last longer than this many milliseconds, and far fewer seconds.
USUAL_FREEZE = 300


def placer(
    source: Source, recording: Recording, labels: Labels, freezes: list[Entry], options: ReadOptions
) -> Callable[[list[Entry]], Floats]:
    """A function from entries to their rows of start and end on the recording's clock."""
    first_s, offset_s = recording.first_s, options.label_offset_s or 0.0
    last_s = max(float(sensor.time_s[-1]) for sensor in recording.sensors.values())
    zeros = (
        {first_s: "from the first sample"} if labels.proposals is not None else _zeros(recording)
    )
    start_s = next(iter(zeros))

    def placed(scale: float, zero_s: float, wraps: bool, entries: list[Entry]) -> Floats:
        times = np.array([(entry.start_s, entry.end_s) for entry in entries]).reshape(-1, 2)
        rows: Floats = times * scale + offset_s + zero_s
        if wraps:
            rows[rows < first_s - DAY_S / 2] += DAY_S
        return rows

    def outside(scale: float, zero_s: float, wraps: bool = False) -> Ints:
        start, end = placed(scale, zero_s, wraps, freezes).T
        overhangs = (start < first_s - _OVERHANG_S) | (end > last_s + _OVERHANG_S)
        return np.flatnonzero(overhangs | (end <= first_s) | (start >= last_s))

    if not freezes:
        return partial(placed, 1.0, start_s, False)
    scales = [1e-3 if options.label_unit == "ms" and not labels.has_unit else 1.0]
    is_long = np.median([entry.end_s - entry.start_s for entry in freezes]) >= USUAL_FREEZE
    latest = max((entry.end_s for tier in labels.tiers.values() for entry in tier), default=0)
    is_long |= 100 < latest / (last_s - first_s) < 2000
    if is_long and not labels.has_unit and not options.label_unit:
        scales.append(1e-3)
    fitting = [way for way in product(scales, zeros, [False]) if not len(outside(*way))]
    # Times of day may lie beyond midnight.
    fitting = fitting or [way for way in product([1.0], zeros, [True]) if not len(outside(*way))]
    if not fitting:
        entry = freezes[outside(scales[-1], start_s)[0]]
        raise InputError(
            f"{source.name}, {entry.place}: the freeze from {entry.start_s + offset_s:.10g} to "
            f"{entry.end_s + offset_s:.10g} s falls outside {recording.name}, which lasts "
            f"{last_s - start_s:.1f} s. Check that the files belong together, --label-unit, "
            "and --label-offset"
        )
    (scale, zero_s, _), *others = fitting
    if any(other != scale for other, *_ in others):
        raise InputError(
            f"{source.name}: its times fit {recording.name} both as seconds and as milliseconds. "
            "Give --label-unit s or --label-unit ms"
        )
    if others and options.label_offset_s is None:
        shift_s = (placed(*others[0], freezes) - placed(scale, start_s, False, freezes))[0, 0]
        raise InputError(
            f"{source.name}: the clock of {recording.name} starts at {first_s:.3f} s, and the "
            "labels fit both ways. Give --label-offset 0 if they count from the first sample, or "
            f"--label-offset={shift_s:.3f} if they count {zeros[others[0][1]]}"
        )
    if zero_s or scale != 1:
        unit = "milliseconds" if scale != 1 else "times"
        source.notes.append(f"counted the labels' {unit} {zeros[zero_s]}")
    return partial(placed, *fitting[0])


def _zeros(recording: Recording) -> dict[float, str]:
    """The moments that labels could count from, on the recording's clock, the likeliest first."""
    first_s = recording.first_s
    zeros = {first_s if abs(first_s) > _FROM_ZERO_S else 0.0: "from the first sample"}
    ways = [(0.0, "on the recording's own clock")]
    if zero := recording.clock_zero:
        local_s = (zero.replace(tzinfo=None) - EPOCH).total_seconds()
        ways = [(-zero.timestamp() if zero.tzinfo else -local_s, "by their date"), *ways]
        ways += [
            (-local_s, "by their date"),
            (first_s - (first_s + local_s) % DAY_S, "as the time of day"),
        ]
    for zero_s, way in ways:
        if all(abs(zero_s - other) > _FROM_ZERO_S for other in zeros):
            zeros[zero_s] = way
    return zeros
