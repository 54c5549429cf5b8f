"""A trained model: all that is needed to generate its code and its report."""

import hashlib
from typing import Annotated

import msgspec
from msgspec import Meta

from fogsmith.model.assessment import FIVE, Assessment, Seconds
from fogsmith.model.classifier import Score
from fogsmith.model.cue import CueLogic
from fogsmith.model.detector import Detector
from fogsmith.model.inputs import Data

FORMAT_VERSION = 2
"""Format 2 only adds fields and kinds, so format 1 opens with their defaults."""
DEFAULT_LEVEL = 3
DEFAULT_CADENCE_HZ = 1.7


class Source(Data, frozen=True):
    """A recording that the model was trained on."""

    name: str
    sha256: str
    duration_s: Seconds
    episodes: int | None
    label_step_s: Seconds = 0.0
    simulated: bool = False
    other_files: tuple[tuple[str, str], ...] = ()
    """The name and SHA-256 of each label, companion and sidecar file that was read with it."""
    label_source: str = ""
    """A sentence on what was taken as the labels."""
    model_labelled: bool = False


class Model(Data, frozen=True, kw_only=True):
    format_version: int = FORMAT_VERSION
    patient: Annotated[str, Meta(min_length=1, max_length=200)]
    level: Annotated[int, Meta(ge=1, le=5)] = DEFAULT_LEVEL
    """1 cues least and 5 most."""
    thresholds: Annotated[tuple[Score, ...], FIVE]
    """At each level: a score above it is a freeze."""
    cue: CueLogic = CueLogic()
    cadence_hz: Annotated[float, Meta(ge=0.5, le=4)] = DEFAULT_CADENCE_HZ
    """Beats a second of a rhythmic cue."""
    detector: Detector
    sources: tuple[Source, ...] = ()
    notes: tuple[str, ...] = ()
    """How it was trained, in plain words."""
    warnings: tuple[str, ...] = ()
    assessment: Assessment | None = None
    everyday: Annotated[tuple[Annotated[float, Meta(ge=0, le=1e6)], ...], FIVE] | None = None
    """False cues an hour at each level, in healthy people's daily activity."""

    def __post_init__(self) -> None:
        if list(self.thresholds) != sorted(self.thresholds, reverse=True):
            raise ValueError("thresholds must not rise from level 1 to level 5")

    @property
    def threshold(self) -> int:
        return self.thresholds[self.level - 1]

    @property
    def simulated(self) -> bool:
        return any(source.simulated for source in self.sources)

    @property
    def identity(self) -> str:
        """16 hex digits that change with anything that changes what the device does."""
        parts = (self.patient, self.detector, self.threshold, self.cue, self.cadence_hz)
        return hashlib.sha256(msgspec.json.encode(parts, order="deterministic")).hexdigest()[:16]
