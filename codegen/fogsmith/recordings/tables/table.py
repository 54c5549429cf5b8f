"""The wanted columns of a table, gathered from Arrow's batches."""

from bisect import bisect_right
from collections.abc import Iterator, Mapping, Sequence
from typing import Any

import numpy as np
import pyarrow as pa

from fogsmith.arrays import Floats, Ints
from fogsmith.errors import InputError
from fogsmith.recordings import limits
from fogsmith.recordings.spill import gathered
from fogsmith.recordings.tables.cells import floats, is_missing, plain_text, quoted
from fogsmith.recordings.tables.stamps import clock_seconds

Batches = Iterator[tuple[dict[int, Any], Sequence[int]]]
"""Arrow arrays by their column, with the line that each row came from."""
# A few damaged rows are dropped samples. More mean that the table is not what it seems.
_FEW_ROWS = 10
_FEW_SHARE = 0.01


class Table:
    def __init__(
        self,
        where: str,
        numbers: Sequence[int],
        texts: Sequence[int],
        clocks: Sequence[int],
        only: Mapping[int, str],
    ) -> None:
        self.where, self.numeric, self.clocks, self._only = where, [*numbers], clocks, only
        self.columns = list(dict.fromkeys([*numbers, *texts, *clocks, *only]))
        self.rows = 0
        self._words: dict[int, dict[str, int]] = {at: {} for at in (*texts, *clocks)}
        self._codes: dict[int, list[Any]] = {at: [] for at in self._words}
        self._starts: list[int] = []
        self._lines: list[Sequence[int]] = []
        self._seen, self._faults, self._first_fault = 0, 0, ""

    def fill(self, batches: Batches, notes: list[str]) -> None:
        """What cannot be read becomes missing and is noted, if it is rare."""
        self._values = gathered(self._add(arrays, lines) for arrays, lines in batches)
        if not self.rows:
            cause = "no row has that value" if self._only else "has no rows of numbers"
            raise InputError(f"{self.where}: {cause}. Check the file and its name")
        if self._faults:
            more = f", and {self._faults - 1} more damaged rows" if self._faults > 1 else ""
            notes.append(f"took as missing: {self._first_fault}{more}")

    def numbers(self, at: int, count: int = 1) -> Floats:
        """Columns that were asked for in a row, with NaN for empty cells. A clock is in seconds."""
        first = [*self.numeric, *self.clocks].index(at)
        return self._values[:, first : first + count]

    def words(self, at: int) -> tuple[Ints, list[str]]:
        """Each row's index into the column's distinct texts, or into a clock's dates."""
        return np.concatenate(self._codes[at]), list(self._words[at])

    def place(self, row: int) -> str:
        block = bisect_right(self._starts, row) - 1
        return f"line {self._lines[block][row - self._starts[block]]}"

    def fault(self, line: int, cause: str) -> None:
        self._faults += 1
        self._first_fault = self._first_fault or f"line {line}: {cause}"

    def _add(self, arrays: dict[int, Any], lines: Sequence[int]) -> Floats:
        self._seen += len(lines)
        for at, value in self._only.items():
            codes, words = _coded(arrays[at])
            is_wanted = np.array([plain_text(word) == plain_text(value) for word in words])
            kept = np.flatnonzero(is_wanted[codes])
            index = pa.Array.from_buffers(pa.int64(), len(kept), [None, pa.py_buffer(kept)])
            arrays = {key: array.take(index) for key, array in arrays.items()}
            arrays |= {key: arrays[key].cast(pa.string()) for key in self._words}
            lines = np.asarray(lines)[kept].tolist()
        values = np.empty((len(lines), len(self.numeric) + len(self.clocks)))
        for place, at in enumerate(self.numeric):
            values[:, place] = floats(arrays[at])
        for place, at in enumerate(self.clocks, len(self.numeric)):
            texts = arrays[at]
            values[:, place], arrays[at] = clock_seconds(texts)
            for row in np.flatnonzero(np.isnan(values[:, place])).tolist():
                if not is_missing(text := (texts[row].as_py() or "").strip()):
                    self.fault(lines[row], f"{quoted(text)} is not a time")
        for at, known in self._words.items():
            codes, words = _coded(arrays[at])
            own = [known.setdefault(word, len(known)) for word in words]
            self._codes[at].append(np.array(own, np.min_scalar_type(-len(known) - 1))[codes])
        if self._faults > max(_FEW_ROWS, _FEW_SHARE * self._seen):
            raise InputError(
                f"{self.where}, {self._first_fault}, and {self._faults - 1} more rows are damaged. "
                "Export plain numbers, one to a cell, and times like 2019-12-23 21:04:06.690"
            )
        self._starts.append(self.rows)
        self._lines.append(lines)
        self.rows += len(lines)
        limits.check_values(self.where, self.rows * len(self.columns))
        return values


def _coded(texts: Any) -> tuple[Ints, list[str]]:
    if not pa.types.is_dictionary(texts.type):
        texts = texts.dictionary_encode(null_encoding="encode")
    codes = np.frombuffer(texts.indices.buffers()[1] or b"", np.int32)[texts.offset :][: len(texts)]
    return codes.astype(np.int64), [(word or "").strip() for word in texts.dictionary.to_pylist()]
