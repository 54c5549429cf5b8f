"""The cue's vibration motor, as the IMU in the same case feels it.

An eccentric mass turns far faster than the IMU samples. What passes the IMU's filter is aliased,
and sweeps through every band as the motor spins up and down. The ranges are typical of coin motors;
none was measured on a board.
"""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Self

import numpy as np
from numpy.typing import NDArray
from scipy.spatial.transform import Rotation

from fogsmith_sim.patient.cycle import Floats

Flags = NDArray[np.bool_]

_INNER_HZ = 1600.0
"""About the rate at which an IMU samples before it filters."""


@dataclass(frozen=True)
class Motor:
    spin_hz: float
    shake_g: float
    """At full speed, before the IMU's filter."""
    rock_dps: float
    """How fast the case rocks on the skin, likewise."""
    lag_s: float
    """The time constant of its speed."""
    filter_order: int
    """Of the IMU's low-pass filter, at half its rate."""
    mounting_rad: tuple[float, ...]
    """A rotation vector from the motor's axes to the IMU's."""
    beat_hz: float = 1.7
    pulse_s: float = 0.1
    """As in the firmware. A pulse as long as the beat is a steady buzz."""

    @classmethod
    def draw(cls, seed: int) -> Self:
        rng = np.random.default_rng(seed)
        return cls(
            spin_hz=rng.uniform(130.0, 240.0),
            shake_g=rng.uniform(0.6, 2.0),
            rock_dps=rng.uniform(5.0, 30.0),
            lag_s=rng.uniform(0.02, 0.05),
            filter_order=int(rng.integers(1, 3)),
            mounting_rad=tuple(rng.normal(0.0, 1.5, 3).tolist()),
        )

    def shaking(self, cue: Flags, rate_hz: float) -> Floats:
        """What to add to an IMU's six columns, given whether the cue is on at each sample.

        Beats start as the cue does. No row depends on the cue at that sample or later.
        """
        # Slow to import, and few sessions have a motor.
        from scipy.signal import butter, lfilter

        factor = int(np.ceil(_INNER_HZ / rate_hz))
        step_s = 1 / (factor * rate_hz)
        on = np.repeat(np.append(False, cue[:-1]), factor)
        index = np.arange(len(on))
        since_s = (index - np.maximum.accumulate(np.where(on, 0, index + 1))) * step_s
        powered = on & (since_s % (1 / self.beat_hz) < self.pulse_s)
        keep = np.exp(-step_s / self.lag_s)
        speed = lfilter([1 - keep], [1, -keep], powered.astype(float))
        angle = 2 * np.pi * self.spin_hz * step_s * np.cumsum(speed)
        # The force of a turning mass grows with the square of its speed.
        force = speed**2 * np.array([np.cos(angle), np.sin(angle)])
        x, y = lfilter(*butter(self.filter_order, 1 / factor), force)[:, factor - 1 :: factor]
        turn = Rotation.from_rotvec(self.mounting_rad).as_matrix()
        acc = self.shake_g * turn @ [x, y, 0.2 * x]
        gyro = self.rock_dps * turn @ [x, y, 0.3 * y]
        return np.asarray(np.vstack([acc, gyro]).T)

    def worn(
        self, imu: Floats, rate_hz: float, cue_of: Callable[[Floats], Flags]
    ) -> tuple[Floats, Flags]:
        """Closes the loop: the signal and the cue, when the cue drives this motor.

        `cue_of` gives the cue at each sample of a signal, and may use no later sample. Each pass is
        then right for longer than the one before, until one changes nothing.
        """
        cue, settled = cue_of(imu), -1
        while True:
            shaken = imu + self.shaking(cue, rate_hz)
            again = cue_of(shaken)
            changed = np.flatnonzero(again != cue)
            if not len(changed):
                return shaken, cue
            if changed[0] <= settled:
                raise ValueError("the cue depends on later samples, so the loop cannot settle")
            cue, settled = again, int(changed[0])
