"""Reads a build folder, and writes one so that nothing of the user's is lost."""

import shutil
from collections.abc import Collection, Mapping
from dataclasses import dataclass
from pathlib import Path

from msgspec.structs import replace

from fogsmith import __version__
from fogsmith.emit.firmware.image import UF2_FILE
from fogsmith.errors import InputError
from fogsmith.model.model import Model
from fogsmith.model.storage import encode, read_limited
from fogsmith.output import StrPath, write_folder
from fogsmith.verification.layout import CMAKE, MODEL, REPORT
from fogsmith.verification.text.edits import Origin
from fogsmith.workflows.earlier import Earlier, earlier_build
from fogsmith.workflows.manifest import MANIFEST as MANIFEST
from fogsmith.workflows.manifest import Manifest, manifest_for, read_manifest
from fogsmith.workflows.models import load_model


@dataclass(frozen=True)
class BuildFolder:
    path: Path
    model: Model
    manifest: Manifest
    files: dict[str, bytes]
    """Those in the manifest that are there, and any C in src, project or report that it omits."""

    @property
    def changed(self) -> list[str]:
        """The files that are missing, or are not as they were generated."""
        return [
            name
            for name in self.manifest.outputs
            if name not in self.files or not self.manifest.lists(name, self.files[name])
        ]

    @property
    def origin(self) -> Origin:
        release = self.manifest.versions.get("fogsmith")
        return Origin(self.manifest.fingerprints, this_release=release == __version__)


def read_build(folder: StrPath) -> BuildFolder:
    path = Path(folder)
    if not (path / MANIFEST).is_file():
        raise InputError(f"{path}: is not a build folder: it has no {MANIFEST}")
    manifest = read_manifest(path)
    added = [file.relative_to(path).as_posix() for file in path.glob("src/**/*.[ch]")]
    added += [CMAKE] if manifest.target == "c" else []
    names = sorted(n for n in {*manifest.outputs, *added, MODEL, REPORT} if (path / n).is_file())
    files = {name: read_limited(path / name) for name in names}
    if REPORT not in manifest.outputs and b'content="fogsmith"' not in files.get(REPORT, b""):
        files.pop(REPORT, None)  # It is a page of the user's own.
    return BuildFolder(path, load_model(path / MODEL), manifest, files)


def write_build(
    folder: StrPath,
    model: Model,
    target: str,
    files: Mapping[str, bytes],
    also_save: Collection[str] = (),
) -> list[str]:
    """Returns a warning for each thing that it kept or set aside. Call it `in_turn`.

    `also_save` names files to copy aside before they are replaced, even if they are not edited.
    """
    manifest, earlier = manifest_for(model, target, files), earlier_build(folder)
    if earlier is None:
        write_folder(folder, {**files, MANIFEST: encode(manifest)})
        return []
    owned = {MANIFEST, *earlier.manifest.outputs}
    if not earlier.is_of(model):
        files, warnings = {**files, MANIFEST: encode(manifest)}, list[str]()
        reason = f"{folder} held another patient's build, which is now in"
    else:
        kept = earlier.kept(files)
        owned -= kept.keys()
        files, warnings = _merged(earlier, manifest, files, kept, also_save)
        lost = [name for name in (UF2_FILE, REPORT) if name in earlier.files and name not in files]
        reason = f"the new build has no {lost[0]}, so the earlier one is now in" if lost else ""
    aside = earlier.copy_aside() if reason else None
    try:
        write_folder(folder, files, owned)
    except InputError:
        if aside:
            shutil.rmtree(aside)
        raise
    return [*warnings, f"{reason} {aside}"] if aside else warnings


def owned_files(folder: StrPath) -> list[str]:
    """What an earlier build put in the folder. Call it early: it refuses an unusable output."""
    earlier = earlier_build(folder)
    return [MANIFEST, *earlier.manifest.outputs] if earlier else []


def _merged(
    earlier: Earlier,
    manifest: Manifest,
    files: Mapping[str, bytes],
    kept: Mapping[str, bytes],
    also_save: Collection[str],
) -> tuple[dict[str, bytes], list[str]]:
    """What to write over the same patient's build, and the warnings."""
    written = {name: content for name, content in files.items() if name not in kept}
    outputs, prints, warnings = dict(manifest.outputs), dict(manifest.fingerprints), []
    for name in kept:
        # The manifest goes on describing the text that the user started from.
        outputs[name] = earlier.manifest.outputs[name]
        prints.pop(name, None)
        if name in earlier.manifest.fingerprints:
            prints[name] = earlier.manifest.fingerprints[name]
        warning = f"kept your {name}"
        if name in files and not earlier.manifest.lists(name, files[name]):
            written[f"{name}.new"], outputs[f"{name}.new"] = files[name], manifest.outputs[name]
            warning += f". fogsmith's own has changed since you edited it: compare {name}.new"
        warnings.append(warning)
    for name, backup in earlier.backups({**written, **kept}, also_save).items():
        written[backup] = earlier.files[name]
        why = "had been edited" if earlier.is_edited(name) else "is replaced"
        warnings.append(f"{name} {why}, so the earlier one is now {backup}")
    written[MANIFEST] = encode(replace(manifest, outputs=outputs, fingerprints=prints))
    return written, warnings
