"""A study's recordings, by patient."""

import re
from collections.abc import Iterable
from contextlib import suppress
from dataclasses import dataclass
from os import PathLike
from pathlib import Path

from fogsmith.errors import InputError
from fogsmith.recordings import neighbours
from fogsmith.recordings.archives import zip_members
from fogsmith.recordings.folders import is_numbered, is_occasion, patients_by_path
from fogsmith.recordings.formats.known import is_table, opened
from fogsmith.recordings.formats.unread import unread_kind
from fogsmith.recordings.neighbours import files_under, recordings_among
from fogsmith.recordings.options import ReadOptions, split_companion
from fogsmith.recordings.roster import listed_patients
from fogsmith.recordings.sidecar import with_sidecars
from fogsmith.recordings.tables.columns import Columns, stated_meanings
from fogsmith.recordings.tables.parts import parts_of

# Daphnet, De Souza, O'Day and PhysioNet's gaitpdb.
_PATIENT = r"S\d\d(?=R\d\d)|SUB\d+(?=_)|pt\d+(?=_visit)|(?:Ga|Ju|Si)(?:Pt|Co)\d+(?=_)"
_LITTER = r"__MACOSX|\.DS_Store"


@dataclass
class Study:
    patients: dict[str, list[Path]]
    """A patient whose folder holds no recording is there too, so that nobody goes unnoticed."""
    unused: dict[str, str]
    """Why each other file is left out, by its path in the study."""


@dataclass(frozen=True)
class _Walk:
    file: Path
    part: Path
    folder: str
    """The first in its path from the study's top."""
    inner: str
    """The rest of that path."""
    named: str
    """The patient that the metadata, the file's name or a column gives."""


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
    # De Souza's standing trials have no labels.
    files = [p for p in recordings_among(everything) if not re.match(r"SUB\d+_standing", p.name)]
    used = {other.resolve() for path in files for other in _read_with(path)}
    tables = [p for p in everything if p.resolve() not in used and not patient_of(p.name)]
    listed, rosters = listed_patients(root, tables, files)
    used |= {path.resolve() for path in rosters}
    files = [path for path in files if path.resolve() not in used]
    top = _top(root, files)
    walks = [
        _Walk(path, part, *_folder(top, path), listed.get(path) or patient)
        for path in files
        for part, patient in _parts(path, options or ReadOptions()).items()
    ]
    patients: dict[str, list[Path]] = {}
    for walk, patient in zip(walks, _patients(walks, bool(listed)), strict=True):
        if patient:
            patients.setdefault(patient, []).append(walk.part)
            used.add(walk.file.resolve())
    unused = _unused(root, everything, used, set(files))
    if not patients or _may_hold_several(min(patients), walks, unused):
        found = f"{min(patients)!r} may hold one patient or several" if patients else ""
        raise InputError(
            f"{root}: {found or 'found no patients'}. Put each patient's recordings in a "
            "sub-folder of its own, such as P01, or list them in a metadata.csv with the columns "
            "file and patient, or name their column with --columns patient=NAME"
        )
    folders = {_folder(top, path)[0] for path in everything} - {""}
    folders |= {path.name for path in top.glob("[!._]*") if path.is_dir()}
    if set(patients) <= folders:
        patients = {name: patients.get(name, []) for name in folders}
    return Study(dict(sorted(patients.items())), unused)


def _patients(walks: list[_Walk], has_roster: bool) -> list[str]:
    """What names the patients wins over folders that hold several of them."""
    pairs = {(walk.folder, walk.named.lower()) for walk in walks if walk.folder and walk.named}
    if has_roster or len(pairs) > len({folder for folder, _ in pairs}):
        return [w.named or (w.folder if is_numbered(w.folder) else "") for w in walks]
    return patients_by_path([(w.folder, w.inner) for w in walks], [w.named for w in walks])


def _may_hold_several(folder: str, walks: list[_Walk], unused: Iterable[str]) -> bool:
    """A study's only folder may be one around its patients, or hold files that a table lists."""
    inner = {walk.inner.partition("/")[0] for walk in walks if "/" in walk.inner}
    is_listed = any(re.fullmatch(r"(?i)[^/]+\.(?:[ct]sv|xlsx?|json)", name) for name in unused)
    is_open = not is_numbered(folder) and {walk.folder for walk in walks} == {folder}
    return is_open and len(walks) > 1 and (is_listed or sum(not is_occasion(n) for n in inner) > 1)


def _unused(root: Path, visible: list[Path], used: set[Path], walks: set[Path]) -> dict[str, str]:
    members = [root / name for name in zip_members(root) if not re.search(_LITTER, name)]
    unused = {}
    for path in members or visible:
        if path.resolve() not in used:
            what = unread_kind(path.name) or "no recording, and none needs it"
            why = "nothing says whose it is" if path in walks else f"it is {what}"
            unused[path.relative_to(root).as_posix()] = why
    return unused


def _top(root: Path, files: list[Path]) -> Path:
    """Zipping or unpacking a study puts one more folder around its patients."""
    paths = [path.relative_to(root).parts for path in files if path != root]
    inner = {parts[1] for parts in paths if len(parts) > 2}
    if len({parts[0] for parts in paths}) != 1 or not inner:
        return root
    is_wrapper = not root.is_dir() or all(map(is_numbered, inner))
    return root / paths[0][0] if is_wrapper else root


def _folder(top: Path, path: Path) -> tuple[str, str]:
    inside = path.relative_to(top).as_posix() if top in path.parent.parents else ""
    return inside.partition("/")[::2]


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
    """A file's parts, each with the patient that the file's name or a column gives."""
    with suppress(InputError):
        options, _ = with_sidecars(path, options)
        if not patient_of(path.name) and is_table(source := opened(path, options.encoding)):
            meanings = stated_meanings("", source.layout, source.layout.names, options.columns)
            # A table of patients' ages is no recording.
            if (columns := Columns(meanings)).having("acc", "free", "axis", "cell", "eeg"):
                return parts_of(source, columns)
    return {path: patient_of(path.name)}
