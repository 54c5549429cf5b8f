"""Which reader a file goes to."""

from pathlib import Path

from fogsmith.errors import InputError
from fogsmith.recordings.formats import (
    apdm,
    board,
    brainvision,
    cwa,
    datasets,
    edf,
    edge_impulse,
    fscan,
    parquet,
    vendors,
)
from fogsmith.recordings.formats.moticon import moticon
from fogsmith.recordings.formats.unread import unread_kind
from fogsmith.recordings.labels import elan
from fogsmith.recordings.options import ReadOptions
from fogsmith.recordings.recording import Recording
from fogsmith.recordings.source import Source
from fogsmith.recordings.tables.read import read_table

# Each has recognises() and read().
FORMATS = (board, cwa, edf, brainvision, fscan)
# Binary tables: each has recognises() and open_table().
COLUMNAR = (parquet, apdm, edge_impulse)
DIALECTS = (
    *(moticon, apdm.apdm_csv, datasets.gaitpdb, datasets.daphnet, datasets.oday, datasets.kaggle),
    *(datasets.xuanwu, vendors.axivity, vendors.xsens, vendors.eeglab, vendors.sensor_logger),
)


def opened(path: Path, encoding: str | None) -> Source:
    """A file, ready to give its table if it has one."""
    if kind := unread_kind(path.name) if path.suffix.lower() != ".json" else "":
        raise InputError(f"{path.name}: is {kind}")
    source = Source(path, encoding)
    if module := next((each for each in COLUMNAR if each.recognises(source)), None):
        module.open_table(source)
    elif kind := unread_kind(path.name, source.head):
        raise InputError(f"{source.name}: is {kind}")
    return source


def is_table(source: Source) -> bool:
    return bool(source.batches) or not any(module.recognises(source) for module in FORMATS)


def read_source(source: Source, options: ReadOptions) -> Recording:
    if not is_table(source):
        module = next(each for each in FORMATS if each.recognises(source))
        recording: Recording = module.read(source, options)
        return recording
    if not source.batches and elan.recognises(source):
        raise InputError(f"{source.name}: holds labels, not signals. Give it with --labels")
    dialect = next(filter(None, (each(source, options) for each in DIALECTS)), None)
    return read_table(source, options, dialect or vendors.by_header(source, options))
