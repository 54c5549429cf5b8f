"""Trains the trees of a shipped model on the public studies."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace

import numpy as np

from fogsmith.arrays import Ints
from fogsmith.bands.kernel import ACC_FEATURES
from fogsmith.bands.settings import Settings
from fogsmith.detection.compiled import Compiled
from fogsmith.methods import ANY_SITE_METHOD
from fogsmith.model.trees import Trees
from fogsmith.training.boosting import Recipe, boost, steady_threshold
from fogsmith.training.corpus import EVERYDAY_STUDIES, Person, shank_inputs
from fogsmith.training.examples import Examples, evened, examples_of

RECIPE = Recipe(trees=50, tries=24, rate=0.3, damping=0.002)
ROWS_PER_STUDY = 30_000
# Of the patients, Daphnet's alone do daily tasks. Without a gyroscope, De Souza's turning on the
# spot is hard to tell from those, and more weight there would cost false cues everywhere else.
STUDY_WEIGHTS = {
    False: {"daphnet": 2.0, "desouza": 0.5, "oday": 1.0},
    True: {"daphnet": 1.0, "desouza": 1.0, "oday": 1.0},
}
_ACC = len(ACC_FEATURES)


@dataclass(frozen=True)
class Source:
    """One study."""

    examples: Examples
    groups: Ints
    """Of each example's person."""


def band_extractor(*, gyro: bool) -> Compiled:
    return Compiled.extracting(ANY_SITE_METHOD, shank_inputs(gyro=gyro), Settings())


def sources_of(people: Sequence[Person]) -> dict[str, Source]:
    sources = {}
    for study in dict.fromkeys(person.study for person in people):
        own = [(person, person.alive()) for person in people if person.study == study]
        recordings = [recording for _, alive in own for recording in alive]
        gyro = all(len(recording.sensor("shank").channels) > 3 for recording in recordings)
        owners = [number for number, (_, alive) in enumerate(own) for _ in alive]
        examples = examples_of(recordings, band_extractor(gyro=gyro), ROWS_PER_STUDY, owners)
        groups = np.array([person.group for person, _ in own])[examples.person]
        sources[study] = Source(evened(examples), groups)
    return sources


def base_trees(
    sources: Mapping[str, Source], *, gyro: bool, left_out_group: int | None, everyday: float = 0.0
) -> Trees:
    """They score 0 where the MCC is best. `everyday` is each everyday study's weight."""
    parts = []
    for study, share in (STUDY_WEIGHTS[gyro] | dict.fromkeys(EVERYDAY_STUDIES, everyday)).items():
        if share and study in sources:
            part = sources[study].examples[sources[study].groups != left_out_group]
            features = part.features if gyro else part.features[:, :_ACC]
            weight = part.weight * share / part.weight.sum()
            parts.append(replace(part, features=features, weight=weight))
    examples = Examples.joined(_with_rotation(parts) if gyro else parts)
    trees, scores = boost(examples, RECIPE)
    return Trees(trees.bias - steady_threshold(scores, examples.frozen), trees.trees)


def _with_rotation(parts: Sequence[Examples]) -> list[Examples]:
    """Estimates the gyroscope's features where a study has none, with a real residual added.

    Without Daphnet, the six-axis model would never meet standing about or moving round a room.
    """

    def design(features: Ints) -> Ints:
        return np.column_stack([features[:, :_ACC], np.ones(len(features), dtype=np.int64)])

    measured = np.concatenate([p.features for p in parts if p.features.shape[1] > _ACC])
    slopes = np.linalg.lstsq(design(measured), measured[:, _ACC:])[0]
    residuals = measured[:, _ACC:] - design(measured) @ slopes

    def completed(part: Examples) -> Examples:
        noise = np.random.default_rng(0).choice(residuals, len(part))
        estimate = np.rint(design(part.features) @ slopes + noise).astype(np.int64)
        return replace(part, features=np.column_stack([part.features, estimate]))

    return [part if part.features.shape[1] > _ACC else completed(part) for part in parts]
