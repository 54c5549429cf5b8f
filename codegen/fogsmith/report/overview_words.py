"""A summary's figures in words, which its page and its printed form share."""

from collections.abc import Sequence
from dataclasses import dataclass

from fogsmith.overview.result import Episode, Hour, RecordingSummary, percent
from fogsmith.report import words
from fogsmith.report.timeline import shown_zero_s


@dataclass(frozen=True)
class Day:
    name: str
    hours: dict[int, Hour]
    """By the hour of the day, or of the 24 from the start."""

    def total(self, field: str) -> float:
        return float(sum(getattr(hour, field) or 0 for hour in self.hours.values()))

    @property
    def worn_s(self) -> float:
        return max(round(self.total("recorded_s") - self.total("not_worn_s"), 1), 0)

    @property
    def episodes(self) -> int:
        return round(self.total("episodes"))

    @property
    def percent_time_frozen(self) -> float | None:
        return percent(self.total("frozen_s"), self.worn_s)

    @property
    def percent_walking_frozen(self) -> float | None:
        return percent(self.total("frozen_s"), self.total("walking_s"))


def days(found: RecordingSummary) -> list[Day]:
    by_name: dict[str, dict[int, Hour]] = {}
    for hour in found.hours:
        number, at = divmod(round((hour.start_s - found.first_s) / 3600), 24)
        name = f"Day {number + 1}"
        if hour.time:
            name, at = words.day(hour.time), hour.time.hour
        by_name.setdefault(name, {})[at] = hour
    return [Day(name, hours) for name, hours in by_name.items()]


def figures(recordings: Sequence[RecordingSummary]) -> dict[str, list[str]]:
    """For each figure, a cell for each recording. One that none of them has is left out."""
    columns = [_figures(each) for each in recordings]
    rows = {name: [column[name] for column in columns] for name in columns[0]}
    return {
        name: [cell or words.NONE for cell in cells] for name, cells in rows.items() if any(cells)
    }


def _figures(it: RecordingSummary) -> dict[str, str]:
    def share(percentage: float | None) -> str:
        return "" if percentage is None else words.fine_percent(percentage)

    return {
        "Started": words.day_and_time(it.started) if it.started else "",
        "Recorded": words.duration(it.duration_s),
        "Not worn, and left out": words.duration(it.not_worn_s) if it.not_worn_s else "",
        "Walking or trying to": "" if it.walking_s is None else words.duration(it.walking_s),
        "Episodes": f"{len(it.episodes):,}",
        "Episodes an hour worn": words.rate(it.episodes_per_hour),
        "Median episode": words.seconds(it.median_s) if it.episodes else "",
        "Longest episode": words.seconds(it.longest[0].duration_s) if it.episodes else "",
        "Time frozen": words.duration(it.frozen_s),
        "Frozen, of the time worn": words.fine_percent(it.percent_time_frozen),
        "Frozen, of walking or trying to": share(it.percent_walking_frozen),
        "Frozen, by the file's own labels": share(it.percent_time_labelled),
        "Median stride length": f"{it.stride_length_m:.2f} m" if it.stride_length_m else "",
        "Median cadence": f"{it.steps_per_minute:.0f} steps/min" if it.steps_per_minute else "",
    }


def when(episode: Episode, found: RecordingSummary) -> str:
    if episode.time:
        return f"{words.day(episode.time)}, {episode.time:%H:%M:%S}"
    return words.clock(episode.start_s - shown_zero_s(found.first_s))
