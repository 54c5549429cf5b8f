"""How a model did on held-out time. Stored with it, so a report needs no recording."""

from typing import Annotated

from msgspec import Meta

from fogsmith.model.cue import CueLogic
from fogsmith.model.inputs import Data

Count = Annotated[int, Meta(ge=0, lt=2**48)]
Seconds = Annotated[float, Meta(ge=-1e12, le=1e12)]
Share = Annotated[float, Meta(ge=0, le=1)]
Intervals = tuple[tuple[Seconds, Seconds], ...]
FIVE = Meta(min_length=5, max_length=5)


class Outcome(Data, frozen=True):
    """Tallies that add up over recordings. evaluation/measures.py turns them into measures."""

    true_positives: Count = 0
    false_positives: Count = 0
    true_negatives: Count = 0
    false_negatives: Count = 0
    episodes: Count = 0
    caught: Count = 0
    already_on: Count = 0
    """Caught episodes whose cue was on 2 s before onset, and which so have no latency."""
    false_cues: Count = 0
    false_on_s: Seconds = 0.0
    """Cue time that is more than 2 s from every episode."""
    non_freeze_s: Seconds = 0.0
    latencies_s: tuple[Seconds, ...] = ()
    needless_s: Seconds | None = None
    """All cue time outside the episodes, which is what a wearer feels. None in format 1."""


class Marks(Data, frozen=True):
    """How one recording went at one level."""

    missed: tuple[Count, ...]
    """Indices into the timeline's episodes."""
    false_cues: tuple[Count, ...]
    """Indices into the level's cues."""
    detected_share: Share | None


class Timeline(Data, frozen=True):
    recording: str
    spans: Intervals
    """The time that was held out and tested."""
    episodes: Intervals | None
    """In that time. None where there are no labels."""
    cues: Annotated[tuple[Intervals, ...], FIVE]
    """At each level."""
    states: tuple[tuple[Seconds, Seconds, str], ...] = ()
    untested: Intervals = ()
    labelled_share: Share | None = None
    marks: Annotated[tuple[Marks, ...], FIVE] | None = None


class Block(Data, frozen=True):
    """What a held-out stretch has of one recording: enough to judge any cue logic on it."""

    timeline: Count
    """An index into the assessment's timelines."""
    spans: Annotated[Intervals, Meta(min_length=1)]
    episodes: Intervals | None
    coarse: bool
    """Whether the labels say too little about an onset to give a latency."""
    step_s: Annotated[float, Meta(ge=1e-4, le=1e4)]
    decisions: tuple[tuple[Seconds, Annotated[str, Meta(pattern=r"\A[0-5]+\Z")]], ...]
    """For each start of the detector: its first decision's time, then a digit for each decision,
    which counts the levels that take it as a freeze."""


class Stretch(Data, frozen=True):
    """Time that was judged by a detector, levels and cue logic that were all chosen without it."""

    cue: CueLogic
    blocks: tuple[Block, ...]
    levels: Annotated[tuple[Outcome, ...], FIVE] | None = None


class Assessment(Data, frozen=True):
    folds: Count
    levels: Annotated[tuple[Outcome, ...], FIVE] | None
    """None where there were no labels to judge by."""
    auroc: float | None
    baseline: Outcome | None
    """The classic freeze index, trained and judged on the same folds."""
    baseline_auroc: float | None
    timelines: tuple[Timeline, ...]
    stretches: tuple[Stretch, ...] = ()
    """Empty in format 1."""
    baseline_stretches: tuple[Stretch, ...] = ()

    def __post_init__(self) -> None:
        for stretch in (*self.stretches, *self.baseline_stretches):
            if any(block.timeline >= len(self.timelines) for block in stretch.blocks):
                raise ValueError("a held-out stretch names a recording that is not there")
