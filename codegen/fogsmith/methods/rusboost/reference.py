"""The features of Pardoel et al. (2021), section 2.3 and table 1.

Each power, energy and variance is given as its root, and so is the freeze index. That fits 32 bits,
and keeps the order that trees split on. The ranking squares them again.
"""

from functools import cache

import numpy as np

from fogsmith.arrays import Flags, Floats
from fogsmith.methods.rusboost import settings as spec
from fogsmith.methods.rusboost.insole import foot_signals, weight_shifts
from fogsmith.model.inputs import Inputs

# A speed that is exactly at a threshold has not passed it.
_ROUNDING_MM_S = 1e-8


def features(samples: Floats, inputs: Inputs, settings: spec.Settings) -> Floats:
    """A row per hop, of the window that ends with it. Before the first sample all is zero."""
    hop, width = spec.hop_samples(inputs.rate_hz), spec.window_samples(inputs.rate_hz)
    signals = foot_signals(samples, inputs, settings.insoles)
    for channel, column in zip(inputs.channels, samples.T, strict=True):
        signals[spec.Signal(channel.sensor, channel.name)] = column
    rows = np.arange(hop, len(samples) + 1, hop)[:, None] + np.arange(width)

    def windows(signal: spec.Signal) -> Floats:
        return np.pad(signals[signal], (width, 0)).take(rows)

    @cache
    def measures(signal: spec.Signal, family: str) -> dict[str, Floats]:
        if family == "weight":
            one, other = (windows(spec.Signal(each.sensor, "force")) for each in settings.insoles)
            return {"shifts": weight_shifts(one, other)}
        return _measures(windows(signal), family, spec.UNITS[signal.kind], inputs.rate_hz)

    bank = spec.bank(inputs, settings.insoles)
    entries = (bank[name] for name in settings.features)
    return np.column_stack([measures(e.signal, e.family)[e.measure] for e in entries])


def _measures(x: Floats, family: str, unit: float, rate_hz: float) -> dict[str, Floats]:
    if family == "reversal":
        return _runs(x < -spec.REVERSAL_MM_S - _ROUNDING_MM_S, x, rate_hz)
    if family == "deviation":
        return _runs(np.abs(x) > spec.DEVIATION_MM_S + _ROUNDING_MM_S, x, rate_hz)
    x = np.clip(x, -spec.LIMIT_UNITS * unit, spec.LIMIT_UNITS * unit)
    if family == "time":
        return {"cv": x.std(axis=1, ddof=1) / (np.abs(x.mean(axis=1)) + spec.FLOOR_UNITS * unit)}
    if family == "fft":
        return _fourier(x, unit, rate_hz)
    first, second = x[:, 0::2], x[:, 1::2]
    return _haar((first + second if family == "approx" else first - second) / np.sqrt(2))


def _fourier(x: Floats, unit: float, rate_hz: float) -> dict[str, Floats]:
    """Without the bin at 0 Hz, where gravity or body weight would always be the peak."""
    width = x.shape[1]
    amplitude = np.abs(np.fft.rfft(x, axis=1))[:, 1:] * 2 / width
    amplitude[:, -1] /= 2
    power = amplitude**2
    first, last = spec.FREEZE_BINS
    locomotor, freeze = power[:, : first - 1].sum(axis=1), power[:, first - 1 : last].sum(axis=1)
    floor = (spec.FLOOR_UNITS * unit) ** 2
    tied = (
        power.max(axis=1, keepdims=True) * (1 - 1 / spec.TIE_PARTS) - (spec.TIE_UNITS * unit) ** 2
    )
    return {
        "power": np.sqrt(power.sum(axis=1)),
        "dominant": (np.argmax(power >= tied, axis=1) + 1) * rate_hz / width,
        "max": amplitude.max(axis=1),
        "min": amplitude.min(axis=1),
        "mean": amplitude.mean(axis=1),
        "locomotor": np.sqrt(locomotor),
        "freeze": np.sqrt(freeze),
        "index": np.sqrt((freeze + floor) / (locomotor + floor)),
    }


def _haar(coefficients: Floats) -> dict[str, Floats]:
    energy = coefficients**2
    return {
        "variance": coefficients.std(axis=1, ddof=1),
        "max": coefficients.max(axis=1),
        "min": coefficients.min(axis=1),
        "mean": coefficients.mean(axis=1),
        "energy_max": np.sqrt(energy.max(axis=1)),
        "energy_min": np.sqrt(energy.min(axis=1)),
        "energy_mean": np.sqrt(energy.mean(axis=1)),
    }


def _runs(inside: Flags, velocity_mm_s: Floats, rate_hz: float) -> dict[str, Floats]:
    starts = np.diff(inside.astype(int), axis=1, prepend=0) == 1
    return {
        "count": starts.sum(axis=1).astype(float),
        "duration": inside.sum(axis=1) / rate_hz,
        "length": np.sum(np.abs(velocity_mm_s), axis=1, where=inside) / rate_hz,
    }
