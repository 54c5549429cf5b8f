"""A file as the formats see it: unpacked, decoded, and with its table found."""

import hashlib
from collections.abc import Iterator
from functools import cached_property
from pathlib import Path

import numpy as np

from fogsmith.arrays import Floats
from fogsmith.errors import InputError
from fogsmith.recordings import archives, decoding, limits, workbook
from fogsmith.recordings.tables.layout import Layout, find_layout
from fogsmith.recordings.tables.parse import parse_table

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
        sheet = inner.removeprefix(self._member).lstrip("/")
        self.name = "/".join(path.parts[-2:]) if sheet else path.name
        if members and not self._member:
            raise InputError(f"{path}: no such file in {self.file.name}")
        self._sha256 = ""
        self.head = next(self._stored(), b"")[:_HEAD_BYTES]
        """The first bytes, unpacked but not decoded."""
        self._sheet: bytes | None = None
        if self.head.startswith(workbook.MAGIC):
            content = self._whole(self._stored(), limits.WORKBOOK_BYTES)
            self._sheet = workbook.sheet_text(path, content, sheet, sheet_wanted)
        elif sheet:
            raise InputError(f"{path}: no such file")
        if not (self.head if self._sheet is None else self._sheet).strip():
            raise InputError(f"{self.name}: the file is empty. Export the recording again")
        self.encoding = "utf-8" if self._sheet else decoding.encoding_of(self.head, encoding)

    @property
    def sha256(self) -> str:
        """Of the content, after any unpacking."""
        if not self._sha256:
            for _ in self._stored():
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
        chunks = self._stored() if self._sheet is None else [self._sheet]
        return decoding.line_blocks(self.name, chunks, self.encoding)

    def lines(self, limit_bytes: int = limits.WHOLE_TEXT_BYTES) -> list[str]:
        text = self._whole(self.blocks(), limit_bytes).decode(errors="replace")
        return text.removesuffix("\n").split("\n")

    def content(self, limit_bytes: int = limits.WHOLE_TEXT_BYTES) -> bytes:
        return self._whole(self._stored(), limit_bytes)

    @cached_property
    def layout(self) -> Layout:
        return find_layout(self.name, self.first_lines)

    def header(self) -> list[str]:
        return list(self.layout.names)

    def numbers(self) -> Floats:
        """Every column of the table, with NaN for an empty cell and for a column of words."""
        numeric = [at for at in range(self.layout.width) if self.layout.is_numeric(at)]
        table = parse_table(self.name, self.blocks(), self.layout, numeric, [], self.notes)
        values = np.full((table.rows, self.layout.width), np.nan)
        for at in numeric:
            values[:, at] = table.take_numbers(at)
        return values

    def _stored(self) -> Iterator[bytes]:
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
