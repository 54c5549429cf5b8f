"""EEG amplifiers' files, read by MNE-Python, which is the optional extra `eeg`."""

import re
import warnings
from collections.abc import Mapping, Sequence
from dataclasses import replace
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

import numpy as np

from fogsmith.arrays import Floats
from fogsmith.errors import InputError
from fogsmith.recordings import limits
from fogsmith.recordings.archives import damage_explained
from fogsmith.recordings.assemble import assemble
from fogsmith.recordings.electrodes import electrode
from fogsmith.recordings.intervals import union
from fogsmith.recordings.labels.words import Verdict, verdict
from fogsmith.recordings.mending import mend
from fogsmith.recordings.options import ReadOptions
from fogsmith.recordings.recording import Recording
from fogsmith.recordings.source import Source

FILE_BYTES = 1 << 30
_LARGEST_UV_RMS = 10_000.0
_ABSURD_UV = 1e20
_BREAKS = ("New Segment", "BAD boundary", "EDGE boundary", "boundary")

Marker = tuple[float, float, str]
"""Start, length in seconds, and text."""


def read_with_mne(
    source: Source, options: ReadOptions, kind: str, files: Mapping[str, bytes]
) -> Recording:
    """`kind` names MNE's reader. `files` are what it needs, by name, the one to open first."""
    notes: list[str] = []
    names, rate_hz, values_uv, markers = _loaded(source.name, kind, files, notes)
    if (np.abs(values_uv) > _ABSURD_UV).any():
        raise InputError(f"{source.name}: is damaged (values without bound). Export it again")
    time_s = np.arange(len(values_uv)) / rate_hz
    kept = np.ones(len(time_s), dtype=bool)
    for start_s, _, text in markers:
        if start_s > 0 and text.startswith(_BREAKS):
            kept &= (time_s < start_s - 2 * limits.MENDED_S) | (time_s >= start_s)
            notes.append(f"the recording was paused at {start_s:.1f} s; later times omit the pause")
    sensor = mend(source.name, names, rate_hz, time_s[kept], values_uv[kept], notes)
    if (size := float(np.median(sensor.values.std(axis=0)))) > _LARGEST_UV_RMS:
        notes.append(
            f"the signals are {size:.3g} microvolts RMS, too large for EEG; check the unit"
        )
    episodes = _episodes(markers, rate_hz, options.freeze_words, notes)
    recording = assemble(source, kind, {"eeg": sensor}, notes, episodes=episodes)
    told = f"The labels are the markers of {source.name} that name a freeze."
    return recording if episodes is None else replace(recording, label_source=told)


def _loaded(
    where: str, kind: str, files: Mapping[str, bytes], notes: list[str]
) -> tuple[list[str], float, Floats, list[Marker]]:
    try:
        import mne
    except ImportError:
        raise InputError(
            f"{where}: reading it needs MNE-Python. Install it: pip install 'fogsmith[eeg]'"
        ) from None
    reader = getattr(mne.io, f"read_raw_{kind}")
    # A copy, since the files may come out of a zip, and MNE goes by their endings.
    with TemporaryDirectory() as folder, warnings.catch_warnings(record=True) as warned:
        warnings.simplefilter("always")
        for name, content in files.items():
            Path(folder, name).write_bytes(content)
        path = Path(folder, next(iter(files)))
        with damage_explained(where, folder):
            raw = reader(path, verbose="warning")
            channels = _channels(where, raw, notes)
            if kind != "brainvision":
                # Otherwise the EEG would be resampled to the rate of the fastest other signal.
                raw = reader(path, include=list(channels), verbose="error")
            limits.check_rate(where, raw.info["sfreq"], "Export it at another rate")
            limits.check_values(where, int(raw.n_times) * len(channels))
            values_uv = raw.get_data(list(channels), verbose="error").T * 1e6
    if any("does not match the file size" in str(warning.message) for warning in warned):
        notes.append("the file is cut off or unfinished; read it as far as it goes")
    marks = raw.annotations
    markers = list(zip(marks.onset, marks.duration, map(str, marks.description), strict=True))
    return list(channels.values()), float(raw.info["sfreq"]), values_uv, markers


def _channels(where: str, raw: Any, notes: list[str]) -> dict[str, str]:
    """Our name for each label that is kept: the scalp electrodes, or else every voltage."""
    kinds = zip(raw.ch_names, raw.get_channel_types(), strict=True)
    labels = [label for label, kind in kinds if kind == "eeg"]
    names = {label: name for label in labels if (name := electrode(label))} or {
        label: re.sub(r"^(?![A-Za-z])", "E", re.sub(r"\W+", "_", label, flags=re.ASCII))[:63]
        for label in labels
    }
    if not names:
        raise InputError(f"{where}: has no EEG channel. Export the electrodes")
    if len(set(names.values())) < len(names):
        twice = next(name for name in names.values() if list(names.values()).count(name) > 1)
        raise InputError(f"{where}: has two channels for {twice}. Export one of them")
    if others := [label for label in raw.ch_names if label not in names]:
        notes.append(
            f"left out {len(others)} channels that are no electrodes, such as {others[0]!r}"
        )
    return names


def _episodes(
    markers: Sequence[Marker], rate_hz: float, freeze_words: Sequence[str], notes: list[str]
) -> Floats | None:
    """From the markers that name a freeze. Without one, the recording has no labels."""
    rows = []
    for start_s, length_s, text in markers:
        # MNE puts a BrainVision marker's type before a slash. A bare 1 is a trigger, no label.
        label = text.rpartition("/")[2].strip()
        found = verdict(label, freeze_words) if freeze_words or len(label) > 1 else None
        if found is Verdict.FREEZE and length_s > 1.5 / rate_hz:
            rows.append((start_s, start_s + length_s))
        elif found in (Verdict.FREEZE, Verdict.DOUBTFUL):
            cause = "has no duration" if found is Verdict.FREEZE else "may or may not be a freeze"
            notes.append(
                f"took no labels from the markers, since {label[:40]!r} at {start_s:.1f} s "
                f"{cause}; give --labels or --freeze-word"
            )
            return None
    return union(np.array(rows)) if rows else None
