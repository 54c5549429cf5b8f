"""The files that go with a recording, and the files that are no recordings, by their names."""

import os
import re
from collections.abc import Iterator
from contextlib import suppress
from pathlib import Path

from fogsmith.errors import InputError
from fogsmith.recordings.archives import locate, zip_members
from fogsmith.recordings.source import Source

SIDECAR = "fogsmith.toml"
_RECORDING_TYPE = r"\.(?:[ct]sv|txt|dat|xlsx?|zip|asf|[eb]df|vhdr|cwa|h5|hdf5|parquet|pq|json|uf2)"
_LABELS = r"[._ -](?:labels?|annotations?)"
_NO_RECORDING = (
    r"licen[cs]e.*|readme.*|copying.*|format|notes?|sha\d+sums|(?:.*[._ -])?meta(?:data)?|"
    rf"firmware|empty|demographics|subjects|participants|patients|labels?|annotations?|.*{_LABELS}"
)
# Most JSON is no recording, so only what starts like Edge Impulse's counts.
_JSON_START = rb'\W*\{\s*"(?:protected|signature|payload)"'
_ELAN_SIGNAL = b"# fogsmith signal for ELAN"
_ACC = r"(?:(?:linear|user|total)[ _-]?)?acc(?:el(?:erometer|eration)?)?(?![a-z])"
_BESIDE = {"gyro": r"gyr(?:o(?:scope)?)?(?![a-z])", "gravity": r"grav(?:ity)?(?![a-z])"}


def stem_of(name: str) -> str:
    """`walk` for `walk.csv` and for `walk.csv.gz`."""
    return Path(re.sub(r"(?i)\.gz$", "", name)).stem


def files_under(folder: Path, *, deep: bool = False) -> list[Path]:
    """The visible files in a folder, in a zip, or in a folder of a zip."""
    if folder.is_dir():
        return sorted(_walk(folder, deep, set()))
    file, _ = locate(folder)
    members = [file / name for name in zip_members(file) if all(map(_is_visible, name.split("/")))]
    return [path for path in members if path.parent == folder or (deep and folder in path.parents)]


def recordings_among(files: list[Path]) -> list[Path]:
    """Without documents, label files, and the files that go with an accelerometer's."""
    found = [path for path in files if _may_be_a_recording(path)]
    # A phone's export has a file for each of its sensors, beside a folder of metadata.
    phones = {path.parent: path for path in found if stem_of(path.name).lower() == "accelerometer"}
    found = [path for path in found if phones.get(path.parent, path) == path]
    found = [path for path in found if path.parent.name != "meta" or path.parents[1] not in phones]
    paired = {key for path in found if (key := _pair_key(path, _ACC))}
    return [p for p in found if not any(_pair_key(p, word) in paired for word in _BESIDE.values())]


def names_beside(path: Path) -> list[str]:
    """The names in the file's own folder, which may be in a zip."""
    if not path.parent.is_dir():
        file, inner = locate(path.parent)
        members = (name.rpartition("/") for name in zip_members(file))
        return [name for folder, _, name in members if folder == inner and _is_visible(name)]
    try:
        return sorted(other.name for other in os.scandir(path.parent))
    except OSError:
        return []


def signals_beside(path: Path) -> dict[str, Path]:
    """By kind: `walk_gyro.csv` for `walk_acc.csv`, and `Gravity.csv` for `Accelerometer.csv`."""
    key = _pair_key(path, _ACC)
    siblings = [path.parent / name for name in names_beside(path)[::-1]] if key else []
    return {
        kind: other
        for kind, word in _BESIDE.items()
        for other in siblings
        if _pair_key(other, word) == key
    }


def labels_beside(path: Path) -> list[Path]:
    """`walk.eaf`, or `walk_labels.csv` and the like, for `walk.csv`."""
    pattern = rf"(?i){re.escape(stem_of(path.name))}(?:\.eaf|{_LABELS}\.(?:eaf|csv|tsv|txt|xlsx?))"
    return [
        path.parent / name for name in filter(re.compile(pattern).fullmatch, names_beside(path))
    ]


def _may_be_a_recording(path: Path) -> bool:
    stem, ending = stem_of(path.name).lower(), Path(path.name.lower().removesuffix(".gz")).suffix
    if not re.fullmatch(_RECORDING_TYPE, ending) or re.fullmatch(_NO_RECORDING, stem):
        return False
    # A file that cannot be opened counts, so that reading it reports the cause.
    with suppress(InputError):
        if ending == ".json":
            return bool(re.match(_JSON_START, Source(path).head))
        if stem.endswith("_signal"):
            return not Source(path).head.startswith(_ELAN_SIGNAL)
    return True


def _walk(folder: Path, deep: bool, seen: set[Path]) -> Iterator[Path]:
    """Follows links, but enters no folder twice."""
    seen.add(folder.resolve())
    for path in sorted(path for path in folder.glob("*") if _is_visible(path.name)):
        # What cannot be looked at counts as a file, so that reading it reports the cause.
        if not os.path.isdir(path):  # noqa: PTH112
            yield path
        elif deep and path.resolve() not in seen:
            yield from _walk(path, deep, seen)


def _pair_key(path: Path, word: str) -> tuple[Path, str] | None:
    # MetaMotion puts each sensor's own rate into the name.
    name, count = re.subn(word, "*", re.sub(r"[0-9.]+hz", "", path.name.lower()))
    return (path.parent, name) if count else None


def _is_visible(name: str) -> bool:
    return bool(name) and not name.startswith((".", "~$", "__MACOSX"))
