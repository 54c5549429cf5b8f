"""Tables that hold several patients or walks. `all.csv/subject=2` names one part."""

from itertools import compress
from pathlib import Path
from urllib.parse import quote

import numpy as np

from fogsmith.errors import InputError
from fogsmith.recordings.labels.words import Verdict, verdict
from fogsmith.recordings.source import Source
from fogsmith.recordings.tables.cells import is_missing, listed, plain_text, typed
from fogsmith.recordings.tables.columns import Columns


def parts_of(source: Source, columns: Columns) -> dict[Path, str]:
    """Each part's path and patient. A patient's walks are parts if the clock restarts for them."""
    who, walks = columns.having("patient"), columns.having("session")
    if not who:
        _refuse_doubt(source, columns)
    if not who and not walks:
        return {source.path: ""}
    clocks = [at for at in columns.having("time") if source.layout.is_numeric(at)][:1]
    table = source.table(clocks, [*who, *walks])
    # Beside the patients, a `user` may be the one who recorded them all.
    who = sorted(who, key=lambda at: -len(table.words(at)[1]))[:1]
    codes, words = zip(*(table.words(at) for at in (*who, *walks)), strict=True)
    changes = np.diff(np.column_stack(codes), axis=0) != 0
    splits = np.zeros(len(words), dtype=bool)
    if clocks:
        restarts = np.diff(table.numbers(clocks[0])[:, 0]) < -1
        splits = changes[restarts & ~changes[:, : len(who)].any(axis=1)].any(axis=0)
    if who:
        # PID may also be a packet's number, which is another on every row.
        splits[0] = 1 < len(set(map(patient_id, words[0])) - {""}) < table.rows / 2
        if splits[0] and np.array(list(map(is_missing, words[0])))[codes[0]].mean() > 0.5:
            raise InputError(
                f"{source.name}: {source.layout.label(who[0])} names several patients, but is "
                "empty on most rows. Fill it in on every row"
            )
    if not splits.any():
        return {source.path: max(map(patient_id, words[0])) if who else ""}
    firsts = np.flatnonzero(np.r_[True, changes[:, splits].any(axis=1)])
    parts = {}
    for row in dict.fromkeys(map(tuple, np.column_stack(codes)[firsts].tolist())):
        texts = [patient_id(each[code]) for each, code in zip(words, row, strict=True)]
        picks = [pick(source, at, text) for at, text in zip((*who, *walks), texts, strict=True)]
        parts[source.path.joinpath(*compress(picks, splits))] = texts[0] if who else ""
    return parts


def only_patient(source: Source, columns: Columns) -> str:
    """The patient that the table names, if any. Several are refused."""
    parts = parts_of(source, columns)
    patients = list(dict.fromkeys(parts.values()))
    if len(patients) > 1:
        raise InputError(
            f"{source.name}: holds {len(patients)} patients ({listed(patients)}). Name one, as in "
            f"{typed(next(iter(parts)))}, or give the file to `study` or `evaluate`"
        )
    if len(parts) > 1:
        raise InputError(
            f"{source.name}: holds {len(parts)} walks, and its clock restarts for each. "
            f"Name one, as in {typed(next(iter(parts)))}"
        )
    return patients[0]


def _refuse_doubt(source: Source, columns: Columns) -> None:
    """A column such as `ID` that changes now and then may name patients, or parts of one walk."""
    for at in columns.having("someone"):
        if len(set(source.layout.column(at)[:20])) == 1:
            codes, words = source.table([], [at]).words(at)
            names = [word for word in words if not is_missing(word)]
            is_known = any(verdict(name) is not Verdict.UNKNOWN for name in names if name[1:])
            is_seldom = np.count_nonzero(np.diff(codes)) < 2 * len(names) < len(codes) / 50
            if len(names) > 1 and is_seldom and not is_known:
                raise InputError(
                    f"{source.name}: {source.layout.label(at)} ({listed(names)}) could name "
                    f"patients, or parts of one walk. Give --columns patient={at + 1}, or "
                    f"--columns ignore={at + 1}"
                )


def patient_id(cell: str) -> str:
    """A spreadsheet writes patient 7 as 7.0."""
    return "" if is_missing(cell) else plain_text(cell) if cell.endswith(".0") else cell


def pick(source: Source, at: int, value: str) -> str:
    """The last part of the path that stands for the rows with this value."""
    column = source.layout.names[at] if source.layout.names else str(at + 1)
    return f"{quote(column, safe=' ')}={quote(value, safe=' :')}"
