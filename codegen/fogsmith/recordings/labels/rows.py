"""Labels that stand in a column, one for each sample."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from fogsmith.arrays import Flags, Floats, Ints
from fogsmith.errors import InputError
from fogsmith.recordings import limits
from fogsmith.recordings.intervals import flagged, runs, union
from fogsmith.recordings.labels.states import FROZEN_STATES, STATES, state_name
from fogsmith.recordings.labels.words import Verdict, verdict
from fogsmith.recordings.options import ReadOptions
from fogsmith.recordings.source import Source
from fogsmith.recordings.tables.cells import is_missing, quoted
from fogsmith.recordings.tables.columns import Columns
from fogsmith.recordings.tables.headers import words_of
from fogsmith.recordings.tables.parse import Table

_MOST_WORDS = 1000


@dataclass(frozen=True, eq=False)
class Marks:
    episodes: Floats | None = None
    experiment: Floats | None = None
    states: tuple[tuple[float, float, str], ...] = ()


@dataclass(frozen=True, eq=False)
class RowLabels:
    """A table's text columns, for the rows that have a time."""

    source: Source
    table: Table
    rows: Ints | slice
    time_s: Floats
    step_s: float

    def words(self, at: int) -> tuple[Ints, list[str]]:
        """Each row's index into the words. A short run of empty cells repeats the row before."""
        codes, words = self.table.words(at)
        codes = codes[self.rows]
        empty = np.array([is_missing(word) and word.lower() != "none" for word in words])[codes]
        # Where empty cells are the way to say "no freeze", they are no holes.
        if empty.sum() > 0 and len(np.unique(codes[~empty])) > 1:
            holes = runs(empty)
            for first, past in holes[(holes[:, 1] - holes[:, 0]) * self.step_s <= limits.MENDED_S]:
                codes[first:past] = codes[first - 1 if first else min(past, len(codes) - 1)]
        return codes, words

    def where(self, at: int, *accepted: str) -> Flags:
        """The rows of a data set's own column that hold one of these labels."""
        codes, words = self.words(at)
        return np.array([verdict(word, accepted) is Verdict.FREEZE for word in words])[codes]

    def times(self, flags: Flags) -> Floats:
        return flagged(self.time_s, flags, self.step_s)

    def named(self, at: int) -> tuple[tuple[float, float, str], ...]:
        """Each run of one word, in the order of time."""
        codes, words = self.words(at)
        firsts = np.flatnonzero(np.diff(codes, prepend=-1))
        edges = np.r_[self.time_s[firsts], self.time_s[-1] + self.step_s].tolist()
        found = zip(edges, edges[1:], (words[code] for code in codes[firsts]), strict=False)
        return tuple(run for run in found if run[2])

    def refuse(self, at: int, flags: Flags, cause: str) -> InputError:
        """An error about the first flagged row's cell."""
        row = int(np.arange(self.table.rows)[self.rows][np.argmax(flags)])
        codes, words = self.table.words(at)
        return InputError(
            f"{self.source.name}, line {self.table.line(row)}: {quoted(words[codes[row]])} "
            f"in {self.source.layout.label(at)} {cause}"
        )


Marker = Callable[[RowLabels], Marks]


def label_columns(columns: Columns) -> list[int]:
    """Those named for freezing or, failing that, those named for labels of some kind."""
    return columns.having("freeze") or columns.having("label")


def marks_from_columns(
    labels: RowLabels, columns: Columns, options: ReadOptions, notes: list[str]
) -> Marks:
    states = tuple(s for at in columns.having("state")[:1] for s in _states(labels, at, notes))
    if options.labels:
        return Marks(states=states)
    found = {
        at: rated
        for at in label_columns(columns)
        if (rated := _frozen(labels, at, columns.meanings[at].role, options, notes)) is not None
    }
    if not found and any(state in FROZEN_STATES for *_, state in states):
        notes.append(f"counted the states {', '.join(FROZEN_STATES)} as freezes")
        times = np.array([row[:2] for row in states])
        freezes = times[[state in FROZEN_STATES for *_, state in states]]
        return Marks(union(freezes), union(times), states)
    if not found:
        return Marks(states=states)
    (at, (frozen, unlabelled)), *others = found.items()
    layout = labels.source.layout
    for other, (flags, _) in others:
        if not np.array_equal(flags, frozen):
            raise InputError(
                f"{labels.source.name}: {layout.label(at)} and {layout.label(other)} mark "
                f"different freezes. Choose one with --columns freeze={at + 1}"
            )
    if not unlabelled.any():
        return Marks(labels.times(frozen), states=states)
    notes.append(f"left out {unlabelled.sum() * labels.step_s:.1f} s with empty label cells")
    return Marks(labels.times(frozen), labels.times(~unlabelled), states)


def _frozen(
    labels: RowLabels, at: int, role: str, options: ReadOptions, notes: list[str]
) -> tuple[Flags, Flags] | None:
    """The frozen rows and the unlabelled ones. None if this column holds no freeze labels."""
    codes, words = labels.words(at)
    name = labels.source.layout.label(at)
    if len(words) > _MOST_WORDS:
        notes.append(f"left out {name}: it has too many different values to be labels")
        return None
    verdicts = np.array([verdict(word, options.freeze_words).value for word in words], np.int8)
    by_row = verdicts[codes]
    rows = {kind: by_row == kind.value for kind in Verdict}
    frozen = rows[Verdict.FREEZE]
    unclear = rows[Verdict.UNKNOWN] | rows[Verdict.DOUBTFUL] | rows[Verdict.BORDERLINE]
    if rows[Verdict.EMPTY].all():
        notes.append(f"{name} is empty, so the recording has no labels")
        return None
    if role == "label":
        is_vague = not {"label", "labels", "annotation", "annotations"} & set(words_of(name))
        spoken = any(
            verdict(word) is Verdict.FREEZE and len(word) > 1 and word[0].isalpha()
            for word in words
        )
        if not options.freeze_words and not spoken and (is_vague or unclear.any()):
            notes.append(
                f"left out {name}: it does not say which value is a freeze. "
                "If one is, name it with --freeze-word"
            )
            return None
        notes.append(f"took {name} for the freeze labels")
    if options.freeze_words and not frozen.any():
        notes.append(f"no label in {name} is one of the freeze words")
    if unclear.any():
        raise labels.refuse(
            at, unclear, "may or may not be a freeze. Name those that are with --freeze-word"
        )
    # Beside an explicit "no freeze", an empty cell is time that nobody rated.
    denies = any(word.lower() in ("0", "0.0", "no", "false") for word in words)
    return frozen, rows[Verdict.EMPTY] & denies


def _states(labels: RowLabels, at: int, notes: list[str]) -> list[tuple[float, float, str]]:
    codes, words = labels.words(at)
    states = [state_name(word) for word in words[:_MOST_WORDS]]
    if strange := [word for word, s in zip(words, states, strict=False) if s and s not in STATES]:
        notes.append(f"left out the state {quoted(strange[0])}; states are {', '.join(STATES)}")
    return sorted(
        (float(start), float(end), state)
        for state in set(states) & set(STATES)
        for start, end in labels.times(np.isin(codes, np.flatnonzero(np.array(states) == state)))
    )
