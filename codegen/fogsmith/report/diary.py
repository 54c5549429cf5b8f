"""A board's diary as a page."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import groupby
from statistics import median

from fogsmith.flashlog.dates import undated
from fogsmith.flashlog.diary import Boot, Diary
from fogsmith.report.diary_days import diary_days
from fogsmith.report.html import render_page
from fogsmith.report.words import duration, length_classes

_TICKS_MIN = (2, 5, 10, 30, 60, 120, 240, 720, 1440)
_MOST_TICKS = 7


@dataclass(frozen=True)
class Wear:
    """The totals of some boots, the newest first."""

    boots: Sequence[Boot]

    @property
    def monitored_s(self) -> float:
        return sum(boot.monitored_s for boot in self.boots)

    @property
    def lengths_s(self) -> list[float]:
        return [episode.duration_s for boot in self.boots for episode in boot.episodes]

    @property
    def per_hour(self) -> float | None:
        return 3600 * len(self.lengths_s) / self.monitored_s if self.monitored_s else None

    @property
    def cued_share(self) -> float | None:
        return sum(self.lengths_s) / self.monitored_s if self.monitored_s else None

    @property
    def median_s(self) -> float | None:
        return median(self.lengths_s) if self.lengths_s else None

    def marks(self, kind: str) -> int:
        return sum(mark.kind == kind for boot in self.boots for mark in boot.marks)


def diary_page(diary: Diary, dump_name: str) -> str:
    # Patients are never pooled. Where the diary names none, two models may be two patients.
    wearers: dict[tuple[str, str], list[Boot]] = {}
    for boot in reversed(diary.boots):
        wearers.setdefault((boot.patient, "" if boot.patient else boot.model_id), []).append(boot)
    return render_page(
        "diary.html.j2",
        diary=diary,
        name=dump_name,
        sections=[_section(boots) for boots in wearers.values()],
        any_dated=any(boot.started for boot in diary.boots),
        undated=undated(diary.boots),
    )


def _section(boots: Sequence[Boot]) -> dict[str, object]:
    wear, loose = Wear(boots), [boot for boot in boots if not boot.started]
    width_s = max([1, *(boot.end_s for boot in loose)])
    days = diary_days(boots)
    return {
        "wear": wear,
        "settings": [Wear(list(own)) for _, own in groupby(boots, lambda boot: boot.model_id)],
        "boots": [Wear([boot]) for boot in boots],
        "lengths": length_classes(wear.lengths_s),
        "days": days,
        "most_cues": max([1, *(cues for day in days for cues in day.cues.values())]),
        "undated": loose,
        "width_s": width_s,
        "ticks": _ticks(width_s),
    }


def _ticks(width_s: float) -> list[tuple[int, str]]:
    least_min = width_s / 60 / _MOST_TICKS
    days = 1440 * math.ceil(least_min / 1440)
    step_s = 60 * next((step for step in _TICKS_MIN if step >= least_min), days)
    # A label at the very end would not fit.
    return [(at, duration(at) if at else "0") for at in range(0, math.ceil(0.95 * width_s), step_s)]
