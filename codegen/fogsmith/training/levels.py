"""Chooses the five thresholds by episodes caught and false cues, from scores on held-out time."""

from collections.abc import Sequence

import numpy as np

from fogsmith.arrays import Floats
from fogsmith.detection.sweep import redecide
from fogsmith.evaluation.measures import Measures, measures, pooled
from fogsmith.evaluation.tally import Scored, tally, total
from fogsmith.model.classifier import SCORE_MAX, SCORE_MIN
from fogsmith.model.cue import CueLogic
from fogsmith.training.examples import episode_count

LEAST_EPISODES = 3
LEAST_DECISIONS = 20
NUISANCE_WEIGHTS = (4.0, 2.0, 1.0, 0.5, 0.25)
"""At each level, how much needless cues count against missed freezes."""
LEAST_CAUGHT = (0.2, 0.4, 0.65, 0.75, 0.85)
MOST_FALSE_ON = 0.3
"""No level buys its share of freezes with a cue that is needlessly on for longer than this."""
NEAR_BEST = 0.05
_SHARES = np.linspace(0, 1, 17)


def burden(found: Measures, nuisance_weight: float = 1.0) -> float:
    """What the wearer puts up with, as a share of freezes missed.

    Missing a tenth of them weighs as much as 20 false cues an hour, or as needless cueing for 5%
    of the time.
    """
    nuisance = (found.false_cues_per_hour or 0) / 200 + (found.false_on_share or 0) * 2
    return 1 - (found.caught_share or 0) + nuisance_weight * nuisance


def measured(scored: Sequence[Scored], threshold: int, cue: CueLogic) -> Measures:
    decided = (Scored(s.recording, redecide(s.decisions, threshold, cue)) for s in scored)
    return measures(total(map(tally, decided)))


def can_set_levels(held_out: Sequence[Scored]) -> bool:
    scores, frozen = pooled(held_out)
    episodes = episode_count(each.recording for each in held_out)
    fewest = min(frozen.sum(), (~frozen).sum())
    return bool(episodes >= LEAST_EPISODES and fewest >= LEAST_DECISIONS and np.ptp(scores) > 0)


class TradeOff:
    """What each threshold would catch and cost. `held_out` has labels throughout."""

    def __init__(self, held_out: Sequence[Scored], cue: CueLogic) -> None:
        edges = _edges(held_out)
        self.thresholds, self.widths = (edges[:-1] + edges[1:]) / 2, np.diff(edges)
        self.found = [measured(held_out, int(np.floor(each)), cue) for each in self.thresholds]

    def best(self, nuisance_weight: float, least_caught: float) -> int:
        caught = np.array([each.caught_share or 0 for each in self.found])
        false_on = np.array([each.false_on_share or 0 for each in self.found])
        bearable = false_on <= max(MOST_FALSE_ON, false_on.min())
        allowed = bearable & (caught >= min(least_caught, caught[bearable].max()))
        cost = np.where(allowed, [burden(each, nuisance_weight) for each in self.found], np.inf)
        # The very best threshold is mostly luck, so this is the middle of those near it.
        near = np.maximum(cost.min() + NEAR_BEST - cost, 0) * self.widths
        return int(np.floor(np.average(self.thresholds, weights=near)))


def levels(held_out: Sequence[Scored], cue: CueLogic, least_step: int) -> tuple[int, ...]:
    """They lie at least `least_step` apart."""
    chosen = list(map(TradeOff(held_out, cue).best, NUISANCE_WEIGHTS, LEAST_CAUGHT))
    for index in (1, 0):
        chosen[index] = max(chosen[index], chosen[index + 1] + least_step)
    for index in (3, 4):
        chosen[index] = min(chosen[index], chosen[index - 1] - least_step)
    return tuple(np.clip(chosen, SCORE_MIN, SCORE_MAX).tolist())


def _edges(held_out: Sequence[Scored]) -> Floats:
    """Scores to try thresholds between, dense wherever freezes or false cues come and go."""
    scores, frozen = pooled(held_out)
    edges = [np.quantile(scores[frozen], _SHARES), np.quantile(scores[~frozen], 1 - _SHARES**2)]
    return np.asarray(np.unique(np.rint(np.concatenate(edges))))
