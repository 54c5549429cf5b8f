"""Sensors from several files, at any rates, as one Recording."""

from dataclasses import replace

import numpy as np

from fogsmith.arrays import Floats
from fogsmith.errors import InputError
from fogsmith.model.inputs import ACC, GYRO
from fogsmith.recordings.intervals import INSTANT_S, covered, intersect
from fogsmith.recordings.recording import Recording, Sensor
from fogsmith.recordings.resample import DELAY_PERIODS, resample
from fogsmith.recordings.spill import pieces
from fogsmith.recordings.tables.cells import typed
from fogsmith.recordings.tables.stamps import DAY_S

# Two files of one walk share most of the shorter one's time.
_LEAST_OVERLAP = 0.5
_ROUNDING_S = 0.0015
_PIECE_ROWS = 1 << 13


def join(main: Recording, other: Recording, offset_s: float | None) -> Recording:
    """`other`'s sensors added to `main`. The experiment is `main`'s, and so are its labels."""
    notes = [f"joined {other.name}", *(f"{other.name}: {note}" for note in other.notes)]
    if offset_s is None:
        offset_s = _offset_s(main, other)
        notes += [f"moved it by {offset_s:.3f} s, to the clock that both have"] if offset_s else []
    ours, theirs = _extent(main), _extent(other)
    shared_s = min(ours[1], theirs[1] + offset_s) - max(ours[0], theirs[0] + offset_s)
    if shared_s < _LEAST_OVERLAP * min(np.ptp(ours), np.ptp(theirs)):
        raise InputError(
            f"{other.name}: runs from {theirs[0] + offset_s:.3f} to {theirs[1] + offset_s:.3f} s, "
            f"but {main.name} from {ours[0]:.3f} to {ours[1]:.3f} s. If they began together on "
            f"clocks that differ, give --with-offset={ours[0] - theirs[0]:.3f}"
        )
    sensors = dict(main.sensors)
    for name, sensor in other.sensors.items():
        added = replace(sensor, time_s=sensor.time_s + offset_s) if offset_s else sensor
        if name not in sensors:
            sensors[name] = added
        elif len(added.channels) == 3 and not set(added.channels) & set(sensors[name].channels):
            pair = (added, sensors[name]) if added.channels == ACC else (sensors[name], added)
            sensors[name] = merged(other.name, *pair, notes)
        else:
            path = other.paths[0] if other.paths[0].name == other.name else other.name
            raise InputError(
                f"{other.name}: holds a {name} sensor, and so does {main.name}. "
                f"Say which sensor it is, as in --with {typed(f'left_thigh={path}')}"
            )
    if main.episodes is None and other.episodes is not None:
        spans = intersect(main.spans, other.spans + offset_s)
        if not len(spans):
            raise InputError(f"{other.name}: its labelled time is not in {main.name}")
        episodes = intersect(other.episodes + offset_s, spans)
        main = replace(main, spans=spans, episodes=episodes, label_source=other.label_source)
    return replace(
        main,
        sensors=sensors,
        origins=main.origins + other.origins,
        other_files=(*main.other_files, (other.name, other.sha256), *other.other_files),
        paths=main.paths + other.paths,
    ).noting(*notes)


def merged(where: str, acc: Sensor, added: Sensor, notes: list[str]) -> Sensor:
    """A gyroscope, or gravity, at the accelerometer's instants, for the time that both cover."""
    both = replace(acc, channels=acc.channels + added.channels)
    if np.array_equal(acc.time_s, added.time_s):
        return replace(both, values=np.hstack([acc.values, added.values]))
    # Each added sample may stand for a step to either side, so that no edge row is lost.
    step_s = 1 / added.rate_hz
    kept, parts = [np.arange(0)], [np.empty((0, 3))]
    for start_s, end_s in covered(added):
        rows = np.arange(*np.searchsorted(acc.time_s, [start_s - step_s + INSTANT_S, end_s]))
        first, past = np.searchsorted(added.time_s, np.array([start_s, end_s]) - step_s / 2)
        rows = rows[rows > (kept[-1][-1] if len(kept[-1]) else -1)]
        for piece in pieces(rows, size=_PIECE_ROWS):
            kept.append(rows[piece])
            positions = (acc.time_s[kept[-1]] - start_s) * added.rate_hz
            parts.append(_sampled(added.values[first:past], positions, added.rate_hz, acc.rate_hz))
    rows, kind = np.concatenate(kept), "gyroscope" if added.channels == GYRO else "gravity"
    if len(rows) < 2:
        raise InputError(f"{where}: the {kind} and the accelerometer share no time")
    notes.append(f"brought the {added.rate_hz:g} Hz {kind} to the accelerometer's clock")
    if len(rows) < len(acc.time_s):
        notes.append(f"left out {len(acc.time_s) - len(rows)} rows that the {kind} does not cover")
    if added.channels == GYRO:
        both = replace(both, gyro_rate_hz=added.rate_hz)
    values = np.hstack([acc.values[rows], np.concatenate(parts)])
    return replace(both, time_s=acc.time_s[rows], values=values)


def _offset_s(main: Recording, other: Recording) -> float:
    """Each file may count from its own start, and tell the real time beside that."""
    ours, theirs, offset_s = main.clock_zero, other.clock_zero, 0.0
    if ours and theirs and bool(ours.tzinfo) == bool(theirs.tzinfo):
        offset_s = (theirs - ours).total_seconds()
    elif main.other_zero_s is not None and other.other_zero_s is not None:
        offset_s = main.other_zero_s - other.other_zero_s
        offset_s -= DAY_S * round((other.first_s + offset_s - main.first_s) / DAY_S)
        # Two devices may each have a clock of their own.
        if abs(other.first_s + offset_s - main.first_s) > main.duration_s:
            return 0.0
    return offset_s if abs(offset_s) > _ROUNDING_S else 0.0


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
