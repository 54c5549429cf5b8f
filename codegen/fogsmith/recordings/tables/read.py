"""Any table of samples to a Recording."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace

import numpy as np

from fogsmith.arrays import Floats, Ints
from fogsmith.errors import InputError
from fogsmith.recordings.assemble import assemble
from fogsmith.recordings.labels.rows import Marker, RowLabels, label_columns, marks_from_columns
from fogsmith.recordings.options import ReadOptions
from fogsmith.recordings.recording import Recording, Sensor
from fogsmith.recordings.source import Source
from fogsmith.recordings.tables import lacks
from fogsmith.recordings.tables.clock import stated_rate_hz, time_columns
from fogsmith.recordings.tables.columns import Columns, find_columns, stated_meanings
from fogsmith.recordings.tables.parse import parse_table
from fogsmith.recordings.tables.signals import SensorReader
from fogsmith.recordings.tables.times import row_times

_RATE_TOLERANCE = 0.05


@dataclass(frozen=True)
class Dialect:
    """What is known of a kind of table, beyond what its header says."""

    format: str = "table"
    names: Sequence[str] = ()
    """Column names to use in place of the file's."""
    units: Mapping[str, str] = field(default_factory=dict)
    """By role (time, acc, gyro), for columns that name none."""
    site: str = "shank"
    rate_hz: float | None = None
    label_columns: Sequence[int] = ()
    marker: Marker | None = None
    """Turns the `label_columns` into freezes and the experiment."""


def read_table(source: Source, options: ReadOptions, dialect: Dialect) -> Recording:
    notes: list[str] = []
    layout, columns = source.layout, _columns(source, options, dialect, notes)
    clocks = time_columns(layout, columns)
    dates = [at for at in columns.having("date") if at not in clocks][:1]
    is_stated = dialect.marker is None or any(c.startswith("freeze") for c in options.columns)
    labels = label_columns(columns) if is_stated else list(dialect.label_columns)
    numeric = [at for signal in columns.signals for at in signal.columns]
    numeric += [at for at in clocks if layout.is_numeric(at)]
    doing = [at for at, name in enumerate(layout.names) if name.lower() == "activity"][:1]
    text = sorted({*clocks, *dates, *labels, *doing, *columns.having("state")} - set(numeric))
    table = parse_table(source.name, source.blocks(), layout, numeric, text, notes)

    rate_hz = options.file_rate_hz or stated_rate_hz(layout.preamble) or dialect.rate_hz
    date = dates[0] if dates else None
    wanted: list[int | None] = [*clocks] or [None]
    stamps_s = {
        at or 0: row_times(source, table, columns, at, date, options, rate_hz, notes)
        for at in wanted
    }
    reader = SensorReader(source, table, options, stamps_s, rate_hz, notes)
    sensors = _sensors(source, reader, columns, options, notes)
    _check_rate(source, sensors, options)

    first = stamps_s[min(stamps_s)]
    rows: Ints | slice = reader.clock.rows if reader.clock else np.flatnonzero(np.isfinite(first))
    time_s: Floats = reader.clock.time_s if reader.clock else np.maximum.accumulate(first[rows])
    step_s = 1 / max(sensor.rate_hz for sensor in sensors.values())
    row_labels = RowLabels(source, table, rows, time_s, step_s)
    if dialect.marker and not is_stated:
        marks = dialect.marker(row_labels)
    else:
        marks = marks_from_columns(row_labels, columns, options, notes)
    recording = assemble(
        source, dialect.format, sensors, notes, episodes=marks.episodes, experiment=marks.experiment
    )
    origins = tuple(origin for origin in reader.origins if origin.sensor in recording.sensors)
    activities = row_labels.named(doing[0]) if doing else ()
    told = f"The labels are {', '.join(map(layout.label, labels))} of {source.name}."
    return replace(
        recording,
        states=marks.states,
        origins=origins,
        activities=activities,
        label_source="" if marks.episodes is None else told,
    )


def _columns(source: Source, options: ReadOptions, dialect: Dialect, notes: list[str]) -> Columns:
    layout = source.layout
    lacks.check_table(source)
    meanings = [
        replace(meaning, unit=meaning.unit or dialect.units.get(meaning.role))
        for meaning in stated_meanings(
            source.name, layout, dialect.names or layout.names, options.columns
        )
    ]
    columns = find_columns(source.name, layout, meanings, options.site or dialect.site, notes)
    lacks.check_columns(source, columns)
    return columns


def _sensors(
    source: Source, reader: SensorReader, columns: Columns, options: ReadOptions, notes: list[str]
) -> dict[str, Sensor]:
    """A faulty sensor is left out, unless it is the one that a detector would use."""
    site = options.site or "shank"
    sensors, faults = {}, {}
    for name in dict.fromkeys(signal.sensor for signal in columns.signals):
        signals = sorted((s for s in columns.signals if s.sensor == name), key=lambda s: s.kind)
        try:
            if sensor := reader.read(signals):
                sensors[name] = sensor
        except InputError as error:
            if name in (site, f"{options.side or 'right'}_{site}"):
                raise
            faults[name] = error
    if not sensors:
        empty = InputError(f"{source.name}: the signals' columns are empty. Export them again")
        raise next(iter(faults.values()), empty)
    notes += [f"left out {name}: {error}" for name, error in faults.items()]
    return sensors


def _check_rate(source: Source, sensors: dict[str, Sensor], options: ReadOptions) -> None:
    stated, rates = options.file_rate_hz, [sensor.rate_hz for sensor in sensors.values()]
    if stated and all(abs(rate / stated - 1) > _RATE_TOLERANCE for rate in rates):
        raise InputError(
            f"{source.name}: its times give {rates[0]:.4g} Hz, but --file-rate says {stated:g}. "
            "Leave the option out, or set the times aside with --columns ignore=NAME"
        )
