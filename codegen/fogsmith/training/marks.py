"""Learns from the clips that a wearer marked on the board: false cues, and missed freezes."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from fogsmith.arrays import Flags, Floats
from fogsmith.detection.rescoring import extractor_of, rescored
from fogsmith.detection.sweep import redecide
from fogsmith.evaluation.tally import Scored, events
from fogsmith.methods import method_named
from fogsmith.recordings.formats.board import FALSE_CUE, MISSED_FREEZE
from fogsmith.recordings.recording import Recording
from fogsmith.training.examples import Examples
from fogsmith.training.job import Fit
from fogsmith.training.levels import LEAST_EPISODES
from fogsmith.training.personal import beside_everyday, extended, patient_examples
from fogsmith.training.safety import quietness

TREES = 8
MARK_SHARES = (0.08, 0.03, 0.01)
"""Each mark's weight, as a share of the recordings'. The first that does no harm is used."""
MOST_SHARE = 0.6
LEAD_S = 1.5
"""The scores that start a cue come just before it."""


def with_marks(fit: Fit, recordings: Sequence[Recording], clips: Sequence[Recording]) -> Fit:
    """A few more trees, at the same thresholds, unless they would lose a freeze from the clinic."""
    if not clips:
        return fit

    def unused(reason: str) -> Fit:
        warning = f"The wearer's marks were not used: {reason}."
        return replace(fit, warnings=(*fit.warnings, warning))

    labelled = [each for each in recordings if each.episodes is not None]
    if not method_named(fit.detector.method).learns_from_marks:
        return unused(f"{fit.detector.method} cannot learn from them")
    if not all(map(fit.can_read, clips)):
        return unused("the board stored them without a sensor that this detector reads")
    caught = _caught(fit, labelled)
    if caught.sum() < LEAST_EPISODES:
        return unused(f"they need a recording beside them with {LEAST_EPISODES} caught freezes")
    before = _wrong(fit, clips)
    if not any(before.values()):
        return unused("at level 3, this detector already gets all of them right")
    marks = _marked_examples(fit, clips)
    clinic = beside_everyday(fit.detector, patient_examples(fit.detector, labelled))
    marks = replace(marks, features=marks.features[:, : clinic.features.shape[1]])
    for share in MARK_SHARES:
        gain = min(share, MOST_SHARE / max(marks.weight.sum(), 1)) * clinic.weight.sum()
        examples = Examples.joined([clinic, replace(marks, weight=marks.weight * gain)])
        tried = replace(fit, detector=extended(fit.detector, examples, TREES))
        after = _wrong(tried, clips)
        if (
            sum(after.values()) < sum(before.values())
            and _caught(tried, labelled)[caught].all()
            and quietness(tried, fit)(fit.thresholds[2])
        ):
            return replace(tried, notes=(*fit.notes, _note(clips, before, after)))
    return unused("no detector mended them without losing a freeze or cueing more in daily life")


def _marked_examples(fit: Fit, clips: Sequence[Recording]) -> Examples:
    """Each mark weighs 1. The rest of a clip only lets the detector settle."""
    parts = []
    for clip in clips:
        rows = extractor_of(fit.detector).features(clip)
        for start_s, end_s, kind in clip.marks:
            lead_s = LEAD_S if kind == FALSE_CUE else 0
            features = rows.values[_during(rows.time_s, start_s - lead_s, end_s)]
            ones = np.ones(len(features), dtype=np.int64)
            frozen = np.full(len(ones), kind == MISSED_FREEZE)
            parts.append(Examples(features, frozen, ones / max(len(ones), 1), 0 * ones))
    return Examples.joined(parts)


def _scored(fit: Fit, recording: Recording) -> Scored:
    decisions = redecide(rescored(fit.detector, recording), fit.thresholds[2], fit.cue)
    return Scored(recording, decisions)


def _caught(fit: Fit, labelled: Sequence[Recording]) -> Flags:
    found = [events(_scored(fit, recording)).caught for recording in labelled]
    return np.concatenate([np.empty(0, dtype=bool), *found])


def _wrong(fit: Fit, clips: Sequence[Recording]) -> dict[str, int]:
    """How many marks of each kind the detector would earn again."""
    counts = dict.fromkeys((FALSE_CUE, MISSED_FREEZE), 0)
    for clip in clips:
        decisions = _scored(fit, clip).decisions
        for start_s, end_s, kind in clip.marks:
            cued = decisions.cue[_during(decisions.time_s, start_s, end_s)].any()
            if cued == (kind == FALSE_CUE):
                counts[kind] += 1
    return counts


def _during(time_s: Floats, start_s: float, end_s: float) -> Flags:
    return np.asarray((time_s >= start_s) & (time_s <= end_s))


def _note(clips: Sequence[Recording], before: dict[str, int], after: dict[str, int]) -> str:
    kinds = [kind for clip in clips for _, _, kind in clip.marks]
    changes = [
        f"Of {kinds.count(kind)} marked as a {kind}, it would repeat {after[kind]} at level 3, "
        f"where it would have repeated {before[kind]}."
        for kind in before
        if kind in kinds
    ]
    return (
        f"The detector also learned from the wearer's marks. {' '.join(changes)} It was fitted to "
        "these same clips, so expect a smaller change in wear. It still catches every freeze of "
        "the recordings that it caught before."
    )
