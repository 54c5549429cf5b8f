"""What a clinician must know before relying on a model, the most harmful first."""

from collections.abc import Iterator
from enum import IntEnum, auto
from typing import NamedTuple

from fogsmith.model.model import Model
from fogsmith.report.findings import Findings, Result
from fogsmith.report.words import count, duration, percent, rate

ENOUGH_EPISODES = 10
ENOUGH_NON_FREEZE_S = 300.0
LOW_AUROC = 0.65
LOW_CAUGHT_SHARE = 0.7
HIGH_NEEDLESS_SHARE = 0.2
HIGH_FALSE_CUES_PER_HOUR = 60.0
HIGH_EVERYDAY_PER_HOUR = 10.0
MUCH_LATER_S = 0.5
WIDE_CAUGHT_SPREAD, WIDE_NEEDLESS_SPREAD = 0.5, 0.25
_STRETCH_EPISODES, _STRETCH_NON_FREEZE_S = 3, 30.0


class Harm(IntEnum):
    MEANINGLESS = auto()
    """The figures may say nothing about the device."""
    FAILS = auto()
    """The device may leave the patient without a cue."""
    ANNOYS = auto()
    UNCERTAIN = auto()
    SIGNAL = auto()
    REMARK = auto()


# A model stores its warnings as plain sentences, so they are ranked by what they say.
_HARM_BY_PHRASE = {
    "moves like one on": Harm.MEANINGLESS,
    "is unmeasured": Harm.UNCERTAIN,
    "too little to learn from": Harm.UNCERTAIN,
    "could not be tested": Harm.UNCERTAIN,
    "figures from training are left out": Harm.UNCERTAIN,
    "stuck": Harm.SIGNAL,
    "beyond the device's range": Harm.SIGNAL,
    "trembling is partly lost": Harm.SIGNAL,
}


class Caution(NamedTuple):
    harm: Harm
    heading: str
    """A few words. Empty for a warning that training stored."""
    text: str


def cautions(model: Model, found: Findings) -> list[Caution]:
    listed = [*_of_model(model, found), *map(_stored, model.warnings)]
    if found.chosen and not found.model_labelled:
        auroc = model.assessment.auroc if model.assessment else None
        listed += [*_of_figures(found.chosen, auroc), *_of_evidence(found.chosen, found)]
    return sorted(listed, key=lambda caution: (caution.harm, not caution.heading))


def _stored(warning: str) -> Caution:
    harms = (harm for phrase, harm in _HARM_BY_PHRASE.items() if phrase in warning)
    return Caution(next(harms, Harm.REMARK), "", warning)


def _of_model(model: Model, found: Findings) -> Iterator[Caution]:
    if found.model_labelled:
        yield Caution(
            Harm.MEANINGLESS,
            "These figures mean nothing",
            "The freezes are model-labelled: they are a detector's own proposals, which no rater "
            "has changed, so the test compares one detector with another. Have a rater correct "
            "them, and build again.",
        )
    if not found.chosen:
        cause = "There are no freeze labels, so right cues cannot be told from false ones."
        remedy = "Record a longer walk with freezes, label it, and build again."
        if not model.assessment:
            cause, remedy = "This model holds no test.", "Build it from labelled recordings."
        elif any(source.episodes is not None for source in model.sources):
            cause = "The recordings are too short, or too much alike, to hold a part out."
        yield Caution(Harm.MEANINGLESS, "Not tested", f"{cause} {remedy}")
    if model.everyday and (per_hour := model.everyday[model.level - 1]) > HIGH_EVERYDAY_PER_HOUR:
        yield Caution(
            Harm.ANNOYS,
            "It cues in daily life",
            f"At this level it gave {rate(per_hour)} false cues an hour in the daily activity of "
            "healthy people. A patient may stop wearing it.",
        )


