"""The build that is in a folder already, and what of it must outlive the next one."""

import json
import re
from collections.abc import Collection, Mapping
from dataclasses import dataclass
from itertools import count
from pathlib import Path

from fogsmith.assets import BOARDS
from fogsmith.emit.firmware.board import Board, load_board
from fogsmith.emit.firmware.image import BOARD_FILE
from fogsmith.emit.names import prefix_for
from fogsmith.errors import InputError
from fogsmith.model.model import Model
from fogsmith.model.storage import read_limited
from fogsmith.output import StrPath, write_folder
from fogsmith.verification.files import same_content
from fogsmith.verification.layout import MODEL, REPORT, USERS_FILES
from fogsmith.verification.text.fingerprints import fingerprint
from fogsmith.workflows.manifest import MANIFEST, Manifest, read_manifest


@dataclass(frozen=True)
class Earlier:
    """Unlike a `BuildFolder`, it may lack its model, or have a damaged one."""

    path: Path
    manifest: Manifest
    files: dict[str, bytes]
    """Those in the manifest that are there."""

    @property
    def patient(self) -> str | None:
        try:
            return str(json.loads(self.files[MODEL])["patient"])
        except (ValueError, KeyError, TypeError, RecursionError):
            return None

    def is_of(self, model: Model) -> bool:
        """The code's names count too, in case model.json is lost or was swapped."""
        stems = {Path(name).stem for name in self.manifest.outputs}
        return prefix_for(model) in stems and self.patient in (None, model.patient)

    def board(self) -> Board:
        """A board.toml that was lost is found again, if it was one of ours."""
        if BOARD_FILE not in self.files:
            for path in sorted(BOARDS.glob("*/board.toml")):
                if self.manifest.lists(BOARD_FILE, path.read_bytes()):
                    return load_board(path.parent)
        return load_board(self.path / BOARD_FILE)

    def is_edited(self, name: str) -> bool:
        if name not in self.files:
            return False
        if not self.manifest.lists(name, self.files[name]):
            return True
        recorded = self.manifest.fingerprints.get(name)
        return recorded is not None and recorded != fingerprint(name, self.files[name])

    def kept(self, files: Mapping[str, bytes]) -> dict[str, bytes]:
        """The user's files that stay in place of these new ones."""
        own = {name: self.files[name] for name in USERS_FILES if name in self.files}
        edited = {name for name in own if self.is_edited(name)}
        # An edited program that is generated no longer still needs the rest of its files.
        names = edited | (own.keys() - files.keys() if edited - files.keys() else set())
        return {n: own[n] for n in sorted(names) if not same_content(own[n], files.get(n, b"\0"))}

    def backups(self, files: Mapping[str, bytes], also: Collection[str]) -> dict[str, str]:
        """A free name for each edited file, and each of `also`, that `files` would lose."""
        # The report is then the only record of the figures before the edit.
        also = [*also, REPORT] if self.is_edited(MODEL) else also
        return {
            name: _free(self.path / f"{name}.edited").relative_to(self.path).as_posix()
            for name, content in self.files.items()
            if (name in also or self.is_edited(name))
            and not same_content(content, files.get(name, b"\0"))
        }

    def copy_aside(self) -> Path:
        """Next to the folder; or into it, where the place beside it cannot be written."""
        here = self.path.resolve()
        label = re.sub(r"[^\w-]+", "_", self.patient or "earlier")[:40]
        files = {**self.files, MANIFEST: read_limited(here / MANIFEST)}
        aside = _free(here.parent / f"{here.name[:180]}.{label}")
        try:
            write_folder(aside, files)
        except InputError:
            write_folder(aside := _free(here / f"earlier.{label}"), files)
        return aside


def earlier_build(folder: StrPath) -> Earlier | None:
    """Call it early: it refuses an output that cannot be used."""
    path = Path(folder)
    if path.exists() and not path.is_dir():
        raise InputError(f"{path}: is a file; the output is a folder")
    if not (path / MANIFEST).exists():
        return None
    manifest = read_manifest(path)
    names = (name for name in manifest.outputs if (path / name).is_file())
    return Earlier(path, manifest, {name: read_limited(path / name) for name in names})


def _free(path: Path) -> Path:
    """`path`, or with -2, -3 and so on where that is taken."""
    paths = (Path(f"{path}-{number}") if number > 1 else path for number in count(1))
    return next(each for each in paths if not (each.exists() or each.is_symlink()))
