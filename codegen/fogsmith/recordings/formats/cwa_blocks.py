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
        values = counts.astype(np.float32) / 256
    else:
        # An AX6 puts its gyroscope first, and an AX3 leaves the scales at zero.
        order = [0, 1, 2] if layout == 0x32 else [3, 4, 5, 0, 1, 2]
        counts = data[:, : room * (layout >> 4)].reshape(-1, room, layout >> 4)
        acc_code, gyro_code = blocks["scales"] >> 13, (blocks["scales"] >> 10) & 7
        range_dps = np.where(gyro_code, 8000 / 2.0**gyro_code, 2000)
        scales = np.column_stack([1 / 2.0 ** (8 + acc_code), range_dps / 32_768]).astype(np.float32)
        values = counts.take(order, axis=2) * np.repeat(scales, 3, axis=1)[:, None, : len(order)]
    rows = values.reshape(-1, values.shape[2])
    filled = (np.arange(room) < blocks["count"][:, None]).ravel()
    return np.asarray(rows if filled.all() else rows[filled])


def _fraction_s(blocks: Blocks) -> Floats:
    """Without its top bit, the field holds the device's number."""
    return np.where(blocks["fraction"] >> 15, (blocks["fraction"] & 0x7FFF) / 32_768, 0.0)
