"""The text of a Tekscan movie: `KEY value` lines, then `Frame N` above each grid, then `@@`."""

import re
from collections.abc import Iterator

import numpy as np

from fogsmith.arrays import Flags, Floats
from fogsmith.errors import InputError
from fogsmith.recordings import limits
from fogsmith.recordings.source import Source
from fogsmith.recordings.tables.cells import LARGEST, quoted

Lines = Iterator[tuple[int, str]]
_FRAME = re.compile(r"(?i)Frame\s+([0-9]{1,9})\b")
_AGAIN = "Export the movie again as ASCII"


def read_movie(source: Source) -> tuple[dict[str, str], Flags, Floats, Floats]:
    """The header; the grid, true inside the insole; the frames' numbers; and a row for each."""
    name, lines = source.name, _lines(source)
    header: dict[str, str] = {}
    for _, text in lines:
        key, value, *_ = *re.split(r"[\s,;]+", text, maxsplit=1), ""
        if key == "ASCII_DATA":
            break
        # The operator's comments come after the keys, and may start with any word.
        header.setdefault(key, value)
    rows, columns = (header.get(key, "") for key in ("ROWS", "COLS"))
    is_grid = all(re.fullmatch("[1-9][0-9]{0,2}", count) for count in (rows, columns))
    if header.get("DATA_TYPE", "MOVIE") != "MOVIE" or not is_grid:
        raise InputError(f"{name}: is not a movie with its ROWS and COLS. {_AGAIN}, all frames")
    shape = int(rows), int(columns)
    inside = np.zeros(shape, dtype=bool)
    numbers: list[int] = []
    values = bytearray()
    for line, number, texts in _frames(source, lines, shape[0]):
        grid = _grid(name, texts, shape[1])
        if not numbers:
            inside = np.isfinite(grid)
        elif not np.array_equal(np.isfinite(grid), inside):
            raise InputError(f"{name}, line {line}: the insole's outline changes. {_AGAIN}")
        numbers.append(number)
        values += grid[inside].tobytes()
        limits.check_values(name, len(values) // grid.itemsize)
    if len(numbers) < 2 or not inside.any():
        raise InputError(f"{name}: has fewer than two frames with cells. {_AGAIN}, all frames")
    return header, inside, np.array(numbers, float), np.frombuffer(values).reshape(len(numbers), -1)


def _lines(source: Source) -> Lines:
    """Those with content, without the quotes and the padding that a spreadsheet adds."""
    texts = (
        text
        for block in source.blocks()
        for text in block.decode(errors="replace").replace('"', "").removesuffix("\n").split("\n")
    )
    for line, text in enumerate(texts, 1):
        if text := text.rstrip(" \t,;").strip():
            yield line, text


def _frames(
    source: Source, lines: Lines, rows: int
) -> Iterator[tuple[int, int, list[tuple[int, str]]]]:
    """Each frame's line, number and rows."""
    start, number = 0, 0
    texts: list[tuple[int, str]] = []
    for line, text in lines:
        match, is_end = _FRAME.match(text), text == "@@"
        if not match and not is_end and start and len(texts) < rows:
            texts.append((line, text))
            continue
        if (not match and not is_end) or (start and len(texts) < rows):
            if start and len(texts) == rows and next(lines, None) is None:
                yield start, number, texts
                break
            raise InputError(
                f"{source.name}, line {line}: a frame is `Frame N` and then {rows} rows, "
                f"but here comes {quoted(text)}. {_AGAIN}"
            )
        if start:
            yield start, number, texts
        if not match:
            if extra := next((at for at, rest in lines if _FRAME.match(rest)), 0):
                raise InputError(
                    f"{source.name}, line {extra}: a second movie follows. Give each its own file"
                )
            return
        start, number, texts = line, int(match[1]), []
    source.notes.append("the closing @@ is missing; left out the end, which may be cut off")


def _grid(name: str, texts: list[tuple[int, str]], columns: int) -> Floats:
    """With NaN outside the insole, which the file marks with B or -1."""
    grid = np.empty((len(texts), columns))
    for row, (line, text) in enumerate(texts):
        if ";" in text or "\t" in text:
            text = text.replace(",", ".").replace(";", ",").replace("\t", ",")
        cells = text.replace("B", "-1").split(",")
        try:
            grid[row] = cells if len(cells) == columns else ()
        except ValueError:
            raise InputError(
                f"{name}, line {line}: is not {columns} numbers or Bs. {_AGAIN}"
            ) from None
    if not (sound := ((grid >= 0) & (grid < LARGEST)) | (grid == -1)).all():
        line = texts[int(np.argmin(sound.all(axis=1)))][0]
        raise InputError(f"{name}, line {line}: holds a value that is no pressure. {_AGAIN}")
    return np.where(grid < 0, np.nan, grid)
