"""Sensors from several files, at any rates, as one Recording."""

from dataclasses import replace

import numpy as np

from fogsmith.arrays import Floats
from fogsmith.errors import InputError
from fogsmith.model.inputs import ACC, GYRO
from fogsmith.recordings.intervals import INSTANT_S, covered, intersect
from fogsmith.recordings.recording import Recording, Sensor
from fogsmith.recordings.resample import DELAY_PERIODS, resample

# Two files of one walk share most of the shorter one's time.
_LEAST_OVERLAP = 0.5
_PIECE_ROWS = 1 << 13


def join(main: Recording, other: Recording, offset_s: float = 0.0) -> Recording:
    """`other`'s sensors added to `main`. The experiment is `main`'s, and so are its labels."""
    notes = [*main.notes, f"joined {other.name}", *(f"{other.name}: {n}" for n in other.notes)]
    _check_overlap(other.name, main.name, _extent(main), _extent(other) + offset_s)
    sensors = dict(main.sensors)
    for name, sensor in other.sensors.items():
        added = replace(sensor, time_s=sensor.time_s + offset_s) if offset_s else sensor
        pair = {each.channels: each for each in (sensors.get(name, added), added)}
        if name not in sensors:
            sensors[name] = added
        elif pair.keys() == {ACC, GYRO}:
            sensors[name] = merge_imu(other.name, pair[ACC], pair[GYRO], notes)
        else:
            raise InputError(
                f"{other.name}: holds a {name} sensor, and so does {main.name}. "
                f"Say which sensor it is, as in --with left_thigh={other.name}"
            )
    spans, episodes = main.spans, main.episodes
    if episodes is None and other.episodes is not None:
        spans = intersect(spans, other.spans + offset_s)
        episodes = intersect(other.episodes + offset_s, spans)
        if not len(spans):
            raise InputError(f"{other.name}: its labelled time is not in {main.name}")
    return replace(
        main,
        sensors=sensors,
        spans=spans,
        episodes=episodes,
        notes=tuple(notes),
        origins=main.origins + other.origins,
        other_files=(*main.other_files, (other.name, other.sha256), *other.other_files),
        paths=main.paths + other.paths,
        label_source=main.label_source or other.label_source,
    )


def merge_imu(where: str, acc: Sensor, gyro: Sensor, notes: list[str]) -> Sensor:
    """The gyroscope at the accelerometer's instants, for the time that both cover."""
    if np.array_equal(acc.time_s, gyro.time_s):
        return Sensor(ACC + GYRO, acc.rate_hz, acc.time_s, np.hstack([acc.values, gyro.values]))
    # Each gyroscope sample may stand for a step to either side, so that no edge row is lost.
    step_s = 1 / gyro.rate_hz
    kept, rates = [np.arange(0)], [np.empty((0, 3))]
    for start_s, end_s in covered(gyro):
        rows = np.arange(*np.searchsorted(acc.time_s, [start_s - step_s + INSTANT_S, end_s]))
        first, past = np.searchsorted(gyro.time_s, np.array([start_s, end_s]) - step_s / 2)
        rows = rows[rows > (kept[-1][-1] if len(kept[-1]) else -1)]
        for at in range(0, len(rows), _PIECE_ROWS):
            kept.append(rows[at : at + _PIECE_ROWS])
            positions = (acc.time_s[kept[-1]] - start_s) * gyro.rate_hz
            rates.append(_sampled(gyro.values[first:past], positions, gyro.rate_hz, acc.rate_hz))
    rows = np.concatenate(kept)
    if len(rows) < 2:
        raise InputError(f"{where}: the gyroscope and the accelerometer share no time")
    notes.append(f"brought the {gyro.rate_hz:g} Hz gyroscope to the accelerometer's clock")
    values = np.hstack([acc.values[rows], np.concatenate(rates)])
    return Sensor(ACC + GYRO, acc.rate_hz, acc.time_s[rows], values)


def _sampled(values: Floats, positions: Floats, from_hz: float, to_hz: float) -> Floats:
    nearest = np.rint(positions)
    if from_hz == to_hz and np.abs(positions - nearest).max() < 0.01:
        return np.asarray(values[np.clip(nearest.astype(np.int64), 0, len(values) - 1)])
    reach_s = DELAY_PERIODS / min(from_hz, to_hz)
    # Pieces may hold gaps, across which the filter's windows are not worth laying out.
    cuts = np.flatnonzero(np.diff(positions) > 2 * from_hz / to_hz + 1) + 1
    parts = np.split(positions + reach_s * from_hz, cuts)
    return np.concatenate([resample(values, part, from_hz, to_hz, reach_s) for part in parts])


def _extent(recording: Recording) -> Floats:
    ends = np.array([sensor.time_s[[0, -1]] for sensor in recording.sensors.values()])
    return np.array([ends.min(), ends.max()])


def _check_overlap(name: str, main_name: str, main: Floats, other: Floats) -> None:
    shared_s = min(main[1], other[1]) - max(main[0], other[0])
    if shared_s < _LEAST_OVERLAP * min(np.ptp(main), np.ptp(other)):
        raise InputError(
            f"{name}: runs from {other[0]:.3f} to {other[1]:.3f} s, but {main_name} from "
            f"{main[0]:.3f} to {main[1]:.3f} s. If they began together on clocks that differ, "
            f"give --with-offset={main[0] - other[0]:.3f}"
        )
