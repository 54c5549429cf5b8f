"""A study's metadata: tables that say, for each recording's file, whose it is."""

import re
from contextlib import suppress
from itertools import zip_longest
from pathlib import Path

from fogsmith.errors import InputError
from fogsmith.recordings import limits
from fogsmith.recordings.neighbours import stem_of
from fogsmith.recordings.source import Source
from fogsmith.recordings.tables.cells import is_number, listed, split
from fogsmith.recordings.tables.headers import meaning_of
from fogsmith.recordings.tables.parts import patient_id

_FILE_COLUMN = (
    r"(?i)id|name|.*(?:file|path|record|series).*|(?:trial|walk|session)[ _]?(?:id|name)?"
)


def listed_patients(
    root: Path, tables: list[Path], files: list[Path]
) -> tuple[dict[Path, str], set[Path]]:
    """The patient of each file that one of the tables lists, and the tables that did so."""
    called: dict[str, list[Path]] = {}
    for path in files:
        for name in {stem_of(path.name), path.name, path.relative_to(root).as_posix()}:
            called.setdefault(name.lower(), []).append(path)

    def file_named(cell: str) -> Path | None:
        name = cell.lower().removeprefix("./")
        found = called.get(name) or called.get(name.rpartition("/")[2], [])
        return found[0] if len(found) == 1 else None

    # A study may be one folder of a data set, whose metadata lies above it.
    above = [path for parent in root.resolve().parents[:2] for path in parent.glob("*metadata.csv")]
    patients: dict[Path, str] = {}
    rosters = set()
    for table in [*tables, *above]:
        owners, columns = _columns(table)
        named = max(
            columns, key=lambda cells: len(set(map(file_named, cells)) - {None}), default=[]
        )
        for patient, file in zip(owners, map(file_named, named), strict=False):
            if file and patient:
                rosters.add(table)
                if (known := patients.setdefault(file, patient)) != patient:
                    raise InputError(
                        f"{table.name}: {file.name} is listed for {listed([known, patient])}. "
                        "List each file for one patient"
                    )
    return patients, rosters


def _columns(path: Path) -> tuple[list[str], list[list[str]]]:
    """Each row's patient, and the columns that could name its file."""
    if not re.search(r"(?i)\.(?:[ct]sv|txt|xlsx?)$", path.name):
        return [], []
    with suppress(InputError):
        source = Source(path)
        for line, header in enumerate(source.first_lines[:10], 1):
            delimiter = max(",;\t", key=header.count)
            names = split(header, delimiter)[:100]
            roles = [meaning_of(name).role for name in names]
            if {"acc", "axis"} & set(roles):
                break
            if {"patient", "someone"} & set(roles):
                body = filter(str.strip, source.lines(limits.LABEL_BYTES)[line:])
                rows = [split(text.replace("\\", "/"), delimiter)[:100] for text in body]
                columns = list(zip_longest(names, *rows, fillvalue=""))[: len(names)]
                who = [at for at, role in enumerate(roles) if role == "patient"]
                who += [at for at, role in enumerate(roles) if _is_shared_id(role, *columns[at])]
                if who:
                    owners = columns.pop(who[0])[1:]
                    naming = [cells for name, *cells in columns if _may_name_files(name, cells)]
                    return list(map(patient_id, owners)), naming
    return [], []


def _is_shared_id(role: str, name: str, *cells: str) -> bool:
    """An ID is a patient's if some of the files share one, but not all."""
    return role == "someone" and name.lower() != "name" and 1 < len(set(cells)) < len(cells)


def _may_name_files(name: str, cells: list[str]) -> bool:
    """An age or a task could be a file's name too. Those are numbers, or come more than once."""
    is_distinct = len(set(cells)) == len(cells) and not any(map(is_number, cells))
    return is_distinct or bool(re.fullmatch(_FILE_COLUMN, name))
