"""The diary's entries in a flash dump, as firmware_templates/app/wear/store.c writes them."""

import re
import struct
import zlib
from enum import IntEnum
from typing import NamedTuple

from fogsmith.errors import InputError
from fogsmith.flashlog.uf2 import flash_in

FORMAT_VERSION = 2
NAME_PART_BYTES = 8
_MAGIC = b"\xf0\xd1"
_LAYOUT = struct.Struct("<2sBBIHHII8sI")


class Kind(IntEnum):
    BOOT = 1
    EPISODE = 2
    STATUS = 3
    FAULT = 4
    # Version 2 adds these.
    WEARER = 5
    MARK = 6
    BATTERY = 7


class Entry(NamedTuple):
    sequence: int
    boot: int
    model_id: str
    kind: int
    detail: int
    time_s: float
    duration_s: float
    """An episode's or a press's length. In other entries, the time so far without decisions."""
    text: bytes = b""
    """A part of the patient's ID, which a WEARER entry holds in place of the two times."""


def read_entries(dump: bytes, name: str) -> list[Entry]:
    """Oldest first. There is at least one."""
    entries = entries_in(flash_in(dump, name), name)
    if not entries:
        raise InputError(
            f"{name}: holds no diary. Give a .uf2 or .bin dump of the flash of a board that has "
            "run for 10 s or more, not the firmware that was flashed to it"
        )
    return entries


def entries_in(flash: bytes, name: str) -> list[Entry]:
    """Oldest first. Each entry is found by its mark and CRC, wherever the dump starts."""
    entries = set()
    for mark in re.finditer(_MAGIC, flash):
        raw = flash[mark.start() : mark.start() + _LAYOUT.size]
        if len(raw) < _LAYOUT.size or zlib.crc32(raw[:-4]).to_bytes(4, "little") != raw[-4:]:
            continue
        _, version, kind, sequence, boot, detail, time_cs, span_cs, model, _ = _LAYOUT.unpack(raw)
        if not 1 <= version <= FORMAT_VERSION:
            raise InputError(
                f"{name}: the diary has format version {version}, and this fogsmith reads 1 to "
                f"{FORMAT_VERSION}. Upgrade fogsmith"
            )
        entry = Entry(sequence, boot, model.hex(), kind, detail, time_cs / 100, span_cs / 100)
        if kind == Kind.WEARER:
            entry = entry._replace(time_s=0.0, duration_s=0.0, text=raw[12 : 12 + NAME_PART_BYTES])
        entries.add(entry)
    return sorted(entries)
