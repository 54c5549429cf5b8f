"""A recording's signals: those of its own file, and of the files that go with it."""

from collections.abc import Callable
from contextlib import suppress
from dataclasses import replace
from pathlib import Path

from fogsmith.errors import InputError
from fogsmith.recordings import neighbours
from fogsmith.recordings.assemble import with_files
from fogsmith.recordings.formats.known import is_table, opened, read_source
from fogsmith.recordings.joining import join
from fogsmith.recordings.logs import read_log
from fogsmith.recordings.options import ReadOptions, split_companion
from fogsmith.recordings.recording import Recording
from fogsmith.recordings.sidecar import with_sidecars
from fogsmith.recordings.source import Source


def read_signals(file: Path, options: ReadOptions, sidecars: list[Source]) -> Recording:
    recording = _read_file(file, options, sidecars)
    companions = [split_companion(companion) for companion in options.companions]
    beside, kinds = neighbours.signals_beside(file), {each.kind for each in recording.origins}
    if not companions and kinds and "gyro" not in kinds and "gyro" in beside:
        companions = [("", beside["gyro"])]
    if "gravity" in beside:
        companions = [each for each in companions if each[1].name != beside["gravity"].name]
    # Roles and labels belong to the main file. Units and rates usually hold for the whole kit.
    shared = ReadOptions(site=options.site, encoding=options.encoding)
    for name, path in companions:
        own, sidecars = with_sidecars(path, shared)
        units = ("time_unit", "acc_unit", "gyro_unit")
        own = replace(own, **{key: getattr(own, key) or getattr(options, key) for key in units})
        try:
            other = _read_file(path, own, sidecars)
        except InputError:
            if own.file_rate_hz or not options.file_rate_hz:
                raise
            other = _read_file(path, replace(own, file_rate_hz=options.file_rate_hz), sidecars)
        other = _renamed(other, name) if name else other
        recording = join(recording, other, options.companion_offset_s)
    return recording


def _read_file(file: Path, options: ReadOptions, sidecars: list[Source]) -> Recording:
    def read(path: Path) -> Recording:
        return read_source(opened(path, options.encoding), options)

    source = opened(file, options.encoding)
    recording = (is_table(source) and read_log(source, read)) or read_source(source, options)
    own = {origin.kind for origin in recording.origins}
    if own and "gravity" not in own and (down := neighbours.signals_beside(file).get("gravity")):
        recording = _with_gravity(recording, lambda: join(recording, read(down), None))
    notes = (f"took options from {each.name}" for each in sidecars)
    return with_files(recording, sidecars).noting(*notes)


def _with_gravity(alone: Recording, joined: Callable[[], Recording]) -> Recording:
    """A short or broken file of gravity must not spoil an acceleration that may not need it."""
    if any(origin.kind == "free" for origin in alone.origins):
        return joined()
    with suppress(InputError):
        both = joined()
        if all(len(both.sensors[n].time_s) > 0.9 * len(s.time_s) for n, s in alone.sensors.items()):
            return both
    return alone.noting("left out the file of gravity, which does not cover the acceleration")


def _renamed(recording: Recording, name: str) -> Recording:
    if len(recording.sensors) > 1:
        raise InputError(
            f"{recording.name}: names its own sensors ({', '.join(recording.sensors)}). "
            f"Leave out {name}="
        )
    return replace(
        recording,
        sensors={name: next(iter(recording.sensors.values()))},
        origins=tuple(replace(origin, sensor=name) for origin in recording.origins),
    )
