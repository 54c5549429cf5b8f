"""Reads the figures in a report of the first release, whose manifest has no fingerprints."""

import re
from collections.abc import Iterator
from statistics import median

from fogsmith.model.assessment import Outcome
from fogsmith.model.model import Model

Figures = list[float | None]
_ROW = r"{}(?: this build| cues least| cues most)? (.*?) (?:Level|Classic|Needless)"


def first_report_difference(model: Model, text: str) -> str | None:
    """`text` is all that the page shows."""
    assessment = model.assessment
    if not (assessment and assessment.levels):
        return "it has figures, and model.json has none" if "Needless cueing" in text else None
    text = text.replace("\N{MINUS SIGN}", "-")
    table = text.partition("Needless cueing Delay Time frozen")[2]
    claims = [(text, *claim) for claim in _headlines(model, assessment.levels[model.level - 1])]
    rows = {f"Level {index + 1}": outcome for index, outcome in enumerate(assessment.levels)}
    for name, outcome in {**rows, "Classic freeze index": assessment.baseline}.items():
        claims.append((table, name, _ROW.format(name), _row(outcome) if outcome else []))
    for part, name, pattern, figures in claims:
        match = re.search(pattern, part)
        shown = match[1] if match else ""
        wanted = [figure for figure in figures if figure is not None]
        if not _shows(shown, wanted):
            numbers = ", ".join(f"{figure:.4g}" for figure in wanted) or "nothing"
            return f"{name} reads {shown[:80]!r}, and model.json gives {numbers}"
    return None


def _headlines(model: Model, chosen: Outcome) -> Iterator[tuple[str, str, Figures]]:
    assert model.assessment
    caught, episodes, false_cues, _, delay, frozen = _row(chosen)
    labelled = chosen.true_positives + chosen.false_negatives
    decisions = labelled + chosen.false_positives + chosen.true_negatives
    verdict = [caught, episodes, chosen.false_cues]
    yield "the verdict", r"would have ((?:cued|given) .*?) false cue", verdict
    yield "Freezes caught", r"Freezes caught (\S+ of \S+|\W )", [caught, episodes]
    yield "False cues an hour", r"False cues an hour (\S+)", [false_cues]
    yield "Delay to the cue", r"Delay to the cue (\S+)", [delay]
    yield "Time frozen", r"Time frozen (\S+) As the device", [frozen]
    yield "Time frozen by the labels", r"measures it; (\S+)", [_ratio(100 * labelled, decisions)]
    recognised = _ratio(100 * chosen.true_positives, labelled)
    yield "the share recognised", r"device recognised (\S+)", [recognised]
    aurocs = [model.assessment.auroc, model.assessment.baseline_auroc]
    yield "AUROC", r"ROC curve is (.*?) \(0.5", [] if aurocs[0] is None else aurocs


def _row(outcome: Outcome) -> Figures:
    detected = outcome.true_positives + outcome.false_positives
    return [
        outcome.caught if outcome.episodes else None,
        outcome.episodes or None,
        _ratio(3600 * outcome.false_cues, outcome.non_freeze_s),
        _ratio(100 * outcome.false_on_s, outcome.non_freeze_s),
        median(outcome.latencies_s) if outcome.latencies_s else None,
        _ratio(100 * detected, detected + outcome.true_negatives + outcome.false_negatives),
    ]


def _ratio(part: float, whole: float) -> float | None:
    return part / whole if whole else None


def _shows(text: str, figures: list[float]) -> bool:
    """Each to within its rounding. `<1%` and `>99%` stand for the last percent."""
    shown = re.findall(r"([<>]?)(-?\d+(?:\.(\d+))?)", re.sub(r"(?<=\d),(?=\d)", "", text))
    return len(shown) == len(figures) and all(
        abs(float(number) - figure) <= (1 if bound else 0.5001 / 10 ** len(decimals))
        for (bound, number, decimals), figure in zip(shown, figures, strict=True)
    )
