"""The shape of one stride of 1.2 m, over a phase that runs from mid-stance to mid-stance."""

import numpy as np
from numpy.typing import NDArray
from scipy.interpolate import PchipInterpolator
from scipy.ndimage import gaussian_filter1d

Floats = NDArray[np.float64]

GRAVITY_M_S2 = 9.80665
STRIDE_M = 1.2
TOE_OFF = 0.37
HEEL_STRIKE = 0.75
_PHASE = np.linspace(0.0, 1.0, 2049)


class Curve:
    """A smooth curve through (phase, value) points, which starts at zero."""

    def __init__(self, *points: tuple[float, float]) -> None:
        phase, value = np.array([(0.0, 0.0), *points]).T
        # Without its net rise the curve is periodic, and can be smoothed across the ends.
        rise = value[-1] * _PHASE
        periodic = (PchipInterpolator(phase, value)(_PHASE) - rise)[:-1]
        smooth = gaussian_filter1d(periodic, 0.015 * len(periodic), mode="wrap")
        self._table = np.append(smooth, smooth[0]) - smooth[0] + rise

    def __call__(self, phase: Floats) -> Floats:
        return np.asarray(np.interp(phase, _PHASE, self._table))


# Pitch is positive when a segment's top leans forward, or the toes point down.
SHANK_DEG = Curve((0.15, 9), (0.28, 25), (0.42, 55), (0.58, 15), (0.72, -24), (0.86, -9), (1, 0))
THIGH_DEG = Curve((0.25, 17), (0.37, 9), (0.6, -22), (0.75, -19), (0.86, -14), (1, 0))
TOE_ROLL_DEG = Curve((0.12, 0), (0.27, 14), (0.4, 60), (0.64, 0), (1, 0))
HEEL_ROLL_DEG = Curve((0.56, 0), (0.74, -19), (0.85, 0), (1, 0))
ADVANCE = Curve((0.32, 0), (0.55, 0.5), (0.77, 1), (1, 1))
CLEARANCE = Curve((0.36, 0), (0.56, 1), (0.76, 0), (1, 0))
