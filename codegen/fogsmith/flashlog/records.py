"""The records of signal in a flash dump, as firmware_templates/app/records.c writes them."""

import re
import struct
import zlib
from collections.abc import Iterator
from dataclasses import dataclass
from enum import IntEnum, IntFlag
from typing import NamedTuple

from fogsmith.arrays import Counts
from fogsmith.errors import InputError
from fogsmith.flashlog.packing import unpack

FORMAT_VERSION = 1
_MAGIC = b"\xf0\xd5"
_HEADER = struct.Struct("<2sBBHHIIIBBBB8s")
_MOST_BYTES = 1024
_ACC_RANGES_G = (2, 4, 8, 16)
_GYRO_RANGES_DPS = (None, 125, 250, 500, 1000, 2000)


class Kind(IntEnum):
    TAKE = 1
    FALSE_CUE = 2
    MISSED_FREEZE = 3


class Flag(IntFlag):
    BUTTON = 1
    FLASH = 2
    CUE = 4
    CLIP_END = 8


class Setup(NamedTuple):
    """How the IMU was sampled."""

    rate_hz: int
    acc_range_g: int
    gyro_range_dps: int | None


@dataclass(frozen=True, eq=False)
class Record:
    kind: Kind
    number: int
    """Of its take or clip. Both count up together, from 1 in an empty store."""
    first: int
    """Its first sample's index since the detector's start, or within its clip."""
    time_s: float
    """Of its first sample, since the boot, by the microcontroller's crystal."""
    check: int
    """The CRC-32 of a take's decisions, from the detector's start to the last sample here."""
    flags: Flag
    setup: Setup
    model_id: str
    counts: Counts
    """A row per sample: accelerometer x, y, z, then any gyroscope's."""


class _Header(NamedTuple):
    magic: bytes
    version: int
    kind: int
    number: int
    size: int
    first: int
    time_cs: int
    check: int
    samples: int
    flags: int
    rate_hz: int
    ranges: int
    model: bytes


def ranges_byte(acc_range_g: int, gyro_range_dps: int | None) -> int:
    return _ACC_RANGES_G.index(acc_range_g) | _GYRO_RANGES_DPS.index(gyro_range_dps) << 4


def has_records(flash: bytes) -> bool:
    return any(_sound_records(flash))


def records_in(flash: bytes, name: str) -> list[Record]:
    """In the order of their numbers and times. Each is found by its mark and CRC."""
    by_setup: dict[Setup, list[tuple[_Header, bytes]]] = {}
    # A write that failed its check may still read well, beside its second copy.
    for raw in dict.fromkeys(_sound_records(flash)):
        header = _Header(*_HEADER.unpack_from(raw))
        by_setup.setdefault(_setup(header, name), []).append((header, raw[_HEADER.size : -4]))
    records = []
    for setup, found in by_setup.items():
        headers, payloads = zip(*found, strict=True)
        axes = 6 if setup.gyro_range_dps else 3
        unpacked = unpack(payloads, [header.samples for header in headers], axes)
        for it, counts in zip(headers, unpacked, strict=True):
            if counts is None:
                raise _senseless(name)
            place = (Kind(it.kind), it.number, it.first, it.time_cs / 100)
            records.append(Record(*place, it.check, Flag(it.flags), setup, it.model.hex(), counts))
    return sorted(records, key=lambda it: (it.number, it.kind, it.time_s, it.first))


def _sound_records(flash: bytes) -> Iterator[bytes]:
    for mark in re.finditer(_MAGIC, flash):
        size = int.from_bytes(flash[mark.start() + 6 : mark.start() + 8], "little")
        if _HEADER.size + 4 < size <= min(_MOST_BYTES, len(flash) - mark.start()):
            raw = flash[mark.start() : mark.start() + size]
            if zlib.crc32(raw[:-4]).to_bytes(4, "little") == raw[-4:]:
                yield raw


def _setup(header: _Header, name: str) -> Setup:
    if header.version != FORMAT_VERSION:
        raise InputError(
            f"{name}: its signal has format version {header.version}, and this fogsmith reads "
            f"{FORMAT_VERSION}. Upgrade fogsmith"
        )
    gyro, acc = divmod(header.ranges, 16)
    known = acc < len(_ACC_RANGES_G) and gyro < len(_GYRO_RANGES_DPS) and header.kind in list(Kind)
    if not (known and header.samples and header.rate_hz):
        raise _senseless(name)
    return Setup(header.rate_hz, _ACC_RANGES_G[acc], _GYRO_RANGES_DPS[gyro])


def _senseless(name: str) -> InputError:
    return InputError(f"{name}: holds a record that no fogsmith image writes. Copy it again")
