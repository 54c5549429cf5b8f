"""The two bands (Nazarzadeh et al. 2016, section II.C) and their Haar coefficients (II.D)."""

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view
from scipy import signal

from fogsmith.arrays import Floats
from fogsmith.methods.wavelet import settings as spec
from fogsmith.model.inputs import Inputs
from fogsmith.reference.grid import POINTS, on_grid
from fogsmith.reference.vertical import vertical_g


def features(samples: Floats, inputs: Inputs, settings: spec.Settings) -> Floats:
    """Per hop: log2 of the wavelet index, and log2 of the freeze band's mean detail in g."""
    vertical = vertical_g(samples, round(inputs.rate_hz * spec.STEP_S))
    locomotor, freeze = (
        np.abs(np.hstack(haar_details(np.clip(windows, -8, 8)))).mean(axis=1) + floor_g
        for windows, floor_g in zip(
            band_windows(vertical, inputs.rate_hz), spec.FLOORS_G, strict=True
        )
    )
    return np.asarray(np.log2(np.column_stack([freeze / locomotor, freeze])))


def band_windows(acc_g: Floats, rate_hz: float) -> list[Floats]:
    """For each band, a row per hop: the last 4 s, at the paper's 64 Hz."""
    length = spec.WINDOW_STEPS * POINTS
    windows = []
    for band_hz in spec.BANDS_HZ:
        sections = signal.butter(spec.ORDER, band_hz, "bandpass", fs=rate_hz, output="sos")
        points = on_grid(signal.sosfilt(sections, acc_g - acc_g[0]), round(rate_hz * spec.STEP_S))
        windows.append(sliding_window_view(np.pad(points, (length - POINTS, 0)), length)[::POINTS])
    return windows


def haar_details(windows: Floats) -> list[Floats]:
    """The orthonormal transform's detail coefficients of each row, the finest level first."""
    details, smooth = [], windows
    for _ in range(spec.LEVELS):
        even, odd = smooth[:, 0::2], smooth[:, 1::2]
        details.append((even - odd) / np.sqrt(2))
        smooth = (even + odd) / np.sqrt(2)
    return details
