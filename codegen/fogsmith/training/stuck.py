"""Keeps a dead sensor out of training, where its labels would teach that stillness is a freeze."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from weakref import WeakKeyDictionary

import numpy as np

from fogsmith.arrays import Floats
from fogsmith.errors import InputError
from fogsmith.model.inputs import ACC, GYRO, Inputs
from fogsmith.recordings.counts import feeds
from fogsmith.recordings.intervals import intersect, runs, union
from fogsmith.recordings.quality import STUCK_S
from fogsmith.recordings.recording import Recording, Sensor

MOVING_G_RMS = 0.05
"""A coarse gyroscope may rightly read the same for long, but not while the leg moves this much."""

_FOUND: WeakKeyDictionary[Sensor, dict[tuple[int, ...], Floats]] = WeakKeyDictionary()


def stuck_time(recording: Recording, inputs: Inputs) -> Floats:
    """Rows of [start, end): where a sensor that the detector reads is stuck."""
    found = [np.empty((0, 2))]
    for feed in feeds(recording, inputs):
        # An insole in the air rightly reads a steady zero.
        if not feed.name.endswith("insole"):
            known, key = _FOUND.setdefault(feed.sensor, {}), tuple(feed.columns)
            if key not in known:
                known[key] = np.reshape(list(_stuck(feed.sensor, feed.columns)), (-1, 2))
            found.append(known[key])
    return intersect(union(np.concatenate(found)), recording.spans)


def without_stuck(recordings: Sequence[Recording], inputs: Inputs) -> list[Recording]:
    """A recording with no stuck time is given back as it is."""
    kept = []
    for recording in recordings:
        stuck = stuck_time(recording, inputs)
        if len(stuck):
            alive = np.concatenate([[-np.inf], stuck.ravel(), [np.inf]]).reshape(-1, 2)
            episodes = recording.episodes
            recording = replace(
                recording,
                spans=intersect(recording.spans, alive),
                episodes=None if episodes is None else intersect(episodes, alive),
            )
        if len(recording.spans):
            kept.append(recording)
    return kept


def refuse_mostly_stuck(recording: Recording, inputs: Inputs) -> None:
    stuck_s = float(np.diff(stuck_time(recording, inputs)).sum())
    if stuck_s > recording.duration_s / 2:
        raise InputError(
            f"{recording.name}: a sensor is stuck on one value for {stuck_s:.0f} of "
            f"{recording.duration_s:.0f} s, so nothing can be learned from it. Record again, "
            "leave this file out, or use --no-gyro if only the gyroscope is dead"
        )


def _stuck(sensor: Sensor, columns: list[int]) -> Iterator[tuple[float, float]]:
    rates = [column for column in columns if sensor.channels[column] in GYRO]
    others = [column for column in columns if column not in rates]
    acc = [index for index, name in enumerate(sensor.channels) if name in ACC]
    for group in filter(None, (others, rates)):
        values = sensor.values[:, group]
        same = runs((values[1:] == values[:-1]).all(axis=1))
        for first, last in same[np.diff(same)[:, 0] >= STUCK_S * sensor.rate_hz]:
            motion_g = np.sqrt(sensor.values[first:last, acc].var(axis=0).sum())
            if group is others or not others or motion_g > MOVING_G_RMS:
                yield sensor.time_s[first], sensor.time_s[last] + 1 / sensor.rate_hz
