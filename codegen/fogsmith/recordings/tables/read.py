"""Any table of samples to a Recording."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import Any

import numpy as np

from fogsmith.errors import InputError
from fogsmith.model.inputs import ACC, GYRO
from fogsmith.recordings.assemble import assemble, sound_sensors
from fogsmith.recordings.labels.rows import Codes, coded_marks, label_columns, marks_of
from fogsmith.recordings.labels.runs import Runs, TimedRows
from fogsmith.recordings.options import ReadOptions
from fogsmith.recordings.recording import Recording
from fogsmith.recordings.source import Source
from fogsmith.recordings.tables.cells import listed, quoted
from fogsmith.recordings.tables.clock import stated_rate_hz
from fogsmith.recordings.tables.columns import find_columns, stated_meanings
from fogsmith.recordings.tables.layout import Layout
from fogsmith.recordings.tables.parts import only_patient
from fogsmith.recordings.tables.signals import SensorReader
from fogsmith.recordings.tables.times import Times

_RATE_TOLERANCE = 0.05


@dataclass(frozen=True)
class Dialect:
    """What is known of a kind of table, beyond what its header says."""

    format: str
    names: Sequence[str] = ()
    """Column names to use in place of the file's."""
    units: Mapping[str, str] = field(default_factory=dict)
    """By role (time, acc, gyro), for columns that name none."""
    site: str = "shank"
    rate_hz: float | None = None
    codes: Codes | None = None
    options: Mapping[str, Any] = field(default_factory=dict)
    """ReadOptions that hold unless a person states them."""
    finish: Callable[[Recording], Recording] = lambda recording: recording


def read_table(source: Source, options: ReadOptions, dialect: Dialect) -> Recording:
    layout, notes = source.layout, source.notes
    options = replace(
        options, **{k: v for k, v in dialect.options.items() if not options.is_stated(k)}
    )
    if not layout.width:
        first = next((line for line in source.first_lines if line.strip()), "")
        cause = f"has no rows of numbers; it starts {quoted(first)}"
        raise InputError(
            f"{source.name}: {cause if first else 'is not text, or a format that we know'}. "
            "Export a CSV with a row for each sample"
        )
    meanings = stated_meanings(source.name, layout, dialect.names or layout.names, options.columns)
    meanings = [replace(each, unit=each.unit or dialect.units.get(each.role)) for each in meanings]
    columns = find_columns(source, meanings, options.site or dialect.site)
    if not columns.signals and not layout.names:
        raise InputError(
            f"{source.name}: has {layout.width} columns and no header. Give their roles in order, "
            f"as in --columns {','.join(_likely_roles(layout))}; "
            "or, if it holds labels, give it with --labels"
        )
    if not columns.signals:
        raise InputError(
            f"{source.name}: has no acceleration of a leg or the lower back among its columns "
            f"({listed(layout.names)}). Export the accelerometer's three axes, "
            "or name them with --columns acc_x=NAME,acc_y=NAME,acc_z=NAME"
        )
    patient = only_patient(source, columns)

    codes = None if any(each.startswith("freeze") for each in options.columns) else dialect.codes
    texts = [*codes.freezes, *codes.counted] if codes else label_columns(columns)
    doing = [at for at, name in enumerate(layout.names) if name.lower() == "activity"][:1]
    names = list(dict.fromkeys(signal.sensor for signal in columns.signals))
    numbers = [at for name in names for signal in columns.of(name) for at in signal.columns]
    rate_hz = options.file_rate_hz or stated_rate_hz(layout.preamble) or dialect.rate_hz
    texts += [*doing, *columns.having("state")]
    times = Times(source, columns, numbers, texts, options.time_unit, rate_hz)
    reader = SensorReader(source, times, options, rate_hz)
    sensors = sound_sensors(names, lambda n: reader.read(columns.of(n)), options.would_use, notes)
    if not sensors:
        raise InputError(f"{source.name}: the signals' columns are empty. Export them again")
    stated, rates = options.file_rate_hz, [sensor.rate_hz for sensor in sensors.values()]
    if stated and all(abs(rate / stated - 1) > _RATE_TOLERANCE for rate in rates):
        aside = ",".join(f"ignore={at + 1}" for at in columns.having("time", "sample"))
        raise InputError(
            f"{source.name}: its times give {rates[0]:.4g} Hz, but --file-rate says {stated:g}. "
            f"{'Leave the option out, or set' if columns.having('time') else 'Set'} the times "
            f"aside with --columns {aside}"
        )

    if reader.clock:
        rows, time_s = reader.clock.rows, reader.clock.time_s
    else:
        rows = np.flatnonzero(np.isfinite(times.before(0)))
        time_s = np.maximum.accumulate(times.before(0)[rows])
    timed = TimedRows(source, times.table, rows, time_s, 1 / max(rates))
    marks = coded_marks(timed, codes) if codes else marks_of(timed, columns, options)
    recording = replace(
        assemble(source, dialect.format, sensors, episodes=marks.episodes, experiment=marks.rated),
        states=marks.states,
        label_source=marks.source,
        activities=Runs(timed, doing[0]).named if doing else (),
        origins=tuple(reader.origins),
        patient=patient,
        clock_zero=times.zero,
        other_zero_s=times.other_zero_s,
    )
    return dialect.finish(recording)


def _likely_roles(layout: Layout) -> list[str]:
    """For a table without a header, as a start for the person who knows it."""
    roles = ["" if layout.is_numeric(at) else "ignore" for at in range(min(layout.width, 20))]
    if not roles[-1] and 3 < layout.width <= 20 and np.isin(layout.numbers(-1), (0, 1)).all():
        roles[-1] = "freeze"
    if roles[0] or roles.count("") % 3:
        roles[0] = "time"
    signals = iter(ACC + GYRO if roles.count("") > 5 else ACC)
    return [role or next(signals, "ignore") for role in roles]
