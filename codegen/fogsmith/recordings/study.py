"""A study's recordings, by patient."""

import re
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass
from os import PathLike
from pathlib import Path

from fogsmith.errors import InputError
from fogsmith.recordings import limits, neighbours
from fogsmith.recordings.archives import zip_members
from fogsmith.recordings.formats.known import is_table, opened
from fogsmith.recordings.formats.unread import unread_kind
from fogsmith.recordings.neighbours import files_under, recordings_among, stem_of
from fogsmith.recordings.options import ReadOptions, split_companion
from fogsmith.recordings.sidecar import with_sidecars
from fogsmith.recordings.source import Source
from fogsmith.recordings.tables.cells import split
from fogsmith.recordings.tables.columns import Columns, stated_meanings
from fogsmith.recordings.tables.headers import meaning_of
from fogsmith.recordings.tables.parts import parts_of, patient_id

# Daphnet, De Souza, O'Day and PhysioNet's gaitpdb.
_PATIENT = r"S\d\d(?=R\d\d)|SUB\d+(?=_)|pt\d+(?=_visit)|(?:Ga|Ju|Si)(?:Pt|Co)\d+(?=_)"
_PATIENT_FOLDER = r"(?i)(?:p|s|pt|pd|sub|subject|patient|participant)[ _-]?\d+"
_SPLIT_FOLDER = (
    r"(?i)train(?:ing)?|test(?:ing)?|val(?:id|idation)?|tdcsfog|defog|notype|unlabell?ed"
)


@dataclass
class Study:
    patients: dict[str, list[Path]]
    """A patient whose folder holds no recording is there too, so that nobody goes unnoticed."""
    unused: dict[str, str]
    """Why each other file is left out, by its path in the study."""


def patient_of(name: str) -> str:
    """The patient that a known data set's file name gives, or nothing."""
    match = re.match(_PATIENT, name)
    return match[0] if match else ""


def study_files(folder: str | PathLike[str]) -> dict[str, list[Path]]:
    return {name: paths for name, paths in find_study(folder).patients.items() if paths}


def find_study(folder: str | PathLike[str], options: ReadOptions | None = None) -> Study:
    """Patients are named by a metadata file, a column, a data set's file names, or sub-folders."""
    root = Path(folder)
    everything = files_under(root, deep=True) or ([root] if root.is_file() else [])
    if not everything and not root.is_dir():
        raise InputError(f"{root}: no such folder. A study has a sub-folder for each patient")
    files = recordings_among(everything)
    used = {other.resolve() for path in files for other in _read_with(path)}
    # De Souza's standing trials have no labels.
    files = [
        p for p in files if p.resolve() not in used and not re.match(r"SUB\d+_standing", p.name)
    ]
    listed = _listed_patients(root, everything, files, used)
    named: dict[Path, str] = {}
    whole: dict[Path, Path] = {}
    for path in (path for path in files if path.resolve() not in used):
        for part, patient in _parts(path, options or ReadOptions()).items():
            named[part] = listed.get(path) or patient_of(path.name) or patient
            whole[part] = path
    top = _top(root, list(whole.values()))
    folders = {part: _folder(top, path) for part, path in whole.items()}
    # Where a folder holds several patients, folders say nothing of who is who.
    pairs = {
        (folders[part], patient) for part, patient in named.items() if patient and folders[part]
    }
    by_name = listed or len(pairs) > len({folder for folder, _ in pairs})
    by_name = by_name or any(re.fullmatch(_SPLIT_FOLDER, name) for name in folders.values())
    patients: dict[str, list[Path]] = {}
    for part, patient in named.items():
        if re.fullmatch(_PATIENT_FOLDER, folders[part]) and not patient:
            patient = folders[part]
        if patient := patient if by_name else folders[part] or patient:
            patients.setdefault(patient, []).append(part)
            used.add(whole[part].resolve())
    if not patients:
        raise InputError(
            f"{root}: found no patients. Put each patient's recordings in a sub-folder of its own, "
            "or list them in a metadata.csv with the columns file and patient"
        )
    if not by_name and set(patients) <= set(folders.values()):
        inside = [path.name for path in top.glob("[!._]*") if path.is_dir()]
        patients = {
            name: [] for name in [*inside, *(_folder(top, p) for p in everything)] if name
        } | patients
    hidden = [
        root / name for name in zip_members(root) if not re.search(r"__MACOSX|\.DS_Store", name)
    ]
    unused = {
        path.relative_to(root).as_posix(): "nothing says whose it is"
        if path in whole.values()
        else f"it is {unread_kind(path.name) or 'no recording, and none needs it'}"
        for path in hidden or everything
        if path.resolve() not in used
    }
    return Study(dict(sorted(patients.items())), unused)


