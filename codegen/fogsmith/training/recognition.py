"""Tells whether a recording is of a patient whom the shipped models have seen.

A file may have been renamed, cut, turned or converted to CSV, so its content is asked as well as
its name. The fingerprint is the length of the acceleration at a few samples in a row, from the
recording's hardest step. Resampling or filtering defeats it.
"""

from collections.abc import Sequence
from weakref import WeakKeyDictionary

import numpy as np

from fogsmith.arrays import Floats
from fogsmith.model.inputs import ACC, Data
from fogsmith.recordings.recording import Recording, Sensor
from fogsmith.recordings.study import patient_of

Fingerprint = tuple[int, int, int, int, int, int]
_SAMPLES = 6
# Allows for rounding, and for 9.81 in place of standard gravity.
_TOLERANCE_MG, _TOLERANCE_SHARE = 2.0, 0.0005


class Known(Data, frozen=True, array_like=True):
    format: str
    patient: str
    group: int
    fingerprints: tuple[Fingerprint, ...]


_FOUND: WeakKeyDictionary[Sensor, dict[tuple[Known, ...], list[Known]]] = WeakKeyDictionary()


def fingerprints(recording: Recording) -> list[Fingerprint]:
    found = []
    for sensor in _shanks(recording):
        lengths = _lengths_mg(sensor)
        during = np.searchsorted(recording.spans.ravel(), sensor.time_s, side="right") % 2 == 1
        peak = int(np.argmax((lengths * during)[:-_SAMPLES]))
        found.append(tuple(np.rint(lengths[peak : peak + _SAMPLES]).astype(int).tolist()))
    return found


def recognised(recording: Recording, patients: tuple[Known, ...]) -> list[Known]:
    name = (recording.format, patient_of(recording.name))
    found = [known for known in patients if (known.format, known.patient) == name]
    for sensor in _shanks(recording):
        cached = _FOUND.setdefault(sensor, {})
        if patients not in cached:
            cached[patients] = _matching(_lengths_mg(sensor), patients)
        found += cached[patients]
    return found


def _matching(lengths: Floats, patients: Sequence[Known]) -> list[Known]:
    order = np.argsort(lengths[:-_SAMPLES])
    rising = lengths[order]

    def occurs(fingerprint: Fingerprint) -> bool:
        wanted = np.array(fingerprint)
        slack = _TOLERANCE_MG + _TOLERANCE_SHARE * wanted
        first, last = np.searchsorted(rising, [wanted[0] - slack[0], wanted[0] + slack[0]])
        runs = lengths[order[first:last, None] + np.arange(_SAMPLES)]
        return bool((np.abs(runs - wanted) <= slack).all(axis=1).any())

    return [known for known in patients if any(map(occurs, known.fingerprints))]


def _shanks(recording: Recording) -> list[Sensor]:
    named = (sensor for name, sensor in recording.sensors.items() if name.endswith("shank"))
    return [sensor for sensor in named if set(ACC) <= set(sensor.channels)]


def _lengths_mg(sensor: Sensor) -> Floats:
    columns = [sensor.channels.index(name) for name in ACC]
    return np.asarray(1000 * np.linalg.norm(sensor.values[:, columns], axis=1))
