"""Which columns of a label sheet hold the times, the labels, and whose labels they are."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import compress

import numpy as np

from fogsmith.recordings import units
from fogsmith.recordings.labels.words import edge_of, has_word, names_freeze
from fogsmith.recordings.tables import cells
from fogsmith.recordings.tables.headers import ABOUT, meaning_of, words_of
from fogsmith.recordings.tables.stamps import typed_seconds

Row = list[str]
_START = r"start\w*|begin\w*|onset|from|von|anfang|debut|inicio|tmin"
_END = r"end|ends|ende|endtime|stop\w*|offset|to|until|finish|bis|fin|fim|tmax"
_DURATION = r"dur|duration|length|dauer|duree"
NO_SECONDS = r"frames?|samples?|index|pal|ntsc|date"
_FREEZE = r"fog|freezes?|freezing|frozen|akinesia|trembling"
_NO_LABEL = r"no|nr|id|number"
PATIENT = r"patient|subject|participant"
RATER = r"rater|annotator|observer|coder|reviewer|scorer"
_OWNER = rf"{RATER}|file\w*|recording|video|{PATIENT}"
# The label's own column is of the first of these kinds that the sheet has.
_LABELS = (
    r"labels?|annotations?|events?|type|kind|class|category|behaviou?r|value|default|state",
    _FREEZE,
    "activity",
    "description",
)
# Where a header has all the names of one of these, they stand for ours: BIDS, BORIS and Kaggle.
_LAYOUTS = (
    {"trial_type": "label"},
    {"observation id": "recording"},
    {"id": "file", "init": "FOG start", "completion": "FOG end"},
)


@dataclass(frozen=True)
class Times:
    """Two columns that say from when to when."""

    start: int
    end: int
    scales: Sequence[float | None]
    """Seconds for a plain 1 in each, where the header says."""
    is_duration: bool = False

    def of(self, row: Row) -> tuple[float, float]:
        """With NaN for a cell that is no time."""
        start, end = map(_seconds, (cell_of(row, self.start), cell_of(row, self.end)), self.scales)
        return start, start + end if self.is_duration else end


@dataclass(frozen=True)
class Plan:
    line: int
    """Of the header, or the line before the first row of times."""
    header: Row
    times: list[Times]
    """Several where a row has room for several freezes, or for several raters."""
    text: list[int]
    tier: list[int]
    owners: Sequence[int] = ()
    """The columns that name a rater, a recording or a patient."""
    others: Sequence[int] = ()
    """The columns whose names give them no part."""
    edge: int | None = None
    """The column that says START or STOP, where each row has one time."""
    is_elan: bool = False

    @property
    def implied(self) -> bool:
        """Whether the times' own header says that they are a freeze's."""
        return names_freeze(cell_of(self.header, self.times[0].start))


def cell_of(row: Row, at: int) -> str:
    return row[at] if 0 <= at < len(row) else ""


def plan_of(rows: dict[int, Row], by_content: bool) -> Plan | None:
    """From a sheet's first rows, by their lines."""
    for at, line in enumerate(list(rows)[:50]):
        if plan := _by_header(line, rows[line], list(rows.values())[at + 1 :]):
            return plan
    body = {line: rows[line] for line in list(rows)[:250] if not is_remark(rows[line])}
    return _by_content(body) if by_content else None


def is_remark(row: Row) -> bool:
    """A comment, a row of units, or a total. A spreadsheet's error, such as #REF!, is none."""
    first = next(cell for cell in row if cell).lower()
    is_units = all(not cell or cell == "-" or units.is_unit(cell) for cell in row)
    is_error = re.fullmatch(r"#[\w/]+[!?]|#n/?[av]|#+", first)
    return is_units or bool(re.match(r"#|```|(?:total|sum|mean)\b", first) and not is_error)


