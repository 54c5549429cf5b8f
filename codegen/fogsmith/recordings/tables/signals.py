"""A table's columns to a sensor on an even clock."""

import re
from dataclasses import replace

import numpy as np

from fogsmith.arrays import Flags, Floats
from fogsmith.errors import InputError
from fogsmith.recordings import units
from fogsmith.recordings.joining import merged
from fogsmith.recordings.mending import mend
from fogsmith.recordings.options import ReadOptions
from fogsmith.recordings.recording import Origin, Sensor
from fogsmith.recordings.source import Source
from fogsmith.recordings.spill import pieces
from fogsmith.recordings.tables.columns import Signal
from fogsmith.recordings.tables.events import blank_repeats, fills_the_rows
from fogsmith.recordings.tables.times import Times
from fogsmith.recordings.timing import Clock, even_clock


class SensorReader:
    """Reads one sensor after another, and keeps what they have in common."""

    def __init__(
        self, source: Source, times: Times, options: ReadOptions, rate_hz: float | None
    ) -> None:
        self._source, self._times, self._options, self._rate_hz = source, times, options, rate_hz
        self.origins: list[Origin] = []
        self.clock: Clock | None = None
        """The clock of a sensor that fills the rows; the labels follow it."""

    def read(self, signals: list[Signal]) -> Sensor | None:
        """One sensor from its accelerometer and gyroscope. None if its columns are empty."""
        table, notes = self._times.table, self._source.notes
        parts = [table.numbers(each.columns[0], len(each.columns)) for each in signals]
        stamps = [self._times.before(each.columns[0]) for each in signals]
        if signals[0].kind not in ("cell", "eeg") and (count := blank_repeats(parts, stamps[0])):
            notes.append(f"took {count} repeated values for rows of another sensor's event")
        filled = list(map(self._prepared, signals, parts))
        share_a_clock = all(each is stamps[0] for each in stamps)
        if share_a_clock and fills_the_rows(np.all(filled, axis=0), stamps[0]):
            values = table.numbers(signals[0].columns[0], sum(part.shape[1] for part in parts))
            return self._timed(signals, values, np.any(filled, axis=0))
        sensor = None
        for signal, part, rows in zip(signals, parts, filled, strict=True):
            if rows.any():
                own = self._timed([signal], part, rows)
                sensor = merged(self._source.name, sensor, own, notes) if sensor else own
        return sensor

    def _prepared(self, signal: Signal, values: Floats) -> Flags:
        """Scales a signal whose unit is known, and gives the rows that hold any of it."""
        layout, name = self._source.layout, self._source.name
        kind = "gyro" if signal.kind == "gyro" else "acc"
        stated = self._options.gyro_unit if kind == "gyro" else self._options.acc_unit
        unit = stated or (signal.unit if signal.unit in units.SIZES[kind] else None)
        columns = tuple(layout.names[at] if layout.names else str(at + 1) for at in signal.columns)
        origin = Origin(signal.sensor, signal.kind, name, columns, unit or "", bool(stated))
        scale = 1 if signal.kind in ("cell", "eeg") else units.scale(kind, unit)
        filled, is_empty = np.ones(len(values), dtype=bool), np.ones(len(columns), dtype=bool)
        for rows in pieces(values):
            if scale != 1:
                values[rows] *= scale
            missing = np.isnan(values[rows])
            if missing.any():
                filled[rows] = ~missing.all(axis=1)
            if is_empty.any():
                is_empty &= missing.all(axis=0)
        if is_empty.any():
            label = layout.label(signal.columns[int(np.argmax(is_empty))])
            if signal.kind == "acc" and not is_empty.all():
                raise InputError(f"{name}: {label} is empty. Export all three axes")
            self._source.notes.append(f"left out {signal.sensor} {signal.kind}: {label} is empty")
            return np.zeros(len(values), dtype=bool)
        if not stated and signal.unit == units.RAW:
            raise InputError(
                f"{origin.where}: holds raw counts. State their scale from the sensor's data "
                f"sheet with --{kind}-unit, as in {units.RAW_EXAMPLES[kind]}"
            )
        if signal.kind not in ("cell", "eeg"):
            self.origins.append(origin)
        return filled

    def _timed(self, signals: list[Signal], values: Floats, filled: Flags) -> Sensor:
        name, notes, table = self._source.name, self._source.notes, self._times.table
        stamps_s = self._times.before(signals[0].columns[0])
        if untimed := np.count_nonzero(filled & np.isnan(stamps_s)):
            notes.append(f"left out {untimed} rows without a time")
        is_dense = fills_the_rows(filled, stamps_s)
        if not is_dense:
            stamps_s = np.where(filled, stamps_s, np.nan)
        counter = self._times.counter if is_dense else None
        clock = even_clock(name, stamps_s, values, notes, self._rate_hz, table.place, counter)
        if is_dense:
            self.clock = self.clock or clock
        channels = [channel for signal in signals for channel in signal.channels]
        sensor = mend(name, channels, clock.rate_hz, clock.time_s, values, notes, clock.rows)
        return replace(sensor, cell_xy_mm=self._cell_places(signals[0]))

    def _cell_places(self, insole: Signal) -> Floats | None:
        """From a line above the header: `# left_insole_cell_xy_mm: x0 y0 x1 y1`."""
        for line in self._source.layout.preamble:
            if match := re.match(rf"\W*{insole.sensor}_cell_xy_mm:(.*)", line):
                numbers = re.findall(r"-?[0-9]{1,9}(?:\.[0-9]+)?", match[1])
                if len(numbers) != 2 * len(insole.columns):
                    raise InputError(
                        f"{self._source.name}: {insole.sensor}_cell_xy_mm has {len(numbers)} "
                        f"numbers. Give x and y for each of the {len(insole.columns)} cells"
                    )
                return np.array(numbers, dtype=float).reshape(-1, 2)
        return None
