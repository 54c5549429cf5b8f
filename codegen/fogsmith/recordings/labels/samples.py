"""A label file with a time and a label on each row."""

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import replace

import numpy as np

from fogsmith.arrays import Floats
from fogsmith.errors import InputError
from fogsmith.recordings.labels.choose import Entry, Labels
from fogsmith.recordings.labels.rows import label_columns, marks_of
from fogsmith.recordings.labels.runs import TimedRows
from fogsmith.recordings.options import ReadOptions
from fogsmith.recordings.source import Source
from fogsmith.recordings.tables.columns import Columns, stated_meanings
from fogsmith.recordings.tables.times import Times


def columns_of(source: Source, chosen: Sequence[str]) -> Columns | None:
    """None if the file is no such table."""
    with suppress(InputError):
        names = source.layout.names
        picks = [f"freeze={name}" for name in chosen if name in names]
        columns = Columns(stated_meanings(source.name, source.layout, names, picks))
        if columns.having("time", "sample") and label_columns(columns):
            return columns
    return None


def read(
    source: Source, columns: Columns, duration_s: float, options: ReadOptions
) -> tuple[Labels, list[Entry], str]:
    """The labels' step, the freezes of a recording of this duration, and a sentence on them."""
    texts = [*label_columns(columns), *columns.having("state")]
    clock = [at for at in columns.having("time") if _is_slow(source.layout.numbers(at), duration_s)]
    if clock and options.label_unit != "ms":
        table = source.table(clock[:1], texts)
        stamps_s = table.numbers(clock[0])[:, 0]
    else:
        times = Times(source, columns, [], texts, options.label_unit, options.file_rate_hz)
        table, stamps_s = times.table, times.before(0)
    rows = np.flatnonzero(np.isfinite(stamps_s))
    time_s = stamps_s[rows]
    if len(rows) < 2 or np.diff(time_s).min() < 0:
        raise InputError(f"{source.name}: its times do not rise from row to row. Sort them")
    # Events that lie seconds apart would pass for samples that lie milliseconds apart.
    if np.ptp(time_s) < duration_s / 500:
        raise InputError(
            f"{source.name}: marks moments, and not how long each freeze lasts. "
            "Give each a row 'FOG start' and a row 'FOG end'"
        )
    timed = TimedRows(source, table, rows, time_s, float(np.median(np.diff(time_s))))
    marks = marks_of(timed, columns, replace(options, labels=()))
    if marks.episodes is None:
        raise InputError(f"{source.name}: no label names a freeze. Name it with --freeze-word")
    found = [Entry(start, end, "", "its column") for start, end in marks.episodes]
    return Labels(step_s=timed.step_s if clock else 0.0), found, marks.source


def _is_slow(stamps: Floats, duration_s: float) -> bool:
    """Whether these are seconds, at an even pace that no sensor's clock has."""
    stamps = stamps[np.isfinite(stamps)]
    if len(stamps) < 6 or (step := np.median(np.diff(stamps))) <= 1 / 15:
        return False
    is_even = np.mean(np.abs(np.diff(stamps) - step) < step / 10) > 0.9
    return bool(is_even and np.ptp(stamps) <= duration_s + 1)