def _top(root: Path, files: list[Path]) -> Path:
    """Zipping or unpacking a study puts one more folder around its patients."""
    paths = [path.relative_to(root).parts for path in files if path != root]
    inner = {parts[1] for parts in paths if len(parts) > 2}
    if len({parts[0] for parts in paths}) != 1 or not inner:
        return root
    is_wrapper = not root.is_dir() or all(re.fullmatch(_PATIENT_FOLDER, name) for name in inner)
    return root / paths[0][0] if is_wrapper else root


def _folder(top: Path, path: Path) -> str:
    return path.relative_to(top).parts[0] if top in path.parent.parents else ""


def _read_with(path: Path) -> list[Path]:
    """A recording's sidecars, and the label and companion files that it names or has beside it."""
    found = [*neighbours.labels_beside(path), *neighbours.signals_beside(path).values()]
    found += [path.with_suffix(ending) for ending in (".eeg", ".vmrk") if path.suffix == ".vhdr"]
    # A bad sidecar is reported when its recording is read, and stops no other patient.
    with suppress(InputError):
        options, sidecars = with_sidecars(path, ReadOptions())
        found += [*map(Path, options.labels), *(each.path for each in sidecars)]
        found += [split_companion(each)[1] for each in options.companions]
    return found


def _parts(path: Path, options: ReadOptions) -> dict[Path, str]:
    """A file's parts, with the patient that a column names for each."""
    with suppress(InputError):
        options, _ = with_sidecars(path, options)
        source = opened(path, options.encoding)
        if is_table(source) and not patient_of(path.name):
            layout = source.layout
            return parts_of(
                source, Columns(stated_meanings("", layout, layout.names, options.columns))
            )
    return {path: ""}


def _listed_patients(
    root: Path, everything: list[Path], files: list[Path], used: set[Path]
) -> dict[Path, str]:
    """From tables with a patient column and a column of the recordings' names.

    A study may be one folder of a data set whose metadata lies above it.
    """
    above = [path for parent in root.resolve().parents[:2] for path in parent.glob("*metadata.csv")]
    by_name: dict[str, list[Path]] = {}
    for path in files:
        inner = path.relative_to(root).as_posix()
        for name in {stem_of(path.name), path.name, inner}:
            by_name.setdefault(name, []).append(path)
    listed = {}
    for table in [*everything, *above]:
        with suppress(InputError):
            for patient, cells in _patient_rows(table):
                for path in (
                    p for cell in cells if len(by_name.get(cell, ())) == 1 for p in by_name[cell]
                ):
                    listed[path] = patient
                    used.add(table.resolve())
    return listed


def _patient_rows(path: Path) -> list[tuple[str, list[str]]]:
    """Each row's patient, and those cells that could name a file."""
    if not re.search(r"(?i)\.(?:[ct]sv|txt|xlsx?)$", path.name) or patient_of(path.name):
        return []
    source = Source(path)
    naming = r"(?i)id|name|.*(?:file|path|record|series).*|(?:trial|walk|session)[ _]?(?:id|name)?"
    for header in (
        source.first_lines[:10] if not {"acc", "axis"} & _roles(source.layout.names) else ()
    ):
        delimiter = max(",;\t", key=header.count)
        names = split(header, delimiter)[:100]
        who = [at for at, name in enumerate(names) if _roles([name]) == {"patient"}]
        wanted = [at for at, name in enumerate(names) if re.fullmatch(naming, name)]
        if who and wanted:
            lines = source.lines(limits.LABEL_BYTES)
            rows = (split(line.replace("\\", "/"), delimiter) + [""] * len(names) for line in lines)
            return [(patient_id(row[who[0]]), [row[at] for at in wanted]) for row in rows]
    return []


def _roles(names: Sequence[str]) -> set[str]:
    return {meaning_of(name).role for name in names}
