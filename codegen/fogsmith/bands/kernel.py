"""Constants for kernels/trees.c and kernels/trees_gyro.c."""

import math
from fractions import Fraction

from fogsmith.bands import settings as spec
from fogsmith.emit.fixed import scale
from fogsmith.emit.kernel import Feature, Kernel, Table
from fogsmith.errors import InputError
from fogsmith.model.inputs import ACC, GYRO, Inputs

RATES_HZ = (40.0, 1000.0)
ACC_RANGES_G = (1.9, 32.0)
GYRO_RANGES_DPS = (100.0, 4600.0)

ACC_FEATURES = (
    *("tremble", "stride", "stride_slow", "tilt"),
    *("tremble_to_peak", "step_to_peak", "stride_to_peak", "lift_to_peak", "step_to_slow"),
    *("tremble_to_step", "tremble_to_step_slow", "tremble_to_stride", "tremble_to_stride_slow"),
    *("step_to_stride", "step_to_stride_slow", "stride_to_lift", "stride_to_lift_slow"),
    *("tremble_to_lift_slow", "tremble_to_step_typical", "tremble_to_stride_typical"),
    *("step_to_stride_typical", "tremble_typical_to_peak", "step_typical_to_peak"),
)
GYRO_FEATURES = (
    *("swing", "swing_slow", "turn", "turn_slow"),
    *("swing_to_peak", "swing_slow_to_peak", "swing_to_slow", "turn_to_swing", "tremble_to_swing"),
    *("swing_typical", "turn_typical", "turn_typical_to_peak", "turn_typical_to_now"),
)
COUNTS_PER_LOG2 = 16
# Half a count is the rounding of the feature itself.
BOUND_COUNTS = 1.0
_WARMUP_HOPS = 7
"""Gravity is an average of 8 hops."""

# The squares of the step and tremble bands lose this many bits, and on average this much value.
_STEP_SHIFT, _TREMBLE_SHIFT = 4, 6
_MEAN_LOSS = {4: 3.5 / 16, 6: 21.5 / 64}


def kernel(inputs: Inputs, method: str) -> Kernel:
    """`method` is for the messages."""
    _check(inputs, method)
    plan = spec.plan(inputs)
    hop = plan.merge * plan.steps
    band_g = plan.band_limit_g / 2**14
    step_floor = plan.steps * (spec.FLOOR_G / band_g) ** 2
    tremble_floor = step_floor * (spec.DESIGN_HZ / plan.step_hz) ** 2
    constants = {
        "MERGE": plan.merge,
        "GAIN": plan.gain,
        **_low_pass("FAST", plan.fast_64ths),
        **_low_pass("SLOW", plan.slow_64ths),
        **scale("MEAN", band_g / 32 * 2**18 / plan.steps),
        **floor("STEP", step_floor / 2**_STEP_SHIFT, 3 * plan.steps * _MEAN_LOSS[_STEP_SHIFT]),
        **floor(
            "TREMBLE",
            tremble_floor / 2**_TREMBLE_SHIFT,
            3 * plan.steps * _MEAN_LOSS[_TREMBLE_SHIFT],
        ),
        **floor("STRIDE", (spec.STRIDE_FLOOR_G / spec.LIMIT_G * 2**14) ** 2),
        **floor("TILT", (spec.TILT_FLOOR_G / spec.TILT_LIMIT_G * 2**14) ** 2),
        "PEAK_FALL_Q15": round(spec.PEAK_FALL_LOG2 * 2**15),
        "RATIO_OFFSET": spec.RATIO_OFFSET_LOG2 * COUNTS_PER_LOG2,
    }
    names = feature_names(gyro=inputs.has_gyro)
    sources = ["math", "level", "trees"]
    if inputs.has_gyro:
        sources.append("trees_gyro")
        constants |= scale("RATE", inputs.channels[3].per_count / spec.LIMIT_DPS * 2**15 / hop)
        constants |= floor("RATE", (spec.FLOOR_DPS / spec.LIMIT_DPS * 2**14) ** 2)
    mantissas = [round(math.log2(1 + index / 64) * 2**15) for index in range(65)]
    return Kernel(
        name=sources[-1],
        sources=tuple(sources),
        hop=hop,
        warmup=_WARMUP_HOPS,
        features=tuple(Feature(name, 1 / COUNTS_PER_LOG2, BOUND_COUNTS) for name in names),
        constants=constants,
        tables={
            "mantissa_log2_q15": Table("uint16_t", mantissas),
            "byte_zeros": Table(
                "uint8_t", [8 - (byte | 1).bit_length() for byte in range(0, 256, 2)]
            ),
        },
    )


def feature_names(*, gyro: bool) -> tuple[str, ...]:
    return ACC_FEATURES + GYRO_FEATURES if gyro else ACC_FEATURES


def _check(inputs: Inputs, method: str) -> None:
    scales = inputs.per_count
    if tuple(channel.name for channel in inputs.channels) not in (ACC, ACC + GYRO) or any(
        len(set(triple)) > 1 for triple in scales.reshape(-1, 3)
    ):
        raise InputError(
            f"{method} takes acc_x, y, z on one scale, then optionally gyro_x, y, z on one"
        )
    limits = [("rates", inputs.rate_hz, RATES_HZ, "Hz")]
    limits.append(("accelerometer ranges", scales[0] * 2**15, ACC_RANGES_G, "g"))
    if inputs.has_gyro:
        limits.append(("gyroscope ranges", scales[3] * 2**15, GYRO_RANGES_DPS, "deg/s"))
    for what, value, (least, most), unit in limits:
        if not least <= value <= most:
            raise InputError(
                f"{method} has headroom for {what} of {least:g} to {most:g} {unit}, "
                f"not {value:g} {unit}"
            )


def _low_pass(name: str, sixty_fourths: int) -> dict[str, int]:
    """In lowest terms, so that at 52 Hz the multiplications become shifts."""
    take, whole = Fraction(sixty_fourths, 64).as_integer_ratio()
    return {
        f"{name}_TAKE": take,
        f"{name}_KEEP": whole - take,
        f"{name}_SHIFT": whole.bit_length() - 1,
    }


def floor(name: str, energy: float, lost: float = 0.0) -> dict[str, int]:
    """The floor that is added also makes up for what truncation loses, 1.5 of it in averaging."""
    return {
        f"{name}_FLOOR": round(energy + lost + 1.5),
        f"{name}_FLOOR_LOG2_Q15": round(math.log2(energy) * 2**15),
    }
