"""Compares decisions and cues with the labels. docs/evaluation.md defines each count."""

from collections.abc import Iterable
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np

from fogsmith.arrays import Flags, Floats
from fogsmith.detection.decisions import Decisions
from fogsmith.model.assessment import Outcome
from fogsmith.recordings.intervals import INSTANT_S
from fogsmith.recordings.recording import Recording

NEAR_S = 2.0
LATE_S = 1.0
FORGIVEN_S = 2.0
COARSE_S = 0.5
"""Labels with steps this long say too little about an onset to give a latency."""


@dataclass(frozen=True, eq=False)
class Scored:
    """A recording, and decisions on it by a detector that was not trained on it."""

    recording: Recording
    decisions: Decisions

    @cached_property
    def frozen(self) -> Flags:
        return self.recording.frozen_at(self.decisions.time_s)


def runs(decisions: Decisions, on: Flags) -> Floats:
    """Rows of [start, end) in seconds for each run of `on`. No run spans a gap."""
    joined = on[1:] & on[:-1] & ~decisions.restart[1:]
    first = on & ~np.concatenate([[False], joined])[: len(on)]
    last = on & ~np.concatenate([joined, [False]])[: len(on)]
    return np.column_stack([decisions.time_s[first], decisions.time_s[last] + decisions.step_s])


@dataclass(frozen=True, eq=False)
class Events:
    """What became of each episode and each cue."""

    cues: Floats
    false: Flags
    """For each cue."""
    caught: Flags
    """For each episode."""
    latency_s: Floats
    """For each episode; NaN where it was missed, or where the cue was already on."""
    far: Flags
    """For each decision: more than NEAR_S from every episode."""


def events(scored: Scored) -> Events:
    recording, decisions = scored.recording, scored.decisions
    assert recording.episodes is not None
    onsets, ends = recording.episodes.T
    span = _spans_of(recording)
    before = np.maximum(onsets - NEAR_S, span[:, 0])
    after = np.minimum(ends + NEAR_S + INSTANT_S, span[:, 1])
    cues = runs(decisions, decisions.cue)
    caught = _overlaps(cues[:, 0], cues[:, 1], onsets, np.minimum(ends + LATE_S, span[:, 1]))
    # A blip that is over before the onset is not the cue that catches it.
    cue_start = np.append(cues[:, 0], np.inf)[np.searchsorted(cues[:, 1], onsets, side="right")]
    fresh = ~_overlaps(cues[:, 0], cues[:, 1], before, before)
    return Events(
        cues=cues,
        false=~_overlaps(before, after, cues[:, 0], cues[:, 1] - INSTANT_S),
        caught=caught,
        latency_s=np.where(caught & fresh, cue_start - onsets, np.nan),
        far=~_overlaps(before, after, decisions.time_s, decisions.time_s),
    )


def tally(scored: Scored) -> Outcome:
    decisions, frozen, found = scored.decisions, scored.frozen, events(scored)
    latency_s = found.latency_s[found.caught & (scored.recording.label_step_s < COARSE_S)]
    return Outcome(
        true_positives=int(np.sum(decisions.freeze & frozen)),
        false_positives=int(np.sum(decisions.freeze & ~frozen)),
        true_negatives=int(np.sum(~decisions.freeze & ~frozen)),
        false_negatives=int(np.sum(~decisions.freeze & frozen)),
        episodes=len(found.caught),
        caught=int(found.caught.sum()),
        already_on=int(np.isnan(latency_s).sum()),
        false_cues=int(found.false.sum()),
        false_on_s=float(np.sum(decisions.cue & found.far) * decisions.step_s),
        non_freeze_s=float(np.sum(~frozen) * decisions.step_s),
        latencies_s=tuple(np.round(latency_s[~np.isnan(latency_s)], 3).tolist()),
        needless_s=float(np.sum(decisions.cue & ~frozen) * decisions.step_s),
    )


def tolerant_tally(scored: Scored) -> Outcome:
    """Decisions by Bächlin's rule, which lets a detector be 2 s late at each edge of an episode."""
    recording, time_s, frozen = scored.recording, scored.decisions.time_s, scored.frozen
    assert recording.episodes is not None
    onsets, ends = recording.episodes.T
    starting = _overlaps(onsets, onsets + FORGIVEN_S, time_s, time_s)
    ending = _overlaps(
        ends, np.minimum(ends + FORGIVEN_S, _spans_of(recording)[:, 1]), time_s, time_s
    )
    right = (scored.decisions.freeze == frozen) | np.where(frozen, starting, ending)
    return Outcome(
        true_positives=int(np.sum(frozen & right)),
        false_positives=int(np.sum(~frozen & ~right)),
        true_negatives=int(np.sum(~frozen & right)),
        false_negatives=int(np.sum(frozen & ~right)),
    )


def total(outcomes: Iterable[Outcome]) -> Outcome:
    empty, parts = Outcome(needless_s=0.0), list(outcomes)
    sums: dict[str, Any] = {}
    for name in Outcome.__struct_fields__:
        values = [getattr(part, name) for part in parts]
        sums[name] = None if None in values else sum(values, getattr(empty, name))
    return Outcome(**sums)


def _spans_of(recording: Recording) -> Floats:
    """Each episode's own stretch of the experiment, beyond which it never reaches."""
    assert recording.episodes is not None
    onsets = recording.episodes[:, 0]
    return recording.spans[np.searchsorted(recording.spans[:, 0], onsets, side="right") - 1]


def _overlaps(starts: Floats, ends: Floats, low: Floats, high: Floats) -> Flags:
    """Whether any of the sorted intervals [start, end) meets each [low, high]."""
    first_open = np.searchsorted(ends, low, side="right")
    return np.asarray(np.append(starts, np.inf)[first_open] <= high)
