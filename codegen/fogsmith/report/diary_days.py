"""A diary's dated boots, cut into calendar days."""

from collections import Counter
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from datetime import datetime, timedelta

from fogsmith.flashlog.diary import Boot
from fogsmith.report import words

_DAY = timedelta(days=1)


@dataclass
class Day:
    """Times are in hours from midnight, and each counter is by the hour."""

    name: str
    levels: set[int] = field(default_factory=set)
    on: list[tuple[float, float]] = field(default_factory=list)
    muted: list[tuple[float, float]] = field(default_factory=list)
    cues: Counter[int] = field(default_factory=Counter)
    false: Counter[int] = field(default_factory=Counter)
    missed: Counter[int] = field(default_factory=Counter)

    @property
    def on_s(self) -> float:
        return 3600 * sum(end - start for start, end in self.on)


def diary_days(boots: Iterable[Boot]) -> list[Day]:
    """The days on which the board was on, the oldest first."""
    days: dict[datetime, Day] = {}

    def day_of(moment: datetime) -> Day:
        return days.setdefault(_midnight(moment), Day(words.day(moment)))

    for boot in boots:
        if not boot.started:
            continue
        zero = boot.started.replace(tzinfo=None)
        for moment, hours in _by_day(zero, boot.start_s, boot.end_s):
            day_of(moment).on.append(hours)
            day_of(moment).levels.update([boot.level] if boot.level else [])
        for episode in boot.episodes:
            moment = zero + timedelta(seconds=episode.start_s)
            day_of(moment).cues[moment.hour] += 1
            if episode.marked_false:
                day_of(moment).false[moment.hour] += 1
        for mark in boot.marks:
            moment = zero + timedelta(seconds=mark.time_s)
            if mark.kind == "missed":
                day_of(moment).missed[moment.hour] += 1
            elif mark.kind == "mute":
                for part, hours in _by_day(zero, mark.time_s, mark.time_s + mark.duration_s):
                    day_of(part).muted.append(hours)
    return [day for _, day in sorted(days.items())]


def _midnight(moment: datetime) -> datetime:
    return moment.replace(hour=0, minute=0, second=0, microsecond=0)


def _by_day(
    zero: datetime, start_s: float, end_s: float
) -> Iterator[tuple[datetime, tuple[float, float]]]:
    start, end = (zero + timedelta(seconds=time_s) for time_s in (start_s, end_s))
    while start < end:
        midnight = _midnight(start)
        stop = min(end, midnight + _DAY)
        yield start, (24 * ((start - midnight) / _DAY), 24 * ((stop - midnight) / _DAY))
        start = stop
