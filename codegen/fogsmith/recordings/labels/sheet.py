"""Sheets of start and end times, or of START and STOP rows. ELAN and BORIS export such sheets."""

import math
import re
from dataclasses import replace

from fogsmith.errors import InputError
from fogsmith.recordings import limits
from fogsmith.recordings.labels.choose import Entry, Labels
from fogsmith.recordings.labels.plan import PATIENT, TASK, Plan, Row, cell_of, is_remark, plan_of
from fogsmith.recordings.labels.words import ASPECTS, edge_of, has_word, names_freeze
from fogsmith.recordings.neighbours import stem_of
from fogsmith.recordings.options import ReadOptions
from fogsmith.recordings.recording import Recording
from fogsmith.recordings.source import Source
from fogsmith.recordings.tables import cells
from fogsmith.recordings.tables.layout import find_delimiter
from fogsmith.recordings.tables.stamps import typed_seconds
from fogsmith.recordings.workbook import Rows

_MOST_ROWS = 100_000


def holds_labels(rows: Rows) -> bool:
    texts = ([str(cell) for cell in row[:100]] for row in rows[:40])
    return bool(plan_of("", dict(enumerate(filter(any, texts))), False))


def read(
    source: Source, recording: Recording, options: ReadOptions, needs_header: bool
) -> Labels | None:
    """None if the file is no such sheet."""
    plan = plan_of(source.name, _rows(source.first_lines), not needs_header)
    if plan is None:
        return None
    rows = _rows(source.lines(limits.LABEL_BYTES))
    rows = {line: row for line, row in rows.items() if line > plan.line and not is_remark(row)}
    if len(rows) > _MOST_ROWS:
        raise InputError(f"{source.name}: is over the limit of {_MOST_ROWS:,} labels")
    are_versions = bool(plan.owners) and not plan.tier and len(plan.text) <= 1
    if not (are_versions and options.label_tiers):
        rows = _own_rows(source.name, rows, plan, recording)
    differing = [at for at in plan.owners if len({cell_of(row, at) for row in rows.values()}) > 1]
    naming = sorted(plan.tier + (plan.owners if are_versions else differing))
    labels = Labels(are_versions=are_versions, has_unit=plan.scales[0] is not None)
    # Each of several label columns is a tier, and so is one that is named for freezes or tasks.
    names = {at: cell_of(plan.header, at) for at in plan.text}
    if len(names) == 1 and not plan.is_elan:
        ((at, name),) = names.items()
        if not names_freeze(name) and not has_word(name, TASK):
            labels.column, names = f"column {cells.quoted(name) if name else at + 1}", {at: ""}
    if not naming:
        labels.tiers = {name: [] for name in names.values()}
    for line, row in rows.items():
        start_s, end_s = _times(source.name, line, row, plan)
        tier = " ".join(cell_of(row, at) for at in plan.tier)
        kinds = {cell_of(row, at).lower() for at in names} & {"task", "trial", "test"}
        for at, name in names.items() or [(-1, "")]:
            whole_name = " ".join([*(cell_of(row, each) for each in naming), name]).strip()
            entries, text = labels.tiers.setdefault(whole_name, []), cell_of(row, at)
            # A row of the type `task` holds the task's name.
            if not plan.is_elan and not plan.implied and kinds - {text.lower()}:
                continue
            is_aspect = names_freeze(name) and (plan.is_elan or has_word(name, ASPECTS))
            implied = plan.implied or is_aspect or not names or names_freeze(tier)
            if text or not name or plan.implied:
                status = None if plan.edge is None else cell_of(row, plan.edge)
                _add(entries, Entry(start_s, end_s, text, f"line {line}", implied), status)
    return labels


def _own_rows(where: str, rows: dict[int, Row], plan: Plan, recording: Recording) -> dict[int, Row]:
    """One sheet may serve several recordings, if it names each one's file or patient."""
    for at in plan.owners:
        is_patient = has_word(plan.header[at], PATIENT)
        wanted = recording.patient if is_patient else stem_of(recording.name)
        names = {line: re.split(r"[/\\]", cell_of(row, at))[-1] for line, row in rows.items()}
        own = {n: rows[n] for n, name in names.items() if name and wanted in (name, stem_of(name))}
        if is_patient and "=" in recording.name and not own:
            raise InputError(
                f"{where}: has no row for patient {cells.quoted(wanted)}. "
                "If there was no freeze, add a row with the label 'no FOG'"
            )
        rows = own or rows
    return rows


def _add(entries: list[Entry], entry: Entry, status: str | None) -> None:
    """A STOP row closes the latest START of its label. What stays unpaired has no time."""
    edge = None if status is None else edge_of(status)
    if edge is None:
        entries.append(entry)
        return
    opens, text = edge[0], edge[1] if entry.text == status else entry.text
    entry = replace(entry, text=text, end_s=math.nan)
    waiting = (at for at in range(len(entries))[::-1] if entries[at].text.lower() == text.lower())
    at = None if opens else next(waiting, None)
    if at is not None and math.isnan(entries[at].end_s):
        entries[at] = replace(entries[at], end_s=entry.start_s)
    else:
        entries.append(entry)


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


def _times(where: str, line: int, row: Row, plan: Plan) -> tuple[float, float]:
    if plan.header and any(map(cells.is_number, row[len(plan.header) :])):
        raise InputError(
            f"{where}, line {line}: has more cells than the header. "
            "With decimal commas, separate the cells with semicolons or tabs"
        )
    times = []
    for at, scale in zip((plan.start, plan.end), plan.scales, strict=True):
        cell = cell_of(row, at)
        seconds = typed_seconds(cell)
        if seconds is None:
            raise InputError(
                f"{where}, line {line}: {cells.quoted(cell) if cell else 'an empty cell'} is not "
                "a time. Write it like 83.5, 1:23.5 or 00:01:23,500"
            )
        times.append(seconds * (scale or 1) if cells.is_number(cell) else seconds)
    return times[0], sum(times) if plan.is_duration else times[1]
