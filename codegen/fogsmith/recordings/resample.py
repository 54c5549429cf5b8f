"""A causal, anti-aliased change of rate."""

from functools import lru_cache

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from fogsmith.arrays import Floats

# The filter is a Kaiser-windowed sinc that reaches this many periods of the slower rate each way.
DELAY_PERIODS = 3
_CUTOFF_OF_RATE = 0.45
_KAISER_BETA = 5.3
_PHASES = 1024


def resample(
    values: Floats, positions: Floats, from_hz: float, to_hz: float, delay_s: float
) -> Floats:
    """The low-passed signal as it was `delay_s` before each of the rising `positions`.

    Positions count rows of `values`, and no row after a position is used for it. The first row
    stands for all earlier time, so that a signal with an offset starts without a transient.
    """
    weights = _weights(from_hz, to_hz, delay_s)
    taps = weights.shape[1]
    newest, phase = np.divmod(np.rint(positions * _PHASES).astype(np.int64), _PHASES)
    rows = np.clip(np.arange(newest[0] - taps + 1, newest[-1] + 1), 0, len(values) - 1)
    windows = sliding_window_view(values[rows].astype(float), (taps, values.shape[1]))[:, 0]
    return np.asarray(weights[phase][:, None, :] @ windows[newest - newest[0]])[:, 0]


@lru_cache(maxsize=32)
def _weights(from_hz: float, to_hz: float, delay_s: float) -> Floats:
    """A row per fraction of a sample, a column per tap, the oldest first."""
    reach_s = DELAY_PERIODS / min(from_hz, to_hz)
    cutoff_hz = min(_CUTOFF_OF_RATE * to_hz, from_hz / 2)
    age = np.arange(int((delay_s + reach_s) * from_hz), -1, -1)
    lag_s = (np.arange(_PHASES)[:, None] / _PHASES + age) / from_hz - delay_s
    inside = 1 - (lag_s / reach_s) ** 2
    # Less its pedestal the window ends at zero, so the gain does not hang on where the taps fall.
    window = np.i0(_KAISER_BETA * np.sqrt(np.maximum(inside, 0))) - 1
    weights = np.sinc(2 * cutoff_hz * lag_s) * window
    return np.asarray(weights / weights.sum(axis=1, keepdims=True))
