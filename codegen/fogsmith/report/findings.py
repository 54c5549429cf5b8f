"""What a model's held-out tallies mean for one patient."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from msgspec.structs import replace

from fogsmith.arrays import Floats
from fogsmith.evaluation.measures import Measures, measures
from fogsmith.evaluation.tally import COARSE_S
from fogsmith.model.assessment import Assessment, Intervals, Outcome, Stretch, Timeline
from fogsmith.model.model import Model
from fogsmith.overview.periods import total_s, without
from fogsmith.recordings.intervals import union
from fogsmith.report.timeline import shown_zero_s
from fogsmith.report.words import clock, count

Range = tuple[float, float]


@dataclass(frozen=True)
class Result:
    """One detector at one level."""

    outcome: Outcome
    measures: Measures

    @property
    def caught_range(self) -> Range | None:
        """Clopper and Pearson's exact 95% interval."""
        # Imported late, since `summary` needs no range.
        from scipy.special import betaincinv

        caught, missed = self.outcome.caught, self.outcome.episodes - self.outcome.caught
        if not self.outcome.episodes:
            return None
        low = betaincinv(caught, missed + 1, 0.025) if caught else 0
        high = betaincinv(caught + 1, missed, 0.975) if missed else 1
        return float(low), float(high)

    @property
    def false_cue_range(self) -> Range | None:
        """The exact 95% Poisson interval, per hour."""
        from scipy.special import gammaincinv

        cues, hours = self.outcome.false_cues, self.outcome.non_freeze_s / 3600
        if hours <= 0:
            return None
        low = gammaincinv(cues, 0.025) if cues else 0
        return float(low / hours), float(gammaincinv(cues + 1, 0.975) / hours)


@dataclass(frozen=True)
class Findings:
    levels: list[Result]
    """Empty where nothing could be judged."""
    chosen: Result | None
    baseline: Result | None
    stretches: list[tuple[str, Result]]
    """Where each held-out stretch lies, and how it went at the model's level."""
    tested_s: float
    """The time behind the figures: the labelled time, if there is any."""
    coarse: bool
    model_labelled: bool


def findings(model: Model) -> Findings:
    found = model.assessment or Assessment(0, None, None, None, None, ())
    outcomes = enumerate(found.levels or ())
    levels = [_result(_with_needless(outcome, found.timelines, at)) for at, outcome in outcomes]
    counted = [t for t in found.timelines if t.episodes is not None or not levels]
    return Findings(
        levels=levels,
        chosen=levels[model.level - 1] if levels else None,
        baseline=_result(found.baseline) if found.baseline else None,
        stretches=[
            (_place(stretch, found.timelines), _result(stretch.levels[model.level - 1]))
            for stretch in found.stretches
            if stretch.levels
        ],
        tested_s=sum(end - start for timeline in counted for start, end in timeline.spans),
        coarse=any(source.label_step_s >= COARSE_S for source in model.sources),
        model_labelled=any(source.model_labelled for source in model.sources),
    )


def _result(outcome: Outcome) -> Result:
    return Result(outcome, measures(outcome))


def _with_needless(outcome: Outcome, timelines: Sequence[Timeline], level_index: int) -> Outcome:
    """A model of format 1 lacks this tally, but its timelines hold every cue and every freeze."""
    if outcome.needless_s is not None:
        return outcome

    def rows(intervals: Intervals) -> Floats:
        return union(np.array(intervals).reshape(-1, 2))

    needless_s = sum(
        total_s(without(rows(timeline.cues[level_index]), rows(timeline.episodes)))
        for timeline in timelines
        if timeline.episodes is not None
    )
    return replace(
        outcome, needless_s=min(max(needless_s, outcome.false_on_s), outcome.non_freeze_s)
    )


def _place(stretch: Stretch, timelines: Sequence[Timeline]) -> str:
    first, *others = dict.fromkeys(b.timeline for b in stretch.blocks if b.episodes is not None)
    timeline = timelines[first]
    if others:
        return f"{timeline.recording} and {count(len(others), 'other')}"
    spans = [span for block in stretch.blocks if block.timeline == first for span in block.spans]
    zero_s = shown_zero_s(min((*timeline.spans, *timeline.untested, *spans))[0])
    times = f"{clock(spans[0][0] - zero_s)} to {clock(spans[-1][1] - zero_s)}"
    return times if len(timelines) == 1 else f"{timeline.recording}, {times}"
