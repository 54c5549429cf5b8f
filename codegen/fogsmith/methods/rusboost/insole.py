"""Force and centre of pressure from insoles' cells (Pardoel et al. 2021, section 2.3)."""

import numpy as np

from fogsmith.arrays import Floats
from fogsmith.methods.rusboost import settings as spec
from fogsmith.model.inputs import Inputs

# Far below any cell's count. Forces that are equal must not differ by the order of a sum.
_DECIMALS = 7


def foot_signals(
    samples: Floats, inputs: Inputs, insoles: tuple[spec.Insole, ...]
) -> dict[spec.Signal, Floats]:
    """Force in N, and the centre's position, velocity and acceleration in mm and s.

    All are zero in swing, and so is a derivative that would reach into swing.
    """
    sensors = np.array([channel.sensor for channel in inputs.channels])
    loads = [np.maximum(samples[:, sensors == insole.sensor], 0) for insole in insoles]
    forces = [np.round(load.sum(axis=1), _DECIMALS) for load in loads]
    total = sum(forces) if len(forces) == 2 else spec.BODY_WEIGHT_N
    signals = {}
    for insole, load, force in zip(insoles, loads, forces, strict=True):
        stance = (force > 0) & (np.round(force - total / spec.SWING_PARTS, _DECIMALS) >= 0)
        signals[spec.Signal(insole.sensor, "force")] = np.where(stance, force, 0)
        for axis, places in (("ml", insole.ml), ("ap", insole.ap)):
            path = load @ (np.array(places) / 100) / np.where(stance, force, np.nan)
            for order in spec.ORDERS:
                signals[spec.Signal(insole.sensor, f"{axis}_{order}")] = np.nan_to_num(path)
                path = np.diff(path, prepend=np.nan) * inputs.rate_hz
    return signals


def weight_shifts(one: Floats, other: Floats) -> Floats:
    """For each row of two feet's forces: how often the greater one changes feet."""
    sides = np.sign(one - other)
    return np.array([np.count_nonzero(np.diff(row[row != 0])) for row in sides], dtype=float)
