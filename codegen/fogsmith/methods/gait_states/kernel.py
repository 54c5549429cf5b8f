"""Constants for kernels/gait_states.c."""

import math

from fogsmith.emit.fixed import scale
from fogsmith.emit.kernel import Feature, Kernel, Table
from fogsmith.errors import InputError
from fogsmith.methods.gait_states import settings as spec
from fogsmith.model import gait_rules as rules
from fogsmith.model.inputs import GYRO, Inputs
from fogsmith.odometer import kernel as odometer
from fogsmith.odometer.settings import AXIS_UNIT, LONGEST_SWING_S

MAX_RATE_HZ = 220
LOG2_UNIT = 2**-8
SHAPE_UNIT_DPS = 1 / 16


def kernel(inputs: Inputs, settings: spec.Settings) -> Kernel:
    rate, foot, thigh = inputs.rate_hz, inputs.channels[:6], inputs.channels[6:]
    if tuple(c.name for c in thigh) != GYRO or len({c.per_count for c in thigh}) > 1:
        raise InputError("gait-states takes the foot's six axes, then the thigh's gyroscope")
    if rate > MAX_RATE_HZ:
        raise InputError(f"gait-states has headroom up to {MAX_RATE_HZ} Hz, not {rate:g} Hz")
    shared = odometer.constants(foot, rate, settings.mounting, "gait-states")
    hop = round(rate * spec.STEP_S)
    window = spec.WINDOW_HOPS * hop
    g, dps = foot[0].per_count, foot[3].per_count
    lags = spec.shape_lags(rate)
    # A step is judged up to 1.4 swing times after it lands.
    history = lags[0] + 1.4 * round(LONGEST_SWING_S * rate) + 2
    limits = [
        odometer.at_most((window * rms) ** 2)
        for rms in (settings.moving_g / g, settings.moving_dps / dps)
    ]
    return Kernel(
        name="gait_states",
        sources=(*odometer.SOURCES, "gait_states"),
        hop=hop,
        warmup=spec.THIGH_WINDOWS,
        features=(
            *(Feature(f"{name}_log2", LOG2_UNIT, 2) for name in ("foot_acc", "foot_gyro", "thigh")),
            Feature("moving", hop / rate, 0.01),
            Feature("step_age", hop / rate, 0.01),
            Feature("step_lag", 1 / rate, 0.01),
            odometer.length_feature("step_length"),
            *(Feature(f"shape_{point}", SHAPE_UNIT_DPS, 2) for point in range(rules.SHAPE_POINTS)),
        ),
        constants={
            **shared,
            "THIGH_WINDOWS": spec.THIGH_WINDOWS,
            "PAUSE_HOPS": settings.pause_hops,
            "SHAPE_POINTS": rules.SHAPE_POINTS,
            "HISTORY": 2 ** math.ceil(math.log2(history)),
            **scale("SHAPE", dps / AXIS_UNIT / SHAPE_UNIT_DPS),
            **_energy("ACC", g / window, spec.FLOOR_G),
            **_energy("GYRO", dps / window, spec.FLOOR_DPS),
            **_energy("THIGH", thigh[0].per_count / window, spec.FLOOR_DPS),
        },
        tables={
            **odometer.tables(settings.mounting),
            "shape_lags": Table("uint8_t", lags),
            "moving_above": Table("uint64_t", [f"UINT64_C({limit})" for limit in limits]),
        },
    )


def _energy(name: str, unit: float, floor: float) -> dict[str, int]:
    """`unit` is the RMS of an energy of 1."""
    noise = round((floor / unit) ** 2)
    if not 100 <= noise < 2**31:
        raise InputError("gait-states has no headroom for counts of this size; check the ranges")
    return {f"{name}_NOISE": noise, f"{name}_UNIT_Q15": round(2 * math.log2(unit) * 2**15)}
