"""Units, checked against what a body does: gravity is 1 g, and a limb that moves also turns."""

from dataclasses import replace

import numpy as np

from fogsmith.arrays import Floats
from fogsmith.errors import InputError
from fogsmith.model.inputs import ACC, GYRO
from fogsmith.recordings import gravity, units
from fogsmith.recordings.assemble import sound_sensors
from fogsmith.recordings.options import ReadOptions
from fogsmith.recordings.recording import Origin, Recording, Sensor
from fogsmith.recordings.spill import pieces, windows
from fogsmith.recordings.tables.cells import typed

# RMS angular speed over RMS change in acceleration, in deg/s per g. It was 88 to 460 on shanks,
# feet, thighs and backs, standing or walking. Radians for degrees make it 57 times less.
_TURN_PER_G = (30.0, 900.0)
_TURN_PER_G_BOUNDS = (15.0, 1500.0)
_FASTEST_DPS = 4000.0
_MOVING_G = 0.05


def with_settled_units(recording: Recording, options: ReadOptions) -> Recording:
    """A sensor's signals are judged together, and may come from several files."""
    notes: list[str] = []
    own = {n: {o.kind: o for o in recording.origins if o.sensor == n} for n in recording.sensors}

    def settled(name: str) -> Sensor:
        sensor = recording.sensors[name]
        try:
            return _settled(sensor, own[name], notes) if own[name] else sensor
        except InputError as error:
            if options.columns or not all(each.columns[0].isdigit() for each in own[name].values()):
                raise
            raise InputError(f"{error}; or give each column's role with --columns") from None

    def is_needed(name: str) -> bool:
        return options.would_use(name) or any(o.file != recording.name for o in own[name].values())

    sensors = sound_sensors(own, settled, is_needed, notes)
    origins = tuple(origin for name in sensors for origin in own[name].values())
    return replace(recording, sensors=sensors, origins=origins).noting(*notes)


def _settled(sensor: Sensor, origins: dict[str, Origin], notes: list[str]) -> Sensor:
    """Scales the signals that had no unit, and enters their units in `origins`."""

    def columns(kind: str) -> Floats:
        first = sensor.channels.index(f"{kind}_x")
        return sensor.values[:, first : first + 3]

    def adopt(kind: str, unit: str) -> None:
        if not origins[kind].unit:
            values, scale = columns(kind), units.scale(kind.replace("gravity", "acc"), unit)
            for rows in pieces(values) if scale != 1 else ():
                values[rows] *= scale
            origins[kind] = replace(origins[kind], unit=unit, guessed=True)

    free = origins.pop("free", None)
    if free:
        origins["acc"] = replace(free, kind="acc")
    if "acc" not in origins:
        file = next(iter(origins.values())).file
        raise InputError(
            f"{file}: has {'a gyroscope' if 'gyro' in origins else 'gravity'} but no "
            f"accelerometer. Give the accelerometer's file, and this one as --with {typed(file)}"
        )
    if down := origins.get("gravity"):
        unit = down.unit or gravity.acc_unit(down, columns("gravity"), sensor.rate_hz, [])
        adopt("gravity", unit)
        acc_g = columns("acc") * (1 if origins["acc"].unit else units.scale("acc", unit))
        if free or gravity.lacks_gravity(acc_g, columns("gravity")):
            adopt("acc", unit)
            columns("acc")[:] += columns("gravity")
            notes.append(f"added gravity, from {down.file}, to the acceleration")
        kinds = ["acc", "gyro"] if "gyro" in origins else ["acc"]
        values = np.hstack([columns(kind) for kind in kinds])
        sensor = replace(sensor, channels=(ACC + GYRO)[: values.shape[1]], values=values)
    elif free:
        raise InputError(
            f"{free.where}: is gravity-free acceleration"
            f"{'' if 'gyro' in origins else ', with no gyroscope'}. A detector needs gravity. "
            "Export acceleration and angular velocity (Xsens: Acc_X to Gyr_Z; on a DOT, log 'Rate "
            "quantities'), or a phone's Gravity.csv too, or give its TotalAcceleration.csv"
        )
    gyro = origins.get("gyro")
    known = sensor.values if gyro and gyro.unit else columns("acc")
    adopt("acc", gravity.acc_unit(origins["acc"], known, sensor.rate_hz, notes))
    doubts = len(notes)
    if gyro:
        adopt("gyro", _gyro_unit(sensor, gyro, notes))
    is_overruled = gyro and gyro.stated and len(notes) > doubts
    gravity.check_swing(origins["acc"], sensor, trust_gyro=bool(gyro) and not is_overruled)
    return sensor


def _gyro_unit(imu: Sensor, origin: Origin, notes: list[str]) -> str:
    """The origin's unit, which has scaled the gyroscope, unless the movement belies it."""
    where = origin.where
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
        scale = units.scale("gyro", unit) / units.scale("gyro", origin.unit)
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
