"""The filters (Wang et al. 2020, section II.C), Morlet freeze index and theta power (II.D)."""

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view
from scipy import signal

from fogsmith.arrays import Floats
from fogsmith.methods.multimodal import settings as spec
from fogsmith.model.inputs import Inputs
from fogsmith.reference.grid import POINTS, on_grid

INSTANTS = np.arange(2, 2 * POINTS, 4)


def features(samples: Floats, inputs: Inputs, settings: spec.Settings) -> Floats:
    """Per hop: log2 of each ankle's freeze index, then log2 of each pair's theta in µV²/Hz."""
    hop = round(inputs.rate_hz * spec.STEP_S)
    moved = samples[: len(samples) // hop * hop] - samples[0]
    columns = []
    for ankle in inputs.sensors:
        if ankle != spec.EEG:
            axes = [channel.sensor == ankle for channel in inputs.channels]
            limit_g = 32768 * inputs.per_count[axes][0]
            index = freeze_index(moved[:, axes], inputs.rate_hz, limit_g)
            columns.append(index + 1 / spec.RATIO_LIMIT)
    electrodes = {c.name: at for at, c in enumerate(inputs.channels) if c.sensor == spec.EEG}
    for front, back in settings.pairs:
        uv_per_count = inputs.per_count[electrodes[front]]
        bipolar = moved[:, electrodes[front]] - moved[:, electrodes[back]]
        bipolar = np.clip(bipolar, -65536 * uv_per_count, 65536 * uv_per_count)
        limit_uv = spec.EEG_LIMIT_COUNTS * uv_per_count
        clean = np.clip(filtered(bipolar, inputs.rate_hz, settings.mains_hz), -limit_uv, limit_uv)
        columns.append(theta_power(clean, inputs.rate_hz) + spec.THETA_FLOOR_UV2_PER_HZ)
    return np.asarray(np.log2(np.column_stack(columns)))


def filtered(eeg_uv: Floats, rate_hz: float, mains_hz: float) -> Floats:
    low_hz, high_hz = spec.PASS_HZ
    sections = [
        signal.butter(2, low_hz, "high", fs=rate_hz, output="sos"),
        signal.tf2sos(*signal.iirnotch(mains_hz, mains_hz / spec.NOTCH_WIDTH_HZ, fs=rate_hz)),
        signal.butter(2, high_hz, "low", fs=rate_hz, output="sos"),
    ]
    return np.asarray(signal.sosfilt(np.vstack(sections), eeg_uv))


def theta_power(eeg_uv: Floats, rate_hz: float) -> Floats:
    epochs = _epochs(eeg_uv, round(rate_hz * spec.STEP_S))
    hz, density = signal.periodogram(epochs, rate_hz, "hann", detrend=False)
    return np.asarray(density[:, (hz >= spec.THETA_HZ[0]) & (hz <= spec.THETA_HZ[1])].mean(axis=1))


def freeze_index(acc_g: Floats, rate_hz: float, limit_g: float) -> Floats:
    """The mean ratio within each epoch. The transform sees that epoch and nothing else."""
    hop = round(rate_hz * spec.STEP_S)
    grid_hz = rate_hz * POINTS / hop
    alias = signal.butter(4, spec.ALIAS_HZ, "low", fs=rate_hz, output="sos")
    sway = signal.butter(2, spec.PASS_HZ[0], "high", fs=grid_hz, output="sos")
    axes = [signal.sosfilt(sway, on_grid(signal.sosfilt(alias, axis), hop)) for axis in acc_g.T]
    epochs = [_epochs(np.clip(axis, -limit_g, limit_g), POINTS) for axis in axes]
    locomotor, freeze = (
        np.sum([_band_power(axis, grid_hz, *band) for axis in epochs], axis=0)
        for band in spec.BANDS
    )
    ratio = freeze / (locomotor + spec.LOCOMOTOR_FLOOR_G**2)
    return np.asarray(np.minimum(ratio, spec.RATIO_LIMIT).mean(axis=1))


def _band_power(epochs: Floats, grid_hz: float, low_hz: float, high_hz: float, n: int) -> Floats:
    """A row per epoch and a column per instant. A sine inside the band gives its mean square."""
    lag_s = (np.arange(2 * POINTS)[:, None] - INSTANTS) / grid_hz
    power = np.zeros((len(epochs), len(INSTANTS)))
    for hz in np.geomspace(low_hz, high_hz, 2 * n + 1)[1::2]:
        width_s = spec.MORLET_RADIANS / (2 * np.pi * hz)
        envelope = np.exp(-((lag_s / width_s) ** 2) / 2) / (width_s * np.sqrt(2 * np.pi) * grid_hz)
        power += np.abs(epochs @ (envelope * np.exp(2j * np.pi * hz * lag_s))) ** 2
    spacing = np.log(high_hz / low_hz) / n
    return np.asarray(power * 2 * spacing * spec.MORLET_RADIANS / np.sqrt(np.pi))


def _epochs(values: Floats, hop: int) -> Floats:
    return sliding_window_view(np.pad(values, (hop, 0)), 2 * hop)[::hop]
