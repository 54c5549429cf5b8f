"""Which columns of a label sheet hold the times, the labels, and whose labels they are."""

import re
from dataclasses import dataclass, field

import numpy as np

from fogsmith.errors import InputError
from fogsmith.recordings import units
from fogsmith.recordings.labels.words import (
    ASPECTS,
    Verdict,
    edge_of,
    has_word,
    is_about,
    is_plain_freeze,
    names_freeze,
    verdict,
)
from fogsmith.recordings.tables import cells
from fogsmith.recordings.tables.headers import ABOUT, meaning_of, words_of
from fogsmith.recordings.tables.stamps import typed_seconds

Row = list[str]
_START = r"start\w*|begin\w*|onset|from|von|anfang|debut|inicio|tmin"
_END = r"end|ends|ende|endtime|stop\w*|offset|to|until|finish|bis|fin|fim|tmax"
_DURATION = r"dur|duration|length|dauer|duree"
_NO_SECONDS = r"frames?|samples?|index|pal|ntsc|date"
TASK = r"tasks?|condition|protocol|trial|test"
_NO_LABEL = r"no|nr|id|number"
PATIENT = r"patient|subject|participant"
_OWNER = rf"rater|annotator|observer|file\w*|recording|video|{PATIENT}"
# The label's own column is of the first of these kinds that the sheet has.
_LABELS = (
    r"labels?|annotations?|events?|type|kind|class|category|behaviou?r|value|default|state",
    "activity",
    "description",
)


@dataclass
class Plan:
    line: int
    """Of the header, or the line before the first row of times."""
    header: Row
    start: int
    end: int
    text: list[int]
    tier: list[int]
    scales: list[float | None] = field(default_factory=lambda: [None, None])
    """Seconds for a plain 1 in the start and in the end, where the header says."""
    is_duration: bool = False
    edge: int | None = None
    """The column that says START or STOP, where each row has one time."""
    implied: bool = False
    is_elan: bool = False
    owners: list[int] = field(default_factory=list)
    """The columns that name a rater, a recording or a patient."""


def cell_of(row: Row, at: int) -> str:
    return row[at] if 0 <= at < len(row) else ""


def plan_of(where: str, rows: dict[int, Row], by_content: bool) -> Plan | None:
    """From a sheet's first rows, by their lines."""
    for at, line in enumerate(list(rows)[:50]):
        if plan := _by_header(where, line, rows[line], list(rows.values())[at + 1 :]):
            return plan
    body = {line: rows[line] for line in list(rows)[:250] if not is_remark(rows[line])}
    return _by_content(body) if by_content else None


def is_remark(row: Row) -> bool:
    """A comment, a row of units, or a total. A spreadsheet's error, such as #REF!, is none."""
    first = next(cell for cell in row if cell).lower()
    is_units = all(not cell or cell == "-" or units.is_unit(cell) for cell in row)
    is_error = re.fullmatch(r"#[\w/]+[!?]|#n/?[av]|#+", first)
    return is_units or bool(re.match(r"#|```|(?:total|sum|mean)\b", first) and not is_error)


