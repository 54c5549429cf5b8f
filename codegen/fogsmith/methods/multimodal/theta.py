"""Constants and waves for kernels/theta.c."""

import math

from fogsmith.emit.fixed import svf
from fogsmith.emit.kernel import Table
from fogsmith.errors import InputError
from fogsmith.methods.multimodal import settings as spec

BINS = 7
WAVE_HEIGHT = 32767
UV_PER_COUNT = (0.01, 10.0)


def constants(rate_hz: float, hop: int, mains_hz: float, uv_per_count: float) -> dict[str, int]:
    if not UV_PER_COUNT[0] <= uv_per_count <= UV_PER_COUNT[1]:
        raise InputError(
            f"theta power has headroom from {UV_PER_COUNT[0]:g} to {UV_PER_COUNT[1]:g} "
            f"microvolts a count, not at {uv_per_count:g}"
        )
    low_hz, high_hz = spec.PASS_HZ
    notch = 2 * math.tan(math.pi * spec.NOTCH_WIDTH_HZ / rate_hz)
    mirrored = high_hz > rate_hz / 4
    # A periodogram divides by half the rate and by the window's squares, 3/8 of its length.
    # The C's bins are in Q8 counts, and a quarter of the true size.
    bin_per_uv = 2**8 / uv_per_count * WAVE_HEIGHT / 2**15 / 4
    energy_of_one = BINS * rate_hz / 2 * (3 / 8 * 2 * hop) * bin_per_uv**2
    return {
        **svf("DRIFT", low_hz, rate_hz, math.sqrt(2)),
        **svf("MAINS", mains_hz, rate_hz, notch / math.sin(2 * math.pi * mains_hz / rate_hz)),
        **svf("NOISE", rate_hz / 2 - high_hz if mirrored else high_hz, rate_hz, math.sqrt(2)),
        "NOISE_MIRRORED": int(mirrored),
        "THETA_FLOOR": round(math.sqrt(spec.THETA_FLOOR_UV2_PER_HZ * energy_of_one)),
        "THETA_ONE_LOG2_Q15": round(math.log2(energy_of_one) * 2**15),
    }


def tables(hop: int, pairs: list[tuple[int, int]]) -> dict[str, Table]:
    """`pairs` are places in a sample."""
    angles = [math.pi * step / hop for step in range(hop)]
    return {
        "pair_front": Table("uint8_t", [front for front, _ in pairs]),
        "pair_back": Table("uint8_t", [back for _, back in pairs]),
        "theta_cos_q15": Table("int16_t", [round(WAVE_HEIGHT * math.cos(a)) for a in angles]),
        "theta_sin_q15": Table("int16_t", [round(WAVE_HEIGHT * math.sin(a)) for a in angles]),
    }
