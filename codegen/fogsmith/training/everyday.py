"""How often a detector would cue healthy people, from features that ship with fogsmith."""

from dataclasses import dataclass
from functools import lru_cache

import msgspec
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
        return _scored(self, msgspec.json.encode(detector))

    def cues_per_hour(self, scored: Decisions, threshold: int, cue: CueLogic) -> Floats:
        """Over all the people, and then in each study."""
        on = redecide(scored, threshold, cue).cue
        starts = on & (self.restart | ~np.roll(on, 1))
        cues, hours = np.bincount(self.study, starts), np.bincount(self.study) * self.step_s / 3600
        return np.append(cues.sum() / hours.sum(), cues / hours)


@lru_cache(maxsize=8)
def _scored(everyday: Everyday, detector: bytes) -> Decisions:
    """Every fold is compared with the same shipped detector. Its JSON is the key."""
    time_s = np.arange(len(everyday.restart), dtype=np.float64) * everyday.step_s
    decoded = msgspec.json.decode(detector, type=Detector)
    return scores_of(decoded, everyday.features, time_s, everyday.restart, everyday.step_s)


def with_everyday(model: Model) -> Model:
    """With its everyday false cues at each level, where its method has examples that fit it."""
    everyday = method_named(model.detector.method).everyday(model.detector)
    if everyday is None:
        return replace(model, everyday=None)
    scored = everyday.scored(model.detector)
    rates = (everyday.cues_per_hour(scored, each, model.cue)[0] for each in model.thresholds)
    return replace(model, everyday=tuple(round(float(rate), 1) for rate in rates))
