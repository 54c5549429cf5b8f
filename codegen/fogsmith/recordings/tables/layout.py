"""Where a table starts, how it is delimited, and what its columns are called."""

import re
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from fogsmith.arrays import Floats
from fogsmith.errors import InputError
from fogsmith.recordings import limits
from fogsmith.recordings.tables import cells
from fogsmith.recordings.units import is_unit

Row = list[str]
_DELIMITERS = "\t;,| "
_SAMPLE_CELLS = 4000


@dataclass(frozen=True)
class Layout:
    delimiter: str = ","
    skip: int = 0
    """The lines above the first row of data."""
    preamble: tuple[str, ...] = ()
    names: tuple[str, ...] = ()
    """A name per column, with what its group and unit rows add. Empty without a header."""
    width: int = 0
    """The columns in use; 0 when the text holds no table."""
    fields: int = 0
    """The cells in a usual row. A trailing separator makes it more than `width`."""
    sample: tuple[Row, ...] = ()
    """The first rows, each `width` long."""

    def column(self, at: int) -> list[str]:
        """The first cells of a column, less the missing ones."""
        return [row[at] for row in self.sample if not cells.is_missing(row[at])]

    def numbers(self, at: int) -> Floats:
        """The first cells of a column as numbers, with NaN for the others."""
        mark = self.decimal_marks[at]
        values = np.array([float(cells.plain_number(r[at], mark) or "nan") for r in self.sample])
        return np.where(np.abs(values) < cells.LARGEST, values, np.nan)

    def named(self, name: str) -> Floats:
        """A column's first numbers; NaN throughout if there is no such column."""
        found = [at for at, own in enumerate(self.names) if own.lower() == name.lower()]
        return self.numbers(found[0]) if found else np.full(len(self.sample), np.nan)

    def steps_by(self, at: int, *steps: float) -> bool:
        return bool(2 * np.isin(np.diff(self.numbers(at)), steps).sum() >= len(self.sample))

    def is_numeric(self, at: int) -> bool:
        column = self.column(at)
        return 2 * sum(map(cells.is_number, column)) >= len(column)

    def label(self, at: int) -> str:
        """How a message names a column."""
        named = self.names and self.names[at]
        return f"column {cells.quoted(self.names[at]) if named else at + 1}"

    def index(self, where: str, column: str) -> int:
        """From a column's name, with or without its unit, or from its number."""
        names = [name.casefold() for name in self.names]
        for forms in (names, [name.rpartition(" [")[0] for name in names]):
            if forms.count(column.casefold()) == 1:
                return forms.index(column.casefold())
        if re.fullmatch("[0-9]{1,5}", column) and 1 <= int(column) <= self.width:
            return int(column) - 1
        raise InputError(
            f"{where}: {cells.quoted(column)} is not one column of the file. "
            f"Give a name from the header, or a number from 1 to {self.width}"
        )

    @cached_property
    def decimal_marks(self) -> list[str]:
        if not any("," in "".join(row) for row in self.sample):
            return ["."] * self.width
        own = [cells.decimal_mark(self.column(at)) for at in range(self.width)]
        usual = "," if own.count(",") > own.count(".") else "."
        return [mark or usual for mark in own]


def find_delimiter(lines: Sequence[str]) -> str:
    """The one that cuts the last lines into the most numbers and times, and the least else."""
    tail = [line[:2000] for line in lines if line.strip(" \t;,")][-30:]

    def score(delimiter: str) -> float:
        rows = [row for line in tail if len(row := cells.split(line, delimiter)) > 1]
        filled = [[cell for cell in row if cell] or [""] for row in rows]
        share = sum(sum(map(cells.is_value, row)) / len(row) + 0.01 for row in filled)
        return share / 2 if delimiter == " " else share

    return max(_DELIMITERS, key=score)


