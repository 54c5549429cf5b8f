"""Keeps a dead sensor out of training, where its labels would teach that stillness is a freeze."""

from collections.abc import Sequence
from dataclasses import replace
from weakref import WeakKeyDictionary

import numpy as np

from fogsmith.arrays import Floats
from fogsmith.errors import InputError
from fogsmith.model.inputs import Inputs
from fogsmith.recordings.counts import feeds
from fogsmith.recordings.intervals import intersect, union
from fogsmith.recordings.recording import Recording, Sensor
from fogsmith.recordings.stuck import stuck_time

# Every fold asks again.
_FOUND: WeakKeyDictionary[Sensor, dict[tuple[int, ...], Floats]] = WeakKeyDictionary()


def _stuck_time(recording: Recording, inputs: Inputs) -> Floats:
    """Rows of [start, end): where a sensor that the detector reads is stuck."""
    found = []
    for feed in feeds(recording, inputs):
        known, key = _FOUND.setdefault(feed.sensor, {}), tuple(feed.columns)
        if key not in known:
            known[key] = stuck_time(feed)
        found.append(known[key])
    return intersect(union(np.concatenate(found)), recording.spans)


def without_stuck(recordings: Sequence[Recording], inputs: Inputs) -> list[Recording]:
    """A recording with no stuck time is given back as it is."""
    kept = []
    for recording in recordings:
        stuck = _stuck_time(recording, inputs)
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
    stuck_s = float(np.diff(_stuck_time(recording, inputs)).sum())
    if stuck_s > recording.duration_s / 2:
        raise InputError(
            f"{recording.name}: a sensor is stuck on one value for {stuck_s:.0f} of "
            f"{recording.duration_s:.0f} s, so nothing can be learned from it. Record again, "
            "leave this file out, or use --no-gyro if only the gyroscope is dead"
        )
