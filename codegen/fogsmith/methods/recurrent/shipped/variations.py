"""A recording as another leg and another sensor might have given it.

Freezes and everyday life come from different studies. Unless noise, bandwidth and range vary on
both sides, the network learns the sensor in place of the freeze, and never cues on a new board.
"""

import numpy as np
from scipy import ndimage, signal

from fogsmith.arrays import Floats
from fogsmith.recordings.resample import DELAY_PERIODS, resample
from fogsmith.training.job import DEFAULT_RATE_HZ
from fogsmith_sim.patient import Motor

# The natural logarithms of the factors. Healthy young adults are mostly slowed and weakened, since
# patients move less than they do.
SPEEDS = {True: (-0.2, 0.2), False: (-0.35, 0.25)}
VIGOURS = {True: (-0.45, 0.45), False: (-0.7, 0.5)}
_POSTURE_SAMPLES = round(2 * DEFAULT_RATE_HZ)
_BURST_SAMPLES = (round(0.4 * DEFAULT_RATE_HZ), round(2 * DEFAULT_RATE_HZ))
_CUE_SAMPLES = round(4 * DEFAULT_RATE_HZ)


def varied(
    values: Floats, rate_hz: float, random: np.random.Generator, *, patient: bool
) -> tuple[Floats, float]:
    """Three or six axes at the default rate, and how much faster they now move."""
    if random.random() < 0.25 and rate_hz > 50:
        # A slow sensor with no filter before it, as in both everyday studies.
        slow_hz = random.uniform(25, 35) if random.random() < 0.6 else 56
        every = max(1, round(rate_hz / slow_hz))
        values, rate_hz = values[::every], rate_hz / every
    # In half hertz, so that the resampler's filters can be used again.
    played_hz = round(2 * rate_hz * np.exp(random.uniform(*SPEEDS[patient]))) / 2
    positions = np.arange(0, len(values) - 1, played_hz / DEFAULT_RATE_HZ)
    delay_s = DELAY_PERIODS / min(played_hz, DEFAULT_RATE_HZ)
    values = resample(values, positions, played_hz, DEFAULT_RATE_HZ, delay_s)
    posture = ndimage.uniform_filter1d(values, _POSTURE_SAMPLES, axis=0, mode="nearest")
    posture[:, 3:] = 0
    motion = np.exp(random.uniform(*VIGOURS[patient])) * (values - posture)
    if not patient and random.random() < 0.35:
        motion = _in_bursts(motion, random)
    values = posture + motion
    return _sensed(values, random), played_hz / rate_hz


def _in_bursts(motion: Floats, random: np.random.Generator) -> Floats:
    """Pieces from anywhere in it, at any strength: as irregular as sport or housework."""
    count = len(motion)
    edges = np.cumsum(random.integers(*_BURST_SAMPLES, count // _BURST_SAMPLES[0] + 1))
    piece = np.searchsorted(edges, np.arange(count), side="right")
    rows = (np.arange(count) + random.integers(count, size=len(edges))[piece]) % count
    strength = random.uniform(0.2, 1.6, len(edges))[piece]
    return np.asarray(motion[rows] * strength[:, None])


def _sensed(values: Floats, random: np.random.Generator) -> Floats:
    count, axes = values.shape
    if random.random() < 0.2:
        narrow = signal.butter(2, random.uniform(9, 20), fs=DEFAULT_RATE_HZ)
        values = signal.lfilter(*narrow, values - values[0], axis=0) + values[0]
    # Each pair is for the accelerometer, in g, and for the gyroscope, in deg/s.
    gain = np.repeat([1, np.exp(random.normal(0, 0.12))], 3)
    noise = np.repeat(random.random(2) ** 2 * [0.01, 0.64], 3)
    bias = random.normal(size=6) * np.repeat([0.02, 1.2], 3)
    values = values * gain[:axes] + random.normal(size=values.shape) * noise[:axes] + bias[:axes]
    if random.random() < 0.3:
        # At random times, or the motor would become the label.
        cue = np.repeat(random.random(count // _CUE_SAMPLES + 1) < 0.3, _CUE_SAMPLES)[:count]
        values += Motor.draw(int(random.integers(2**31))).shaking(cue, DEFAULT_RATE_HZ)[:, :axes]
    if random.random() < 0.25:
        values[:, :3] = np.clip(values[:, :3], -2, 2)
    return np.asarray(values)
