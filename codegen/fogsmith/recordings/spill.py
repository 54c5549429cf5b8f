"""Arrays too long for memory: mapped onto a temporary file, and worked through in pieces."""

import mmap
from collections.abc import Iterable, Iterator
from tempfile import SpooledTemporaryFile, gettempdir
from typing import Any

import numpy as np
from numpy.typing import NDArray

from fogsmith.arrays import Floats
from fogsmith.errors import InputError

IN_MEMORY_BYTES = 32 << 20
PIECE_ROWS = 1 << 16
_MOST_WINDOWS = 400


def gathered(parts: Iterable[NDArray[Any]]) -> NDArray[Any]:
    """The parts' rows, end to end."""
    part, rows = np.empty(0), 0
    try:
        with SpooledTemporaryFile(IN_MEMORY_BYTES) as file:
            for part in parts:
                file.write(np.ascontiguousarray(part).reshape(-1).data)
                rows += len(part)
            size = file.tell()
            file.seek(0)
            is_long = size > IN_MEMORY_BYTES
            buffer = mmap.mmap(file.fileno(), size) if is_long else bytearray(file.read())
    except OSError as error:
        raise InputError(
            f"{gettempdir()}: cannot hold a long recording ({error.strerror}). "
            "Set TMPDIR to a folder with more room"
        ) from None
    return np.ndarray((rows, *part.shape[1:]), part.dtype, buffer)


def spilled(array: NDArray[Any]) -> NDArray[Any]:
    """A copy that takes no memory while it is not used, if it is long."""
    return gathered(array[part] for part in pieces(array))


def release(*arrays: Any) -> None:
    """Gives back the memory of those that are mapped. Their values stay."""
    for array in arrays:
        while isinstance(array, np.ndarray):
            array = array.base
        if isinstance(array, mmap.mmap) and hasattr(mmap, "MADV_DONTNEED"):
            array.madvise(mmap.MADV_DONTNEED)


def pieces(*arrays: Any, size: int = 0) -> Iterator[slice]:
    """Slices that cover the first array's rows. All the arrays are released after each."""
    length, size = len(arrays[0]), size or PIECE_ROWS
    for first in range(0, length, size):
        yield slice(first, min(first + size, length))
        release(*arrays)


def windows(values: Floats, rows: float) -> Floats:
    """Runs of rows from all over a signal, few enough to be quick, and none of them dead."""
    length = max(min(round(rows), len(values)), 1)
    parts = pieces(values, size=length * (len(values) // length // _MOST_WINDOWS + 1))
    found = (values[part][:length].astype(float) for part in parts)
    alive = [w for w in found if len(w) == length and w[:, :3].any(axis=1).mean() > 0.9]
    return np.reshape(alive, (-1, length, values.shape[1]))
