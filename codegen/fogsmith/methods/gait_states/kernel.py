"""Constants for kernels/gait_states.c, and the choice of the kernels that it rests on."""

import math
from dataclasses import replace

from fogsmith.emit.fixed import scale
from fogsmith.emit.kernel import Feature, Kernel, Table
from fogsmith.errors import InputError
from fogsmith.methods.gait_states import settings as spec
from fogsmith.model import gait_rules as rules
from fogsmith.model.inputs import GYRO, Inputs
from fogsmith.odometer import kernel as odometer
from fogsmith.odometer.settings import AXIS_UNIT, GRAVITY_M_S2, LONGEST_SWING_S

MAX_RATE_HZ = 220
LOG2_UNIT = 2**-8
SHAPE_UNIT_DPS = 1 / 16
_Q11, _Q4 = 2**11, 2**4
# A filtered energy is rounded, so once in many hours it crosses its threshold a sample early or
# late. The features of that one step then differ.
_JUMPS = 0.01


def kernel(inputs: Inputs, settings: spec.Settings) -> Kernel:
    rate, foot, thigh = inputs.rate_hz, inputs.channels[:6], inputs.channels[6:]
    if tuple(c.name for c in thigh) != GYRO or len({c.per_count for c in thigh}) > 1:
        raise InputError("gait-states takes the foot's six axes, then the thigh's gyroscope")
    if rate > MAX_RATE_HZ:
        raise InputError(f"gait-states has headroom up to {MAX_RATE_HZ} Hz, not {rate:g} Hz")
    constants = odometer.constants(foot, rate, settings.mounting, "gait-states")
    hop = round(rate * spec.STEP_S)
    window = spec.WINDOW_HOPS * hop
    g, dps = foot[0].per_count, foot[3].per_count
    lags = spec.shape_lags(rate)
    # A step is judged up to 1.4 swing times after it lands.
    history = lags[0] + 1.4 * round(LONGEST_SWING_S * rate) + 2

    # What a steady RMS of one count sums to: where it is compared, and where its log is taken.
    compared = logged = window**2
    energy = "gait_variance"
    if settings.energy == "paper":
        assert settings.forward_axis is not None
        energy, compared, logged = "gait_squares", window * _Q11**2, window * _Q4
        constants |= {"WINDOW": window, "BASELINE_SHIFT": spec.baseline_shift(rate)}
        for name, part in zip("XYZ", settings.forward_axis, strict=True):
            constants[f"FORWARD_{name}_Q7"] = part
    shared: tuple[str, ...]
    if settings.displacement == "paper":
        shared, steps = ("math",), "gait_movements"
        constants |= _displacement(g, rate)
    else:
        shared, steps = odometer.SOURCES, "gait_strides"
    limits = [
        min(odometer.at_most(compared * rms**2), 2**63)
        for rms in (settings.moving_g / g, settings.moving_dps / dps)
    ]
    return Kernel(
        name="gait_states",
        sources=(*shared, "gait_energy", energy, steps, "gait_states"),
        hop=hop,
        warmup=spec.WARMUP_HOPS,
        features=_features(hop, rate, _JUMPS if settings.energy == "paper" else 0.0),
        constants={
            **constants,
            "THIGH_WINDOWS": spec.THIGH_WINDOWS[settings.energy],
            "PAUSE_HOPS": settings.pause_hops,
            "SHAPE_POINTS": rules.SHAPE_POINTS,
            "HISTORY": 2 ** math.ceil(math.log2(history)),
            **scale("SHAPE", dps / AXIS_UNIT / SHAPE_UNIT_DPS),
            **_energy("ACC", g / math.sqrt(logged), spec.FLOOR_G),
            **_energy("GYRO", dps / math.sqrt(logged), spec.FLOOR_DPS),
            **_energy("THIGH", thigh[0].per_count / math.sqrt(logged), spec.FLOOR_DPS),
        },
        tables={
            **odometer.tables(settings.mounting),
            "shape_lags": Table("uint8_t", lags),
            "moving_above": Table("uint64_t", [f"UINT64_C({limit})" for limit in limits]),
        },
    )


def level(rms: float) -> int:
    """The energy feature's value at this RMS."""
    return round(2 * math.log2(rms) / LOG2_UNIT)


def _features(hop: int, rate_hz: float, jumps: float) -> tuple[Feature, ...]:
    shape = [f"shape_{point}" for point in range(rules.SHAPE_POINTS)]
    return (
        *(Feature(f"{name}_log2", LOG2_UNIT, 2) for name in ("foot_acc", "foot_gyro", "thigh")),
        Feature("moving", hop / rate_hz, 0.01, outliers=jumps),
        Feature("step_age", hop / rate_hz, 0.01, outliers=jumps),
        Feature("step_lag", 1 / rate_hz, 0.01, outliers=jumps),
        replace(odometer.length_feature("step_length"), outliers=jumps),
        *(Feature(name, SHAPE_UNIT_DPS, 2, outliers=jumps) for name in shape),
    )


def _energy(name: str, unit: float, floor: float) -> dict[str, int]:
    """`unit` is the RMS of an energy of 1."""
    noise = round((floor / unit) ** 2)
    if not 100 <= noise < 2**31:
        raise InputError("gait-states has no headroom for counts of this size; check the ranges")
    return {f"{name}_NOISE": noise, f"{name}_UNIT_Q15": round(2 * math.log2(unit) * 2**15)}


def _displacement(g_per_count: float, rate_hz: float) -> dict[str, int]:
    """The 64-bit way is shifted down until one of its units is about 1/32 of the feature's."""
    factor = g_per_count / _Q11 * GRAVITY_M_S2 / rate_hz**2 / odometer.LENGTH_UNIT_M
    shift = max(0, round(-math.log2(factor)) - 5)
    return {"COARSE_WAY_SHIFT": shift, **scale("DISPLACEMENT", factor * 2**shift)}
