"""The part of a model that turns samples into scores."""

from typing import Annotated, Any, Self

import msgspec
from msgspec import Meta

from fogsmith.model.gait_rules import GaitRules
from fogsmith.model.gate import Gate
from fogsmith.model.inputs import Data, Inputs
from fogsmith.model.joined import Joined
from fogsmith.model.trees import Trees

AnyClassifier = Trees | Joined | Gate | GaitRules


class Detector(Data, frozen=True):
    method: str
    inputs: Inputs
    settings: dict[str, Any]
    """The method's own `Settings`, as plain data."""
    classifier: AnyClassifier
    smoothing: Annotated[int, Meta(ge=0, le=15)] = 0
    """Sixteenths of the last score that carry over into the next."""

    @classmethod
    def of(
        cls,
        method: str,
        inputs: Inputs,
        settings: Data,
        classifier: AnyClassifier,
        smoothing: int = 0,
    ) -> Self:
        # Through JSON, so that a detector equals itself after it is saved and loaded.
        plain = msgspec.json.decode(msgspec.json.encode(settings))
        return cls(method, inputs, plain, classifier, smoothing)
