"""Held-out decisions as a model stores them, and every figure of its report from them.

Training and `tune` both take their figures from here, so a new cue logic needs no recording.
"""

from collections.abc import Sequence

import numpy as np
from msgspec.structs import replace

from fogsmith.arrays import Flags, Floats
from fogsmith.detection.decisions import Decisions
from fogsmith.detection.sweep import redecide
from fogsmith.evaluation.rejoin import rejoined
from fogsmith.evaluation.tally import COARSE_S, Scored, events, runs, tally, total
from fogsmith.model.assessment import (
    Assessment,
    Block,
    Intervals,
    Marks,
    Outcome,
    Stretch,
    Timeline,
)
from fogsmith.model.model import DEFAULT_LEVEL
from fogsmith.recordings.recording import Recording, Sensor

LEVELS = range(1, 6)
_NO_SENSORS: dict[str, Sensor] = {}


def block_of(scored: Scored, timeline: int, thresholds: Sequence[int]) -> Block:
    recording, decisions = scored.recording, scored.decisions
    digits = np.sum(decisions.score[:, None] > np.array(thresholds), axis=1) + ord("0")
    starts = np.flatnonzero(decisions.restart)
    texts = [part.astype(np.uint8).tobytes().decode() for part in np.split(digits, starts)[1:]]
    return Block(
        timeline=timeline,
        spans=_exact(recording.spans),
        episodes=None if recording.episodes is None else _exact(recording.episodes),
        coarse=recording.label_step_s >= COARSE_S,
        step_s=decisions.step_s,
        decisions=tuple(zip(decisions.time_s[starts].tolist(), texts, strict=True)),
    )


def judged(assessment: Assessment) -> Assessment:
    """With the outcomes, and the timelines' cues and marks, that its stretches give."""
    stretches = assessment.stretches
    decided = [[_decided(stretch, level) for level in LEVELS] for stretch in stretches]
    levels = [rejoined([s for own in decided for s in own[level - 1]]) for level in LEVELS]
    classic = [s for each in assessment.baseline_stretches for s in _decided(each, DEFAULT_LEVEL)]
    tested = {int(own[0].recording.name): own for own in zip(*levels, strict=True)}
    return replace(
        assessment,
        levels=_outcomes(levels),
        baseline=_outcome(rejoined(classic)),
        timelines=tuple(
            _with_cues(timeline, tested[at]) if at in tested else timeline
            for at, timeline in enumerate(assessment.timelines)
        ),
        stretches=tuple(
            replace(stretch, levels=_outcomes([rejoined(level) for level in own]))
            for stretch, own in zip(stretches, decided, strict=True)
        ),
    )


def _decided(stretch: Stretch, level: int) -> list[Scored]:
    return [
        Scored(_labels(block), redecide(_counted(block), len(LEVELS) - level, stretch.cue))
        for block in stretch.blocks
    ]


def _labels(block: Block) -> Recording:
    """Its name is its timeline's index, by which the blocks of one recording find each other."""
    return Recording(
        name=str(block.timeline),
        format="",
        sensors=_NO_SENSORS,
        spans=np.array(block.spans),
        episodes=None if block.episodes is None else np.array(block.episodes).reshape(-1, 2),
        label_step_s=COARSE_S if block.coarse else 0.0,
    )


def _counted(block: Block) -> Decisions:
    """Each score is the number of levels that take the decision as a freeze."""
    lengths = [len(digits) for _, digits in block.decisions]
    text = "".join(digits for _, digits in block.decisions)
    score = np.frombuffer(text.encode(), dtype=np.uint8).astype(np.int64) - ord("0")
    steps = np.concatenate([np.arange(length) for length in [0, *lengths]])
    time_s = np.repeat([first_s for first_s, _ in block.decisions], lengths) + steps * block.step_s
    undecided = np.zeros(len(score), dtype=bool)
    return Decisions(time_s, score, undecided, undecided, steps == 0, block.step_s)


def _outcomes(levels: Sequence[Sequence[Scored]]) -> tuple[Outcome, ...] | None:
    return tuple(outcome for level in levels if (outcome := _outcome(level))) or None


def _outcome(scored: Sequence[Scored]) -> Outcome | None:
    labelled = [tally(s) for s in scored if s.recording.episodes is not None]
    return total(labelled) if labelled else None


def _with_cues(timeline: Timeline, levels: Sequence[Scored]) -> Timeline:
    episodes = levels[0].recording.episodes
    return replace(
        timeline,
        episodes=None if episodes is None else rounded(episodes),
        cues=tuple(rounded(runs(s.decisions, s.decisions.cue)) for s in levels),
        labelled_share=None if episodes is None else _share(levels[0].frozen),
        marks=tuple(map(_marks, levels)),
    )


def _marks(scored: Scored) -> Marks:
    share = _share(scored.decisions.freeze)
    if scored.recording.episodes is None:
        return Marks((), (), share)
    found = events(scored)
    missed, false = (
        tuple(np.flatnonzero(flags).tolist()) for flags in (~found.caught, found.false)
    )
    return Marks(missed, false, share)


def _share(flags: Flags) -> float | None:
    return round(float(flags.mean()), 5) if len(flags) else None


def rounded(rows: Floats) -> Intervals:
    return tuple((round(start, 2), round(end, 2)) for start, end in rows.tolist())


def _exact(rows: Floats) -> Intervals:
    return tuple((start, end) for start, end in rows.tolist())
