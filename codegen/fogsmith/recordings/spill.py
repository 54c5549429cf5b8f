"""Arrays too long for memory: mapped onto a temporary file, and worked through in pieces."""

import math
import mmap
from collections.abc import Iterator
from tempfile import TemporaryFile
from typing import Any

import numpy as np
from numpy.typing import DTypeLike, NDArray

from fogsmith.arrays import Floats

IN_MEMORY_BYTES = 32 << 20
PIECE_ROWS = 1 << 17
_MOST_WINDOWS = 400


def empty(*shape: int, dtype: DTypeLike = float) -> NDArray[Any]:
    size = math.prod(shape) * np.dtype(dtype).itemsize
    if size <= IN_MEMORY_BYTES:
        return np.empty(shape, dtype)
    with TemporaryFile() as file:
        # A full disk is an error while writing, but a crash while filling a map.
        for _ in range(0, size, 1 << 20):
            file.write(bytes(1 << 20))
        file.flush()
        return np.ndarray(shape, dtype, mmap.mmap(file.fileno(), size))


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
    """Runs of rows from all over a signal, few enough to be quick, and none empty or all zero."""
    length = max(min(round(rows), len(values)), 1)
    parts = pieces(values, size=length * (len(values) // length // _MOST_WINDOWS + 1))
    found = [values[part][:length].astype(float) for part in parts]
    stacked = np.reshape([w for w in found if len(w) == length], (-1, length, values.shape[1]))
    # An empty cell here and there must not cost the window.
    usual = np.nansum(stacked, axis=1) / np.maximum(np.isfinite(stacked).sum(axis=1), 1)
    stacked = np.where(np.isfinite(stacked), stacked, usual[:, None])
    return np.asarray(stacked[stacked[:, :, :3].any(axis=2).mean(axis=1) > 0.9])
