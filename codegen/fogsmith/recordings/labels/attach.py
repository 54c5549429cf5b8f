"""A label file's freezes, placed on a recording's clock."""

from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path

import numpy as np

from fogsmith.arrays import Flags, Floats
from fogsmith.errors import InputError
from fogsmith.recordings.assemble import with_files
from fogsmith.recordings.intervals import intersect, union
from fogsmith.recordings.labels import elan, samples, sheet
from fogsmith.recordings.labels.choose import freezes
from fogsmith.recordings.labels.entry import Entry
from fogsmith.recordings.labels.states import states_beside
from fogsmith.recordings.neighbours import stem_of
from fogsmith.recordings.options import ReadOptions
from fogsmith.recordings.recording import Recording
from fogsmith.recordings.source import Source
from fogsmith.recordings.tables.stamps import DAY_S

# A freeze that lasts to the end is often typed as ending on the next whole second.
_OVERHANG_S = 1.0
# A clock that starts this near zero counts from the start of the recording.
_FROM_ZERO_S = 0.5


def with_labels(recording: Recording, path: Path, options: ReadOptions) -> Recording:
    source = Source(path, options.encoding, sheet.holds_labels)
    if elan.recognises(source):
        entries = elan.read(source)
    else:
        entries = (
            samples.read(source, options) if samples.recognises(source) else sheet.read(source)
        )
    notes: list[str] = []
    found = freezes(source.name, entries, options, stem_of(recording.name), notes)
    for entry in found:
        if not entry.start_s < entry.end_s:
            cause = (
                "has no time"
                if np.isnan(entry.start_s + entry.end_s)
                else "does not end after it starts"
            )
            raise InputError(f"{source.name}, {entry.place}: the freeze {cause}. Correct its times")
    rows = np.array([(entry.start_s, entry.end_s) for entry in found]).reshape(-1, 2)
    rows += options.label_offset_s or 0.0
    if len(rows):
        rows += _zero_s(source.name, recording, found, rows, options, notes)
    shift_s = float(rows[0, 0] - found[0].start_s) if found else 0.0
    joined = union(np.unique(rows, axis=0))
    episodes = intersect(joined, recording.spans)
    if not len(rows):
        notes.append(f"{source.name} marks no freeze")
    if len(joined) < len(np.unique(rows, axis=0)):
        notes.append(f"joined freezes that overlap or touch, leaving {len(joined)}")
    if (lost_s := np.ptp(joined, axis=1).sum() - np.ptp(episodes, axis=1).sum()) > 0.05:
        notes.append(f"{lost_s:.1f} s of freezing falls in gaps or outside the experiment")
    return replace(
        with_files(recording, [source]),
        episodes=episodes,
        states=states_beside(found, entries, shift_s) or recording.states,
        label_step_s=0.0,
        notes=(*recording.notes, *notes),
        label_source=f"The labels are the freezes in {source.name}.",
    )


def _zero_s(
    where: str,
    recording: Recording,
    entries: Sequence[Entry],
    rows: Floats,
    options: ReadOptions,
    notes: list[str],
) -> float:
    """Where the labels' zero lies on the recording's clock: the one place at which they fit."""
    first_s = min(float(sensor.time_s[0]) for sensor in recording.sensors.values())
    last_s = max(float(sensor.time_s[-1]) for sensor in recording.sensors.values())
    start_s = first_s if abs(first_s) > _FROM_ZERO_S else 0.0
    zeros = {start_s: "from the first sample"}
    if start_s:
        zeros[0.0] = "on the recording's own clock"
        zeros.setdefault(first_s // DAY_S * DAY_S, "as the time of day")

    def outside(zero_s: float, times: Floats) -> Flags:
        start, end = (times + zero_s).T
        overhangs = (start < first_s - _OVERHANG_S) | (end > last_s + _OVERHANG_S)
        return np.asarray(overhangs | (end <= first_s) | (start >= last_s))

    # Times of day may lie beyond midnight.
    midnight_s = first_s // DAY_S * DAY_S
    next_day = rows + DAY_S * (rows + midnight_s < first_s - DAY_S / 2)
    fitting = [zero_s for zero_s in zeros if not outside(zero_s, rows).any()]
    if not fitting and start_s and not outside(midnight_s, next_day).any():
        rows[:], fitting = next_day, [midnight_s]
    if len(fitting) > 1 and options.label_offset_s is None:
        raise InputError(
            f"{where}: the clock of {recording.name} starts at {first_s:.3f} s, and the labels fit "
            "both ways. Give --label-offset 0 if they count from the first sample, or "
            f"--label-offset={fitting[1] - start_s:.3f} if they are {zeros[fitting[1]]}"
        )
    if not fitting:
        at = int(np.argmax(outside(start_s, rows)))
        raise InputError(
            f"{where}, {entries[at].place}: the freeze from {rows[at, 0]:.10g} to "
            f"{rows[at, 1]:.10g} s falls outside {recording.name}, which lasts "
            f"{last_s - start_s:.1f} s. Check that the files belong together, the times' unit, "
            "and --label-offset"
        )
    if start_s:
        notes.append(f"counted the labels' times {zeros[fitting[0]]}")
    return fitting[0]
