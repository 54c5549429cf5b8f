"""Writes Axivity .cwa files, a block at a time and apart from the reader's own layout."""

from datetime import datetime

import numpy as np

HEADER = b"MD\xfc\x03".ljust(1024, b"\xff")
START = datetime(2026, 3, 1, 8)
ACC_COUNTS_PER_G = 4096
GYRO_COUNTS_PER_DPS = 32768 / 2000


def write_cwa(path, pieces, rate_hz=100.0, start=START, packed=False, time_of=None):
    """`pieces` are arrays of counts: acceleration and then, for an AX6, the gyroscope.

    An AX6 has the scales above, and an AX3 256 counts a g. `rate_hz` is the true rate, near the
    nominal 100 Hz; `time_of` may give the seconds of each sample's number instead.
    """
    done, rest = 0, None
    with open(path, "wb") as file:  # noqa: PTH123
        file.write(HEADER)
        for piece in pieces:
            rest = piece if rest is None else np.concatenate([rest, piece])
            each = 40 if piece.shape[1] == 6 else 120 if packed else 80
            count = len(rest) // each
            numbers = done + np.arange(count)
            seconds = time_of(numbers * each) if time_of else numbers * each / rate_hz
            moments = np.datetime64(start, "us") + np.rint(seconds * 1e6).astype("timedelta64[us]")
            counts = rest[: count * each].reshape(count, each, piece.shape[1])
            file.write(_blocks(counts, numbers, moments, packed).tobytes())
            done, rest = done + count, rest[count * each :]
    return path


def _blocks(counts, numbers, moments, packed):
    count, each, axes = counts.shape
    words = np.zeros((count, 256), "<u2")
    month, day, second = (moments.astype(f"datetime64[{unit}]") for unit in "MDs")
    months, of_day = month.astype(int), (second - day).astype(int)
    stamp = (
        (months // 12 - 30) << 26 | (months % 12 + 1) << 22 | ((day - month).astype(int) + 1) << 17
    )
    stamp |= of_day // 3600 << 12 | of_day // 60 % 60 << 6 | of_day % 60
    fraction = (moments - second).astype(int) * 32768 // 10**6
    words[:, :2] = 0x5841, 508
    words[:, 2] = 0x8000 | fraction
    words[:, 5], words[:, 6] = numbers & 0xFFFF, numbers >> 16
    words[:, 7], words[:, 8] = stamp & 0xFFFF, stamp >> 16
    words[:, 9] = 4 << 13 | 2 << 10 if axes == 6 else 0
    words[:, 12] = 0x4A | (axes << 4 | (0 if packed else 2)) << 8
    words[:, 13] = -(fraction * 100 // 32768) & 0xFFFF
    words[:, 14] = each
    if packed:
        shift = np.searchsorted([512, 1024, 2048], np.abs(counts).max(axis=2), side="right")
        x, y, z = np.moveaxis((counts.astype(int) >> shift[:, :, None]) & 0x3FF, 2, 0)
        words[:, 15:255] = (x | y << 10 | z << 20 | shift << 30).astype("<u4").view("<u2")
    else:
        ordered = np.roll(counts, 3, axis=2)
        words[:, 15:255] = ordered.astype("<i2").reshape(count, 240).view("<u2")
    words[:, 255] = -words.sum(axis=1, dtype=int) & 0xFFFF
    return words
