"""A label file's freezes, placed on a recording's clock."""

from dataclasses import replace
from datetime import UTC
from pathlib import Path

import numpy as np

from fogsmith.arrays import Floats, Ints
from fogsmith.errors import InputError
from fogsmith.recordings.assemble import with_files
from fogsmith.recordings.formats.unread import unread_kind
from fogsmith.recordings.intervals import intersect, union
from fogsmith.recordings.labels import elan, samples, sheet
from fogsmith.recordings.labels.choose import Entry, Labels, freezes
from fogsmith.recordings.labels.words import STATES, state_name
from fogsmith.recordings.neighbours import stem_of
from fogsmith.recordings.options import ReadOptions
from fogsmith.recordings.recording import Recording
from fogsmith.recordings.source import Source
from fogsmith.recordings.tables.stamps import DAY_S
from fogsmith.recordings.tables.times import EPOCH

# A freeze that lasts to the end is often typed as ending on the next whole second.
_OVERHANG_S = 1.0
# A clock that starts this near zero counts from the start of the recording.
_FROM_ZERO_S = 0.5
# Most freezes last longer than this many milliseconds, and far fewer seconds.
_USUAL_FREEZE = 300


def with_labels(recording: Recording, path: Path, options: ReadOptions) -> Recording:
    if kind := unread_kind(path.name):
        raise InputError(f"{path.name}: is {kind}")
    source = Source(path, options.encoding, sheet.holds_labels)
    where, notes = source.name, source.notes
    labels, found, told = _read(source, recording, options)
    entries = [entry for tier in found.values() for entry in tier]
    for entry in entries:
        if not entry.start_s < entry.end_s:
            is_open = np.isnan(entry.start_s + entry.end_s)
            cause = (
                "has no time for its start or its end"
                if is_open
                else "does not end after it starts"
            )
            raise InputError(f"{where}, {entry.place}: the freeze {cause}. Correct its times")
    rows = np.array([(entry.start_s, entry.end_s) for entry in entries]).reshape(-1, 2)
    scale, zero_s = _placing(source, recording, labels, entries, rows, options)
    placed = np.unique(rows * scale + (options.label_offset_s or 0.0) + zero_s, axis=0)
    joined = union(placed)
    episodes = intersect(joined, recording.spans)
    if len(joined) < len(placed):
        notes.append(f"joined freezes that overlap or touch, leaving {len(joined)}")
    if (lost_s := np.ptp(joined, axis=1).sum() - np.ptp(episodes, axis=1).sum()) > 0.05:
        notes.append(f"{lost_s:.1f} s of freezing falls in gaps or outside the experiment")
    stretches = set(map(tuple, rows.tolist()))
    if stretches == labels.proposals:
        told += " They are model-labelled: a detector's proposals, which no rater has changed."
    elif unchanged := len(stretches & (labels.proposals or set())):
        told += f" {unchanged} of the {len(stretches)} are a detector's proposals, unchanged."
    # A tier gives gait states if it names walking too, and each of its freezes by its state.
    shift_s = zero_s + (options.label_offset_s or 0.0)
    states = sorted(
        (entry.start_s * scale + shift_s, entry.end_s * scale + shift_s, state_name(entry.text))
        for name in found
        if found[name] == entries and all(state_name(each.text) in STATES for each in entries)
        for entry in labels.tiers[name]
        if entry.start_s < entry.end_s and state_name(entry.text) in STATES
    )
    has_states = entries and any(name == "walking" for *_, name in states)
    return replace(
        with_files(recording, [source]),
        episodes=episodes,
        states=tuple(dict.fromkeys(states)) if has_states else recording.states,
        label_step_s=0.0,
        label_source=told,
        model_labelled=stretches == labels.proposals,
    ).noting(*notes)


