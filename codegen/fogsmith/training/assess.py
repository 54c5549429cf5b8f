"""Judges a training run on its held-out time."""

from collections.abc import Sequence

import numpy as np

from fogsmith.evaluation.measures import auroc, pooled
from fogsmith.evaluation.rejoin import rejoined, walk_of
from fogsmith.evaluation.stretches import block_of, judged, rounded
from fogsmith.evaluation.tally import Scored, runs
from fogsmith.model.assessment import Assessment, Intervals, Stretch, Timeline
from fogsmith.recordings.intervals import intersect
from fogsmith.recordings.recording import Recording
from fogsmith.training.trials import Tested


def assess(
    recordings: Sequence[Recording], tested: Sequence[Tested], baseline: Sequence[Tested] = ()
) -> Assessment:
    ours, classic = (rejoined([s for t in each for s in t.scored]) for each in (tested, baseline))
    # A comparison is fair only on the same time.
    if _time(classic) != _time(ours):
        baseline, classic = (), []
    by_walk = {walk_of(scored.recording): scored for scored in ours}
    return judged(
        Assessment(
            folds=len(tested),
            levels=None,
            auroc=_auroc(ours),
            baseline=None,
            baseline_auroc=_auroc(classic),
            timelines=tuple(_timeline(r, by_walk.get(walk_of(r))) for r in recordings),
            stretches=_stretches(tested, recordings),
            baseline_stretches=_stretches(baseline, recordings),
        )
    )


def _time(scored: Sequence[Scored]) -> list[tuple[str, Intervals]]:
    return [(s.recording.name, rounded(s.recording.spans)) for s in scored]


def _auroc(scored: Sequence[Scored]) -> float | None:
    return auroc(*pooled([s for s in scored if s.recording.episodes is not None]))


def _stretches(tested: Sequence[Tested], recordings: Sequence[Recording]) -> tuple[Stretch, ...]:
    index = {walk_of(recording): at for at, recording in enumerate(recordings)}
    stretches = []
    for each in tested:
        levels = each.model.thresholds
        blocks = tuple(block_of(s, index[walk_of(s.recording)], levels) for s in each.scored)
        stretches.append(Stretch(each.model.cue, blocks))
    return tuple(stretches)


def _timeline(recording: Recording, own: Scored | None) -> Timeline:
    """What no cue logic changes. `own` has the recording's tested time."""
    episodes, no_cues = None if recording.episodes is None else (), ((),) * 5
    if own is None:
        return Timeline(recording.name, (), episodes, no_cues, untested=rounded(recording.spans))
    spans, decisions = own.recording.spans, own.decisions
    outside = np.concatenate([[-np.inf], spans.ravel(), [np.inf]]).reshape(-1, 2)
    states = [
        (start, end, name)
        for index, name in enumerate(decisions.state_names)
        for start, end in rounded(runs(decisions, np.asarray(decisions.state) == index))
    ]
    untested = rounded(intersect(recording.spans, outside))
    return Timeline(
        recording.name, rounded(spans), episodes, no_cues, tuple(sorted(states)), untested
    )
