"""Judges a training run on its held-out time."""

from collections.abc import Sequence

import numpy as np

from fogsmith.arrays import Flags, Floats
from fogsmith.detection.sweep import redecide
from fogsmith.evaluation.measures import auroc, pooled
from fogsmith.evaluation.rejoin import rejoined, walk_of
from fogsmith.evaluation.tally import Scored, events, runs, tally, total
from fogsmith.model.assessment import Assessment, Intervals, Marks, Outcome, Timeline
from fogsmith.model.model import DEFAULT_LEVEL
from fogsmith.recordings.intervals import intersect
from fogsmith.recordings.recording import Recording
from fogsmith.training.trials import Tested


def assess(
    recordings: Sequence[Recording], tested: Sequence[Tested], baseline: Sequence[Tested] = ()
) -> Assessment:
    levels, classic = _decided(tested), _decided(baseline)[DEFAULT_LEVEL - 1]
    outcomes = tuple(_outcome(level) for level in levels)
    # A comparison is fair only on the same time.
    if _time(classic) != _time(levels[0]):
        classic = []
    by_walk = {walk_of(own[0].recording): own for own in zip(*levels, strict=True)}
    return Assessment(
        folds=len(tested),
        levels=tuple(o for o in outcomes if o is not None) or None,
        auroc=auroc(*pooled([s for s in levels[0] if s.recording.episodes is not None])),
        baseline=_outcome(classic),
        baseline_auroc=auroc(*pooled(classic)),
        timelines=tuple(_timeline(r, by_walk.get(walk_of(r), ())) for r in recordings),
    )


def _decided(tested: Sequence[Tested]) -> list[list[Scored]]:
    return [
        rejoined(
            [
                Scored(s.recording, redecide(s.decisions, t.model.thresholds[level], t.model.cue))
                for t in tested
                for s in t.scored
            ]
        )
        for level in range(5)
    ]


def _time(scored: Sequence[Scored]) -> list[tuple[str, Intervals]]:
    return [(s.recording.name, _intervals(s.recording.spans)) for s in scored]


def _outcome(scored: Sequence[Scored]) -> Outcome | None:
    judged = [tally(s) for s in scored if s.recording.episodes is not None]
    return total(judged) if judged else None


def _timeline(recording: Recording, own: Sequence[Scored]) -> Timeline:
    """`own` has the recording's tested time at each level."""
    if not own:
        episodes = None if recording.episodes is None else ()
        untested = _intervals(recording.spans)
        return Timeline(recording.name, (), episodes, ((),) * 5, untested=untested)
    tested, decisions = own[0].recording, own[0].decisions
    outside = np.concatenate([[-np.inf], tested.spans.ravel(), [np.inf]]).reshape(-1, 2)
    states = [
        (start, end, name)
        for index, name in enumerate(decisions.state_names)
        for start, end in _intervals(runs(decisions, np.asarray(decisions.state) == index))
    ]
    return Timeline(
        recording=recording.name,
        spans=_intervals(tested.spans),
        episodes=None if tested.episodes is None else _intervals(tested.episodes),
        cues=tuple(_intervals(runs(s.decisions, s.decisions.cue)) for s in own),
        states=tuple(sorted(states)),
        untested=_intervals(intersect(recording.spans, outside)),
        labelled_share=None if tested.episodes is None else _share(own[0].frozen),
        marks=tuple(map(_marks, own)),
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


def _intervals(rows: Floats) -> Intervals:
    return tuple((round(start, 2), round(end, 2)) for start, end in rows.tolist())
