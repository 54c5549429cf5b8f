"""Labels that stand in a column, one for each sample."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import reduce

import numpy as np

from fogsmith.arrays import Floats
from fogsmith.errors import InputError
from fogsmith.recordings.intervals import intersect, union
from fogsmith.recordings.labels.runs import Runs, TimedRows
from fogsmith.recordings.labels.words import (
    FROZEN_STATES,
    STATES,
    Verdict,
    edge_of,
    has_word,
    sentence,
    state_name,
    verdict,
)
from fogsmith.recordings.options import ReadOptions
from fogsmith.recordings.recording import Named
from fogsmith.recordings.tables.cells import is_missing, listed, plain_text, quoted
from fogsmith.recordings.tables.columns import Columns

_MOST_WORDS = 1000
_UNCLEAR = (Verdict.UNKNOWN, Verdict.DOUBTFUL, Verdict.BORDERLINE)


@dataclass(frozen=True)
class Codes:
    """A data set's own columns: any of `freezes` marks a freeze, where all of `counted` allow."""

    freezes: Sequence[int]
    counted: Sequence[int]
    frozen: tuple[str, ...] = ("1", "true")
    rated: tuple[str, ...] = ("1", "true")


@dataclass(frozen=True, eq=False)
class Marks:
    episodes: Floats | None = None
    rated: Floats | None = None
    source: str = ""
    states: Named = ()


def label_columns(columns: Columns) -> list[int]:
    """Those named for freezing or, failing that, those named for labels of some kind."""
    return columns.having("freeze") or columns.having("label")


class RowLabels(TimedRows):
    """What a table's text columns say."""

    def named(self, at: int) -> Named:
        """Each run of one word, in the order of time."""
        runs = Runs(self, at)
        firsts = np.flatnonzero(np.diff(runs.codes, prepend=-1))
        edges_s = [*runs.bounds_s[firsts, 0].tolist(), float(runs.bounds_s[-1, 1])]
        found = zip(edges_s, edges_s[1:], (runs.words[c] for c in runs.codes[firsts]), strict=False)
        return tuple(run for run in found if not is_missing(run[2]))

    def coded(self, codes: Codes) -> Marks:
        def times(at: int, wanted: tuple[str, ...]) -> Floats:
            runs, known = Runs(self, at), sorted({"0", "false", *codes.frozen, *codes.rated})
            strange = [w for w in runs.words if plain_text(w) not in known and not is_missing(w)]
            runs.refuse(runs.where(strange), f"is none of this data set's codes, {listed(known)}")
            return runs.times(runs.where([w for w in runs.words if plain_text(w) in wanted]))

        rated = [times(at, codes.rated) for at in codes.counted]
        counted = reduce(intersect, rated) if rated else None
        if not codes.freezes:
            return Marks(None, counted)
        episodes = union(np.concatenate([times(at, codes.frozen) for at in codes.freezes]))
        name = " and ".join(map(self.source.layout.label, codes.freezes))
        return Marks(episodes, counted, self._sentence(name, codes.frozen[:1]))

    def marks(self, columns: Columns, options: ReadOptions) -> Marks:
        notes, state = self.source.notes, columns.having("state")[:1]
        states = tuple((a, b, state_name(word)) for at in state for a, b, word in self.named(at))
        if strange := [name for *_, name in states if name not in STATES]:
            notes.append(f"left out the state {quoted(strange[0])}; states are {', '.join(STATES)}")
        states = tuple(row for row in states if row[2] in STATES)
        found = {
            at: marks
            for at in ([] if options.labels else label_columns(columns))
            if (marks := self._freezes(at, columns.meanings[at].role == "label", options))
        }
        frozen = [row[:2] for row in states if row[2] in FROZEN_STATES]
        if not found and frozen and not options.labels:
            told = self._sentence(self.source.layout.label(state[0]), FROZEN_STATES)
            rated = union(np.array([row[:2] for row in states]))
            return Marks(union(np.array(frozen)), rated, told, states)
        if not found:
            return Marks(states=states)
        (at, first), *others = found.items()
        for other, marks in others:
            if not np.array_equal(np.asarray(marks.episodes), np.asarray(first.episodes)):
                names = " and ".join(map(self.source.layout.label, (at, other)))
                raise InputError(
                    f"{self.source.name}: {names} mark different freezes. "
                    f"Choose one with --columns freeze={at + 1} or freeze={other + 1}"
                )
        return replace(first, states=states)

    def _freezes(self, at: int, is_vague: bool, options: ReadOptions) -> Marks | None:
        """None if this column holds no freeze labels. `is_vague` if its name does not say so."""
        runs, notes = Runs(self, at), self.source.notes
        if len(runs.words) > _MOST_WORDS:
            notes.append(f"left out {runs.name}: it has too many different values to be labels")
            return None
        verdicts = {word: verdict(word, options.freeze_words) for word in runs.words}
        words = [word for word in runs.words if verdicts[word] is Verdict.FREEZE]
        unclear = runs.where([word for word in runs.words if verdicts[word] in _UNCLEAR])
        empty = runs.where([word for word in runs.words if verdicts[word] is Verdict.EMPTY])
        if empty.all():
            notes.append(f"{runs.name} is empty, so the recording has no labels")
            return None
        is_spelt = any(len(word) > 1 and word[0].isalpha() for word in words)
        is_plain = has_word(runs.name, "labels?|annotations?") and not unclear.any()
        if is_vague and not (options.freeze_words or is_spelt or is_plain):
            notes.append(
                f"left out {runs.name}: it does not say which value is a freeze. "
                "If one is, name it with --freeze-word"
            )
            return None
        runs.refuse(unclear, "may or may not be a freeze. Name those that are with --freeze-word")
        episodes = runs.times(runs.where(words))
        edges = {word: edge[0] for word in words if (edge := edge_of(word))}
        is_brief = bool(edges) and np.ptp(episodes, axis=1).max(initial=0) < 1.5 * self.step_s
        if is_brief or len(set(edges.values())) == 2:
            episodes = runs.between(edges)
        rated = None
        # Beside an explicit "no freeze", an empty cell is time that nobody rated.
        if empty.any() and {"0", "no", "false"} & set(map(plain_text, runs.words)):
            rated, lost_s = runs.times(~empty), np.ptp(runs.times(empty), axis=1).sum()
            notes.append(f"left out {lost_s:.1f} s with empty label cells")
        return Marks(episodes, rated, self._sentence(runs.name, words))

    def _sentence(self, column: str, words: Sequence[str]) -> str:
        return sentence(f"{column} of {self.source.name}", words)
