"""Calls a shared library on this machine, through cffi."""

import subprocess
import sys
import tempfile
import weakref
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
    """Its library is loaded at the first call, and stays for as long as this object does."""

    def __init__(self, library: Path) -> None:
        self.library = library
        self._loaded: dict[str, Any] = {}

    def call(self, function: str, data: NDArray[Any], rows: int, columns: int) -> Rows:
        ffi = _declared(function)
        if function not in self._loaded:
            self._loaded[function] = ffi.dlopen(str(self.library))
            weakref.finalize(self, ffi.dlclose, self._loaded[function]).atexit = False
        out = np.zeros((rows, columns), dtype=np.int32)
        source: Any = np.ascontiguousarray(data)
        target: Any = out
        run = getattr(self._loaded[function], function)
        return out[: run(ffi.from_buffer(source), len(data), ffi.from_buffer(target), rows)]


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
