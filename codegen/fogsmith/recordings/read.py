"""Any supported file, with the files that go with it, to a Recording."""

from collections.abc import Callable, Sequence
from contextlib import suppress
from dataclasses import replace
from functools import partial, reduce
from pathlib import Path

from fogsmith.errors import InputError
from fogsmith.output import StrPath
from fogsmith.recordings import neighbours
from fogsmith.recordings.archives import locate
from fogsmith.recordings.assemble import with_files
from fogsmith.recordings.formats.known import is_table, opened, read_source
from fogsmith.recordings.formats.unread import unread_kind
from fogsmith.recordings.joining import join
from fogsmith.recordings.labels.attach import with_labels
from fogsmith.recordings.options import SITES, ReadOptions, split_companion
from fogsmith.recordings.physics import with_settled_units
from fogsmith.recordings.recording import Recording
from fogsmith.recordings.sidecar import with_sidecars
from fogsmith.recordings.source import Source
from fogsmith.recordings.study import patient_of
from fogsmith.recordings.tables.cells import listed
from fogsmith.recordings.tables.headers import logged_kind, sensor_named, words_of
from fogsmith.recordings.tables.parts import turns


def read_recording(path: StrPath, options: ReadOptions | None = None) -> Recording:
    """Reads a file, or the one recording in a folder or a zip."""
    file = _only_recording(Path(path))
    options, sidecars = with_sidecars(file, options or ReadOptions())
    try:
        recording = _with_companions(_read_file(file, options, sidecars), file, options)
        recording = with_settled_units(recording, options)
    except MemoryError:
        raise InputError(
            f"{file.name}: does not fit in this computer's memory. Split it into shorter recordings"
        ) from None
    sites = [options.site] if options.site else SITES
    site = next((site for site in sites if recording.find(site)), sites[0])
    recording = replace(
        recording,
        site=site,
        side=options.side or recording.side,
        patient=patient_of(recording.name) or recording.patient,
    )
    if site != sites[0]:
        note = f"it has no shank sensor, so a method for one sensor takes the {site}"
        recording = recording.noting(note)
    recording = _with_label_file(recording, file, options)
    freezes = () if recording.episodes is None else recording.episodes
    if any(end_s - start_s > 0.9 * recording.duration_s for start_s, end_s in freezes):
        return recording.noting("one freeze fills the recording; check that it is no task's name")
    return recording


def read_recordings(
    paths: Sequence[StrPath], options: ReadOptions | None = None
) -> list[Recording]:
    """Reads several walks. Label files go with them in order."""
    options = options or ReadOptions()
    files = [Path(path) for path in paths]
    beside = {other for file in files for other in neighbours.signals_beside(file).values()}
    files = [file for file in files if file not in beside]
    if options.labels and len(options.labels) != len(files):
        raise InputError(
            f"got {len(files)} recordings and {len(options.labels)} label files. "
            "Give --labels once for each recording, in the same order"
        )
    if options.companions and len(files) > 1:
        raise InputError(
            "--with goes with one recording. For several, name each one's companions in its "
            f"sidecar file, NAME.{neighbours.SIDECAR}"
        )
    recordings: dict[object, Recording] = {}
    for at, file in enumerate(files):
        recording = read_recording(file, replace(options, labels=options.labels[at : at + 1]))
        if twin := recordings.get(recording.key):
            raise InputError(f"{file}: is the same recording as {twin.name}. Give it once")
        recordings[recording.key] = recording
    return list(recordings.values())


def _only_recording(path: Path) -> Path:
    if unread_kind(path.name) and not path.is_dir():
        return path
    is_folder = locate(path)[0].is_dir()
    inside = neighbours.files_under(path, deep=not is_folder)
    if not inside and not is_folder:
        return path
    found = inside if len(inside) == 1 else neighbours.recordings_among(inside)
    if len(found) != 1:
        example = f"Name one, as in {found[0]}" if found else "Name the recording's file"
        raise InputError(f"{path}: holds {len(found) or 'no'} recordings. {example}")
    return found[0]


def _read_file(file: Path, options: ReadOptions, sidecars: list[Source]) -> Recording:
    def read(path: Path) -> Recording:
        return read_source(opened(path, options.encoding), options)

    source = opened(file, options.encoding)
    column, parts = turns(source) if is_table(source) else ("", {})
    # Of ACC and ACC_UNCALIBRATED, the shorter name stands for the signal.
    kinds = {logged_kind(column, name): parts[name] for name in sorted(parts, key=len)[::-1]}
    wanted = ("acc", "gyro") if "acc" in kinds else ("free", "gravity", "gyro")
    if {wanted[0], "gyro"} <= kinds.keys():
        used = [kinds[kind] for kind in wanted if kind in kinds]
        joined = reduce(partial(join, offset_s=0.0), map(read, used))
        recording = replace(joined, name=source.name, other_files=())
        if others := [name for name in parts if parts[name] not in used]:
            recording = recording.noting(f"left out the rows of {listed(others)}")
    elif parts:
        raise InputError(
            f"{source.name}: the rows take turns between several sensors ({listed(parts)}). "
            f"{_how_to_name(parts)}"
        )
    else:
        recording = read_source(source, options)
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


def _how_to_name(parts: dict[str, Path]) -> str:
    """The main sensor is the right shank, where the parts' names tell."""
    worn = {parts[name]: sensor_named(tuple(words_of(name))) for name in parts}
    first, second, *_ = sorted(worn, key=lambda p: (worn[p][1] != "shank", worn[p][0] == "left"))
    side, site = worn[second] if any(worn[second]) else ("left", "")
    name = f"{side}_{site if site in SITES else 'shank'}".lstrip("_")
    where = f" --site {worn[first][1]}" if worn[first][1] in SITES[1:] else ""
    return f"Name one, as in {first}{where}, and add others as in --with {name}={second}"


def _with_label_file(recording: Recording, file: Path, options: ReadOptions) -> Recording:
    labels = list(map(Path, options.labels))
    if not labels and recording.episodes is None:
        labels = neighbours.labels_beside(file)
    if len(labels) > 1:
        raise InputError(
            f"{file.name}: {labels[0].name} and {labels[1].name} could both be its labels. "
            "Choose one with --labels"
        )
    if labels:
        return with_labels(recording, labels[0], options)
    if options.label_offset_s:
        return recording.noting("--label-offset has no effect without a label file")
    return recording


def _with_companions(recording: Recording, file: Path, options: ReadOptions) -> Recording:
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
