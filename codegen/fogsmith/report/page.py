"""report.html: the page for the clinician. It needs the model, and no recording."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from fogsmith.emit.kernel import kernel_of
from fogsmith.methods import BASELINE_METHOD
from fogsmith.model.assessment import Marks, Timeline
from fogsmith.model.inputs import Inputs
from fogsmith.model.model import Model, Source
from fogsmith.report.cautions import cautions
from fogsmith.report.findings import findings
from fogsmith.report.html import render_page
from fogsmith.report.timeline import timeline_rows
from fogsmith.report.words import count
from fogsmith.verification.result import Verification

_SITES = {"back": "lower back", "eeg": "scalp"}


@dataclass(frozen=True)
class RecordingRow:
    source: Source
    timeline: Timeline | None
    marks: Marks | None


def report_html(
    model: Model, verification: Verification, board: str | None = None, battery: str | None = None
) -> str:
    """One page that loads nothing else. The same arguments give the same bytes."""
    timelines = model.assessment.timelines if model.assessment else ()
    step_s = kernel_of(model.detector).hop / model.detector.inputs.rate_hz
    found = findings(model)
    _, *cue_decisions = model.cue.in_decisions(step_s)
    return render_page(
        "report.html.j2",
        model=model,
        found=found,
        cautions=cautions(model, found),
        is_baseline=model.detector.method == BASELINE_METHOD,
        rows=timeline_rows(timelines, model.level),
        state_names=model.detector.classifier.state_names,
        cue_counts=[sum(len(t.cues[level]) for t in timelines) for level in range(5)],
        cue_on_s=[sum(b - a for t in timelines for a, b in t.cues[level]) for level in range(5)],
        late=sum(_caught_late(timeline, model.level) for timeline in timelines),
        marks_notes=[note for note in model.notes if "the wearer's marks" in note],
        recordings=list(_recordings(model)),
        sensors=list(_sensors(model.detector.inputs)),
        step_s=step_s,
        cue_times_s=[round(decisions * step_s, 2) for decisions in cue_decisions],
        verification=verification,
        board=board,
        battery=battery,
    )


def _caught_late(timeline: Timeline, level: int) -> int:
    """Freezes that count as caught, though their cue came only when they were over."""
    if not (timeline.episodes and timeline.marks):
        return 0
    starts_s, ends_s = np.array([*timeline.cues[level - 1], (np.inf, np.inf)]).T
    onsets_s, overs_s = np.array(timeline.episodes).T
    uncued = starts_s[np.searchsorted(ends_s, onsets_s, side="right")] >= overs_s
    return len(set(np.flatnonzero(uncued).tolist()) - set(timeline.marks[level - 1].missed))


def _recordings(model: Model) -> Iterator[RecordingRow]:
    timelines = list(model.assessment.timelines if model.assessment else ())
    for source in model.sources:
        timeline = timelines.pop(0) if timelines and timelines[0].recording == source.name else None
        marks = timeline.marks[model.level - 1] if timeline and timeline.marks else None
        yield RecordingRow(source, timeline, marks)


def _sensors(inputs: Inputs) -> Iterator[str]:
    for sensor in inputs.sensors:
        channels = [channel for channel in inputs.channels if channel.sensor == sensor]
        reach = {channel.unit: 32767 * channel.per_count for channel in channels}
        parts = {
            "g": f"accelerometer, ±{reach.get('g', 0):.0f} g",
            "deg/s": f"gyroscope, up to {reach.get('deg/s', 0):,.0f}°/s",
            "N": count(sum(channel.unit == "N" for channel in channels), "pressure cell"),
            "uV": "EEG at " + ", ".join(c.name for c in channels if c.unit == "uV"),
        }
        place = _SITES.get(sensor, sensor.replace("_", " "))
        yield f"{place.capitalize()}: {'; '.join(parts[unit] for unit in reach)}"
