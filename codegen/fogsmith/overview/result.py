"""What `summary` found. A figure with nothing to rest on is None, never 0."""

import csv
import io
import json
from collections.abc import Sequence
from dataclasses import dataclass
from datetime import datetime
from statistics import median

import msgspec

Periods = tuple[tuple[float, float], ...]
FORMAT_VERSION = 1


@dataclass(frozen=True)
class Episode:
    recording: str
    start_s: float
    """On the recording's clock, as in `detect`."""
    end_s: float
    duration_s: float
    time: datetime | None
    """The start's date and time, where the file has them."""


@dataclass(frozen=True, kw_only=True)
class Totals:
    duration_s: float
    """The time recorded, without its gaps."""
    not_worn_s: float
    walking_s: float | None
    """Walking or trying to, so with the episodes. None without an accelerometer."""
    frozen_s: float
    percent_time_frozen: float | None
    """Of the time worn, from 0 to 100."""
    percent_walking_frozen: float | None
    episodes: tuple[Episode, ...]

    @property
    def worn_s(self) -> float:
        return self.duration_s - self.not_worn_s

    @property
    def episodes_per_hour(self) -> float | None:
        return 3600 * len(self.episodes) / self.worn_s if self.worn_s > 0 else None

    @property
    def median_s(self) -> float | None:
        return median(each.duration_s for each in self.episodes) if self.episodes else None

    @property
    def longest(self) -> list[Episode]:
        return sorted(self.episodes, key=lambda episode: -episode.duration_s)


@dataclass(frozen=True)
class Hour:
    start_s: float
    time: datetime | None
    recorded_s: float
    not_worn_s: float
    walking_s: float | None
    frozen_s: float
    episodes: int
    """Those that start in it."""
    stride_length_m: float | None
    steps_per_minute: float | None


@dataclass(frozen=True, kw_only=True)
class RecordingSummary(Totals):
    name: str
    first_s: float
    """The first sample's time on the recording's clock."""
    started: datetime | None
    simulated: bool
    percent_time_labelled: float | None
    """Of the time worn, by the file's own labels, unless a model made them."""
    strides: int | None
    """How many the two medians rest on. None without a gyroscope on the shank or the foot."""
    stride_length_m: float | None
    steps_per_minute: float | None
    recorded: Periods
    not_worn: Periods
    walking: Periods
    hours: tuple[Hour, ...]
    """Those with a signal: by the clock where there is one, and else from the first sample."""
    warnings: tuple[str, ...]


@dataclass(frozen=True, kw_only=True)
class Summary(Totals):
    """The totals are of all the recordings together."""

    model_id: str
    level: int
    recordings: tuple[RecordingSummary, ...]

    def to_json(self) -> str:
        fields = {"format_version": FORMAT_VERSION, **msgspec.to_builtins(self)}
        return json.dumps(fields, indent=1) + "\n"

    def to_csv(self) -> str:
        text = io.StringIO()
        table = csv.writer(text, lineterminator="\n")
        table.writerow(["start_s", "end_s", "duration_s", "time", "recording"])
        for each in self.episodes:
            times = (f"{value:.3f}" for value in (each.start_s, each.end_s, each.duration_s))
            moment = each.time.isoformat(timespec="milliseconds") if each.time else ""
            table.writerow([*times, moment, _inert(each.recording)])
        return text.getvalue()


def percent(part_s: float, whole_s: float | None) -> float | None:
    return round(min(100 * part_s / whole_s, 100.0), 4) if whole_s else None


def together(recordings: Sequence[RecordingSummary], model_id: str, level: int) -> Summary:
    def total(name: str) -> float:
        return round(float(sum(getattr(each, name) or 0 for each in recordings)), 3)

    walking_s = None if recordings[0].walking_s is None else total("walking_s")
    return Summary(
        duration_s=total("duration_s"),
        not_worn_s=total("not_worn_s"),
        walking_s=walking_s,
        frozen_s=total("frozen_s"),
        percent_time_frozen=percent(total("frozen_s"), total("worn_s")),
        percent_walking_frozen=percent(total("frozen_s"), walking_s),
        episodes=tuple(episode for each in recordings for episode in each.episodes),
        model_id=model_id,
        level=level,
        recordings=tuple(recordings),
    )


def _inert(name: str) -> str:
    """A spreadsheet would run a cell that starts like a formula."""
    name = name.encode(errors="replace").decode()
    return f"'{name}" if name.startswith(("=", "+", "-", "@", "\t", "\r")) else name