def _of_figures(chosen: Result, auroc: float | None) -> Iterator[Caution]:
    outcome, figures = chosen.outcome, chosen.measures
    if not outcome.episodes:
        yield Caution(
            Harm.MEANINGLESS,
            "No freeze to test on",
            "Nothing here shows whether the device would catch this patient's freezes.",
        )
    if auroc is not None and auroc < LOW_AUROC:
        yield Caution(
            Harm.FAILS,
            "Poor at telling freezes apart",
            "The detector did little or no better than chance. Check that the labels line up "
            "with the recording, or try another method.",
        )
    if figures.caught_share is not None and figures.caught_share < LOW_CAUGHT_SHARE:
        yield Caution(
            Harm.FAILS,
            "Many freezes missed",
            f"{outcome.episodes - outcome.caught} of {outcome.episodes} got no cue. "
            "See whether another level does better.",
        )
    per_hour, share = figures.false_cues_per_hour or 0, figures.needless_share or 0
    if share > HIGH_NEEDLESS_SHARE or per_hour > HIGH_FALSE_CUES_PER_HOUR:
        yield Caution(
            Harm.ANNOYS,
            "Much needless cueing",
            f"The cue was on for {percent(share)} of the time without freezing, and false cues "
            f"came at {rate(per_hour)} an hour. A patient may stop heeding it.",
        )


def _of_evidence(chosen: Result, found: Findings) -> Iterator[Caution]:
    outcome = chosen.outcome
    if 0 < outcome.episodes < ENOUGH_EPISODES:
        yield Caution(
            Harm.UNCERTAIN,
            "Too few freezes to judge",
            f"The test had {count(outcome.episodes, 'freeze')}, and a rough estimate needs "
            f"{ENOUGH_EPISODES}. Record more, with turns and doorways, and build again.",
        )
    if round(outcome.non_freeze_s) < ENOUGH_NON_FREEZE_S:
        yield Caution(
            Harm.UNCERTAIN,
            "Too little time to judge false cues",
            f"The test had {duration(outcome.non_freeze_s)} without freezing, and a rough estimate "
            f"needs {duration(ENOUGH_NON_FREEZE_S)}. Record more ordinary walking and standing.",
        )
    if spreads := list(_wide_spreads([result for _, result in found.stretches])):
        yield Caution(
            Harm.UNCERTAIN,
            "The held-out stretches disagree",
            f"From one to another, {', and '.join(spreads)}. Another day may differ as much.",
        )
    if found.baseline and _beats(found.baseline, chosen):
        yield Caution(
            Harm.REMARK,
            "The classic freeze index did better",
            "It was at least as good on freezes caught, on false cues and on needless cueing, "
            "and about as quick. Consider building with that method.",
        )


def _wide_spreads(stretches: list[Result]) -> Iterator[str]:
    """Stretches with too little in them would disagree by chance alone."""
    caught = [r.measures.caught_share for r in stretches if r.outcome.episodes >= _STRETCH_EPISODES]
    needless = [
        r.measures.needless_share
        for r in stretches
        if r.outcome.non_freeze_s >= _STRETCH_NON_FREEZE_S
    ]
    for name, shares, wide in (
        ("freezes caught", caught, WIDE_CAUGHT_SPREAD),
        ("needless cueing", needless, WIDE_NEEDLESS_SPREAD),
    ):
        known = [share for share in shares if share is not None]
        if known and max(known) - min(known) >= wide:
            yield f"{name} went from {percent(min(known))} to {percent(max(known))}"


def _beats(classic: Result, ours: Result) -> bool:
    delay_s, our_delay_s = classic.measures.median_latency_s, ours.measures.median_latency_s
    if delay_s is not None and our_delay_s is not None and delay_s > our_delay_s + MUCH_LATER_S:
        return False
    # Format 1 has only the forgiving tally for the freeze index.
    cue_time = "false_on_s" if classic.outcome.needless_s is None else "needless_s"
    first, second = (
        (-o.caught, o.false_cues, getattr(o, cue_time)) for o in (classic.outcome, ours.outcome)
    )
    no_worse = all(a <= b for a, b in zip(first, second, strict=True))
    return no_worse and first != second and classic.outcome.caught > 0
