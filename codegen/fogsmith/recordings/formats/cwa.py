"""Axivity's .cwa, from the AX3 and the AX6: a week of samples, in blocks that each have a stamp.

The samples stay as they are. The sensor's rate is some percent off its nominal one, and drifts, so
the rate is fitted to the stamps, and a sample is doubled or left out where the drift demands it.
"""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from fogsmith.arrays import Floats, Ints
from fogsmith.errors import InputError
from fogsmith.model.inputs import ACC, GYRO
from fogsmith.recordings import limits
from fogsmith.recordings.assemble import assemble
from fogsmith.recordings.fit import Line, moving_mean, roundest_hz
from fogsmith.recordings.formats import cwa_blocks
from fogsmith.recordings.options import ReadOptions
from fogsmith.recordings.recording import Recording, Sensor
from fogsmith.recordings.source import Source
from fogsmith.recordings.spill import PIECE_ROWS, gathered, release
from fogsmith.recordings.tables.times import EPOCH

# Stamps that are further than this from the rate are a pause in the logging, not noise.
_PAUSE_S = 1.5
# The samples may run ahead of the stamps, or behind, by this much before one is doubled or cut.
_DRIFT_S = 0.1
_SMOOTHED_BLOCKS = 61


@dataclass(frozen=True, eq=False)
class _Stretch:
    """Blocks without a gap. `rows` are the file's samples at the grid's `slots`."""

    start_s: float
    slots: Floats
    rows: Floats

    def pieces(self) -> Iterator[Ints]:
        length = round(self.slots[-1]) + 1
        for first in range(0, length, PIECE_ROWS):
            yield np.arange(first, min(first + PIECE_ROWS, length))


def recognises(source: Source) -> bool:
    return source.head.startswith(b"MD\xfc\x03")


def read(source: Source, options: ReadOptions) -> Recording:
    found: list[Floats] = []
    kind: list[int] = []
    values = gathered(_samples(source, found, kind))
    if len(values) < 2:
        raise InputError(
            f"{source.name}: has no sound block of samples. Download it again with OMGUI"
        )
    rate_hz, stretches = _timeline(source, np.concatenate(found), cwa_blocks.nominal_hz(kind[1]))
    if not stretches:
        raise InputError(f"{source.name}: is damaged (no block's time is sound). Download it again")
    time_s = gathered(
        each.start_s + slots / rate_hz for each in stretches for slots in each.pieces()
    )
    if changed := sum(np.abs(np.diff(np.rint(s.slots - s.rows))).sum() for s in stretches):
        source.notes.append(
            f"the rate drifts; doubled or left out {changed:.0f} samples to follow the clock"
        )
    if changed or len(time_s) != len(values):
        values = gathered(_on_the_grid(values, stretches))
    sensor = Sensor((ACC + GYRO)[: values.shape[1]], rate_hz, time_s, values)
    recording = assemble(source, "axivity", {options.site or "shank": sensor})
    return replace(recording, clock_zero=EPOCH)


def _samples(source: Source, found: list[Floats], kind: list[int]) -> Iterator[Any]:
    """The sound blocks' samples. `found` gets each one's number, count, stamp and stamped sample.

    `kind` gets the first one's layout and rate, which hold for the whole file.
    """
    seen = kept = total = 0
    for blocks in cwa_blocks.blocks_of(source):
        sound = cwa_blocks.are_sound(blocks)
        if sound.any():
            kind[:] = kind or [int(blocks[key][sound][0]) for key in ("layout", "rate")]
            rate_hz = cwa_blocks.nominal_hz(kind[1])
            limits.check_rate(source.name, rate_hz, "Record at a higher rate")
            own = blocks[sound & (blocks["layout"] == kind[0]) & (blocks["rate"] == kind[1])]
            stamps = cwa_blocks.seconds(own), cwa_blocks.stamped_samples(own, rate_hz)
            found.append(np.column_stack([own["sequence"], own["count"], *stamps]))
            values = cwa_blocks.samples(own, kind[0])
            kept, total = kept + len(own), total + values.size
            limits.check_values(source.name, total)
            yield values
        seen += len(blocks)
    if kept < seen:
        source.notes.append(f"left out {seen - kept} damaged blocks of {seen}, as gaps")


def _timeline(source: Source, blocks: Floats, nominal_hz: float) -> tuple[float, list[_Stretch]]:
    numbers, counts, stamps_s, stamped = blocks.T
    firsts = np.cumsum(counts) - counts
    rows = firsts + stamped
    off_s = np.abs(np.diff(stamps_s) - np.diff(rows) / nominal_hz)
    is_missing = (np.diff(numbers) != 1) & (off_s > counts[1:] / nominal_hz / 2)
    starts = np.flatnonzero(np.r_[True, is_missing | (off_s > _PAUSE_S)])
    if len(starts) > limits.GAPS:
        raise InputError(f"{source.name}: has over the limit of {limits.GAPS} gaps. It is damaged")
    line = Line(stamps_s, rows, starts)
    rate_hz = nominal_hz
    if 0.8 < line.step_s * nominal_hz < 1.25:
        rate_hz = roundest_hz(line.step_s, 1 / (line.lengths.max() * counts[0]), nominal_hz)
    stretches, end_s = [], -np.inf
    for first, past in zip(starts, starts + line.lengths, strict=True):
        own, length = rows[first:past] - firsts[first], counts[first:past].sum()
        late = moving_mean(
            (stamps_s[first:past] - stamps_s[first]) * rate_hz - own, _SMOOTHED_BLOCKS
        )
        knots, shifts = np.array([0, length - 1]), np.zeros(2)
        start_s = stamps_s[first] + late.mean() / rate_hz
        if np.ptp(late) > 2 * _DRIFT_S * rate_hz:
            knots = np.linspace(0, length - 1, len(late) // _SMOOTHED_BLOCKS + 2).round()
            shifts = np.rint(np.interp(knots, own, late) - late[0])
            start_s = stamps_s[first] + late[0] / rate_hz
        is_jump = start_s < end_s - _PAUSE_S or start_s > end_s + limits.GAP_S > 0
        if past - first == 1 and (
            is_jump or start_s > stamps_s[min(past, len(rows) - 1)] + _PAUSE_S
        ):
            source.notes.append(f"left out block {numbers[first]:.0f}, whose time is wild")
            continue
        if is_jump:
            raise InputError(
                f"{source.name}: its clock jumps by {start_s - end_s:.0f} s at block "
                f"{numbers[first]:.0f}. Export the part before or after it with OMGUI"
            )
        # However short a gap is, it has to show as one.
        stretches.append(
            _Stretch(max(start_s, end_s + 1 / rate_hz), knots + shifts, knots + firsts[first])
        )
        end_s = stretches[-1].start_s + (stretches[-1].slots[-1] + 1) / rate_hz
    return rate_hz, stretches


def _on_the_grid(values: Any, stretches: list[_Stretch]) -> Iterator[Any]:
    for stretch in stretches:
        for slots in stretch.pieces():
            yield values[np.rint(np.interp(slots, stretch.slots, stretch.rows)).astype(np.int64)]
            release(values)
