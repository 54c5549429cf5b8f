"""A diary's entries as episodes, and as the stretches of wear that they fall in."""

from bisect import bisect_right
from collections.abc import Sequence
from dataclasses import dataclass, replace
from datetime import datetime, timedelta
from itertools import groupby

from fogsmith.flashlog.entries import Entry, Kind
from fogsmith.flashlog.faults import describe_fault
from fogsmith.flashlog.wearer import LATE_PRESS_S, Mark, marks_of, wearer_of


@dataclass(frozen=True)
class Episode:
    """One run of the cue."""

    start_s: float
    """Since the boot."""
    duration_s: float
    cut_short: bool
    """A fault ended it."""
    marked_false: bool = False
    """The wearer said with the button that it was no freeze."""


@dataclass(frozen=True)
class Boot:
    """What the diary holds from one power-on or restart to the next."""

    number: int
    model_id: str
    start_s: float
    """0, unless the diary was full and this boot's oldest entries are gone."""
    end_s: float
    """Its last entry's time. The board may have run for up to five minutes more."""
    monitored_s: float
    """The time between the two in which the detector was deciding, and not muted."""
    by_watchdog: bool
    fault_count: int
    faults: tuple[str, ...]
    episodes: tuple[Episode, ...]
    patient: str = ""
    """Empty in a diary of version 1, as `level` is None."""
    level: int | None = None
    marks: tuple[Mark, ...] = ()
    low_battery_s: float | None = None
    """When the battery was first found to be low."""
    started: datetime | None = None
    """The board has no calendar, so this is known only from what a person states."""

    @property
    def cued_s(self) -> float:
        return sum(episode.duration_s for episode in self.episodes)


@dataclass(frozen=True)
class Diary:
    boots: tuple[Boot, ...]
    """Oldest first."""
    overwritten: int
    """Entries older than the oldest that was found."""
    missing: int
    """Entries between the oldest and the newest that are damaged, or not in the dump."""

    def to_csv(self) -> str:
        dated = any(boot.started for boot in self.boots)
        rows = [["boot", "start_s", "duration_s", "cut_short", "model_id", "time"]]
        rows += [_row(boot, episode) for boot in self.boots for episode in boot.episodes]
        return "".join(",".join(row if dated else row[:-1]) + "\n" for row in rows)


def _row(boot: Boot, episode: Episode) -> list[str]:
    time = ""
    if boot.started:
        time = (boot.started + timedelta(seconds=episode.start_s)).isoformat(timespec="seconds")
    times = [f"{episode.start_s:.2f}", f"{episode.duration_s:.2f}"]
    return [str(boot.number), *times, f"{episode.cut_short:d}", boot.model_id, time]


def diary_of(entries: Sequence[Entry]) -> Diary:
    """`entries` are oldest first, and there is at least one."""
    groups = [list(each) for _, each in groupby(entries, lambda e: (e.boot, e.model_id))]
    # A boot whose first entries are gone takes its wearer from another boot of the same model.
    known = {group[0].model_id: wearer for group in groups if (wearer := wearer_of(group))}
    boots = [_boot(group, wearer_of(group) or known.get(group[0].model_id)) for group in groups]
    oldest, newest = entries[0].sequence, entries[-1].sequence
    found = len({entry.sequence for entry in entries})
    return Diary(tuple(boots), oldest, newest - oldest + 1 - found)


def _boot(entries: list[Entry], wearer: tuple[str, int] | None) -> Boot:
    of = {kind: [entry for entry in entries if entry.kind == kind] for kind in Kind}
    ends_s = [entry.time_s for entry in entries if entry.kind != Kind.WEARER] or [0.0]
    ends_s += [entry.time_s + entry.duration_s for entry in of[Kind.EPISODE]]
    start_s, end_s = 0.0 if of[Kind.BOOT] else min(ends_s), max(ends_s)
    marks = marks_of(entries, end_s)
    off_s = [entry.duration_s for entry in of[Kind.BOOT] + of[Kind.STATUS] + of[Kind.FAULT]] or [0]
    lost_s = max(off_s) - (0 if of[Kind.BOOT] else min(off_s))
    lost_s += sum(mark.duration_s for mark in marks if mark.kind == "mute")
    # A status entry counts every fault before it. Later ones show only by their own entries.
    counted = max(of[Kind.STATUS], default=None)
    later = [entry for entry in of[Kind.FAULT] if counted is None or entry.time_s > counted.time_s]
    faults = [describe_fault(entry.detail) for entry in of[Kind.FAULT]]
    if of[Kind.BATTERY]:
        faults.append("the battery is low")
    return Boot(
        number=entries[0].boot,
        model_id=entries[0].model_id,
        start_s=start_s,
        end_s=end_s,
        monitored_s=max(end_s - start_s - lost_s, 0.0),
        by_watchdog=any(entry.detail == 1 for entry in of[Kind.BOOT]),
        fault_count=(counted.detail if counted else 0) + len(later),
        faults=tuple(dict.fromkeys(faults)),
        episodes=_episodes(of[Kind.EPISODE], marks),
        patient=wearer[0] if wearer else "",
        level=wearer[1] if wearer else None,
        marks=marks,
        low_battery_s=min((entry.time_s for entry in of[Kind.BATTERY]), default=None),
    )


def _episodes(entries: list[Entry], marks: Sequence[Mark]) -> tuple[Episode, ...]:
    """A false mark belongs to the last cue that began before it."""
    episodes = [Episode(entry.time_s, entry.duration_s, entry.detail != 0) for entry in entries]
    starts_s = [episode.start_s for episode in episodes]
    for mark in marks:
        at = bisect_right(starts_s, mark.time_s) - 1
        if mark.kind == "false" and at >= 0:
            late_s = mark.time_s - starts_s[at] - episodes[at].duration_s
            # The times are rounded to 10 ms.
            if late_s <= LATE_PRESS_S + 0.05:
                episodes[at] = replace(episodes[at], marked_false=True)
    return tuple(episodes)