def _read(
    source: Source, recording: Recording, options: ReadOptions
) -> tuple[Labels, dict[str, list[Entry]], str]:
    is_sampled = samples.recognises(source)
    own_names = {stem_of(recording.name), recording.patient} - {""}
    is_eaf = elan.recognises(source)
    if (
        labels := elan.read(source)
        if is_eaf
        else sheet.read(source, is_sampled, own_names, options)
    ):
        return labels, *freezes(source.name, labels, options, source.notes)
    if not is_sampled:
        raise InputError(
            f"{source.name}: found no start and end times. Put a header such as start,end above "
            "them, with times like 83.5 or 1:23.5"
        )
    episodes, told = samples.read(source, options)
    found = {"": [Entry(start_s, end_s, "", "its label column") for start_s, end_s in episodes]}
    return Labels(found), found, told


def _placing(
    source: Source,
    recording: Recording,
    labels: Labels,
    entries: list[Entry],
    rows: Floats,
    options: ReadOptions,
) -> tuple[float, float]:
    """The labels' unit and their zero on the recording's clock: the one way in which they fit."""
    first_s, offset_s = recording.first_s, options.label_offset_s or 0.0
    last_s = max(float(sensor.time_s[-1]) for sensor in recording.sensors.values())
    start_s = first_s if abs(first_s) > _FROM_ZERO_S or labels.proposals is not None else 0.0
    zeros = {start_s: "from the first sample"}
    if labels.proposals is None:
        zeros.setdefault(0.0, "on the recording's own clock")
        if zero := recording.clock_zero:
            zeros.setdefault(
                (EPOCH.replace(tzinfo=zero.tzinfo and UTC) - zero).total_seconds(), "by their date"
            )
            local_s = (zero.replace(tzinfo=None) - EPOCH).total_seconds()
            zeros.setdefault(-local_s, "by their date")
            zeros.setdefault(first_s - (first_s + local_s) % DAY_S, "as the time of day")
    scales = [1e-3 if options.label_unit == "ms" and not labels.has_unit else 1.0]
    if not len(rows):
        return scales[0], 0.0
    if not labels.has_unit and not options.label_unit and np.median(np.diff(rows)) >= _USUAL_FREEZE:
        scales.append(1e-3)

    def outside(scale: float, zero_s: float) -> Ints:
        start, end = (rows * scale + offset_s + zero_s).T
        overhangs = (start < first_s - _OVERHANG_S) | (end > last_s + _OVERHANG_S)
        return np.flatnonzero(overhangs | (end <= first_s) | (start >= last_s))

    fitting = [(scale, zero) for scale in scales for zero in zeros if not len(outside(scale, zero))]
    midnight_s = next((zero for zero in zeros if "of day" in zeros[zero]), first_s // DAY_S * DAY_S)
    if not fitting and (start_s or recording.clock_zero):
        # Times of day may lie beyond midnight.
        late = rows + midnight_s < first_s - DAY_S / 2
        rows[late] += DAY_S
        if late.any() and not len(outside(1.0, midnight_s)):
            return 1.0, midnight_s
        rows[late] -= DAY_S
    if not fitting:
        at = outside(scales[-1], start_s)[0]
        raise InputError(
            f"{source.name}, {entries[at].place}: the freeze from {rows[at, 0] + offset_s:.10g} to "
            f"{rows[at, 1] + offset_s:.10g} s falls outside {recording.name}, which lasts "
            f"{last_s - start_s:.1f} s. Check that the files belong together, --label-unit, "
            "and --label-offset"
        )
    (scale, zero_s), *others = fitting
    if any(other != scale for other, _ in others):
        raise InputError(
            f"{source.name}: its times fit {recording.name} both as seconds and as milliseconds. "
            "Give --label-unit s or --label-unit ms"
        )
    if others and options.label_offset_s is None and abs(others[0][1] - zero_s) > _FROM_ZERO_S:
        raise InputError(
            f"{source.name}: the clock of {recording.name} starts at {first_s:.3f} s, and the "
            "labels fit both ways. Give --label-offset 0 if they count from the first sample, or "
            f"--label-offset={others[0][1] - start_s:.3f} if they count {zeros[others[0][1]]}"
        )
    if zero_s or scale != 1:
        source.notes.append(
            f"counted the labels' times{' in ms' if scale != 1 else ''} {zeros[zero_s]}"
        )
    return scale, zero_s
