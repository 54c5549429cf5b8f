"""Sheets of start and end times, or of START and STOP rows. ELAN and BORIS export such sheets."""

import math
import re
from dataclasses import replace
from itertools import islice, pairwise, product

from fogsmith.errors import InputError
from fogsmith.recordings import limits
from fogsmith.recordings.labels.choose import Entry, Labels
from fogsmith.recordings.labels.evidence import TASK, with_evidence
from fogsmith.recordings.labels.plan import (
    NO_SECONDS,
    PATIENT,
    Plan,
    Row,
    Times,
    cell_of,
    is_remark,
    plan_of,
)
from fogsmith.recordings.labels.words import ASPECTS, edge_of, has_word, names_freeze
from fogsmith.recordings.neighbours import stem_of
from fogsmith.recordings.options import ReadOptions
from fogsmith.recordings.recording import Recording
from fogsmith.recordings.source import Source
from fogsmith.recordings.tables import cells
from fogsmith.recordings.tables.layout import find_delimiter
from fogsmith.recordings.workbook import Rows

_MOST_ROWS = 100_000


def holds_labels(rows: Rows) -> bool:
    texts = ([str(cell) for cell in row[:100]] for row in rows[:40])
    return bool(plan_of(dict(enumerate(filter(any, texts))), False))


def read(
    source: Source, recording: Recording, options: ReadOptions, needs_header: bool
) -> Labels | None:
    """None if the file is no such sheet."""
    where, plan = source.name, plan_of(_rows(source.first_lines), not needs_header)
    if plan is None:
        return None
    rows = _rows(source.lines(limits.LABEL_BYTES))
    rows = {line: row for line, row in rows.items() if line > plan.line and not is_remark(row)}
    if len(rows) > _MOST_ROWS:
        raise InputError(f"{where}: is over the limit of {_MOST_ROWS:,} labels")
    # A cell that is merged over several rows has its text in the first.
    for (above, row), at in product(pairwise(rows.values()), plan.owners):
        if at < len(row):
            row[at] = row[at] or cell_of(above, at)
    rows = _own_rows(where, rows, plan, recording, options)
    plan = with_evidence(where, plan, list(rows.values()), recording.duration_s, options)
    return _labels(where, _own_rows(where, rows, plan, recording, options), plan)


def _labels(where: str, rows: dict[int, Row], plan: Plan) -> Labels:
    """There is a tier for each owner, pair of times and label column, and for each tier's name."""
    are_versions = bool(plan.owners) and not plan.tier and len(plan.text) <= 1
    labels = Labels(has_unit=plan.times[0].scales[0] is not None)
    labels.are_versions = are_versions or len(plan.times) > 1
    differing = [at for at in plan.owners if len({cell_of(row, at) for row in rows.values()}) > 1]
    naming = sorted([*plan.tier, *(differing or (plan.owners if are_versions else ()))])
    names = {at: cell_of(plan.header, at) for at in plan.text}
    if len(names) == 1 and not plan.is_elan:
        ((at, name),) = names.items()
        if not names_freeze(name) and not has_word(name, TASK):
            labels.column, names = f"column {cells.quoted(name) if name else at + 1}", {at: ""}
            labels.is_vague = not name or has_word(name, f"{ASPECTS}|category|activity")
    if not naming and len(plan.times) == 1:
        labels.tiers = {name: [] for name in names.values()}
    is_implied = plan.implied
    for (line, row), times in product(rows.items(), plan.times):
        whose = [cell_of(row, at) for at in naming]
        whose += [plan.header[times.start]] if len(plan.times) > 1 else []
        tier = " ".join(cell_of(row, at) for at in plan.tier)
        is_blank = all(cells.is_missing(cell_of(row, at)) for at in (times.start, times.end))
        # A row of the type `task` holds the task's name.
        kinds = {cell_of(row, at).lower() for at in names} & {"task", "trial", "test"}
        for at, name in names.items() or [(-1, "")]:
            entries = labels.tiers.setdefault(" ".join([*whose, name]).strip(), [])
            text = cell_of(row, at)
            is_task = bool(kinds - {text.lower()})
            if is_blank and (is_implied or len(plan.times) > 1):
                continue
            start_s, end_s = _times(where, line, row, plan.header, times)
            is_aspect = names_freeze(name) and (plan.is_elan or has_word(name, ASPECTS))
            implied = is_implied or is_aspect or not names or names_freeze(tier)
            if is_implied or ((text or not name) and (plan.is_elan or not is_task)):
                status = None if plan.edge is None else cell_of(row, plan.edge)
                _add(entries, Entry(start_s, end_s, text, f"line {line}", implied), status)
    return labels


