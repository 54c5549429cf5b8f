"""The default detector's features: band levels that no rotation or mirroring can change."""

from dataclasses import dataclass

import numpy as np
from scipy import signal

from fogsmith.arrays import Floats
from fogsmith.methods.trees import settings as spec
from fogsmith.model.inputs import Inputs


@dataclass(frozen=True)
class Level:
    """log2 of a band's power over its noise floor."""

    now: Floats
    slow: Floats
    peak: Floats
    typical: Floats


def features(samples: Floats, inputs: Inputs, settings: spec.Settings) -> Floats:
    """A row per hop, in log2 units."""
    plan = spec.plan(inputs)
    hop = plan.merge * plan.steps
    samples = samples[: len(samples) // hop * hop]
    first = samples[0, :3]
    smooth = _means(samples[:, :3] - first, plan.merge)
    for _ in range(3):
        smooth = _low_pass(smooth, plan.fast_64ths / 64)
    smoother = _low_pass(smooth, plan.slow_64ths / 64)
    stepping = np.clip(smooth - smoother, -plan.band_limit_g, plan.band_limit_g)
    trembling = np.diff(stepping, axis=0, prepend=0) * plan.step_hz / spec.DESIGN_HZ

    mean = _means(smoother, plan.steps) + first
    gravity, posture = _average(mean, 8), _average(mean, 64)
    up = np.clip(gravity, -spec.LIMIT_G, spec.LIMIT_G)
    change = np.clip(np.diff(mean, axis=0, prepend=mean[:1]), -spec.LIMIT_G, spec.LIMIT_G)
    lean = np.clip(gravity - posture, -spec.TILT_LIMIT_G, spec.TILT_LIMIT_G)
    rise = np.clip(_dot(change, up), -spec.LIMIT_G, spec.LIMIT_G)

    tremble = _level(_means(_dot(trembling, trembling), plan.steps), spec.FLOOR_G)
    step = _level(_means(_dot(stepping, stepping), plan.steps), spec.FLOOR_G)
    stride = _level(_dot(change, change), spec.STRIDE_FLOOR_G)
    lift = _level(rise**2, spec.STRIDE_FLOOR_G)
    tilt = _level(_dot(lean, lean), spec.TILT_FLOOR_G)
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
    if inputs.has_gyro:
        columns += _rotation(_means(samples[:, 3:], hop), up, tremble)
    return np.column_stack(columns)


def _rotation(rate_dps: Floats, up: Floats, tremble: Level) -> list[Floats]:
    def limited(values: Floats) -> Floats:
        return np.asarray(np.clip(values, -spec.LIMIT_DPS, spec.LIMIT_DPS))

    across = limited(np.cross(limited(rate_dps), up))
    swing = _level(_dot(across, across), spec.FLOOR_DPS)
    turn = _level(limited(_dot(limited(rate_dps), up)) ** 2, spec.FLOOR_DPS)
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
    now = np.log2(1 + _average(power, 4) / floor**2)
    fall = np.arange(len(now)) * spec.PEAK_FALL_LOG2
    peak = np.maximum.accumulate(now + fall) - fall
    return Level(now, _average(now, 8), peak, _average(np.log2(1 + power / floor**2), 4))


def _over(upper: Floats, lower: Floats) -> Floats:
    return upper - lower + spec.RATIO_OFFSET_LOG2


def _average(values: Floats, hops: int) -> Floats:
    """Exponential, over `hops`. At the start it is over the power of two that has passed."""
    result = values.copy()
    for index in range(1, len(values)):
        span = min(hops, 2 ** ((index + 1).bit_length() - 1))
        result[index] = result[index - 1] + (values[index] - result[index - 1]) / span
    return result


def _low_pass(values: Floats, weight: float) -> Floats:
    return np.asarray(signal.lfilter([weight], [1, weight - 1], values, axis=0))


def _means(values: Floats, count: int) -> Floats:
    return np.asarray(values.reshape(-1, count, *values.shape[1:]).mean(axis=1))


def _dot(left: Floats, right: Floats) -> Floats:
    return np.asarray(np.sum(left * right, axis=1))
