"""Stride length by integration in three dimensions, with the drift corrected at mid-stance."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Self

import numpy as np
from scipy.spatial.transform import Rotation

from fogsmith.arrays import Floats
from fogsmith.odometer import settings as spec
from fogsmith.odometer.swings import TIE, Cut, runs


@dataclass(frozen=True, eq=False)
class Motion:
    """A sensor's motion in a frame that does not turn with it."""

    rate_hz: float
    attitude: Floats
    """A rotation matrix per sample, from the sensor's axes."""
    acc_m_s2: Floats
    """With gravity."""
    spin_rad_s: Floats

    @classmethod
    def of(cls, samples: Floats, rate_hz: float) -> Self:
        """From rows of acceleration in g and angular rate in deg/s."""
        gyro = np.radians(samples[:, 3:6])
        bias = np.radians(_bias_dps(samples[:, 3:6], rate_hz))
        between = (gyro + np.vstack([np.zeros(3), gyro[:-1]])) / 2 - bias[:-1]
        attitude = Rotation.from_rotvec(between / rate_hz).as_matrix()
        # A running product, in log2(n) passes.
        for power in range((len(attitude) - 1).bit_length()):
            attitude[2**power :] = attitude[: -(2**power)] @ attitude[2**power :]
        acc = np.einsum("nij,nj->ni", attitude, samples[:, :3]) * spec.GRAVITY_M_S2
        return cls(rate_hz, attitude, acc, np.einsum("nij,nj->ni", attitude, gyro - bias[1:]))

    def pivoting_m_s(self, rows: slice | list[int], lever_m: Floats) -> Floats:
        """The sensor's velocity at moments when the ankle is at rest."""
        return np.asarray(np.cross(self.spin_rad_s[rows], self.attitude[rows] @ lever_m))


def lengths_m(motion: Motion, cuts: Sequence[Cut], mounting: spec.Mounting) -> Floats:
    lever_m = np.array(mounting.lever_mm) / 1000
    return np.array([_length_m(motion, cut, lever_m) for cut in cuts])


def _length_m(motion: Motion, cut: Cut, lever_m: Floats) -> float:
    step_s = 1 / motion.rate_hz
    first, last = motion.pivoting_m_s([cut.start, cut.end], lever_m)
    acc = motion.acc_m_s2[cut.start : cut.end + 1]
    # The running trapezoid rule. SciPy's takes 0.4 s to import.
    gained = (np.cumsum(acc, axis=0) - (acc + acc[0]) / 2) * step_s
    # Gravity and drift together are what the velocity gained but should not have.
    excess = gained[-1] - (last - first)
    velocity = first + gained - np.linspace(0, 1, len(acc))[:, None] * excess
    way = np.trapezoid(velocity, dx=step_s, axis=0)
    way -= (motion.attitude[cut.end] - motion.attitude[cut.start]) @ lever_m
    up = gained[-1] / (np.linalg.norm(gained[-1]) or 1.0)
    return float(np.linalg.norm(way - (way @ up) * up))


def _bias_dps(gyro_dps: Floats, rate_hz: float) -> Floats:
    """The estimate before each sample, and after the last."""
    block = round(spec.BIAS_BLOCK_S * rate_hz)
    small = np.abs(gyro_dps).max(axis=1) <= spec.LARGEST_BIAS_DPS + TIE
    changes = np.zeros((len(gyro_dps) + 1, 3))
    bias = np.zeros(3)
    for first, stop in runs(small):
        while stop - first >= block:
            rates = gyro_dps[first : first + block]
            spread = np.maximum.accumulate(rates) - np.minimum.accumulate(rates)
            stirred = spread.max(axis=1) > spec.STEADY_RANGE_DPS + TIE
            first += int(np.argmax(stirred)) + 1 if stirred.any() else block
            if not stirred.any():
                changes[first] = (rates.mean(axis=0) - bias) / 4
                bias += changes[first]
    return np.cumsum(changes, axis=0)