def _own_rows(
    where: str, rows: dict[int, Row], plan: Plan, recording: Recording, options: ReadOptions
) -> dict[int, Row]:
    """One sheet may serve several recordings, if it names each one's file or patient."""
    for at in plan.owners:
        if any(cell_of(row, at) in options.label_tiers for row in rows.values()):
            continue
        is_patient = has_word(plan.header[at], PATIENT)
        wanted = recording.patient if is_patient else stem_of(recording.name)
        own = {line: row for line, row in rows.items() if _is_called(cell_of(row, at), wanted)}
        if is_patient and "=" in recording.name and not own:
            raise InputError(
                f"{where}: has no row for patient {cells.quoted(wanted)}. "
                "If there was no freeze, add a row with the label 'no FOG'"
            )
        rows = own or rows
    return rows


def _is_called(cell: str, wanted: str) -> bool:
    name = re.split(r"[/\\]", cell)[-1].casefold()
    return bool(name) and wanted.casefold() in (name, stem_of(name))


def _add(entries: list[Entry], entry: Entry, status: str | None) -> None:
    """A STOP row closes a START of its label. What stays unpaired has no time."""
    edge = None if status is None else edge_of(status)
    if edge is None:
        entries.append(entry)
        return
    opens, text = edge[0], edge[1] if entry.text == status else entry.text
    alike = (at for at in range(len(entries))[::-1] if entries[at].text.lower() == text.lower())
    # Where two freezes touch, the second may start a row before the first stops.
    waiting = [] if opens else [at for at in islice(alike, 2) if math.isnan(entries[at].end_s)]
    if waiting:
        entries[waiting[-1]] = replace(entries[waiting[-1]], end_s=entry.start_s)
    elif opens:
        entries.append(replace(entry, text=text, end_s=math.nan))
    else:
        entries.append(replace(entry, text=text, start_s=math.nan))


def _rows(lines: list[str]) -> dict[int, Row]:
    # In a comma-separated file, the comma of 00:01:23,500 would cut the cell in two.
    lines = [
        re.sub(r"(?<![\d:])(\d+:\d\d:\d\d),(\d{3})(?![\d:.])", r"\1.\2", line).replace("-->", " ")
        for line in lines
    ]
    # A remark typed on several lines is one quoted cell.
    for at, line in enumerate(lines):
        if line.count('"') % 2 and re.search(r'(?:^|[,;\t])"', line):
            later = range(at + 1, min(at + 10, len(lines)))
            if end := next((end for end in later if lines[end].count('"') % 2), 0):
                whole = " ".join(lines[at : end + 1])[: limits.LINE_BYTES]
                lines[at : end + 1] = [whole, *[""] * (end - at)]
    delimiter = find_delimiter(lines)
    return {n: row for n, line in enumerate(lines, 1) if any(row := cells.split(line, delimiter))}


def _times(where: str, line: int, row: Row, header: Row, times: Times) -> tuple[float, float]:
    if header and any(map(cells.is_number, row[len(header) :])):
        raise InputError(
            f"{where}, line {line}: has more cells than the header. "
            "With decimal commas, separate the cells with semicolons or tabs"
        )
    found = times.of(row)
    for at, seconds in zip((times.start, times.end), found, strict=True):
        name, cell = cell_of(header, at), cell_of(row, at)
        if has_word(name, NO_SECONDS):
            raise InputError(
                f"{where}: {cells.quoted(name)} is not in seconds. "
                "Divide frames or samples by their rate"
            )
        if math.isnan(seconds):
            raise InputError(
                f"{where}, line {line}: {cells.quoted(cell) if cell else 'an empty cell'} is not "
                "a time. Write it like 83.5, 1:23.5 or 00:01:23,500"
            )
    return found
