"""A file as the formats see it: unpacked, decoded, and with its table found."""

import hashlib
import re
from collections.abc import Callable, Iterator, Sequence
from functools import cached_property
from io import BytesIO
from pathlib import Path
from urllib.parse import unquote

from fogsmith.errors import InputError
from fogsmith.recordings import archives, decoding, limits, workbook
from fogsmith.recordings.tables.layout import Layout, find_layout
from fogsmith.recordings.tables.parse import parse_blocks
from fogsmith.recordings.tables.table import Batches, Table

_HEAD_BYTES = 1 << 16


class Source:
    def __init__(
        self,
        path: Path,
        encoding: str | None = None,
        sheet_wanted: workbook.Chooser = workbook.holds_signals,
    ) -> None:
        self.path = path
        self.notes: list[str] = []
        """What unpacking and parsing mended."""
        self.file, inner = archives.locate(path)
        members = archives.zip_members(self.file) if inner else []
        self._member = next((m for m in members if f"{inner}/".startswith(f"{m}/")), "")
        parts = Path(inner.removeprefix(self._member).lstrip("/")).parts
        self.name = "/".join(path.parts[-1 - len(parts) :])
        picks = [part.partition("=") for part in parts]
        self.only = {unquote(name): unquote(value) for name, equals, value in picks if equals}
        """`all.csv/subject=2` stands for the rows in which that column has that value."""
        sheet = next((part for part in parts if "=" not in part), "")
        self.kind = "table"
        self.batches: Callable[[Sequence[int], Sequence[int]], Batches] | None = None
        """Where a binary file holds a table: its reader sets this, `layout` and `kind`."""
        if members and not self._member:
            raise InputError(f"{path}: no such file in {self.file.name}")
        self._sha256 = ""
        self.head = next(self.stored(), b"")[:_HEAD_BYTES]
        """The first bytes, unpacked but not decoded."""
        self._sheet: bytes | None = None
        if self.head.startswith(workbook.MAGIC):
            content = self._whole(self.stored(), limits.WORKBOOK_BYTES)
            self._sheet = workbook.sheet_text(path, content, sheet, sheet_wanted)
        elif sheet and not re.search(r"(?i)\.(?:uf2|bin)(?:\.gz)?/", self.name):
            # A board's dump has parts of its own.
            raise InputError(f"{path}: no such file")
        if not (self.head if self._sheet is None else self._sheet).strip():
            raise InputError(f"{self.name}: the file is empty. Export the recording again")
        self.encoding = "utf-8" if self._sheet else decoding.encoding_of(self.head, encoding)

    @property
    def sha256(self) -> str:
        """Of the content, after any unpacking."""
        if not self._sha256:
            for _ in self.stored():
                pass
        return self._sha256

    @cached_property
    def first_lines(self) -> list[str]:
        """The start of the text, for recognising a format. Empty for a binary file."""
        control = sum(self.head[:4096].count(code) for code in (*range(1, 9), *range(14, 26)))
        if control > 16 and not self._sheet and not self.encoding.startswith(("utf-16", "utf-32")):
            return []
        text = next(self.blocks(), b"").decode(errors="replace")
        return text.removesuffix("\n").split("\n", 1000)[:1000]

    def blocks(self) -> Iterator[bytes]:
        """All the text as UTF-8, in blocks of whole lines."""
        chunks = self.stored() if self._sheet is None else [self._sheet]
        return decoding.line_blocks(self.name, chunks, self.encoding)

    def lines(self, limit_bytes: int = limits.WHOLE_TEXT_BYTES) -> list[str]:
        text = self._whole(self.blocks(), limit_bytes).decode(errors="replace")
        return text.removesuffix("\n").split("\n")

    def content(self, limit_bytes: int = limits.WHOLE_TEXT_BYTES) -> bytes:
        return self._whole(self.stored(), limit_bytes)

    def seekable(self) -> Path | BytesIO:
        """For a library that opens the file itself. One that is packed is unpacked in memory."""
        with self.file.open("rb") as file:
            is_plain = file.read(len(self.head)) == self.head
        content = None if is_plain else self.content(limits.WORKBOOK_BYTES)
        self.size = len(content) if content else self.file.stat().st_size
        return BytesIO(content) if content else self.file

    @cached_property
    def layout(self) -> Layout:
        return find_layout(self.name, self.first_lines)

    def table(
        self, numbers: Sequence[int], texts: Sequence[int], clocks: Sequence[int] = ()
    ) -> Table:
        """These columns, in the rows that the path picks. `clocks` hold times written as text."""
        only = {self.layout.index(self.name, name): value for name, value in self.only.items()}
        table = Table(self.name, numbers, texts, clocks, only)
        if self.batches:
            table.fill(self.batches(table.columns, numbers), self.notes)
        else:
            table.fill(parse_blocks(self.blocks(), self.layout, table, self.notes), self.notes)
        return table

    def stored(self) -> Iterator[bytes]:
        digest = hashlib.sha256()
        for chunk in archives.chunks(self.file, self._member, self.notes):
            digest.update(chunk)
            yield chunk
        self._sha256 = digest.hexdigest()

    def _whole(self, pieces: Iterator[bytes], limit_bytes: int) -> bytes:
        content = bytearray()
        for piece in pieces:
            content += piece
            if len(content) > limit_bytes:
                raise InputError(
                    f"{self.name}: is over the limit of {limit_bytes / 2**20:g} MiB "
                    "for this kind of file"
                )
        return bytes(content)
