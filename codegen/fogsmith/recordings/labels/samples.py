"""A label file with a time and a label on each row."""

from dataclasses import replace

import numpy as np

from fogsmith.arrays import Floats
from fogsmith.errors import InputError
from fogsmith.recordings.labels.rows import RowLabels, label_columns
from fogsmith.recordings.options import ReadOptions
from fogsmith.recordings.source import Source
from fogsmith.recordings.tables.columns import Columns
from fogsmith.recordings.tables.headers import meaning_of
from fogsmith.recordings.tables.times import Times


def recognises(source: Source) -> bool:
    try:
        columns = Columns([meaning_of(name) for name in source.layout.names])
    except InputError:
        return False
    return bool(columns.having("time", "sample") and label_columns(columns))


def read(source: Source, options: ReadOptions) -> tuple[Floats, str]:
    """The freezes, and a sentence on them."""
    columns = Columns([meaning_of(name) for name in source.layout.names])
    times = Times(
        source, columns, [], label_columns(columns), options.label_unit, options.file_rate_hz
    )
    rows = np.flatnonzero(np.isfinite(times.before(0)))
    time_s = times.before(0)[rows]
    if len(rows) < 2 or np.diff(time_s).min() < 0:
        raise InputError(f"{source.name}: its times do not rise from row to row. Sort them")
    labels = RowLabels(source, times.table, rows, time_s, float(np.median(np.diff(time_s))))
    marks = labels.marks(columns, replace(options, labels=()))
    if marks.episodes is None:
        raise InputError(f"{source.name}: no label names a freeze. Name it with --freeze-word")
    return marks.episodes, marks.source
