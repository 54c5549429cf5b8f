"""The blocks of an Axivity .cwa file, as Open Movement's cwa.h lays them out."""

from collections.abc import Iterator
from typing import Any

import numpy as np
from numpy.typing import NDArray

from fogsmith.arrays import Flags, Floats
from fogsmith.recordings.source import Source

HEADER_BYTES = 1024
BLOCK = np.dtype(
    [
        ("mark", "S2"),
        ("length", "<u2"),
        ("fraction", "<u2"),
        ("session", "<u4"),
        ("sequence", "<u4"),
        ("stamp", "<u4"),
        ("scales", "<u2"),
        ("temperature", "<u2"),
        ("events", "u1"),
        ("battery", "u1"),
        ("rate", "u1"),
        ("layout", "u1"),
        ("offset", "<i2"),
        ("count", "<u2"),
        ("data", "<i2", 240),
        ("checksum", "<u2"),
    ]
)
# The layout's high half counts the axes. Its low half is 0 for packed and 2 for 16 bits.
SAMPLES = {0x30: 120, 0x32: 80, 0x62: 40, 0x92: 26}
Blocks = NDArray[Any]


def blocks_of(source: Source) -> Iterator[Blocks]:
    """Every whole block after the header, a batch at a time."""
    rest, skip = b"", HEADER_BYTES
    for chunk in source.stored():
        rest, skip = rest + chunk[skip:], max(skip - len(chunk), 0)
        blocks = np.frombuffer(rest, BLOCK, len(rest) // BLOCK.itemsize)
        rest = rest[blocks.nbytes :]
        yield blocks
    if rest:
        source.notes.append("left out the last block, which is cut off")


def nominal_hz(rate_code: int) -> float:
    return 3200 / 2.0 ** (15 - (rate_code & 0x0F))


def are_sound(blocks: Blocks) -> Flags:
    """The words of a sound block add up to zero."""
    sums = blocks.view("<u2").reshape(-1, 256).sum(axis=1, dtype=np.uint16)
    room = np.select([blocks["layout"] == code for code in SAMPLES], list(SAMPLES.values()))
    is_full = (blocks["count"] > 0) & (blocks["count"] <= room)
    is_marked = (blocks["mark"] == b"AX") & (blocks["length"] == 508)
    return np.asarray(is_marked & (sums == 0) & is_full & np.isfinite(seconds(blocks)))


def seconds(blocks: Blocks) -> Floats:
    """The local time of each stamp, counted like Unix time. NaN for what is no date."""
    year, month, day, hour, minute, second = (
        (blocks["stamp"].astype(np.int64) >> shift) & mask
        for shift, mask in ((26, 63), (22, 15), (17, 31), (12, 31), (6, 63), (0, 63))
    )
    months = ((year + 30) * 12 + month - 1).astype("datetime64[M]")
    days = months.astype("datetime64[D]").astype(np.int64) + day - 1
    is_date = (
        (month >= 1) & (month <= 12) & (day >= 1) & (hour < 24) & (minute < 60) & (second < 60)
    )
    whole = days * 86_400 + hour * 3600 + minute * 60 + second
    return np.where(is_date, whole + _fraction_s(blocks), np.nan)


def stamped_samples(blocks: Blocks, rate_hz: float) -> Floats:
    """Which of a block's samples its stamp belongs to.

    For the sake of older readers, the device has moved the offset back by the stamp's fraction.
    """
    return np.asarray(blocks["offset"] + np.floor(_fraction_s(blocks) * int(rate_hz)))


def samples(blocks: Blocks, layout: int) -> NDArray[np.float32]:
    """Rows of g, and then deg/s where there is a gyroscope. Each is exact in 32 bits."""
    data, room = np.ascontiguousarray(blocks["data"]), SAMPLES[layout]
    if layout == 0x30:
        # Three signed fields of 10 bits, and in the top two an exponent that they share.
        words = data.view("<i4")[:, :, None]
        counts = ((words << np.array([22, 12, 2], np.int32)) >> 22) << ((words >> 30) & 3)
        values = counts / 256
    else:
        axes = layout >> 4
        counts = data[:, : room * axes].reshape(-1, room, axes)
        scales = blocks["scales"][:, None, None].astype(np.int64)
        # An AX3 uses these bits for nothing, and an AX6 puts its gyroscope first.
        values = counts[:, :, 3:6] if axes > 3 else counts
        values = values * 2.0 ** -(8 + (scales >> 13))
        if axes > 3:
            code = (scales >> 10) & 7
            range_dps = np.where(code, 8000 / 2.0**code, 2000)
            values = np.concatenate([values, counts[:, :, :3] * (range_dps / 32_768)], axis=2)
    return np.asarray(values.astype(np.float32)[np.arange(room) < blocks["count"][:, None]])


def _fraction_s(blocks: Blocks) -> Floats:
    """Without its top bit, the field holds the device's number."""
    return np.where(blocks["fraction"] >> 15, (blocks["fraction"] & 0x7FFF) / 32_768, 0.0)
