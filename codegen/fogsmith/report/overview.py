"""`summary`'s page: one file that loads nothing else."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from fogsmith.model.model import Model
from fogsmith.overview.agreement import stored_agreement, studies_for
from fogsmith.overview.motion import NOT_WORN_S
from fogsmith.overview.result import Periods, RecordingSummary, Summary
from fogsmith.recordings.recording import Recording
from fogsmith.report.findings import findings
from fogsmith.report.html import render_page
from fogsmith.report.overview_words import Day, days, figures, when
from fogsmith.report.timeline import Item, Lanes, lay_out, shown_zero_s
from fogsmith.report.traces import Trace, trace
from fogsmith.report.words import length_classes

_TIMELINE_UP_TO_S = 7200.0
_HOURS_FROM_S = 1800.0
_MOST_TRACES = 4


@dataclass(frozen=True)
class Part:
    """One recording's share of the page."""

    found: RecordingSummary
    days: list[Day]
    lengths: dict[str, int]
    traces: list[tuple[str, Trace]]


def summary_page(
    summary: Summary, recordings: Sequence[Recording], model: Model, *, shipped: bool
) -> str:
    inputs, found = model.detector.inputs, summary.recordings
    each_traces = max(_MOST_TRACES // len(found), 1)
    parts = [
        Part(
            found=it,
            days=days(it) if it.started or it.duration_s >= _HOURS_FROM_S else [],
            lengths=length_classes(episode.duration_s for episode in it.episodes),
            traces=[
                (when(episode, it), trace(recording.sensor(inputs.sensors[0]), episode))
                for episode in it.longest[:each_traces]
            ],
        )
        for it, recording in zip(found, recordings, strict=True)
    ]
    hours = [hour for it in found for hour in it.hours]
    brief = [(it, r) for it, r in zip(found, recordings, strict=True) if _is_brief(it)]
    everyday = model.everyday[model.level - 1] if model.everyday else None
    if shipped:
        everyday = stored_agreement().everyday.get(model.identity)
    return render_page(
        "summary.html.j2",
        summary=summary,
        parts=parts,
        figures=figures(found),
        rows=lay_out([_lanes(it, recording) for it, recording in brief]),
        most_frozen_s=max(*(hour.frozen_s for hour in hours), 10),
        longest_stride_m=max(*(hour.stride_length_m or 0 for hour in hours), 1.5),
        most_episodes=max(count for part in parts for count in part.lengths.values()),
        simulated=any(it.simulated for it in found),
        model=model,
        shipped=shipped,
        everyday=everyday,
        own=findings(model),
        studies=studies_for(gyro=inputs.has_gyro),
        not_worn_s=NOT_WORN_S,
    )


def _is_brief(found: RecordingSummary) -> bool:
    return found.duration_s <= _TIMELINE_UP_TO_S


def _lanes(found: RecordingSummary, recording: Recording) -> Lanes:
    zero_s = shown_zero_s(found.first_s)

    def lane(periods: Periods, kind: str) -> list[Item]:
        return [(start - zero_s, end - zero_s, kind) for start, end in periods]

    labels = None
    if found.percent_time_labelled is not None:
        labels = lane(tuple(np.asarray(recording.episodes).tolist()), "freeze")
    return Lanes(
        name=found.name,
        tracks=lane(found.recorded, "tested"),
        freezes=labels,
        cues=lane(tuple((each.start_s, each.end_s) for each in found.episodes), "episode"),
        states=lane(found.walking, "walking") + lane(found.not_worn, "untested"),
    )
