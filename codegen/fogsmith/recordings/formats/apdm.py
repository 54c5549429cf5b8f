"""APDM's Opal sensors: Motion Studio's HDF5 file, through the optional extra `apdm`, and its CSV.

Both hold microseconds of Unix time, m/s² and rad/s, under the label that each Opal was given.
"""

import re
from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import islice
from typing import Any

import numpy as np

from fogsmith.errors import InputError
from fogsmith.recordings import limits, units
from fogsmith.recordings.archives import check_size, damage_explained
from fogsmith.recordings.formats.columnar import BATCH_ROWS, arrow_floats, hold_table
from fogsmith.recordings.options import ReadOptions
from fogsmith.recordings.source import Source
from fogsmith.recordings.tables.cells import split
from fogsmith.recordings.tables.read import Dialect

_UNITS = {"Accelerometer": "m/s2", "Gyroscope": "rad/s"}
_MOST_OPALS = 64


def apdm_csv(source: Source, options: ReadOptions) -> Dialect | None:
    """Three rows of header: each Opal's number and then its label, the signals, and the axes."""
    layout = source.layout
    rows = [split(line, layout.delimiter) + [""] * layout.width for line in layout.preamble[-20:]]
    opals = next((row for row in rows if re.match(r"(?i)Format ?= ?\d", row[0])), None)
    signals = next(
        ([cell.title() for cell in row] for row in rows if row[0].title() == "Time"), None
    )
    axes = next((row for row in rows if "XYZ" in "".join(row).upper()), None)
    if not opals or not signals or not axes:
        return None
    firsts = [at for at, name in enumerate(signals) if name == "Accelerometer"]
    names = ["time [us]", *[""] * (layout.width - 1)]
    for first, past in zip(firsts, [*firsts[1:], layout.width], strict=False):
        cells = [cell for cell in opals[first:past] if cell]
        for at in range(first, min(past, layout.width - 2)):
            if signals[at] in _UNITS and "".join(axes[at : at + 3]).upper() == "XYZ":
                names[at : at + 3] = _axes(cells[-1] if cells else "", signals[at], "")
    # Messages and --columns go by these names too.
    source.layout = replace(layout, names=tuple(names))
    return Dialect("apdm")


def recognises(source: Source) -> bool:
    return source.head.startswith(b"\x89HDF\r\n\x1a\n")


def open_table(source: Source) -> None:
    try:
        import h5py
    except ImportError:
        raise InputError(
            f"{source.name}: reading HDF5 needs h5py. Install it: pip install 'fogsmith[apdm]'"
        ) from None
    content = source.seekable()
    names: list[str] = []
    places: list[tuple[str, int | None]] = []
    rows = claimed_bytes = 0
    with damage_explained(source.name), h5py.File(content, "r") as file:
        for label, group, form in _opals(file):
            for signal in ("Time", *_UNITS):
                path = f"{group}/{signal if signal == 'Time' else form.format(signal)}"
                if (data := _inside(file, path)) is None:
                    continue
                is_time = signal == "Time"
                if data.dtype.kind not in "fiu" or data.shape[1:] not in (
                    [(), (1,)] if is_time else [(3,)]
                ):
                    raise ValueError(f"{path} is not a row of numbers for each sample")
                names += (
                    ["time [us]"]
                    if is_time
                    else _axes(label, signal, _text(data.attrs.get("Units", "")))
                )
                places += [(path, axis) for axis in ([None] if is_time else range(3))]
                rows = max(rows, data.shape[0])
                claimed_bytes += (
                    max(data.size, np.prod(data.chunks or 0, dtype=float)) * data.dtype.itemsize
                )
    if not names:
        raise InputError(
            f"{source.name}: is HDF5, but holds no Opal's samples. Give Motion Studio's raw "
            "file and not its analysis, or export the signals as CSV"
        )
    limits.check_values(source.name, rows * len(names))
    check_size(source.path, int(claimed_bytes), source.size)

    def read(columns: Sequence[int]) -> Iterator[list[Any]]:
        with h5py.File(content, "r") as file:
            for first in range(0, rows, BATCH_ROWS):
                blocks = {
                    p: file[p][first : first + BATCH_ROWS]
                    for p in {places[at][0] for at in columns}
                }
                # An Opal that stopped early leaves the end of its columns empty.
                batch = np.full((len(columns), min(BATCH_ROWS, rows - first)), np.nan)
                for column, (path, axis) in zip(batch, (places[at] for at in columns), strict=True):
                    part = blocks[path].ravel() if axis is None else blocks[path][:, axis]
                    column[: len(part)] = part
                yield list(map(arrow_floats, batch))

    hold_table(source, "apdm", names, rows, read)


def _opals(file: Any) -> Iterator[tuple[str, str, str]]:
    """Each Opal's label and group, and how a signal is named there."""
    if sensors := _inside(file, "Sensors"):
        # Version 5 of the format.
        for number in islice(sensors, _MOST_OPALS):
            settings = _inside(file, f"Sensors/{number}/Configuration")
            label = "" if settings is None else _text(settings.attrs.get("Label 0", ""))
            yield label or f"Opal {number}", f"Sensors/{number}", "{}"
        return
    lists = (np.atleast_1d(file.attrs.get(key, [])) for key in ("MonitorLabelList", "CaseIdList"))
    for label, case in islice(zip(*lists, strict=True), _MOST_OPALS):
        yield _text(label) or _text(case), _text(case), "Calibrated/{}s"


def _inside(file: Any, path: str) -> Any:
    """The object at a path, or None. A link or a data set may not lead to another file."""
    import h5py

    found = file
    for name in filter(None, path.split("/")):
        if not isinstance(found.get(name, getlink=True), h5py.HardLink):
            return None
        found = found[name]
    if isinstance(found, h5py.Dataset) and (found.external or found.is_virtual):
        raise ValueError(f"{path} is kept in another file")
    return found


def _axes(label: str, signal: str, unit: str) -> list[str]:
    unit = unit if units.is_unit(unit) else _UNITS[signal]
    return [f"{label} {signal} {axis} [{unit}]".strip() for axis in "XYZ"]


def _text(value: Any) -> str:
    value = np.ravel(value)[0]
    text = value.decode(errors="replace") if isinstance(value, bytes) else str(value)
    return text.partition("\0")[0].strip()
