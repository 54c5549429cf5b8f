"""A label file's freezes, placed on a recording's clock."""

from collections.abc import Callable, Iterable
from dataclasses import replace
from itertools import compress
from pathlib import Path

import numpy as np

from fogsmith.arrays import Floats
from fogsmith.errors import InputError
from fogsmith.recordings.assemble import with_files
from fogsmith.recordings.formats.unread import unread_kind
from fogsmith.recordings.intervals import intersect, union
from fogsmith.recordings.labels import elan, samples, sheet
from fogsmith.recordings.labels.choose import Entry, Labels, freezes
from fogsmith.recordings.labels.placing import placer
from fogsmith.recordings.labels.words import STATES, Verdict, has_word, state_name, verdict
from fogsmith.recordings.options import ReadOptions
from fogsmith.recordings.recording import Named, Recording
from fogsmith.recordings.source import Source
from fogsmith.recordings.tables.cells import quoted


def with_labels(recording: Recording, path: Path, options: ReadOptions) -> Recording:
    if kind := unread_kind(path.name):
        raise InputError(f"{path.name}: is {kind}")
    source = Source(path, options.encoding, sheet.holds_labels)
    labels, found, told = _read(source, recording, options)
    for entry in found:
        if not entry.start_s < entry.end_s:
            cause = "does not end after it starts"
            if np.isnan(entry.start_s + entry.end_s):
                cause = "has no time for its start or its end"
            raise InputError(f"{source.name}, {entry.place}: the freeze {cause}. Correct its times")
    place = placer(source, recording, labels, found, options)
    placed = place(found)
    if not options.freeze_words and not options.label_tiers:
        filling = compress(found, np.diff(placed)[:, 0] > 0.8 * recording.duration_s)
        _refuse_tasks(source.name, labels, filling)
    stretches = {(entry.start_s, entry.end_s) for entry in found}
    joined = union(placed)
    episodes = intersect(joined, recording.spans)
    if len(joined) < len(stretches):
        source.notes.append(f"joined freezes that overlap or touch, leaving {len(joined)}")
    if (lost_s := np.ptp(joined, axis=1).sum() - np.ptp(episodes, axis=1).sum()) > 0.05:
        source.notes.append(f"{lost_s:.1f} s of freezing falls in gaps or outside the experiment")
    if stretches == labels.proposals:
        told += " They are model-labelled: a detector's proposals, which no rater has changed."
    elif unchanged := len(stretches & (labels.proposals or set())):
        told += f" {unchanged} of the {len(stretches)} are a detector's proposals, unchanged."
    return replace(
        with_files(recording, [source]),
        episodes=episodes,
        states=_states(labels, found, place) or recording.states,
        label_step_s=labels.step_s,
        label_source=told,
        model_labelled=stretches == labels.proposals,
    ).noting(*source.notes)


def _read(
    source: Source, recording: Recording, options: ReadOptions
) -> tuple[Labels, list[Entry], str]:
    """The file's entries, those that are freezes, and a sentence on them."""
    sampled = samples.columns_of(source, options.label_tiers)
    labels = elan.read(source) if elan.recognises(source) else None
    if labels := labels or sheet.read(source, recording, options, needs_header=bool(sampled)):
        return labels, *freezes(source.name, labels, options, source.notes)
    if not sampled:
        raise InputError(
            f"{source.name}: found no start and end times. Put a header such as start,end above "
            "them, with times like 83.5 or 1:23.5"
        )
    return samples.read(source, sampled, recording.duration_s, options)


def _refuse_tasks(where: str, labels: Labels, filling: Iterable[Entry]) -> None:
    """What fills the recording is a task or a verdict on it, unless it is plainly a freeze."""
    is_own = labels.column and (labels.are_versions or not any(labels.tiers))
    for entry in filling:
        said = verdict(entry.text)
        is_denied = said is Verdict.EMPTY or has_word(entry.text, "no|not|none")
        is_plain = not is_denied if entry.implied else is_own and said is Verdict.FREEZE
        if entry.text and not is_plain:
            raise InputError(
                f"{where}, {entry.place}: {quoted(entry.text)} fills the recording, so it could be "
                "a task or a freeze. Name the labels that are freezes with --freeze-word"
            )


def _states(labels: Labels, found: list[Entry], place: Callable[[list[Entry]], Floats]) -> Named:
    """The gait states of a tier that names each freeze by its state, and walking too."""
    for tier in labels.tiers.values():
        known = [e for e in tier if e.start_s < e.end_s and state_name(e.text) in STATES]
        names = [state_name(entry.text) for entry in known]
        if found and set(found) <= set(known) and "walking" in names:
            return tuple(sorted(zip(*place(known).T.tolist(), names, strict=True)))
    return ()
