"""Labels that stand in a column, one for each sample."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import reduce
from itertools import pairwise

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
from fogsmith.recordings.tables.cells import is_missing, listed, plain_text, quoted, typed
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


def coded_marks(timed: TimedRows, codes: Codes) -> Marks:
    def times(at: int, wanted: tuple[str, ...]) -> Floats:
        runs, known = Runs(timed, at), sorted({"0", "false", *codes.frozen, *codes.rated})
        strange = [w for w in runs.words if plain_text(w) not in known and not is_missing(w)]
        runs.refuse(runs.where(strange), f"is none of this data set's codes, {listed(known)}")
        return runs.times(runs.where([w for w in runs.words if plain_text(w) in wanted]))

    rated = [times(at, codes.rated) for at in codes.counted]
    counted = reduce(intersect, rated) if rated else None
    if not codes.freezes:
        return Marks(None, counted)
    episodes = union(np.concatenate([times(at, codes.frozen) for at in codes.freezes]))
    name = " and ".join(map(timed.source.layout.label, codes.freezes))
    return Marks(episodes, counted, sentence(f"{name} of {timed.source.name}", codes.frozen[:1]))


def marks_of(timed: TimedRows, columns: Columns, options: ReadOptions) -> Marks:
    """From the columns of freezes, which must agree, or else from a column of gait states."""
    source, state = timed.source, columns.having("state")[:1]
    states = tuple((a, b, state_name(word)) for at in state for a, b, word in Runs(timed, at).named)
    if strange := [name for *_, name in states if name not in STATES]:
        known = ", ".join(STATES)
        source.notes.append(f"left out the state {quoted(strange[0])}; states are {known}")
    states = tuple(row for row in states if row[2] in STATES)
    if options.labels:
        return Marks(states=states)
    found = {
        at: marks
        for at in label_columns(columns)
        if (marks := _freezes(Runs(timed, at), columns.meanings[at].role == "label", options))
    }
    for (at, marks), (other, rival) in pairwise(found.items()):
        if not np.array_equal(np.asarray(marks.episodes), np.asarray(rival.episodes)):
            flag = f"--columns freeze={at + 1} or freeze={other + 1}"
            if not columns.signals:
                flag = f"--label-tier {typed(source.layout.names[at])}, or the other"
            raise InputError(
                f"{source.name}: {source.layout.label(at)} and {source.layout.label(other)} mark "
                f"different freezes. Choose one with {flag}"
            )
    if found:
        return replace(next(iter(found.values())), states=states)
    if frozen := [row[:2] for row in states if row[2] in FROZEN_STATES]:
        told = sentence(f"{source.layout.label(state[0])} of {source.name}", FROZEN_STATES)
        rated = union(np.array([row[:2] for row in states]))
        return Marks(union(np.array(frozen)), rated, told, states)
    return Marks(states=states)


def _freezes(runs: Runs, is_vague: bool, options: ReadOptions) -> Marks | None:
    """None if this column holds no freeze labels. `is_vague` if its name does not say so."""
    notes = runs.timed.source.notes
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
    is_brief = bool(edges) and np.ptp(episodes, axis=1).max(initial=0) < 1.5 * runs.timed.step_s
    if is_brief or len(set(edges.values())) == 2:
        episodes = runs.between(edges)
    rated = None
    # Beside an explicit "no freeze", an empty cell is time that nobody rated.
    if empty.any() and {"0", "no", "false"} & set(map(plain_text, runs.words)):
        rated, lost_s = runs.times(~empty), np.ptp(runs.times(empty), axis=1).sum()
        notes.append(f"left out {lost_s:.1f} s with empty label cells")
    return Marks(episodes, rated, sentence(f"{runs.name} of {runs.timed.source.name}", words))
