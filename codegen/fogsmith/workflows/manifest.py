"""manifest.json, which says what a build put in its folder."""

import hashlib
from collections.abc import Mapping
from importlib.metadata import PackageNotFoundError, version
from pathlib import Path
from typing import Annotated

from msgspec import Meta, Struct

from fogsmith import __version__
from fogsmith.model.model import Model
from fogsmith.model.storage import decode, read_limited
from fogsmith.verification.text.fingerprints import fingerprints

MANIFEST = "manifest.json"
MANIFEST_VERSION = 1
# Listed files get replaced and removed, so no path may lead out of the folder.
_Inside = Annotated[str, Meta(pattern=r"\A\w[\w.+-]*(/\w[\w.+-]*)*\Z", max_length=250)]


class InputFile(Struct, frozen=True):
    name: str
    sha256: str


class Manifest(Struct, frozen=True):
    format_version: int
    model_id: str
    target: str
    versions: dict[str, str]
    inputs: tuple[InputFile, ...]
    outputs: dict[_Inside, str]
    """Each generated file's SHA-256."""
    fingerprints: dict[str, str] = {}
    """Of what the code, the report and the model's figures say, whatever their formatting."""

    def lists(self, name: str, content: bytes) -> bool:
        """Whether it was generated so, before git on Windows may have changed its line endings."""
        forms = (content, content.replace(b"\r\n", b"\n"))
        return any(hashlib.sha256(form).hexdigest() == self.outputs.get(name) for form in forms)


def manifest_for(model: Model, target: str, files: Mapping[str, bytes]) -> Manifest:
    return Manifest(
        format_version=MANIFEST_VERSION,
        model_id=model.identity,
        target=target,
        versions={"fogsmith": __version__, **_installed("ziglang", "numpy", "scikit-learn")},
        inputs=tuple(
            InputFile(*file) for s in model.sources for file in ((s.name, s.sha256), *s.other_files)
        ),
        outputs={name: hashlib.sha256(files[name]).hexdigest() for name in sorted(files)},
        fingerprints=fingerprints(files),
    )


def read_manifest(folder: Path) -> Manifest:
    path = folder / MANIFEST
    return decode(read_limited(path), Manifest, MANIFEST_VERSION, str(path))


def _installed(*packages: str) -> dict[str, str]:
    versions = {}
    for package in packages:
        try:
            versions[package] = version(package)
        except PackageNotFoundError:
            continue
    return versions
