"""Finds the code among a build's files, and checks that they belong together."""

import io
import zipfile
import zlib
from collections.abc import Mapping
from contextlib import suppress

from fogsmith.detection.golden import golden_rows
from fogsmith.emit.c import detector_sources
from fogsmith.emit.names import prefix_for
from fogsmith.emit.selftest import selftest_sources
from fogsmith.emit.targets.arduino import PROPERTIES
from fogsmith.model.model import Model
from fogsmith.verification.layout import text_of
from fogsmith.verification.result import Failure
from fogsmith.verification.text.fingerprints import fingerprint, is_code

_DAMAGE = (zipfile.BadZipFile, zlib.error, EOFError, OSError, RuntimeError, ValueError)
_LARGEST_MEMBER = 2**25
_NEEDED = {
    "c": ("src/{}.c", "src/{}.h", "selftest/{}_selftest.c", "selftest/{}_selftest.h"),
    "arduino": (
        "src/{}.c",
        "src/{}.h",
        "src/{}_selftest.c",
        "src/{}_selftest.h",
        "{}.zip",
        PROPERTIES,
    ),
    "micropython": ("{}.py", "{}_selftest.py"),
}


def same_content(found: bytes, generated: bytes) -> bool:
    """Forgives the line endings that git writes on Windows."""
    return generated in (found, found.replace(b"\r\n", b"\n"))


def texts(files: Mapping[str, bytes], folder: str, *suffixes: str) -> dict[str, str]:
    """The sources under `folder`, which ends in a slash or is empty, by their names within it."""
    return {
        name.removeprefix(folder): text_of(content)
        for name, content in files.items()
        if name.startswith(folder) and name.endswith(suffixes)
    }


def c_sources(
    files: Mapping[str, bytes], target: str, model: Model
) -> tuple[dict[str, str], dict[str, str]]:
    """The detector's C, and its self-test's. A MicroPython folder is held to its model's C."""
    if target == "micropython":
        return detector_sources(model), selftest_sources(model, golden_rows(model))
    prefix = prefix_for(model)
    sources = texts(files, "src/", ".c", ".h")
    if target == "c":
        return sources, texts(files, "selftest/", ".c", ".h")
    return sources, {name: sources.pop(name) for name in (f"{prefix}_selftest.{x}" for x in "ch")}


def missing_files(files: Mapping[str, bytes], target: str, prefix: str) -> list[Failure]:
    names = (name.format(prefix) for name in _NEEDED[target])
    detail = "not in the folder; generate it again"
    return [
        Failure("files", name, "presence", detail=detail) for name in names if name not in files
    ]


def unzipped(files: Mapping[str, bytes], prefix: str) -> dict[str, bytes]:
    """The examples as the IDE installs them, by their paths in the folder. `check_zip` says what
    is wrong with a zip that does not open."""
    with suppress(*_DAMAGE), zipfile.ZipFile(io.BytesIO(files[f"{prefix}.zip"])) as archive:
        names = {f"{prefix}/{name}": name for name in files if name.startswith("examples/")}
        present = sorted(names.keys() & set(archive.namelist()))
        return {names[each]: archive.open(each).read(_LARGEST_MEMBER) for each in present}
    return {}


def check_zip(files: Mapping[str, bytes], prefix: str) -> list[Failure]:
    """The IDE installs the zip, so it must hold the sources that were checked, and no others."""

    def counts(name: str) -> bool:
        is_source = name.startswith(("src/", "examples/SelfTest/")) and not name.endswith("/")
        return name == PROPERTIES or is_source

    expected = {f"{prefix}/{name}": content for name, content in files.items() if counts(name)}
    try:
        with zipfile.ZipFile(io.BytesIO(files[f"{prefix}.zip"])) as archive:
            entries = [e for e in archive.infolist() if counts(e.filename.partition("/")[2])]
            wrong = set(expected) ^ {entry.filename for entry in entries}
            for entry in entries:
                content = expected.get(entry.filename, b"")
                with archive.open(entry) as file:
                    if not _alike(entry.filename, content, file.read(_LARGEST_MEMBER)):
                        wrong.add(entry.filename)
    except _DAMAGE as error:
        detail = f"cannot be unpacked: {error}"
    else:
        if not wrong:
            return []
        detail = f"its {min(wrong)} is not as in the folder"
    return [Failure("files", f"{prefix}.zip", "contents", detail=f"{detail}; generate it again")]


def _alike(name: str, one: bytes, other: bytes) -> bool:
    if same_content(one, other):
        return True
    return is_code(name) and fingerprint(name, one) == fingerprint(name, other)
