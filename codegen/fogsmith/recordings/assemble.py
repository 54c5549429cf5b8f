"""Sensors and labels to a Recording: the last step of every format's reader."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import replace

import numpy as np

from fogsmith.arrays import Floats
from fogsmith.errors import InputError
from fogsmith.recordings.intervals import INSTANT_S, covered, intersect, union
from fogsmith.recordings.recording import Recording, Sensor
from fogsmith.recordings.source import Source
from fogsmith.recordings.spill import pieces


def assemble(
    source: Source,
    format: str,
    sensors: Mapping[str, Sensor],
    notes: Sequence[str] = (),
    *,
    episodes: Floats | None = None,
    experiment: Floats | None = None,
) -> Recording:
    """The spans are the time, inside `experiment`, in which some sensor has samples."""
    kept: dict[str, Sensor] = {}
    dropped = []
    # Of two equal sensors the first is kept, and studies copy the shank into missing ones.
    for name, sensor in sorted(sensors.items(), key=lambda item: not item[0].endswith("shank")):
        twin = next((other for other in kept if _is_copy(sensor, kept[other])), None)
        if not _has_signal(sensor, experiment):
            dropped.append(f"left out {name}: it is all zeros")
        elif twin:
            dropped.append(f"left out {name}: it is a copy of {twin}")
        else:
            kept[name] = sensor
    if experiment is not None and not len(experiment):
        raise InputError(f"{source.name}: every row is marked as outside the experiment")
    if not kept:
        raise InputError(f"{source.name}: every signal is zero. Check the sensor and its export")
    spans = union(np.concatenate([covered(sensor) for sensor in kept.values()]))
    if experiment is not None:
        spans = intersect(spans, experiment)
    if not len(spans):
        raise InputError(f"{source.name}: no sample lies inside the experiment")
    return Recording(
        name=source.name,
        format=format,
        sensors=kept,
        spans=spans,
        episodes=None if episodes is None else intersect(episodes, spans),
        sha256=source.sha256,
        paths=(source.file,),
        notes=tuple(dict.fromkeys([*source.notes, *notes, *dropped])),
    )


def sound_sensors(
    names: Iterable[str],
    read: Callable[[str], Sensor | None],
    is_needed: Callable[[str], bool],
    notes: list[str],
) -> dict[str, Sensor]:
    """A faulty sensor is left out, unless it is needed or no other is sound."""
    sensors, faults = {}, []
    for name in names:
        try:
            if sensor := read(name):
                sensors[name] = sensor
        except InputError as error:
            if is_needed(name):
                raise
            faults.append(error)
            notes.append(f"left out {name}: {error}")
    if faults and not sensors:
        raise faults[0]
    return sensors


def with_files(recording: Recording, sources: Sequence[Source]) -> Recording:
    """Records that these files were read for it too."""
    return replace(
        recording,
        other_files=(*recording.other_files, *((each.name, each.sha256) for each in sources)),
        paths=(*recording.paths, *(each.file for each in sources)),
    )


def _has_signal(sensor: Sensor, experiment: Floats | None) -> bool:
    stretches = np.array([[-np.inf, np.inf]]) if experiment is None else experiment
    rows = np.searchsorted(sensor.time_s, stretches - INSTANT_S)
    parts = (sensor.values[first:past] for first, past in rows)
    return any(values[piece].any() for values in parts for piece in pieces(values))


def _is_copy(sensor: Sensor, other: Sensor) -> bool:
    ours, theirs = sensor.values, other.values
    is_alike = sensor.channels == other.channels and len(ours) == len(theirs)
    return is_alike and all(np.array_equal(ours[at], theirs[at]) for at in pieces(ours, theirs))
