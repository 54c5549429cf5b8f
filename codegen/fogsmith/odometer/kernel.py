"""Constants for kernels/swing.c, attitude.c, length.c and odometer.c, which measure strides."""

import math

from fogsmith.emit.fixed import scale
from fogsmith.emit.kernel import Feature, Table
from fogsmith.errors import InputError
from fogsmith.model.inputs import ACC, GYRO, Channel
from fogsmith.odometer import settings as spec

SOURCES = ("math", "swing", "attitude", "length", "odometer")
RATES_HZ = (50, 420)
GYRO_DPS_PER_COUNT = (0.003, 0.07)
LENGTH_UNIT_M = 0.25e-3
"""Of a length that is given as a feature."""
_FINE_M = LENGTH_UNIT_M / 4
_FARTHEST_M = 8.0


def at_most(limit: float) -> int:
    """The largest integer that is not above the limit, where a hair below counts as equal."""
    return math.floor(limit + 1e-6)


def length_feature(name: str) -> Feature:
    """Within 1 cm of the float reference."""
    return Feature(name, LENGTH_UNIT_M, 0.01 / LENGTH_UNIT_M)


def tables(mounting: spec.Mounting) -> dict[str, Table]:
    return {"lever": Table("int16_t", [round(mm / 1000 / _FINE_M) for mm in mounting.lever_mm])}


def _check_imu(channels: tuple[Channel, ...], method: str) -> None:
    scales = [channel.per_count for channel in channels]
    if (
        tuple(channel.name for channel in channels) != ACC + GYRO
        or len(set(scales[:3])) + len(set(scales[3:])) > 2
    ):
        raise InputError(
            f"{method} takes an accelerometer and a gyroscope, each with three axes on one scale"
        )


def constants(
    channels: tuple[Channel, ...], rate_hz: float, mounting: spec.Mounting, method: str
) -> dict[str, int]:
    _check_imu(channels, method)
    g, dps = channels[0].per_count, channels[3].per_count
    if not RATES_HZ[0] <= rate_hz <= RATES_HZ[1]:
        raise InputError(
            f"{method} has headroom from {RATES_HZ[0]} to {RATES_HZ[1]} Hz, not {rate_hz:g} Hz"
        )
    pitch_per_dps = spec.AXIS_UNIT / dps
    full_swing = at_most(spec.FULL_SWING_DEG * rate_hz * pitch_per_dps)
    if not GYRO_DPS_PER_COUNT[0] <= dps <= GYRO_DPS_PER_COUNT[1] or full_swing >= 2**29:
        raise InputError(
            f"{method} has no headroom for {dps:g} deg/s a count at {rate_hz:g} Hz; "
            "use a gyroscope range of 500 to 2000 deg/s"
        )
    calm = round(spec.CALM_S * rate_hz)
    moment_m = g * spec.GRAVITY_M_S2 / (4 * rate_hz**2)
    acc_shift = max(0, math.ceil(math.log2(_FARTHEST_M / moment_m)) - 29)
    if acc_shift > 15:
        raise InputError(f"{method} has no headroom for {g:g} g a count; check the range")
    return {
        **{f"AXIS_{n}_Q7": part for n, part in zip("XYZ", mounting.swing_axis, strict=True)},
        "FORWARD_RATE": at_most(spec.FORWARD_DPS * pitch_per_dps),
        "LEAST_SWING": at_most(spec.LEAST_SWING_DEG * rate_hz * pitch_per_dps),
        "FULL_SWING": full_swing,
        "LONGEST_SWING": round(spec.LONGEST_SWING_S * rate_hz),
        "CALM_SAMPLES": calm,
        "RESTING": at_most(spec.RESTING_DPS * calm / dps),
        "FIRST_START": -at_most(-spec.FIRST_START_DPS * calm / dps),
        "STALE_START": round(spec.STALE_START_S * rate_hz),
        "BIAS_SAMPLES": round(spec.BIAS_BLOCK_S * rate_hz),
        "STEADY_RANGE": at_most(spec.STEADY_RANGE_DPS / dps),
        "LARGEST_BIAS": at_most(spec.LARGEST_BIAS_DPS / dps),
        **scale("TURN", math.radians(dps) / 64 / rate_hz / 2 * 2**22),
        "LONGEST_SPAN": round(spec.LONGEST_SPAN_S * rate_hz),
        "ACC_SHIFT": acc_shift,
        **scale("SPEED", math.radians(dps)),
        **scale("WAY", moment_m * 2**acc_shift / _FINE_M),
        **scale("COAST", 1 / (2 * rate_hz)),
    }
