"""How often a detector would cue healthy people, from features that ship with fogsmith."""

from dataclasses import dataclass

import numpy as np
from msgspec.structs import replace

from fogsmith.arrays import Flags, Floats, Ints
from fogsmith.detection.decisions import Decisions
from fogsmith.detection.rescoring import scores_of
from fogsmith.detection.sweep import redecide
from fogsmith.methods import method_named
from fogsmith.model.cue import CueLogic
from fogsmith.model.detector import Detector
from fogsmith.model.model import Model


@dataclass(frozen=True, eq=False)
class Everyday:
    """A row per decision, none of them a freeze."""

    features: Ints
    """The first of the kernel's features: all that the classifier may read."""
    restart: Flags
    study: Ints
    """A number for each set of people."""
    step_s: float

    def scored(self, detector: Detector) -> Decisions:
        time_s = np.arange(len(self.restart), dtype=np.float64) * self.step_s
        return scores_of(detector, self.features, time_s, self.restart, self.step_s)

    def cues_per_hour(self, scored: Decisions, threshold: int, cue: CueLogic) -> Floats:
        """Over all the people, and then in each study."""
        on = redecide(scored, threshold, cue).cue
        starts = on & (self.restart | ~np.roll(on, 1))
        cues, hours = np.bincount(self.study, starts), np.bincount(self.study) * self.step_s / 3600
        return np.append(cues.sum() / hours.sum(), cues / hours)


def with_everyday(model: Model) -> Model:
    """With its everyday false cues at each level, where its method has examples that fit it."""
    everyday = method_named(model.detector.method).everyday(model.detector)
    if everyday is None:
        return replace(model, everyday=None)
    scored = everyday.scored(model.detector)
    rates = (everyday.cues_per_hour(scored, each, model.cue)[0] for each in model.thresholds)
    return replace(model, everyday=tuple(round(float(rate), 1) for rate in rates))
