"""Constants and wavelets for kernels/morlet.c."""

import cmath
import math
from itertools import accumulate

from fogsmith.emit.fixed import svf
from fogsmith.emit.kernel import Table
from fogsmith.errors import InputError
from fogsmith.methods.multimodal import settings as spec

EPOCH_POINTS = 64
TAP_GAIN = 4
"""Lets the tallest wavelet fill most of Q15."""


def constants(rate_hz: float, grid_hz: float, g_per_count: float) -> dict[str, int]:
    floor_q13 = round(spec.LOCOMOTOR_FLOOR_G / g_per_count * 2**13)
    if not 2**9 <= floor_q13 < 2**27:
        raise InputError(
            f"the Morlet freeze index has no headroom at {g_per_count:g} g a count; "
            "check the accelerometer's range"
        )
    return {
        **svf("ALIAS_A", spec.ALIAS_HZ, rate_hz, 2 * math.cos(math.pi / 8)),
        **svf("ALIAS_B", spec.ALIAS_HZ, rate_hz, 2 * math.sin(math.pi / 8)),
        **svf("SWAY", spec.PASS_HZ[0], grid_hz, math.sqrt(2)),
        "WAVELETS": sum(count for _, _, count in spec.BANDS),
        "LOCOMOTOR_WAVELETS": spec.BANDS[0][2],
        "MORLET_FLOOR_Q13": floor_q13,
    }


def tables(grid_hz: float) -> dict[str, Table]:
    wavelets = []
    for low_hz, high_hz, count in spec.BANDS:
        spacing = math.log(high_hz / low_hz) / count
        centres_hz = [low_hz * math.exp((index + 0.5) * spacing) for index in range(count)]
        wavelets += [_later_half(2 * math.pi * hz / grid_hz, spacing) for hz in centres_hz]
    taps = [tap for wavelet in wavelets for tap in wavelet]
    return {
        "morlet_start": Table("uint16_t", [0, *accumulate(map(len, wavelets))]),
        "morlet_cos_q15": Table("int16_t", [round(tap.real) for tap in taps]),
        "morlet_sin_q15": Table("int16_t", [round(tap.imag) for tap in taps]),
    }


def _later_half(radians_a_point: float, spacing: float) -> list[complex]:
    """In Q15, from the centre to where the taps round to nothing or the epoch ends."""
    width = spec.MORLET_RADIANS / radians_a_point
    # With this height, the squares over a band's wavelets add up to a sine's mean square.
    height = math.sqrt(spacing * spec.MORLET_RADIANS / math.pi**1.5) / width * TAP_GAIN * 2**15
    taps = [
        cmath.rect(height * math.exp(-((lag / width) ** 2) / 2), radians_a_point * lag)
        for lag in range(EPOCH_POINTS)
    ]
    taps[0] /= 2  # Folding the epoch counts its centre twice.
    return [tap for tap in taps if abs(tap) >= 0.5]
