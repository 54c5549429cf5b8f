"""Whether a sensor moves like the part of the body that it is said to be on.

In steady walking a leg swings to and fro, and the trunk mostly bobs. That tells the two apart.
It does not tell a shank from a thigh or a foot.
"""

from dataclasses import dataclass

import numpy as np

from fogsmith.arrays import Floats
from fogsmith.model.inputs import ACC, GYRO
from fogsmith.recordings.recording import Recording, Sensor
from fogsmith.recordings.spill import release

_WINDOW_S = 5.0
_MOST_WINDOWS, _MOST_ROWS = 1000, 100_000
_FEWEST_WALKING = 3
_MOVING_G = 0.05
_BAND_HZ = (0.4, 5.0)
_STRIDE_S = (0.7, 1.8)
_STEADY_CORRELATION = 0.55
# Level acceleration, RMS: 0.07 to 0.21 g on patients' trunks, and from 0.21 g on walking shanks.
_TRUNK_SWAY_G, _LEG_SWAY_G = 0.23, 0.3
# A shank that turns on the spot sways as little as a trunk, but far more than it bobs.
_TRUNK_SWAY_PER_BOB = 1.65
# Rotation about level axes, RMS: up to 31 deg/s on trunks, and from 41 on walking shanks.
_TRUNK_SWING_DPS, _LEG_SWING_DPS = 36.0, 50.0


@dataclass(frozen=True)
class _Walking:
    sway_g: float
    sway_per_bob: float
    swing_dps: float | None

    @property
    def like_trunk(self) -> bool:
        if self.swing_dps is not None and self.swing_dps > _TRUNK_SWING_DPS:
            return False
        return self.sway_g < _TRUNK_SWAY_G and self.sway_per_bob < _TRUNK_SWAY_PER_BOB

    @property
    def like_leg(self) -> bool:
        if self.swing_dps is not None:
            return self.swing_dps > _LEG_SWING_DPS
        return self.sway_g > _LEG_SWAY_G


def site_warnings(recording: Recording, sensors: tuple[str, ...]) -> list[str]:
    """A sentence for each of these sensors whose steady walking belies its site."""
    warnings = []
    for name in sensors:
        sensor, site = recording.sensor(name), name.rpartition("_")[2]
        walking = _walking(recording, sensor) if sensor.channels[:3] == ACC else None
        if walking and site in ("shank", "thigh", "foot") and walking.like_trunk:
            seems, remedy = "the trunk", "--site back"
        elif walking and site == "back" and walking.like_leg:
            seems, remedy = "a leg", "--site shank, thigh or foot"
        else:
            continue
        warnings.append(
            f"{recording.name}: the {name.replace('_', ' ')} sensor moves like one on {seems}, so "
            f"the results may mean nothing. Check where it was worn, and state that with {remedy}."
        )
    return warnings


def _walking(recording: Recording, sensor: Sensor) -> _Walking | None:
    """None where there is too little steady walking to go by."""
    windows = _moving_windows(recording, sensor)
    if len(windows) < _FEWEST_WALKING:
        return None
    length, rate_hz = windows.shape[1], sensor.rate_hz
    mean = windows.mean(axis=1, keepdims=True)
    up = mean[..., :3] / np.maximum(np.linalg.norm(mean[..., :3], axis=2, keepdims=True), 1e-9)
    change = windows - mean
    hz = np.fft.rfftfreq(2 * length, 1 / rate_hz)
    spectrum = np.fft.rfft(change[..., :3], 2 * length, axis=1)
    spectrum[:, (hz < _BAND_HZ[0]) | (hz > _BAND_HZ[1])] = 0
    power = np.sum(np.abs(spectrum) ** 2, axis=2)
    covariance = np.fft.irfft(power, axis=1)[:, :length] / (length - np.arange(length))
    lags = slice(*(round(seconds * rate_hz) for seconds in _STRIDE_S))
    variance = covariance[:, 0]
    steady = covariance[:, lags].max(axis=1) > _STEADY_CORRELATION * variance
    steady &= variance > _MOVING_G**2
    if steady.sum() < _FEWEST_WALKING:
        return None
    bob = np.sum(np.abs(np.sum(spectrum * up, axis=2)) ** 2, axis=1)[steady]
    sway = np.maximum(power.sum(axis=1)[steady] - bob, 0)
    swing_dps = None
    if sensor.channels[3:6] == GYRO:
        gyro, axis = change[steady, :, 3:6], up[steady]
        level = gyro - np.sum(gyro * axis, axis=2, keepdims=True) * axis
        swing_dps = float(np.quantile(np.sqrt(np.sum(level**2, axis=2).mean(axis=1)), 0.75))
    return _Walking(
        sway_g=float(np.quantile(np.sqrt(sway), 0.75) / length),
        sway_per_bob=float(np.median(np.sqrt(sway / np.maximum(bob, 1e-12)))),
        swing_dps=swing_dps,
    )


def _moving_windows(recording: Recording, sensor: Sensor) -> Floats:
    """From all over the experiment, and few enough to be quick for a week."""
    length = round(_WINDOW_S * sensor.rate_hz)
    rows = [(0, 0), *np.searchsorted(sensor.time_s, recording.spans).tolist()]
    starts = np.concatenate([np.arange(first, past - length + 1, length) for first, past in rows])
    moving = []
    for start in starts[:: len(starts) // _MOST_WINDOWS + 1]:
        window = sensor.values[start : start + length].astype(float)
        release(sensor.values)
        if window[:, :3].var(axis=0).sum() > _MOVING_G**2:
            moving.append(window)
    return np.array(moving[:: len(moving) * length // _MOST_ROWS + 1])
