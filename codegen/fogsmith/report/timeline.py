"""Lays the recordings out in rows, all at one scale, for the page to draw."""

import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import NamedTuple

from fogsmith.model.assessment import Marks, Timeline
from fogsmith.report.words import clock

# A row's length and the distance between its ticks, in seconds.
_SCALES = ((30, 5), (60, 10), (90, 15), (120, 20), (150, 30), (180, 30), (240, 30), (300, 60))
_SCALES_MIN = ((6, 1), (8, 1), (10, 1), (12, 2), (15, 3), (20, 2), (30, 5), (40, 5), (60, 10))
_SPARE_ROWS = 3
_LONG_ROW_S, _LONG_SPARE_ROWS = 900, 12
_CLOCK_TIME_S = 10_000
"""A recording that starts later than this has a date or a time of day for its clock."""
Item = tuple[float, float, str]


class Lanes(NamedTuple):
    """One recording, on the clock that the page shows."""

    name: str
    tracks: Sequence[Item]
    freezes: Sequence[Item] | None
    cues: Sequence[Item]
    states: Sequence[Item]


@dataclass(frozen=True)
class Bar:
    """Places are percentages of the row's width."""

    kind: str
    left: float
    width: float
    when: str
    starts_here: bool


@dataclass(frozen=True)
class Row:
    recording: str
    first: bool
    ticks: list[tuple[float, str]]
    tracks: list[Bar]
    freezes: list[Bar] | None
    cues: list[Bar]
    states: list[Bar]


def timeline_rows(timelines: Sequence[Timeline], level: int) -> list[Row]:
    return lay_out([_lanes(timeline, level) for timeline in timelines])


def lay_out(recordings: Sequence[Lanes]) -> list[Row]:
    row_s, tick_s = _scale([lanes.tracks for lanes in recordings])
    rows = []
    for name, tracks, freezes, cues, states in recordings:
        for index, start_s in enumerate(_row_starts(tracks, row_s, tick_s)):
            last_s = max(end for start, end, _ in tracks if start < start_s + row_s)
            ticks = range(0, min(row_s, math.ceil(last_s - start_s)), tick_s)
            rows.append(
                Row(
                    recording=name,
                    first=index == 0,
                    ticks=[(round(100 * t / row_s, 2), clock(start_s + t)) for t in ticks],
                    tracks=_bars(tracks, start_s, row_s),
                    freezes=None if freezes is None else _bars(freezes, start_s, row_s),
                    cues=_bars(cues, start_s, row_s),
                    states=_bars(states, start_s, row_s),
                )
            )
    return rows


def shown_zero_s(first_s: float) -> float:
    """The time on a recording's clock that a page shows as 0:00."""
    return first_s if abs(first_s) > _CLOCK_TIME_S else 0.0


def _lanes(timeline: Timeline, level: int) -> Lanes:
    marks = timeline.marks[level - 1] if timeline.marks else Marks((), (), None)
    missed, false = set(marks.missed), set(marks.false_cues)
    tracks = [(*span, "tested") for span in timeline.spans]
    tracks = sorted(tracks + [(*span, "untested") for span in timeline.untested])
    freezes = [
        (*episode, "missed" if index in missed else "freeze")
        for index, episode in enumerate(timeline.episodes or ())
    ]
    cues = [
        (*cue, "false" if index in false else "cue")
        for index, cue in enumerate(timeline.cues[level - 1])
    ]
    zero_s = shown_zero_s(tracks[0][0]) if tracks else 0
    tracks, freezes, cues, states = (
        [(start - zero_s, end - zero_s, kind) for start, end, kind in lane]
        for lane in (tracks, freezes, cues, timeline.states)
    )
    labelled = None if timeline.episodes is None else freezes
    return Lanes(timeline.recording, tracks, labelled, cues, states)


def _scale(recordings: Sequence[Sequence[Item]]) -> tuple[int, int]:
    """The finest scale that needs only a few rows more than there are recordings."""
    scales = [*_SCALES, *((60 * row, 60 * tick) for row, tick in _SCALES_MIN)]
    scales += [(3600 * 2**power, 900 * 2**power) for power in range(1, 32)]
    for row_s, tick_s in scales:
        most = len(recordings) + (_SPARE_ROWS if row_s < _LONG_ROW_S else _LONG_SPARE_ROWS)
        total_s = sum(max(end - start, 0) for tracks in recordings for start, end, _ in tracks)
        if total_s <= most * row_s and (
            sum(len(_row_starts(tracks, row_s, tick_s)) for tracks in recordings) <= most
        ):
            return row_s, tick_s
    return scales[-1]


def _row_starts(tracks: Sequence[Item], row_s: int, tick_s: int) -> list[float]:
    """A new row skips a gap that is longer than a tick."""
    starts: list[float] = []
    shown_s = -math.inf
    for start_s, end_s, _ in tracks:
        # Stored times are rounded.
        while end_s - shown_s > 0.02:
            starts.append(max(shown_s, start_s // tick_s * tick_s))
            shown_s = starts[-1] + row_s
    return starts


def _bars(items: Iterable[Item], from_s: float, row_s: int) -> list[Bar]:
    bars = []
    for start_s, end_s, kind in items:
        if start_s < from_s + row_s and end_s > from_s:
            left, right = max((start_s - from_s) / row_s, 0), min((end_s - from_s) / row_s, 1)
            when = f"{clock(start_s)}, for {end_s - start_s:.1f} s"
            width = round(100 * (right - left), 3)
            bars.append(Bar(kind, round(100 * left, 3), width, when, start_s >= from_s))
    return bars
