"""A table's text column, as stretches of time that hold one word each."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from fogsmith.arrays import Flags, Floats, Ints
from fogsmith.errors import InputError
from fogsmith.recordings import limits
from fogsmith.recordings.intervals import union
from fogsmith.recordings.recording import Named
from fogsmith.recordings.source import Source
from fogsmith.recordings.tables.cells import is_missing, quoted
from fogsmith.recordings.tables.table import Table


@dataclass(frozen=True, eq=False)
class TimedRows:
    source: Source
    table: Table
    rows: Ints | None
    """Those that have a time, in its order. None for all."""
    time_s: Floats
    step_s: float


class Runs:
    def __init__(self, timed: TimedRows, at: int) -> None:
        codes, self.words = timed.table.words(at)
        codes = codes if timed.rows is None else codes[timed.rows]
        firsts = np.flatnonzero(np.r_[True, codes[1:] != codes[:-1]])
        self.codes = codes[firsts]
        self.rows = firsts if timed.rows is None else timed.rows[firsts]
        edges_s = np.r_[timed.time_s[firsts], timed.time_s[-1] + timed.step_s]
        self.bounds_s = np.column_stack([edges_s[:-1], edges_s[1:]])
        self.timed, self.name = timed, timed.source.layout.label(at)
        empty = self.where([w for w in self.words if is_missing(w) and w.lower() != "none"])
        # Where empty cells are the way to say "no freeze", they are no holes.
        if len(np.unique(self.codes[~empty])) > 1:
            brief = np.diff(firsts, append=len(codes)) * timed.step_s <= limits.MENDED_S
            for run in np.flatnonzero(empty & brief):
                self.codes[run] = self.codes[run - 1 if run else 1]

    @property
    def named(self) -> Named:
        """Each run of one word, in the order of time."""
        firsts = np.flatnonzero(np.diff(self.codes, prepend=-1))
        edges_s = [*self.bounds_s[firsts, 0].tolist(), float(self.bounds_s[-1, 1])]
        found = zip(edges_s, edges_s[1:], (self.words[c] for c in self.codes[firsts]), strict=False)
        return tuple(run for run in found if not is_missing(run[2]))

    def where(self, words: Sequence[str]) -> Flags:
        wanted = set(words)
        return np.array([word in wanted for word in self.words])[self.codes]

    def times(self, flags: Flags) -> Floats:
        return union(self.bounds_s[flags & (self.bounds_s[:, 1] > self.bounds_s[:, 0])])

    def between(self, edges: dict[str, bool]) -> Floats:
        """Where a column marks only the rows at which a freeze starts (True) and stops."""
        marked = self.where(list(edges)) & (np.diff(self.codes, prepend=-1) != 0)
        is_odd = np.cumsum(marked) % 2 == 1
        unpaired = marked & (self.where([word for word in edges if edges[word]]) != is_odd)
        if is_odd[-1]:
            unpaired[np.flatnonzero(marked)[-1]] = True
        self.refuse(unpaired, "has no start or stop to go with it")
        return union(self.bounds_s[marked, 0].reshape(-1, 2))

    def refuse(self, flags: Flags, cause: str) -> None:
        """Raises an error about the first flagged run, if there is one."""
        for run in np.flatnonzero(flags)[:1]:
            line = self.timed.table.place(int(self.rows[run]))
            word = quoted(self.words[self.codes[run]])
            raise InputError(f"{self.timed.source.name}, {line}: {word} in {self.name} {cause}")
