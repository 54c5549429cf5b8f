"""A study's metadata: tables that say, for each recording's file, whose it is."""

import re
from contextlib import suppress
from pathlib import Path

from fogsmith.errors import InputError
from fogsmith.recordings import limits
from fogsmith.recordings.neighbours import stem_of
from fogsmith.recordings.source import Source
from fogsmith.recordings.tables.cells import split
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
            called.setdefault(name, []).append(path)
    # A study may be one folder of a data set, whose metadata lies above it.
    above = [path for parent in root.resolve().parents[:2] for path in parent.glob("*metadata.csv")]
    patients, rosters = {}, set()
    for table in [*tables, *above]:
        with suppress(InputError):
            for patient, name in _entries(table):
                if len(called.get(name, ())) == 1:
                    patients[called[name][0]] = patient
                    rosters.add(table)
    return patients, rosters


def _entries(path: Path) -> list[tuple[str, str]]:
    """Each row's patient, with each of its cells that could name a file."""
    if not re.search(r"(?i)\.(?:[ct]sv|txt|xlsx?)$", path.name):
        return []
    source = Source(path)
    for header in source.first_lines[:10]:
        delimiter = max(",;\t", key=header.count)
        names = split(header, delimiter)[:100]
        roles = [meaning_of(name).role for name in names]
        if {"acc", "axis"} & set(roles):
            break
        naming = [at for at, name in enumerate(names) if re.fullmatch(_FILE_COLUMN, name)]
        if "patient" in roles and naming:
            lines, who = source.lines(limits.LABEL_BYTES), roles.index("patient")
            rows = (split(line.replace("\\", "/"), delimiter) + [""] * len(names) for line in lines)
            return [(patient_id(row[who]), row[at]) for row in rows for at in naming]
    return []
