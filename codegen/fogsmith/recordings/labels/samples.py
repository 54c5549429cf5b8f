"""A label file with a time and a label on each row."""

from contextlib import suppress
from dataclasses import replace

import numpy as np

from fogsmith.errors import InputError
from fogsmith.recordings.labels.choose import Entry
from fogsmith.recordings.labels.rows import label_columns, marks_of
from fogsmith.recordings.labels.runs import TimedRows
from fogsmith.recordings.options import ReadOptions
from fogsmith.recordings.source import Source
from fogsmith.recordings.tables.columns import Columns
from fogsmith.recordings.tables.headers import meaning_of
from fogsmith.recordings.tables.times import Times


def columns_of(source: Source) -> Columns | None:
    """None if the file is no such table."""
    with suppress(InputError):
        columns = Columns([meaning_of(name) for name in source.layout.names])
        if columns.having("time", "sample") and label_columns(columns):
            return columns
    return None


def read(
    source: Source, columns: Columns, duration_s: float, options: ReadOptions
) -> tuple[list[Entry], str]:
    """The freezes of a recording of this duration, and a sentence on them."""
    texts = [*label_columns(columns), *columns.having("state")]
    times = Times(source, columns, [], texts, options.label_unit, options.file_rate_hz)
    rows = np.flatnonzero(np.isfinite(times.before(0)))
    time_s = times.before(0)[rows]
    if len(rows) < 2 or np.diff(time_s).min() < 0:
        raise InputError(f"{source.name}: its times do not rise from row to row. Sort them")
    # Events that lie seconds apart would pass for samples that lie milliseconds apart.
    if np.ptp(time_s) < duration_s / 500:
        raise InputError(
            f"{source.name}: marks moments, and not how long each freeze lasts. "
            "Give each a row 'FOG start' and a row 'FOG end'"
        )
    timed = TimedRows(source, times.table, rows, time_s, float(np.median(np.diff(time_s))))
    marks = marks_of(timed, columns, replace(options, labels=()))
    if marks.episodes is None:
        raise InputError(f"{source.name}: no label names a freeze. Name it with --freeze-word")
    return [Entry(start, end, "", "its column") for start, end in marks.episodes], marks.source