def _by_header(where: str, line: int, header: Row, rows: list[Row]) -> Plan | None:
    """None if this row is no header."""
    if any(typed_seconds(cell) is not None for cell in header):
        return None
    free = dict(enumerate(header[:100]))

    def column(at: int) -> Row:
        return [cell_of(row, at) for row in rows]

    def take(pattern: str, unless: str = ABOUT) -> list[int]:
        found = [at for at, name in free.items() if has_word(name, pattern)]
        return [at for at in found if not has_word(header[at], unless) and free.pop(at)]

    # Beside `FOG start`, a `Task start` is not the one.
    others = ABOUT if sum(has_word(name, _START) for name in free.values()) > 1 else "comment"
    starts, ends, lengths = take(_START, others), take(_END, others), take(_DURATION, "total")
    edge = None
    if not starts and (clocks := [at for at in free if meaning_of(header[at]).role == "time"]):
        starts = ends = clocks[:1]
        edge = next((at for at in free if _says_edges(column(at))), None)
    if not starts or not (ends or lengths) or (starts is ends and edge is None):
        return None
    start, end = (_in_seconds(where, header, each) for each in (starts, ends or lengths))
    implied = names_freeze(header[start])
    text = take("fog|freezes?|freezing|frozen|akinesia|trembling", f"{_NO_LABEL}|pre|non|{ABOUT}")
    tier, owners = take("tier"), take(_OWNER, f"{ABOUT}|type|labels?")
    # ELAN can give each tier a column of its own, under the tier's name.
    is_elan = header[start].startswith("Begin Time") and not tier and "Annotation" not in header
    behaviour = [at for at in free if re.fullmatch("(?i)behaviou?r", header[at])]
    if behaviour:
        text = behaviour
    elif is_elan:
        text += [at for at in free if header[at]]
    for form in _LABELS:
        text = text or take(form, _NO_LABEL if form == "description" else f"{_NO_LABEL}|{ABOUT}")
    if edge is not None and not behaviour and any(e[1] for e in map(edge_of, column(edge)) if e):
        text = [edge]
    elif not text and not implied:
        text = [at for at in free if _may_be_labels(header[at], set(column(at)))]
    else:
        text = [at for at in text if at != edge]
    doubts = [start] if is_about(header[start]) else []
    if not (text or tier or implied):
        doubts += [at for at in free if _may_be_no_freezes(header[at], set(column(at)))]
    if doubts and where:
        raise InputError(
            f"{where}: by column {cells.quoted(header[doubts[0]])}, its rows could be tasks or "
            "freezes. If they are freezes, head their times 'FOG start' and 'FOG end'"
        )
    scales = [_scale(header[at], column(at)) for at in (start, end)]
    scales[1] = scales[1] or scales[0]
    return Plan(
        line, header, start, end, text, tier, scales, not ends, edge, implied, is_elan, owners
    )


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
        # ELAN may give each time in several forms.
        forms = (values, np.divide(values, 1000))
        is_repeat = any(np.allclose(f, seen, 0, 2e-3) for f in forms for seen in times.values())
        if 2 * column.count(None) >= len(rows) or (set(values) <= {0, 1} and len(times) >= 2):
            words.append(at)
        elif not is_repeat:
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
    return Plan(timed[0] - 1, [], order[0], order[1], text or tier, tier if text else [], scales)


def _may_be_labels(name: str, texts: set[str]) -> bool:
    """Whether a column of another name shows that not every row is a freeze."""
    if has_word(name, TASK):
        return any(has_word(text, "fog|freez.*") for text in texts)
    said = set(map(verdict, texts))
    is_spelt = any(map(is_plain_freeze, texts))
    return (is_spelt or {Verdict.FREEZE, Verdict.ACTIVITY} <= said) and not has_word(name, ABOUT)


def _may_be_no_freezes(name: str, texts: set[str]) -> bool:
    """Whether a column tells of plain walking or denies a freeze, in a sheet without labels."""
    if any(verdict(text) is Verdict.NO_FREEZE and has_word(text, "fog|freez.*") for text in texts):
        return True
    is_plain = any(re.fullmatch(r"(?i)(?:walk|stand|sit)\w*", text) for text in texts)
    return is_plain and not has_word(name, f"{ASPECTS}|{ABOUT}|context|situation|during")


def _says_edges(column: list[str]) -> bool:
    """A log of events, unlike a label on every sample, says START and STOP in many of its rows."""
    edges = [edge for cell in column if (edge := edge_of(cell))]
    return 10 * len(edges) > len(column) and {opens for opens, _ in edges} == {True, False}


def _in_seconds(where: str, header: Row, columns: list[int]) -> int:
    usable = [at for at in columns if not has_word(header[at], _NO_SECONDS)]
    if not usable and where:
        raise InputError(
            f"{where}: {cells.quoted(header[columns[0]])} is not in seconds. "
            "Divide frames or samples by their rate"
        )
    return max(usable or columns, key=lambda at: names_freeze(header[at]))


def _scale(name: str, column: Row) -> float | None:
    """Only plain numbers under a header without a unit could be milliseconds unannounced."""
    # ELAN's `ss.msec` is seconds, and its `hh:mm:ss.ms` is a clock.
    named = ["s"] if has_word(name, "ss") else map(units.unit_named, words_of(name))
    if unit := next((unit for unit in named if unit in ("s", "ms", "us", "min")), None):
        return units.TIME[unit]
    return 1.0 if any(re.search(r"\d:\d|\d ?s", cell) for cell in column) else None
