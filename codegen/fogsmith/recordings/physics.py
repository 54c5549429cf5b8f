"""A gyroscope's unit, checked against what a body does: a limb that moves also turns."""

from dataclasses import replace

import numpy as np

from fogsmith.errors import InputError
from fogsmith.model.inputs import ACC, GYRO
from fogsmith.recordings import units
from fogsmith.recordings.gravity import check_swing
from fogsmith.recordings.recording import Origin, Recording, Sensor
from fogsmith.recordings.spill import pieces, windows

# RMS angular speed over RMS change in acceleration, in deg/s per g. It was 88 to 460 on shanks,
# feet, thighs and backs, standing or walking. Radians for degrees make it 57 times less.
_TURN_PER_G = (30.0, 900.0)
_TURN_PER_G_BOUNDS = (15.0, 1500.0)
_FASTEST_DPS = 4000.0
_MOVING_G = 0.05


def with_settled_units(recording: Recording) -> Recording:
    """An accelerometer and its gyroscope are judged together, and may come from two files."""
    if all(sensor.channels == GYRO for sensor in recording.sensors.values()):
        raise InputError(
            f"{recording.name}: has a gyroscope but no accelerometer. Give the accelerometer's "
            f"file as the recording, and this one as --with {recording.name}"
        )
    notes: list[str] = []
    origins = {(origin.sensor, origin.kind): origin for origin in recording.origins}
    for name, sensor in recording.sensors.items():
        gyro, doubts = origins.get((name, "gyro")), len(notes)
        if gyro and sensor.channels == ACC + GYRO:
            unit = _gyro_unit(gyro.where, sensor, gyro, notes)
            if not gyro.unit:
                for rows in pieces(sensor.values):
                    sensor.values[rows, 3:] *= units.GYRO[unit]
                origins[name, "gyro"] = replace(gyro, unit=unit, guessed=True)
        if acc := origins.get((name, "acc")):
            is_overruled = gyro and gyro.stated and len(notes) > doubts
            check_swing(acc, sensor, trust_gyro=bool(gyro) and not is_overruled)
    return replace(recording, origins=tuple(origins.values())).noting(*notes)


def _gyro_unit(where: str, imu: Sensor, origin: Origin, notes: list[str]) -> str:
    """The origin's unit unless the movement belies it. Without one, the unit that fits.

    `imu` is an accelerometer in g, then a gyroscope that the origin's unit has scaled.
    """
    blocks = windows(imu.values, imu.rate_hz)
    gyro, spread = blocks[:, :, 3:], blocks.var(axis=1)
    moving, turning = np.sqrt(spread[:, :3].sum(axis=1)), np.sqrt(spread[:, 3:].sum(axis=1))
    if not turning.any():
        return origin.unit or "dps"
    lively = moving >= np.median(moving)
    ratio = float(np.median(turning[lively] / np.maximum(moving[lively], 1e-9)))
    fast = float(np.quantile(np.abs(gyro), 0.9))
    # White noise is all that a gyroscope at rest gives, and says little of its unit.
    is_smooth = np.diff(gyro, axis=1).var(axis=1).sum() < spread[:, 3:].sum()

    def fits(unit: str, bounds: tuple[float, float]) -> bool:
        scale = (units.scale("gyro", unit) or 1) / (units.scale("gyro", origin.unit or None) or 1)
        return bounds[0] <= ratio * scale <= bounds[1] and fast * scale <= _FASTEST_DPS

    likely = next((unit for unit in ("dps", "rad/s") if fits(unit, _TURN_PER_G)), None)
    remedy = "State it with --gyro-unit: dps, rad/s, or raw counts as in 16.4/dps"
    if not origin.unit:
        if likely is None or not (is_smooth or likely == "dps"):
            raise InputError(f"{where}: has no unit, and the movement does not settle it. {remedy}")
        notes.append(f"the gyroscope has no unit; took it as {likely}, from the movement")
        return likely
    if not fits(origin.unit, _TURN_PER_G_BOUNDS) and is_smooth and moving.max() > _MOVING_G:
        doubt = (
            f"read as {origin.unit}, the gyroscope turns too "
            f"{'slowly' if ratio < _TURN_PER_G[0] else 'fast'} for the movement "
            f"(at most {np.abs(gyro).max():.4g} deg/s)"
        )
        if likely:
            remedy = f"The values look like {likely}; if so, state --gyro-unit {likely}"
        # This test is less sure than gravity's, so a person may overrule it.
        if not origin.stated:
            raise InputError(f"{where}: {doubt}. {remedy}")
        notes.append(f"{doubt}; check --gyro-unit")
    return origin.unit
