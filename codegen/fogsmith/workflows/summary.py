"""`fogsmith summary`."""

from collections import Counter
from dataclasses import replace
from pathlib import Path

from fogsmith.detection.stream import Stream
from fogsmith.errors import InputError
from fogsmith.model.model import Model
from fogsmith.output import StrPath, refuse_overwrite, write_file
from fogsmith.overview.proposals import refuse_to_replace_labels, write_proposals
from fogsmith.overview.result import Summary, together
from fogsmith.overview.series import MOST_ROWS
from fogsmith.overview.summarise import summarise
from fogsmith.progress import Progress, silent
from fogsmith.recordings.options import ReadOptions
from fogsmith.recordings.recording import Recording
from fogsmith.report.overview import summary_page
from fogsmith.workflows.detect import shipped_for
from fogsmith.workflows.models import load_model
from fogsmith.workflows.recordings import Recordings, listed, read_all, side_files

_KINDS = (".html", ".htm", ".csv", ".eaf", ".json")


def summary(
    recordings: Recordings,
    output: StrPath | None = None,
    *,
    model: StrPath | Model | None = None,
    reading: ReadOptions | None = None,
    progress: Progress = silent,
) -> Summary:
    """Finds the episodes in each recording; with no model, by the shipped one for the shank.

    `output` is a page (.html), a row per episode (.csv), the whole result (.json), or proposals
    for a rater to correct in ELAN (.eaf).
    """
    items = listed(recordings)
    path = None if output is None else Path(output)
    kind = _kind(path)
    refuse_overwrite(path, [*items, model, *side_files(reading)])
    chosen = None if model is None else load_model(model)
    read = _named_apart(read_all(items, reading, progress))
    if not read:
        raise InputError("got no recording. Give one or more")
    if kind != ".eaf":
        refuse_overwrite(path, read)
    elif len(read) > 1:
        raise InputError(f"{path}: can hold one recording, not {len(read)}. Write one for each")
    detector = Stream(chosen or shipped_for(read, reading))
    used = detector.model
    found = together([summarise(each, detector) for each in read], used.identity, used.level)
    if path and kind == ".eaf":
        sensor = read[0].sensor(used.detector.inputs.sensors[0])
        write_proposals(path, read[0], sensor, found.episodes)
        if len(sensor.time_s) > MOST_ROWS:
            progress("the signal is too long for ELAN; kept only that near the longest episodes")
    elif path and kind == ".csv":
        write_file(path, found.to_csv())
    elif path and kind == ".json":
        write_file(path, found.to_json())
    elif path:
        write_file(path, summary_page(found, read, used, shipped=chosen is None))
    return found


def _kind(path: Path | None) -> str:
    """Checked first, since a week takes a while to read."""
    kind = path.suffix.lower() if path else ""
    if path and kind not in _KINDS:
        raise InputError(
            f"{path}: end the name in .html for a page, .csv for a row per episode, "
            ".eaf for ELAN, or .json"
        )
    if path and kind == ".eaf":
        refuse_to_replace_labels(path)
    return kind


def _named_apart(recordings: list[Recording]) -> list[Recording]:
    """`on/walk.csv` and `off/walk.csv` get their folders, or else a number."""
    if len({each.name for each in recordings}) == len(recordings):
        return recordings
    names = [
        f"{Path(each.paths[0]).absolute().parent.name}/{each.name}" if each.paths else each.name
        for each in recordings
    ]
    uses = Counter(names)
    return [
        replace(each, name=name if uses[name] == 1 else f"{name} ({number})")
        for number, (each, name) in enumerate(zip(recordings, names, strict=True), 1)
    ]
