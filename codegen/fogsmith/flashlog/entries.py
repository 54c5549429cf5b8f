"""The entries in a flash dump, as firmware_templates/app/store.c writes them."""

import re
import struct
import zlib
from enum import IntEnum
from typing import NamedTuple

from fogsmith.errors import InputError
from fogsmith.flashlog import uf2

FORMAT_VERSION = 1
_MAGIC = b"\xf0\xd1"
_LAYOUT = struct.Struct("<2sBBIHHII8sI")


class Kind(IntEnum):
    BOOT = 1
    EPISODE = 2
    STATUS = 3
    FAULT = 4


class Entry(NamedTuple):
    sequence: int
    boot: int
    model_id: str
    kind: int
    detail: int
    time_s: float
    duration_s: float
    """An episode's length. In other entries, the time so far without decisions."""


def read_entries(dump: bytes, name: str) -> list[Entry]:
    """Oldest first. Each entry is found by its mark and CRC, wherever the dump starts."""
    if dump.startswith(uf2.MAGIC) or name.lower().endswith(".uf2"):
        dump = b"".join(content for _, content in sorted(uf2.read_uf2(dump, name).items()))
    entries = set()
    for mark in re.finditer(_MAGIC, dump):
        raw = dump[mark.start() : mark.start() + _LAYOUT.size]
        if len(raw) < _LAYOUT.size or zlib.crc32(raw[:-4]).to_bytes(4, "little") != raw[-4:]:
            continue
        _, version, kind, sequence, boot, detail, time_cs, span_cs, model, _ = _LAYOUT.unpack(raw)
        if version != FORMAT_VERSION:
            raise InputError(
                f"{name}: the diary has format version {version}, and this fogsmith reads "
                f"{FORMAT_VERSION}. Upgrade fogsmith"
            )
        entries.add(Entry(sequence, boot, model.hex(), kind, detail, time_cs / 100, span_cs / 100))
    if not entries:
        raise InputError(
            f"{name}: holds no diary. Give a .uf2 or .bin dump of the flash of a board that has "
            "run for 10 s or more, not the firmware that was flashed to it"
        )
    return sorted(entries)
