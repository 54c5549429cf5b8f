"""Any supported file, with the files that go with it, to a Recording."""

from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path

from fogsmith.errors import InputError
from fogsmith.output import StrPath
from fogsmith.recordings import neighbours
from fogsmith.recordings.archives import locate
from fogsmith.recordings.companions import read_signals
from fogsmith.recordings.formats.unread import unread_kind
from fogsmith.recordings.labels.attach import with_labels
from fogsmith.recordings.options import SITES, ReadOptions
from fogsmith.recordings.physics import with_settled_units
from fogsmith.recordings.recording import Recording
from fogsmith.recordings.sidecar import with_sidecars
from fogsmith.recordings.study import patient_of
from fogsmith.recordings.tables.cells import typed


def read_recording(path: StrPath, options: ReadOptions | None = None) -> Recording:
    """Reads a file, or the one recording in a folder or a zip."""
    file = _only_recording(Path(path))
    options, sidecars = with_sidecars(file, options or ReadOptions())
    try:
        recording = with_settled_units(read_signals(file, options, sidecars), options)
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
        example = f"Name one, as in {typed(found[0])}" if found else "Name the recording's file"
        raise InputError(f"{path}: holds {len(found) or 'no'} recordings. {example}")
    return found[0]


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
