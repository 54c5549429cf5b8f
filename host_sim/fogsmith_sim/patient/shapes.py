"""Movements and noise that are smooth enough to differentiate twice."""

import numpy as np

from fogsmith_sim.patient.cycle import Floats


def ease(time_s: Floats, start_s: float, end_s: float) -> Floats:
    """From 0 to 1 with the least jerk, as a limb moves."""
    share = np.clip((time_s - start_s) / (end_s - start_s), 0.0, 1.0)
    return np.asarray(share**3 * (10 - 15 * share + 6 * share**2))


def hump(time_s: Floats, start_s: float, end_s: float) -> Floats:
    """From 0 to 1 and back."""
    share = np.clip((time_s - start_s) / (end_s - start_s), 0.0, 1.0)
    return np.asarray(64 * (share * (1 - share)) ** 3)


def ringing(time_s: Floats, start_s: float, hz: float) -> Floats:
    """What follows a knock: a few cycles that peak near 1."""
    angle = np.clip(2 * np.pi * hz * (time_s - start_s), 0.0, 60.0)
    return np.asarray((angle / 3) ** 2 * np.exp(2 - 2 * angle / 3) * np.sin(angle))


def noise(time_s: Floats, centre_hz: float, width_hz: float, rng: np.random.Generator) -> Floats:
    """Noise in one band, whose deviation is 1 over a long time."""
    step_s = time_s[1] - time_s[0]
    # A short stretch is cut from a longer one, which can hold the slow parts.
    count = 1 << int(max(len(time_s), 4 / (width_hz * step_s))).bit_length()
    gain = np.exp(-0.5 * ((np.fft.rfftfreq(count, step_s) - centre_hz) / width_hz) ** 2)
    values = np.fft.irfft(gain * np.fft.rfft(rng.standard_normal(count)), count)
    return np.asarray(values[: len(time_s)] / np.sqrt(np.mean(gain**2)))


def bursts(
    time_s: Floats,
    on_s: tuple[float, float],
    off_s: tuple[float, float],
    rise_s: float,
    rng: np.random.Generator,
) -> Floats:
    """Near 1 in bursts, and 0 in the pauses and at both ends. Lengths are drawn from the ranges."""
    size = np.zeros(len(time_s))
    start_s = time_s[0]
    while start_s < time_s[-1]:
        end_s = start_s + rng.uniform(*on_s)
        part = slice(*np.searchsorted(time_s, [start_s, end_s]))
        rise = ease(time_s[part], start_s, start_s + rise_s)
        size[part] = rng.uniform(0.7, 1.2) * rise * ease(time_s[part], end_s, end_s - rise_s)
        start_s = end_s + rng.uniform(*off_s)
    return size * ease(time_s, time_s[-1], time_s[-1] - rise_s)
