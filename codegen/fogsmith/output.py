"""Outputs appear whole or not at all."""

import os
import tempfile
from collections.abc import Collection, Iterable, Iterator, Mapping
from contextlib import contextmanager, suppress
from pathlib import Path

from fogsmith.errors import InputError

StrPath = str | os.PathLike[str]
_READ_IN_A_FOLDER = ("model.json", "manifest.json", "board.toml", "board/board.toml")


def write_file(path: StrPath, content: str | bytes) -> None:
    data = content.encode() if isinstance(content, str) else content
    path = Path(path)
    if path.is_dir():
        raise InputError(f"{path}: is a folder; give a file name")
    if path.exists() and not path.is_file():
        # A device or a pipe is written to, never replaced.
        path.write_bytes(data)
        return
    target = path.resolve()
    with _scratch(target.parent, path) as scratch:
        (scratch / "new").write_bytes(data)
        (scratch / "new").replace(target)


def refuse_overwrite(output: StrPath | None, inputs: Iterable[object]) -> None:
    """Guards against a slip that would replace something that was read with a result.

    Call it after reading, with the paths, folders and recordings. Other items are ignored.
    """
    if output is None or not Path(output).is_file():
        return
    if any(file.is_file() and file.samefile(output) for item in inputs for file in _read_for(item)):
        raise InputError(f"{output}: is also an input; write to another file")


def _read_for(item: object) -> list[Path]:
    if not isinstance(item, str | os.PathLike):
        # A recording knows the label sheets, companions and sidecars that were found for it.
        return [file for path in getattr(item, "paths", ()) for file in _read_for(path)]
    path = Path(item)
    # A parent is a file where the path names a member of a zip, or a sheet of a workbook.
    return [path, *path.parents, *(path / name for name in _READ_IN_A_FOLDER)]


def write_folder(folder: StrPath, files: Mapping[str, bytes], owned: Collection[str] = ()) -> None:
    """Puts `files` in place of the `owned` ones. Other files in the folder are left alone."""
    folder = Path(folder)
    for name, content in files.items():
        path = folder / name
        if path.exists() and not (
            path.is_file() and (name in owned or path.read_bytes() == content)
        ):
            raise InputError(f"{path}: is in the way and is not from a build; move it or use -o")
    with _scratch(folder if folder.is_dir() else folder.parent, folder) as scratch:
        for name, content in files.items():
            (scratch / "new" / name).parent.mkdir(parents=True, exist_ok=True)
            (scratch / "new" / name).write_bytes(content)
        if not folder.exists():
            (scratch / "new").rename(folder)
            return
        old = [name for name in {*owned, *files} if (folder / name).is_file()]
        _move_all(
            [(folder / name, scratch / "old" / name) for name in old]
            + [(scratch / "new" / name, folder / name) for name in files]
        )
    for name in set(old) - set(files):
        for parent in Path(name).parents[:-1]:
            with suppress(OSError):
                (folder / parent).rmdir()


def _move_all(moves: list[tuple[Path, Path]]) -> None:
    """Makes every move or, after an error or an interrupt, none."""
    started = []
    try:
        for source, target in moves:
            target.parent.mkdir(parents=True, exist_ok=True)
            started.append((source, target))
            source.rename(target)
    except BaseException:
        for source, target in reversed(started):
            if not source.exists():
                target.rename(source)
        raise


@contextmanager
def _scratch(parent: Path, output: Path) -> Iterator[Path]:
    """A folder on the output's own file system, where a rename is atomic."""
    try:
        parent.mkdir(parents=True, exist_ok=True)
        with tempfile.TemporaryDirectory(dir=parent, prefix=".fogsmith-") as scratch:
            yield Path(scratch)
    except OSError as error:
        raise InputError(f"{output}: cannot be written: {error.strerror}") from None
