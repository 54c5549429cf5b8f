"""Undoes firmware_templates/app/pack.c, for many records side by side."""

from collections.abc import Sequence

import numpy as np

from fogsmith.arrays import Counts, Ints

_FIRST_SPREAD = 1024
_ESCAPE = 12
# For each value of 12 bits, how many ones it has below its lowest zero.
_ONES = np.array([(~bits & bits + 1).bit_length() - 1 for bits in range(2**_ESCAPE)])


def unpack(payloads: Sequence[bytes], lengths: Sequence[int], axes: int) -> list[Counts | None]:
    """Each payload's samples, or None where it is too short for that many."""
    sizes = np.array([len(payload) for payload in payloads])
    ends = 8 * np.cumsum(sizes)
    content = b"".join(payloads) + bytes(8)
    # Element i is the eight bytes from byte i on, which hold any one code that starts in it.
    windows = np.ndarray(len(content) - 7, "<i8", content, strides=(1,))
    at, wanted = ends - 8 * sizes, np.array(lengths)
    values = np.zeros((len(payloads), max(lengths), axes), dtype=np.int16)
    slope = np.zeros((axes, len(payloads)), dtype=np.int64)
    spread = np.full_like(slope, _FIRST_SPREAD)
    for sample in range(values.shape[1]):
        for axis in range(axes):
            bits = windows[np.minimum(at, ends) >> 3] >> (at & 7)
            if sample == 0:
                values[:, 0, axis], used = bits & 0xFFFF, np.full_like(at, 16)
            else:
                folded, used = _code(bits, spread[axis])
                last = values[:, sample - 1, axis].astype(np.int64)
                predicted = last + np.trunc(slope[axis] / 2).astype(np.int64)
                values[:, sample, axis] = predicted + np.where(folded & 1, ~folded, folded) // 2
                slope[axis] = values[:, sample, axis] - last
                spread[axis] = spread[axis] // 2 + folded
            at += np.where(sample < wanted, used, 0)
    rows = zip(values, lengths, at <= ends, strict=True)
    return [samples[:length] if fits else None for samples, length, fits in rows]


def _code(bits: Ints, spread: Ints) -> tuple[Ints, Ints]:
    """The folded error that the bits start with, and its length."""
    low_bits = np.frexp(np.maximum(5 * spread // 8, 1))[1].astype(np.int64) - 1
    ones = _ONES[bits & (2**_ESCAPE - 1)]
    usual = (ones << low_bits) | ((bits >> (ones + 1)) & ((1 << low_bits) - 1))
    escaped = ones == _ESCAPE
    folded = np.where(escaped, bits >> _ESCAPE, usual) & 0xFFFF
    return folded, np.where(escaped, _ESCAPE + 16, ones + 1 + low_bits)
