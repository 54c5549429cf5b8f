"""Tells whether a recording is of a person whom the shipped models have seen.

A file may have been renamed, cut, turned or converted to CSV, so its content is asked as well as
its name. The fingerprint is the length of the acceleration at a few samples in a row, from the
recording's hardest step. Resampling or filtering defeats it.
"""

from collections.abc import Sequence
from functools import cache
from pathlib import Path
from weakref import WeakKeyDictionary

import numpy as np

from fogsmith.arrays import Floats
from fogsmith.model.inputs import ACC, Data
from fogsmith.model.storage import decode, read_limited
from fogsmith.recordings.recording import Recording, Sensor
from fogsmith.recordings.study import patient_of

Fingerprint = tuple[int, int, int, int, int, int]
_SAMPLES = 6
# Allows for rounding, and for 9.81 in place of standard gravity.
_TOLERANCE_MG, _TOLERANCE_SHARE = 2.0, 0.0005
_LEAST_SWING_MG = 300
"""A calmer run of samples could be anyone's."""
PEOPLE_PATH = Path(__file__).with_name("people.json")


class Known(Data, frozen=True, array_like=True):
    format: str
    patient: str
    group: int
    fingerprints: tuple[Fingerprint, ...]


class People(Data, frozen=True):
    format_version: int
    people: tuple[Known, ...]


_FOUND: WeakKeyDictionary[Sensor, list[Known]] = WeakKeyDictionary()


@cache
def known_people() -> tuple[Known, ...]:
    return decode(read_limited(PEOPLE_PATH), People, 1, str(PEOPLE_PATH)).people


def groups_of(recordings: Sequence[Recording]) -> list[int]:
    """The groups of the known people in these recordings, in the order of the recordings."""
    return list(dict.fromkeys(known.group for r in recordings for known in _recognised(r)))


def fingerprints(recording: Recording) -> list[Fingerprint]:
    found = []
    for sensor in _shanks(recording):
        lengths = _lengths_mg(sensor)
        during = np.searchsorted(recording.spans.ravel(), sensor.time_s, side="right") % 2 == 1
        peak = int(np.argmax((lengths * during)[:-_SAMPLES]))
        run = lengths[peak : peak + _SAMPLES]
        if np.ptp(run) >= _LEAST_SWING_MG:
            found.append(tuple(np.rint(run).astype(int).tolist()))
    return found


def _recognised(recording: Recording) -> list[Known]:
    found = []
    for sensor in _shanks(recording):
        if sensor not in _FOUND:
            _FOUND[sensor] = _matching(_lengths_mg(sensor), known_people())
        found += _FOUND[sensor]
    name = (recording.format, patient_of(recording.name))
    return found or [known for known in known_people() if (known.format, known.patient) == name]


def _matching(lengths: Floats, people: Sequence[Known]) -> list[Known]:
    order = np.argsort(lengths[:-_SAMPLES])
    rising = lengths[order]

    def occurs(fingerprint: Fingerprint) -> bool:
        wanted = np.array(fingerprint)
        slack = _TOLERANCE_MG + _TOLERANCE_SHARE * wanted
        first, last = np.searchsorted(rising, [wanted[0] - slack[0], wanted[0] + slack[0]])
        if first == last:
            return False
        runs = lengths[order[first:last, None] + np.arange(_SAMPLES)]
        return bool((np.abs(runs - wanted) <= slack).all(axis=1).any())

    return [known for known in people if any(map(occurs, known.fingerprints))]


def _shanks(recording: Recording) -> list[Sensor]:
    named = (sensor for name, sensor in recording.sensors.items() if name.endswith("shank"))
    return [sensor for sensor in named if set(ACC) <= set(sensor.channels)]


def _lengths_mg(sensor: Sensor) -> Floats:
    columns = [sensor.channels.index(name) for name in ACC]
    return np.asarray(1000 * np.linalg.norm(sensor.values[:, columns], axis=1))
