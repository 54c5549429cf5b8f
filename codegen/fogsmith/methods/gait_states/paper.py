"""Energy and displacement as Djurić-Jovičić et al. (2010) define them, in section II.D.

Their sensors had high-pass filters built in, of which the paper says no more. Ours has one pole.
"""

import numpy as np
from scipy import signal

from fogsmith.arrays import Floats, Ints
from fogsmith.methods.gait_states import settings as spec
from fogsmith.odometer.settings import AXIS_UNIT, GRAVITY_M_S2, LONGEST_SPAN_S
from fogsmith.odometer.swings import pitch_dps, runs


def energies(samples: Floats, rate_hz: float, settings: spec.Settings) -> Floats:
    """Equation 1 over the window's length, at each sample: of the foot's forward acceleration, of
    its pitch rate, and of the thigh's three rates together."""
    squares = _filtered(samples, rate_hz, settings) ** 2
    squares = np.column_stack([squares[:, :2], squares[:, 2:].sum(axis=1)])
    window = _window(rate_hz)
    return np.asarray(signal.lfilter(np.full(window, 1 / window), 1, squares, axis=0))


def movements(
    samples: Floats, rate_hz: float, settings: spec.Settings
) -> tuple[Ints, Ints, Floats]:
    """For each movement: the sample at which it is seen to be over, the sample at which it was,
    and its displacement in metres."""
    acc, gyro, _ = energies(samples, rate_hz, settings).T
    stirs = (acc > settings.moving_g**2) | (gyro > settings.moving_dps**2)
    finished = [(first, stop) for first, stop in runs(stirs) if stop < len(samples)]
    forward = _filtered(samples, rate_hz, settings)[:, 0] * GRAVITY_M_S2
    longest = round(LONGEST_SPAN_S * rate_hz)
    ways = [np.cumsum(forward[first:stop][:longest]).sum() for first, stop in finished]
    known = np.array([stop for _, stop in finished], dtype=int)
    return known, known - _window(rate_hz), np.abs(ways) / rate_hz**2


def _filtered(samples: Floats, rate_hz: float, settings: spec.Settings) -> Floats:
    forward = samples[:, :3] @ np.array(settings.forward_axis) / AXIS_UNIT
    axes = np.column_stack([forward, pitch_dps(samples[:, 3:6], settings.mounting), samples[:, 6:]])
    kept = 1 - 2.0 ** -spec.baseline_shift(rate_hz)
    return np.asarray(signal.lfilter([1, -1], [1, -kept], axes - axes[0], axis=0))


def _window(rate_hz: float) -> int:
    return spec.WINDOW_HOPS * round(rate_hz * spec.STEP_S)
