"""Calls a shared library on this machine, through cffi."""

import subprocess
import sys
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager
from functools import cache
from pathlib import Path
from typing import Any

import cffi
import numpy as np
from numpy.typing import NDArray

from fogsmith_sim import child
from fogsmith_sim.errors import KILLED, RunError, ToolError, ending
from fogsmith_sim.runner import Rows, time_limit_s


@cache
def _declared(function: str) -> cffi.FFI:
    ffi = cffi.FFI()
    ffi.cdef(f"uint32_t {function}(const void *, uint32_t, void *, uint32_t);")
    return ffi


class Host:
    def __init__(self, library: Path) -> None:
        self.library = library

    def call(self, function: str, data: NDArray[Any], rows: int, columns: int) -> Rows:
        ffi = _declared(function)
        out = np.zeros((rows, columns), dtype=np.int32)
        source: Any = np.ascontiguousarray(data)
        target: Any = out
        with self._loaded(function) as run:
            return out[: run(ffi.from_buffer(source), len(data), ffi.from_buffer(target), rows)]

    @contextmanager
    def _loaded(self, function: str) -> Iterator[Any]:
        ffi = _declared(function)
        loaded = ffi.dlopen(str(self.library))
        try:
            yield getattr(loaded, function)
        finally:
            ffi.dlclose(loaded)


class ResidentHost(Host):
    """Never unloads its library. For one that gets thousands of short calls."""

    def __init__(self, library: Path) -> None:
        super().__init__(library)
        self._libraries: dict[str, Any] = {}

    @contextmanager
    def _loaded(self, function: str) -> Iterator[Any]:
        if function not in self._libraries:
            self._libraries[function] = _declared(function).dlopen(str(self.library))
        yield getattr(self._libraries[function], function)


class IsolatedHost(Host):
    """Runs each call in a child process, for code that may crash or hang."""

    def __init__(self, library: Path, limit_s: float | None = None) -> None:
        super().__init__(library)
        self.limit_s = limit_s

    def call(self, function: str, data: NDArray[Any], rows: int, columns: int) -> Rows:
        with tempfile.TemporaryDirectory() as scratch:
            source, target = Path(scratch, "in"), Path(scratch, "out")
            source.write_bytes(data.tobytes())
            arguments = (self.library, function, source, target, len(data), rows, columns)
            try:
                done = subprocess.run(
                    [sys.executable, "-I", "-S", child.__file__, *map(str, arguments)],
                    stdin=subprocess.DEVNULL,
                    capture_output=True,
                    timeout=self.limit_s or time_limit_s(data),
                )
            except subprocess.TimeoutExpired:
                raise RunError("the code did not finish") from None
            if not target.exists() or done.returncode in KILLED:
                raise ToolError(f"the process that runs the C {ending(done.returncode)}")
            cells = np.fromfile(target, dtype=np.int32)
        if done.returncode != 0 or not len(cells):
            raise RunError(f"the code {ending(done.returncode)}")
        return cells[1:].reshape(rows, columns)[: cells[0]]
