"""Band levels in floating point, which no rotation or mirroring can change."""

from dataclasses import dataclass

import numpy as np

from fogsmith.arrays import Floats
from fogsmith.bands import settings as spec
from fogsmith.model.inputs import Inputs
from fogsmith.reference.filters import one_pole


@dataclass(frozen=True)
class Level:
    """log2 of a band's power over its noise floor."""

    now: Floats
    slow: Floats
    peak: Floats
    own: Floats
    typical: Floats


@dataclass(frozen=True)
class Bands:
    """A row per hop."""

    features: Floats
    """In log2 units."""
    levels: dict[str, Level]
    up: Floats
    change: Floats
    """Of the mean acceleration, in g."""
    along: Floats
    across: Floats
    """The rate about gravity and across it, in deg/s. Zero without a gyroscope."""


def bands_of(samples: Floats, inputs: Inputs) -> Bands:
    plan = spec.plan(inputs)
    hop = plan.merge * plan.steps
    samples = samples[: len(samples) // hop * hop]
    first = samples[0, :3]
    smooth = means(samples[:, :3] - first, plan.merge)
    for _ in range(3):
        smooth = low_pass(smooth, plan.fast_64ths / 64)
    smoother = low_pass(smooth, plan.slow_64ths / 64)
    stepping = np.clip(smooth - smoother, -plan.band_limit_g, plan.band_limit_g)
    trembling = np.diff(stepping, axis=0, prepend=0) * plan.step_hz / spec.DESIGN_HZ

    mean = means(smoother, plan.steps) + first
    gravity, posture = _average(mean, 8), _average(mean, 64)
    up = np.clip(gravity, -spec.LIMIT_G, spec.LIMIT_G)
    change = np.clip(np.diff(mean, axis=0, prepend=mean[:1]), -spec.LIMIT_G, spec.LIMIT_G)
    lean = np.clip(gravity - posture, -spec.TILT_LIMIT_G, spec.TILT_LIMIT_G)
    rise = np.clip(dot(change, up), -spec.LIMIT_G, spec.LIMIT_G)

    tremble = _level(means(dot(trembling, trembling), plan.steps), spec.FLOOR_G)
    step = _level(means(dot(stepping, stepping), plan.steps), spec.FLOOR_G)
    stride = _level(dot(change, change), spec.STRIDE_FLOOR_G)
    lift = _level(rise**2, spec.STRIDE_FLOOR_G)
    tilt = _level(dot(lean, lean), spec.TILT_FLOOR_G)
    columns = [
        *(tremble.now, stride.now, stride.slow, tilt.now),
        *(_over(band.now, band.peak) for band in (tremble, step, stride, lift)),
        _over(step.now, step.slow),
    ]
    for upper, lower in ((tremble, step), (tremble, stride), (step, stride), (stride, lift)):
        columns += [_over(upper.now, lower.now), _over(upper.slow, lower.slow)]
    columns.append(_over(tremble.slow, lift.slow))
    for upper, lower in ((tremble, step), (tremble, stride), (step, stride)):
        columns.append(_over(upper.typical, lower.typical))
    columns += [_over(band.typical, band.peak) for band in (tremble, step)]
    levels = {"tremble": tremble, "step": step, "stride": stride, "lift": lift, "tilt": tilt}
    rate = _limited(means(samples[:, 3:], hop)) if inputs.has_gyro else np.zeros_like(up)
    along, across = _limited(dot(rate, up)), _limited(np.cross(rate, up))
    if inputs.has_gyro:
        swing, turn = (_level(power, spec.FLOOR_DPS) for power in (dot(across, across), along**2))
        levels |= {"swing": swing, "turn": turn}
        columns += _rotation(swing, turn, tremble)
    return Bands(np.column_stack(columns), levels, up, change, along, across)


def _limited(rate_dps: Floats) -> Floats:
    return np.asarray(np.clip(rate_dps, -spec.LIMIT_DPS, spec.LIMIT_DPS))


def _rotation(swing: Level, turn: Level, tremble: Level) -> list[Floats]:
    return [
        *(swing.now, swing.slow, turn.now, turn.slow),
        _over(swing.now, swing.peak),
        _over(swing.slow, swing.peak),
        _over(swing.now, swing.slow),
        _over(turn.now, swing.now),
        _over(tremble.now, swing.now),
        *(swing.typical, turn.typical),
        _over(turn.typical, turn.peak),
        _over(turn.typical, turn.now),
    ]


def _level(power: Floats, floor: float) -> Level:
    now, own = over_floor(_average(power, 4), floor), over_floor(power, floor)
    fall = np.arange(len(now)) * spec.PEAK_FALL_LOG2
    peak = np.maximum.accumulate(now + fall) - fall
    return Level(now, _average(now, 8), peak, own, _average(own, 4))


def over_floor(power: Floats, floor: float) -> Floats:
    return np.asarray(np.log2(1 + power / floor**2))


def _over(upper: Floats, lower: Floats) -> Floats:
    return upper - lower + spec.RATIO_OFFSET_LOG2


def _average(values: Floats, hops: int) -> Floats:
    """Exponential, over `hops`. At the start it is over the power of two that has passed."""
    result = values.copy()
    for index in range(1, len(values)):
        span = min(hops, 2 ** ((index + 1).bit_length() - 1))
        result[index] = result[index - 1] + (values[index] - result[index - 1]) / span
    return result


def low_pass(values: Floats, weight: float) -> Floats:
    return one_pole(values, weight, 1 - weight)


def means(values: Floats, count: int) -> Floats:
    return np.asarray(values.reshape(-1, count, *values.shape[1:]).mean(axis=1))


def dot(left: Floats, right: Floats) -> Floats:
    return np.asarray(np.sum(left * right, axis=1))
