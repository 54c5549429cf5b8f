"""A table's rows to sensors on an even clock, in physical units."""

import re
from dataclasses import replace

import numpy as np

from fogsmith.arrays import Floats
from fogsmith.errors import InputError
from fogsmith.recordings import gravity, units
from fogsmith.recordings.joining import merge_imu
from fogsmith.recordings.mending import mend
from fogsmith.recordings.options import ReadOptions
from fogsmith.recordings.recording import Origin, Sensor
from fogsmith.recordings.source import Source
from fogsmith.recordings.tables.columns import Signal
from fogsmith.recordings.tables.parse import Table
from fogsmith.recordings.timing import Clock, even_clock

# A signal that fills fewer of the rows than this has a rate of its own.
_DENSE_SHARE = 0.9


class SensorReader:
    """Reads one sensor after another, and keeps what they have in common."""

    def __init__(
        self,
        source: Source,
        table: Table,
        options: ReadOptions,
        stamps_s: dict[int, Floats],
        rate_hz: float | None,
        notes: list[str],
    ) -> None:
        self._source, self._table, self._options = source, table, options
        self._stamps_s, self._rate_hz, self._notes = stamps_s, rate_hz, notes
        self.origins: list[Origin] = []
        self.clock: Clock | None = None
        """The clock of a sensor that fills the rows; the labels follow it."""

    def read(self, signals: list[Signal]) -> Sensor | None:
        """One sensor from its accelerometer and gyroscope. None if its columns are empty."""
        values = np.empty((self._table.rows, sum(len(each.columns) for each in signals)))
        for place, at in enumerate(at for signal in signals for at in signal.columns):
            values[:, place] = self._table.take_numbers(at)
        edges = np.cumsum([len(signal.columns) for signal in signals])[:-1]
        parts = [
            (signal, part)
            for signal, part in zip(signals, np.split(values, edges, axis=1), strict=True)
            if self._is_filled(signal, part)
        ]
        for signal, part in parts:
            self._scale(signal, part)
        clocks = {self._time_column(signal) for signal, _ in parts}
        if len(parts) == 2 and len(clocks) == 1 and _share(values[:, [0, 3]]) >= _DENSE_SHARE:
            return self._timed(signals, values)
        sensors = [self._timed([signal], part) for signal, part in parts]
        if len(sensors) == 2:
            return merge_imu(self._source.name, sensors[0], sensors[1], self._notes)
        return sensors[0] if sensors else None

    def _is_filled(self, signal: Signal, values: Floats) -> bool:
        empty = np.isnan(values).all(axis=0)
        if empty.any():
            label = self._source.layout.label(signal.columns[int(np.argmax(empty))])
            if signal.kind == "acc" and not empty.all():
                raise InputError(f"{self._source.name}: {label} is empty. Export all three axes")
            self._notes.append(f"left out {signal.sensor} {signal.kind}: {label} is empty")
        return not empty.any()

    def _scale(self, signal: Signal, values: Floats) -> None:
        if signal.kind not in ("acc", "gyro"):
            return
        layout, name = self._source.layout, self._source.name
        where = f"{name}, {layout.label(signal.columns[0])}"
        stated = self._options.acc_unit if signal.kind == "acc" else self._options.gyro_unit
        if not stated and signal.unit == units.RAW:
            raise InputError(
                f"{where}: holds raw counts. State their scale, as in "
                f"--{signal.kind}-unit {units.RAW_EXAMPLES[signal.kind]}"
            )
        unit = claimed = stated or (
            signal.unit if signal.unit in units.SIZES[signal.kind] else None
        )
        if signal.kind == "acc":
            stamps_s = self._stamps_s[self._time_column(signal)]
            steps = np.abs(np.diff(stamps_s[:100_000]))
            rate_hz = 1 / max(float(np.mean(steps[steps < 1] if (steps < 1).any() else 1)), 1e-4)
            rate_hz *= _share(values[:, :1])
            whole = values if _share(values[:, :1]) > 0.99 else values[np.isfinite(values).all(1)]
            unit = gravity.acc_unit(where, whole, rate_hz, claimed, self._notes)
        values *= units.scale(signal.kind, unit) or 1
        columns = tuple(layout.names[at] if layout.names else str(at + 1) for at in signal.columns)
        self.origins.append(
            Origin(signal.sensor, signal.kind, name, columns, unit or "", bool(stated), not claimed)
        )

    def _time_column(self, signal: Signal) -> int:
        before = [at for at in self._stamps_s if at < signal.columns[0]]
        return max(before) if before else min(self._stamps_s)

    def _timed(self, signals: list[Signal], values: Floats) -> Sensor:
        stamps_s = self._stamps_s[self._time_column(signals[0])]
        is_dense = _share(values[:, :1]) >= _DENSE_SHARE
        if not is_dense:
            stamps_s = np.where(np.isnan(values).all(axis=1), np.nan, stamps_s)
        name, notes = self._source.name, self._notes

        def place(row: int) -> str:
            return f"line {self._table.line(row)}"

        clock = even_clock(name, stamps_s, values, notes, self._rate_hz, place)
        if is_dense:
            self.clock = self.clock or clock
        channels = [channel for signal in signals for channel in signal.channels]
        sensor = mend(name, channels, clock.rate_hz, clock.time_s, values[clock.rows], notes)
        if signals[0].kind == "cell":
            return replace(sensor, cell_xy_mm=self._cell_places(signals[0]))
        return sensor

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


def _share(values: Floats) -> float:
    return float(np.isfinite(values).all(axis=1).mean())
