"""Runs our own C on the host, and optimises it only once there is enough work to repay that."""

import sys
from collections.abc import Mapping
from functools import cached_property
from typing import Any

from numpy.typing import NDArray

from fogsmith.detection.harness import tools_explained
from fogsmith_sim.host import Host
from fogsmith_sim.runner import Rows
from fogsmith_sim.toolchain import build_library

WORTH_OPTIMISING = 2_000_000
"""In counts. Optimising takes 0.2 s, and saves the slowest method 0.1 µs a count."""
# A plain -O0 would make zig build its own libraries a second time.
_UNOPTIMISED = ("-Xclang", "-O0")
# The code needs no libc, and on Linux the search for one takes as long as the compiling.
_BARE = ("-nostdlib",) if sys.platform == "linux" else ()


class TieredHost:
    """A `Runner`. Its C must keep nothing between calls, since they may go to two libraries."""

    def __init__(self, sources: Mapping[str, str]) -> None:
        self._sources = sources
        self._counts = 0

    def call(self, function: str, data: NDArray[Any], rows: int, columns: int) -> Rows:
        self._counts += data.size
        with tools_explained():
            host = self._quick if self._counts < WORTH_OPTIMISING else self._optimised
        return host.call(function, data, rows, columns)

    @cached_property
    def _quick(self) -> Host:
        return Host(build_library(_one_unit(self._sources), flags=(*_UNOPTIMISED, *_BARE)))

    @cached_property
    def _optimised(self) -> Host:
        return Host(build_library(self._sources, flags=_BARE))


def _one_unit(sources: Mapping[str, str]) -> dict[str, str]:
    """Each `.c` costs a start of the compiler."""
    units = [text for name, text in sources.items() if name.endswith(".c")]
    others = {name: text for name, text in sources.items() if not name.endswith(".c")}
    return others | {"all.c": "\n".join(units)}
