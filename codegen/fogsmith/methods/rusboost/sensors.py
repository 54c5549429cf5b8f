"""Which of a study's sensors the `rusboost` feature bank is built on."""

from collections.abc import Sequence

import numpy as np

from fogsmith.errors import InputError
from fogsmith.methods.rusboost.settings import Insole
from fogsmith.model.inputs import GYRO, Channel, Inputs
from fogsmith.recordings.options import SIDES, SITES
from fogsmith.recordings.recording import Recording
from fogsmith.training.job import DEFAULT_RATE_HZ, Job

INSOLE = "insole"
LEAST_SHARE = 0.75
"""Across patients, a sensor is kept if this share of the time has it, and the rest is left out."""
_LONGEST_MM = 655.35


def chosen_sensors(recordings: Sequence[Recording], job: Job, asked: str) -> list[str]:
    """Those asked for; or else the paper's, as far as the recordings have them.

    Of the held-out recordings only the list of sensors is read: the detector must run on them.
    """
    words = [word.strip() for word in asked.split(",") if word.strip()]
    required = [*job.held_out, *(recordings if job.personal or words else ())]

    def enough(*names: str) -> bool:
        having_s = sum(r.duration_s for r in recordings if has_sensors(r, names))
        return all(has_sensors(r, names) for r in required) and having_s >= LEAST_SHARE * sum(
            r.duration_s for r in recordings
        )

    sites = ["shank", "thigh"] if job.site == "shank" else [job.site]
    chosen: list[str] = []
    for word in words or [*sites, INSOLE]:
        side, _, site = word.rpartition("_")
        if site not in (*SITES, INSOLE) or side not in ("", *SIDES):
            raise InputError(
                f"--option sensors: {word!r} is not one of {', '.join((*SITES, INSOLE))}, "
                "with or without left_ or right_ in front"
            )
        pair = [f"{each}_{word}" for each in SIDES]
        if enough(*chosen, *pair):
            chosen += pair
        elif words or enough(*chosen, word):
            chosen.append(word)
    chosen = list(dict.fromkeys(chosen or sites[:1]))
    for recording in required if enough(*chosen) else [*recordings, *job.held_out]:
        found = [recording.sensor(name) for name in chosen]
        if len({id(sensor) for sensor in found}) < len(found):
            raise InputError(f"--option sensors: {asked!r} names a sensor twice")
    return chosen


def has_sensors(recording: Recording, names: Sequence[str]) -> bool:
    return all(recording.find(name) for name in names)


def layout(
    recordings: Sequence[Recording], job: Job, sensors: Sequence[str], n_per_count: float | None
) -> tuple[Inputs, tuple[Insole, ...]]:
    """Every channel of these sensors, and where the insoles' cells lie."""
    everyone = [*recordings, *job.held_out]
    channels: list[Channel] = []
    insoles = []
    for name in sensors:
        found = [recording.sensor(name) for recording in everyone]
        if name.endswith(INSOLE):
            insoles.append(_insole(name, everyone))
        else:
            gyro = job.gyro and all(set(GYRO) <= set(each.channels) for each in found)
            channels += job.imu.channels(name, gyro=gyro)
    # Few cells bear hundreds of newtons each, and the cells of a fine grid a few.
    size = n_per_count or (0.05 if any(len(insole.ml) < 200 for insole in insoles) else 0.005)
    for insole in insoles:
        cells = everyone[0].sensor(insole.sensor).channels
        channels += [Channel(insole.sensor, cell, size) for cell in cells]
    if len(channels) > 4096:
        raise InputError(f"{everyone[0].name}: has {len(channels)} channels; the limit is 4096")
    return Inputs(job.imu.rate_hz or DEFAULT_RATE_HZ, tuple(channels)), tuple(insoles)


def _insole(name: str, recordings: Sequence[Recording]) -> Insole:
    """The first recording's cells stand for all, whatever the others' shoe sizes."""
    first = recordings[0].sensor(name)
    for recording in recordings:
        if recording.sensor(name).channels != first.channels:
            raise InputError(
                f"{recording.name}: its {name} has other cells than {recordings[0].name}'s. "
                "Train on one make of insole, or leave them out with --option sensors=shank"
            )
    if first.cell_xy_mm is None:
        raise InputError(
            f"{recordings[0].name}: does not say where the cells of {name} lie. Add a line "
            f"`# {name}_cell_xy_mm: x0 y0 x1 y1 ...` above the header"
        )
    places_mm = first.cell_xy_mm - first.cell_xy_mm.min(axis=0)
    if not places_mm.max() <= _LONGEST_MM:
        raise InputError(
            f"{recordings[0].name}: the cells of {name} lie {places_mm.max():g} mm apart. "
            "Give their places in mm"
        )
    ml, ap = np.rint(places_mm.T * 100).astype(int).tolist()
    return Insole(name, tuple(ml), tuple(ap))
