"""A personalised detector replaces the shipped one only on evidence, and only if it stays quiet."""

from collections.abc import Callable, Sequence
from dataclasses import replace

import numpy as np

from fogsmith.detection.rescoring import rescored
from fogsmith.evaluation.rejoin import walk_of
from fogsmith.evaluation.tally import Scored
from fogsmith.methods import method_named
from fogsmith.recordings.recording import Recording
from fogsmith.training.examples import episode_count, frozen_share
from fogsmith.training.job import Fit
from fogsmith.training.levels import LEAST_CAUGHT, TradeOff, burden, can_set_levels, measured

LEAST_EPISODES = 4
LEAST_S = 45.0
MOST_EVERYDAY_PER_HOUR = 7.0
"""Unless the shipped detector gives more. It leaves room below 10, for other people."""
_RAISES = range(0, 257, 8)
_PERSONALISED = (
    "The shipped model was personalised. That did better on held-out time, by freezes caught and "
    "false cues, and stayed quiet in everyday activity."
)
_OWN_LEVELS = "Its levels were set for the given cue logic, on these recordings."
_DEFAULT_LEVELS = "Its levels are those of the default cue logic, and not of the given one."


def safe_choice(
    fit: Fit, recordings: Sequence[Recording], inner_scores: Callable[[], list[Scored]]
) -> Fit:
    """`fit` or its shipped detector, with a note that says which and why."""
    usual = fit.shipped
    assert usual is not None
    shipped = replace(usual, cue=fit.cue)
    own_logic = (fit.cue.confirm, fit.cue.hold_s) != (usual.cue.confirm, usual.cue.hold_s)

    def unchanged(reason: str, threshold: int | None = None) -> Fit:
        notes = [f"This is the shipped model, not a personalised one: {reason}."]
        if own_logic:
            notes.append(_DEFAULT_LEVELS if threshold is None else _OWN_LEVELS)
        return _moved(shipped, threshold, *notes)

    if lack := lack_of_evidence(recordings):
        return unchanged(lack)
    held_out = inner_scores()
    if not can_set_levels(held_out):
        return unchanged("too little of the recordings could be held out to test one")
    rival = [Scored(s.recording, rescored(usual.detector, s.recording)) for s in held_out]
    free = {walk_of(r) for r in recordings if r.episodes is not None and not len(r.episodes)}

    def when_calm(scored: Sequence[Scored], threshold: int) -> float:
        """The patient's own freeze-free recordings are everyday examples too."""
        calm = [each for each in scored if walk_of(each.recording) in free]
        return measured(calm, threshold, fit.cue).false_cues_per_hour or 0.0

    most = max(MOST_EVERYDAY_PER_HOUR, when_calm(rival, usual.thresholds[2]))
    # Fewer false cues must not be bought with freezes that the shipped detector catches.
    least = max(LEAST_CAUGHT[2], measured(rival, usual.thresholds[2], usual.cue).caught_share or 0)

    def quiet_threshold(tried: Fit, scored: Sequence[Scored]) -> int | None:
        best, is_quiet = TradeOff(scored, fit.cue).best(1, least), quietness(tried, usual)
        rising = (best + more for more in _RAISES)
        return next((t for t in rising if when_calm(scored, t) <= most and is_quiet(t)), None)

    rivals = quiet_threshold(shipped, rival) if own_logic else None
    threshold = quiet_threshold(fit, held_out)
    if threshold is None:
        return unchanged("the personalised one cued too often in everyday activity", rivals)
    before = measured(rival, _moved(shipped, rivals).thresholds[2], fit.cue)
    if burden(measured(held_out, threshold, fit.cue)) >= burden(before):
        return unchanged("the personalised one did no better on held-out time", rivals)
    return _moved(fit, threshold, _PERSONALISED)


def _moved(fit: Fit, threshold: int | None, *notes: str) -> Fit:
    """With level 3 at this threshold, and the other levels as far from it as they were."""
    by = 0 if threshold is None else threshold - fit.thresholds[2]
    thresholds = tuple(each + by for each in fit.thresholds)
    return replace(fit, thresholds=thresholds, notes=(*notes, *fit.notes))


def quietness(fit: Fit, earlier: Fit) -> Callable[[int], bool]:
    """Whether `fit` is quiet enough in everyday activity at a threshold, in every study."""
    everyday = method_named(fit.detector.method).everyday(fit.detector)
    if everyday is None:
        return lambda threshold: True
    usual = everyday.cues_per_hour(
        everyday.scored(earlier.detector), earlier.thresholds[2], earlier.cue
    )
    most, scored = np.maximum(usual, MOST_EVERYDAY_PER_HOUR), everyday.scored(fit.detector)
    return lambda threshold: bool(
        (everyday.cues_per_hour(scored, threshold, fit.cue) <= most).all()
    )


def lack_of_evidence(recordings: Sequence[Recording]) -> str:
    """Why no personalised detector could be kept. Empty where one could."""
    labelled = [each for each in recordings if each.episodes is not None]
    count, seconds = episode_count(labelled), sum(each.duration_s for each in labelled)
    if not labelled:
        return "the recordings have no freeze labels"
    if not count:
        return "the recordings have no freeze to learn from"
    if frozen_share(labelled) > 0.95:
        return "the recordings have nothing but freeze"
    if count < LEAST_EPISODES or seconds < LEAST_S:
        return (
            f"that takes at least {LEAST_EPISODES} freezes and {LEAST_S:g} s, "
            f"and the recordings have {count} in {seconds:.0f} s"
        )
    return ""
