"""The ways in which a caller may give recordings."""

import os
from collections.abc import Iterable, Sequence

from fogsmith.errors import InputError
from fogsmith.output import StrPath
from fogsmith.progress import Progress
from fogsmith.recordings.options import ReadOptions, split_companion
from fogsmith.recordings.read import read_recordings
from fogsmith.recordings.recording import Recording

Recordings = StrPath | Recording | Iterable[StrPath | Recording]


def listed(recordings: Recordings) -> list[StrPath | Recording]:
    if isinstance(recordings, str | os.PathLike | Recording):
        return [recordings]
    return list(recordings)


def read_all(
    recordings: Recordings, reading: ReadOptions | None, progress: Progress
) -> list[Recording]:
    items = listed(recordings)
    paths = [item for item in items if not isinstance(item, Recording)]
    if paths:
        progress(f"reading {len(paths)} files" if len(paths) > 1 else f"reading {paths[0]}")
    read = read_recordings(paths, reading) if paths else []
    for recording in read:
        for note in filter(None, (recording.label_source, *recording.notes)):
            progress(f"{recording.name}: {note}")
    if len(patients := dict.fromkeys(each.patient for each in read if each.patient)) > 1:
        progress(f"these recordings name {len(patients)} patients: {', '.join(patients)}")
    return [*(item for item in items if isinstance(item, Recording)), *read]


def read_one(recordings: Recordings, reading: ReadOptions | None, progress: Progress) -> Recording:
    """One walk, which may be given as an accelerometer's file and a gyroscope's."""
    read = read_all(recordings, reading, progress)
    if len(read) != 1:
        raise InputError(
            f"got {len(read)} recordings, and can use one. "
            "If they are sensors of the same walk, add the others with --with"
        )
    return read[0]


def chosen_site(recordings: Sequence[Recording], reading: ReadOptions | None) -> str:
    """The site that the caller stated, or else the first recording's own."""
    return (reading.site if reading else None) or recordings[0].site


def side_files(reading: ReadOptions | None) -> list[StrPath]:
    """The label and companion files that the options name."""
    if reading is None:
        return []
    return [*reading.labels, *(split_companion(each)[1] for each in reading.companions)]