def find_layout(where: str, lines: Sequence[str]) -> Layout:
    lines = lines[: max(100_000 // (len(lines[-1]) + 1), 100)] if lines else []
    delimiter = find_delimiter(lines)
    rows = {at: row for at, line in enumerate(lines) if any(row := cells.split(line, delimiter))}
    if not rows:
        return Layout()
    fields = Counter(len(row) for row in list(rows.values())[-50:]).most_common(1)[0][0]
    if max(map(len, rows.values())) > limits.COLUMNS:
        raise InputError(
            f"{where}: has more than the limit of {limits.COLUMNS} columns. "
            "Export only the sensors' columns, with a row for each sample"
        )
    start = _first_data_line(rows, fields)
    if start is None:
        return Layout(preamble=tuple(lines))
    data = [row for at, row in rows.items() if at >= start][: max(_SAMPLE_CELLS // fields, 20)]
    used = sorted(len(_trimmed(row)) for row in data)[len(data) // 2]
    above = [row for at, row in rows.items() if at < start]
    if delimiter == " " and above:
        above[-1] = _spaced_names(lines[max(at for at in rows if at < start)], used)
    names = _names(above, used)
    width = len(names) or min(fields, max(len(_trimmed(row)) for row in data))
    sample = tuple((row + [""] * width)[:width] for row in data)
    if names and used > width:
        raise InputError(
            f"{where}, line {start + 1}: has {used} cells under a header of {width}. If it has "
            "decimal commas, export it with semicolons or tabs; otherwise name every column"
        )
    return Layout(delimiter, start, tuple(lines[:start]), tuple(names), width, fields, sample)


def _first_data_line(rows: dict[int, Row], fields: int) -> int | None:
    """The first of three rows in a run that have values where the last rows have them."""
    tail = list(rows.values())[-20:]
    counts = Counter(at for row in tail for at, cell in enumerate(row) if cells.is_value(cell))
    numeric = [at for at, count in counts.items() if 4 * count >= len(tail)]
    run: list[int] = []
    for line, row in rows.items():
        filled = [row[at] for at in numeric if at < len(row) and not cells.is_missing(row[at])]
        if 2 * sum(map(cells.is_value, filled)) > len(filled) and 2 * len(row) > fields:
            run.append(line)
        elif filled and not (run and 2 * len(row) <= fields):
            run = []
        if len(run) == 3:
            break
    return run[0] if run else None


def _trimmed(row: Row) -> Row:
    return row[: max((at + 1 for at, cell in enumerate(row) if cell), default=0)]


def _spaced_names(line: str, width: int) -> Row:
    """Above columns that spaces align, the names may hold single spaces of their own."""
    line = line.lstrip("#%/ ").strip()
    for pattern in (r"\s+", r"\s+(?![\s(\[])", r"\s{2,}|\t", r"\s*[,;]\s*"):
        if len(row := re.split(pattern, line)) == width:
            return row
    return cells.split(line, " ")


def _names(above: list[Row], used: int) -> Row:
    def is_wide(row: Row) -> bool:
        return sum(map(bool, row)) >= max(used / 2, 2)

    above = [_trimmed(row) for row in above if not set("".join(row)) <= set("-=:| ")]
    units: Row = []
    if len(above) > 1 and is_wide(above[-2]) and _is_unit_row(above[-1]):
        units = above.pop()
    # Remarks may stand between the header and the data.
    while above and len(above[-1]) == 1 and used > 2:
        above.pop()
    if not above or not is_wide(above[-1]):
        return []
    names = above.pop()
    names[0] = names[0].lstrip("#%/ ")
    filled = [name for name in names if name]
    is_bare = len(set(filled)) < len(filled) or {"x", "y", "z"} <= {n.lower() for n in names}
    for groups in above[:-3:-1] if is_bare else []:
        if len(groups) > 1 and len(groups) >= len(names) / 3:
            names = _prefixed(groups, names + [""] * (min(len(groups), used) - len(names)))
    units += [""] * len(names)
    return [
        f"{name} [{unit[1:-1] if unit[0] in '([' else unit}]" if is_unit(unit) else name
        for name, unit in zip(names, units, strict=False)
    ]


def _is_unit_row(row: Row) -> bool:
    if any(re.search(r"(?i)(?<![a-z])[xyz](?![a-z])", cell) for cell in row):
        return False
    return any(map(is_unit, row)) or 2 * len(set(row)) <= len(row)


def _prefixed(groups: Row, names: Row) -> Row:
    """A merged cell's text stands only above its first column."""
    joined, group = [], ""
    for at, name in enumerate(names):
        own = groups[at] if at < len(groups) else ""
        group = own or group
        is_axis = re.search(r"(?i)(?<![a-z])[xyz](?![a-z])|^[ag][xyz]", name)
        joined.append(f"{group if is_axis else own} {name}".strip())
    return joined
