"""Bytes from a file, a gzip stream or a zip, where `study.zip/a/walk.csv` names a member."""

import gzip
import zipfile
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from pathlib import Path
from typing import IO

from fogsmith.errors import InputError
from fogsmith.progress import bar
from fogsmith.recordings import limits

CHUNK_BYTES = 1 << 20


def locate(path: Path) -> tuple[Path, str]:
    """The file on disk, and the rest of the path: a zip's member or a workbook's sheet."""
    with _explained(path):
        if not path.exists():
            for parent in path.parents:
                if parent.is_file():
                    return parent, path.relative_to(parent).as_posix()
    return path, ""


def zip_members(file: Path) -> list[str]:
    """The files in a zip. None for anything else, a workbook included."""
    with _explained(file):
        if not file.is_file():
            return []
        with file.open("rb") as stream:
            if stream.read(4) != b"PK\x03\x04":
                return []
        with zipfile.ZipFile(file) as archive:
            names = [name for name in archive.namelist() if not name.endswith("/")]
    if len(names) > limits.ARCHIVE_MEMBERS:
        raise InputError(f"{file}: over the limit of {limits.ARCHIVE_MEMBERS} files; unpack it")
    return [] if "[Content_Types].xml" in names or "mimetype" in names else sorted(names)


def chunks(file: Path, member: str, notes: list[str]) -> Iterator[bytes]:
    """The unpacked content, a piece at a time, within the limits."""
    where = file / member
    with _explained(where), ExitStack() as stack:
        if file.is_dir():
            raise InputError(f"{file}: is a folder; name a file in it")
        if file.exists() and not file.is_file():
            raise InputError(f"{file}: is a pipe or a device; save the recording to a file first")
        stored = file.stat().st_size
        check_size(where, stored, stored)
        stream: IO[bytes] | gzip.GzipFile = stack.enter_context(file.open("rb"))
        if member:
            archive = stack.enter_context(zipfile.ZipFile(file))
            info = archive.getinfo(member)
            # Python cannot bound what the other methods unpack in one step.
            if info.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED):
                raise InputError(f"{where}: is packed by an unusual method; unpack it first")
            stored = info.compress_size
            check_size(where, info.file_size, stored)
            stream = stack.enter_context(archive.open(info))
        packed = stream.read(2) == b"\x1f\x8b"
        stream.seek(0)
        raw = stream
        if packed:
            stream = stack.enter_context(gzip.GzipFile(fileobj=raw))
        total = 0
        advance = stack.enter_context(bar(f"reading {where.name}", stored))
        while chunk := _fill(stream, notes):
            advance(len(chunk) * min(raw.tell() / (total + len(chunk)), 1))
            total += len(chunk)
            check_size(where, total, min(raw.tell(), stored) if packed else stored)
            yield chunk


def check_size(where: Path, unpacked: int, packed: int) -> None:
    if unpacked > limits.FILE_BYTES:
        raise InputError(
            f"{where}: is larger than the limit of {limits.FILE_BYTES >> 30} GiB. "
            "Split it into shorter recordings"
        )
    if unpacked > max(limits.RATIO_FROM_BYTES, limits.PACKING_RATIO * packed):
        raise InputError(
            f"{where}: unpacks to over {limits.PACKING_RATIO} times its size, which is the limit. "
            "If it is a real recording, unpack it first"
        )


def _fill(stream: IO[bytes] | gzip.GzipFile, notes: list[str]) -> bytes:
    """One chunk. A gzip stream that a dead battery cut off still gives what it holds."""
    if not isinstance(stream, gzip.GzipFile):
        return stream.read(CHUNK_BYTES)
    chunk = bytearray()
    try:
        while len(chunk) < CHUNK_BYTES and (piece := stream.read1(CHUNK_BYTES - len(chunk))):
            chunk += piece
    except EOFError:
        notes.append("the gzip file is cut off; read it as far as it goes")
    return bytes(chunk)


@contextmanager
def damage_explained(where: Path | str, folder: str = "") -> Iterator[None]:
    """Libraries have no one error for a damaged file. A temporary `folder` goes unmentioned."""
    try:
        yield
    except (InputError, MemoryError):
        raise
    except Exception as error:
        cause = " ".join(str(error).replace(folder, "").split())[:120] or type(error).__name__
        raise InputError(f"{where}: is damaged ({cause}). Copy or export it again") from None


@contextmanager
def _explained(where: Path) -> Iterator[None]:
    with damage_explained(where):
        try:
            yield
        except (gzip.BadGzipFile, NotImplementedError):
            raise
        except RuntimeError:
            raise InputError(f"{where}: is protected by a password; unpack it first") from None
        except FileNotFoundError:
            raise InputError(f"{where}: no such file") from None
        except OSError as error:
            raise InputError(f"{where}: cannot be read: {error.strerror or error}") from None