def _by_header(line: int, header: Row, rows: list[Row]) -> Plan | None:
    """None if this row is no header."""
    if any(typed_seconds(cell) is not None for cell in header):
        return None
    for known in _LAYOUTS:
        if known.keys() <= set(map(str.lower, header)):
            header = [known.get(name.lower(), name) for name in header]
    free = dict(enumerate(header[:100]))

    def column(at: int) -> Row:
        return [cell_of(row, at) for row in rows]

    def take(pattern: str, unless: str = ABOUT) -> list[int]:
        found = [at for at, name in free.items() if has_word(name, pattern)]
        found = [at for at in found if not has_word(re.sub("(?<=.)#", " no", header[at]), unless)]
        return [at for at in found if free.pop(at)]

    def best(found: list[int]) -> list[int]:
        ranks = [(not has_word(header[at], NO_SECONDS), names_freeze(header[at])) for at in found]
        return [at for at, rank in zip(found, ranks, strict=True) if rank == max(ranks)]

    # Beside `FOG start`, a `Task start` is not the one.
    others = ABOUT if sum(has_word(name, _START) for name in free.values()) > 1 else "comment"
    starts, ends, lengths = take(_START, others), take(_END, others), take(_DURATION, "total")
    edge = None
    if not starts and (clocks := [at for at in free if meaning_of(header[at]).role == "time"]):
        starts = ends = clocks[:1]
        edge = next((at for at in free if _says_edges(column(at))), None)
    if not starts or not (ends or lengths) or (starts is ends and edge is None):
        return None
    times = []
    for start, end in zip(best(starts), best(ends or lengths), strict=False):
        first, second = (_scale(header[at], column(at)) for at in (start, end))
        times.append(Times(start, end, (first, second or first), not ends))
    text = take(_FREEZE, f"{_NO_LABEL}|pre|non|severity|{ABOUT}")
    tier, owners = take("tier"), take(_OWNER, f"{ABOUT}|type|labels?")
    # ELAN can give each tier a column of its own, under the tier's name.
    is_elan = header[starts[0]].startswith("Begin Time") and not tier and "Annotation" not in header
    behaviour = [at for at in free if re.fullmatch("(?i)behaviou?r", header[at])]
    if behaviour:
        text = behaviour
    elif is_elan:
        text += [at for at in free if header[at]]
    for form in _LABELS:
        unless = _NO_LABEL if form == "description" else f"{_NO_LABEL}|pre|non|{ABOUT}"
        text = text or take(form, unless)
    text = [at for at in text if at != edge]
    if edge is not None and not behaviour and any(e[1] for e in map(edge_of, column(edge)) if e):
        text = [edge]
    spare = [at for at in [*free, *(lengths if ends else ())] if at not in (*text, edge)]
    return Plan(line, header, _distinct(times, rows), text, tier, owners, spare, edge, is_elan)


def _by_content(body: dict[int, Row]) -> Plan | None:
    """Without a header: two columns of times, perhaps with their difference, and words beside."""
    timed = [n for n, row in body.items() if sum(typed_seconds(c) is not None for c in row) > 1]
    rows = [row for line, row in body.items() if timed and line >= timed[0]]
    width = min(max(map(len, rows), default=0), 100)
    times: dict[int, list[float]] = {}
    words = []
    for at in range(width):
        column = [typed_seconds(cell_of(row, at)) for row in rows]
        values = [value or 0.0 for value in column]
        if 2 * column.count(None) >= len(rows) or (set(values) <= {0, 1} and len(times) >= 2):
            words.append(at)
        elif not any(_is_repeat(values, seen) for seen in times.values()):
            times[at] = values
    order = list(times)
    if len(order) > 2 and times[order[0]] == list(range(1, len(rows) + 1)):
        order.pop(0)
    triples = zip(*(times[at] for at in order), strict=True)
    if len(order) != 2 and (len(order) != 3 or any(abs(e - s - d) > 0.11 for s, e, d in triples)):
        return None
    tier = [at for at in words if at < order[0]][:1]
    text = [at for at in words if at > order[1]][:1]
    scales = [_scale("", [cell_of(row, at) for row in rows]) for at in order[:2]]
    found = [Times(order[0], order[1], scales)]
    return Plan(timed[0] - 1, [], found, text or tier, tier if text else [])


def _distinct(times: list[Times], rows: list[Row]) -> list[Times]:
    """Pairs of columns whose entries last as long are the same entries, on another clock."""
    lengths = [[end - start for start, end in map(each.of, rows)] for each in times]
    is_new = [not (np.isnan(own).all() or _is_repeat(own, lengths[0])) for own in lengths[1:]]
    return [times[0], *compress(times[1:], is_new)]


def _is_repeat(values: list[float], seen: list[float]) -> bool:
    """ELAN, for one, may give each time in several forms."""
    forms = (values, np.divide(values, 1000))
    return any(np.allclose(form, seen, 0, 2e-3, equal_nan=True) for form in forms)


def _says_edges(column: list[str]) -> bool:
    """A log of events, unlike a label on every sample, says START and STOP in many of its rows."""
    edges = [edge for cell in column if (edge := edge_of(cell))]
    return 10 * len(edges) > len(column) and {opens for opens, _ in edges} == {True, False}


def _scale(name: str, column: Row) -> float | None:
    """Only plain numbers under a header without a unit could be milliseconds unannounced."""
    # ELAN's `ss.msec` is seconds, and its `hh:mm:ss.ms` is a clock.
    named = ["s"] if has_word(name, "ss") else map(units.unit_named, words_of(name))
    if unit := next((unit for unit in named if unit in ("s", "ms", "us", "min")), None):
        return units.TIME[unit]
    return 1.0 if any(re.search(r"\d:\d|\d ?s", cell) for cell in column) else None


def _seconds(cell: str, scale: float | None) -> float:
    # Nobody labels to a thousandth of a millisecond, so this comma groups thousands.
    if scale == 1e-3 and re.fullmatch(r"[0-9]{1,3}(?:,[0-9]{3})+", cell):
        cell = cell.replace(",", "")
    seconds = typed_seconds(cell)
    return np.nan if seconds is None else seconds * (scale or 1 if cells.is_number(cell) else 1)
