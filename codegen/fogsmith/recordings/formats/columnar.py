"""Binary files that hold a table. From their columns on, they are read like any other table."""

from collections.abc import Callable, Iterator, Sequence
from typing import Any

import numpy as np
import pyarrow as pa

from fogsmith.errors import InputError
from fogsmith.recordings import limits
from fogsmith.recordings.archives import damage_explained
from fogsmith.recordings.source import Source
from fogsmith.recordings.tables.layout import Layout
from fogsmith.recordings.tables.table import Batches

Reader = Callable[[Sequence[int]], Iterator[list[Any]]]
"""Given some columns' numbers, yields Arrow arrays of them, a batch of rows at a time."""
BATCH_ROWS = 1 << 16
_SAMPLE_ROWS = 200
_LONGEST_TEXT = 4096


def hold_table(
    source: Source, kind: str, names: Sequence[str], rows: int, read: Reader, about: str = ""
) -> None:
    """`rows` is what the file claims, and `about` stands for a line above a header."""
    if not names or len(names) > limits.COLUMNS:
        raise InputError(
            f"{source.name}: has {len(names)} columns of use; the limit is {limits.COLUMNS}. "
            "Export the sensors' columns"
        )
    # A time and three axes are the least that is read.
    limits.check_values(source.name, 4 * rows)

    def batches(columns: Sequence[int], numeric: Sequence[int]) -> Batches:
        limits.check_values(source.name, rows * len(columns))
        line = 1
        with damage_explained(source.name):
            for arrays in read(columns):
                pairs = zip(columns, arrays, strict=True)
                yield (
                    {at: _cast(array, at in numeric) for at, array in pairs},
                    range(line, line + len(arrays[0])),
                )
                line += len(arrays[0])

    with damage_explained(source.name):
        first = next(read(range(len(names))), [])
        columns = [_cast(array[:_SAMPLE_ROWS], False).to_pylist() for array in first]
    sample = tuple([(cell or "").strip() for cell in row] for row in zip(*columns, strict=True))
    if not sample:
        raise InputError(f"{source.name}: has no rows. Export the recording again")
    source.kind, source.batches = kind, batches
    source.layout = Layout(",", 0, (about,), tuple(names), len(names), len(names), sample)


def arrow_floats(values: Any) -> Any:
    """Arrow's own conversion would load pandas."""
    data = np.ascontiguousarray(values, dtype=float)
    return pa.Array.from_buffers(pa.float64(), len(data), [None, pa.py_buffer(data)])


def _cast(array: Any, is_number: bool) -> Any:
    if pa.types.is_dictionary(array.type):
        if max(map(len, map(str, array.dictionary.to_pylist())), default=0) > _LONGEST_TEXT:
            raise ValueError(f"a cell has over {_LONGEST_TEXT} characters")
        array = array.dictionary_decode()
    return array.cast(pa.float64() if is_number else pa.string(), safe=not is_number)
