"""Fits a shipped detector to one patient. safety.py decides whether the result is kept."""

from collections.abc import Sequence
from dataclasses import replace
from functools import lru_cache

import msgspec
import numpy as np

from fogsmith.arrays import Ints
from fogsmith.detection.rescoring import extractor_of
from fogsmith.methods import method_named
from fogsmith.model.detector import Detector
from fogsmith.model.joined import Joined
from fogsmith.model.trees import Trees
from fogsmith.recordings.recording import Recording
from fogsmith.training.boosting import COUNTS_PER_LOGIT, Recipe, boost
from fogsmith.training.everyday import Everyday
from fogsmith.training.examples import Examples, examples_of
from fogsmith.training.job import Fit, Job
from fogsmith.training.safety import lack_of_evidence

TREES = 14
MOST_ROWS = 12_000
DAMPING_ROWS = 100
"""A leaf needs about this much curvature, in rows, to move by half of what its rows ask for."""
FROZEN_SHARE = 0.2
EVERYDAY_ROWS = 1500
EVERYDAY_SHARE = 0.08
"""Of the patient's own weight."""
NEURON_PULL_ROWS = 3000
"""How hard the neuron is held to its shipped weights."""
_HOPELESS = -5 * COUNTS_PER_LOGIT


def from_shipped(recordings: Sequence[Recording], job: Job) -> Fit | None:
    """None where the method ships nothing for the site."""
    gyro = job.inputs(recordings, gyro=True).has_gyro
    unseen = replace(job, held_out=(*job.held_out, *recordings))
    shipped = method_named(job.method).shipped(unseen, gyro=gyro)
    if shipped is None:
        return None
    # This also refuses a rate or a recording that the detector cannot take, so it comes first.
    examples = patient_examples(shipped.detector, recordings)
    too_little = not job.inner_fold and lack_of_evidence(recordings)
    if too_little or examples.frozen.all() or not examples.frozen.any():
        return replace(shipped, shipped=shipped)
    examples = beside_everyday(shipped.detector, examples)
    detector = extended(_with_neuron(shipped.detector, examples), examples, TREES)
    return replace(shipped, detector=detector, shipped=shipped)


def patient_examples(detector: Detector, recordings: Sequence[Recording]) -> Examples:
    """Freezes get a fixed share of the weight.

    Otherwise the trees would mostly learn how often the patient froze in this stretch, and a
    threshold that was set on one stretch would not suit the next.
    """
    labelled = [each for each in recordings if each.episodes is not None]
    examples = examples_of(labelled, extractor_of(detector), MOST_ROWS, by_episode=True)
    # No tree could outvote the rules for a leg at rest, and one that tried would distort the rest.
    hopeless = detector.classifier.scores(examples.features) < _HOPELESS
    examples = examples[~(examples.frozen & hopeless)]
    if examples.frozen.all() or not examples.frozen.any():
        return examples
    share = np.average(examples.frozen, weights=examples.weight)
    gains = FROZEN_SHARE / share, (1 - FROZEN_SHARE) / (1 - share)
    return replace(examples, weight=examples.weight * np.where(examples.frozen, *gains))


def beside_everyday(detector: Detector, examples: Examples) -> Examples:
    """With the everyday moments that come nearest to a cue, and only their features."""
    everyday = method_named(detector.method).everyday(detector)
    if everyday is None:
        return examples
    rows = _hardest(everyday, detector.classifier)
    weight = np.full(len(rows), EVERYDAY_SHARE * examples.weight.sum() / len(rows))
    none = np.zeros(len(rows), dtype=np.int64)
    own = replace(examples, features=examples.features[:, : rows.shape[1]])
    return Examples.joined([own, Examples(rows, none > 0, weight, none)])


def extended(detector: Detector, examples: Examples, trees: int) -> Detector:
    assert isinstance(detector.classifier, Trees)
    recipe = Recipe(trees=trees, damping=DAMPING_ROWS / len(examples))
    classifier, _ = boost(examples, recipe, detector.classifier)
    return msgspec.structs.replace(detector, classifier=classifier)


@lru_cache(maxsize=8)
def _hardest(everyday: Everyday, classifier: Trees) -> Ints:
    """Drawn by the root of the chance of a freeze, so that easy moments are there too."""
    chances = np.sqrt(1 / (1 + np.exp(-classifier.scores(everyday.features) / COUNTS_PER_LOGIT)))
    return np.random.default_rng(0).choice(
        everyday.features, EVERYDAY_ROWS, p=chances / chances.sum()
    )


def _with_neuron(detector: Detector, examples: Examples) -> Detector:
    """Refits the network's weight and the bias, by Newton's method. The trees set the scale."""
    joined = detector.classifier
    if not isinstance(joined, Joined):
        return detector
    scores = joined.scores(examples.features) / COUNTS_PER_LOGIT
    verdict = examples.features[:, joined.feature] * joined.weight_q12 / 2**12 / COUNTS_PER_LOGIT
    design = np.column_stack([verdict, np.ones(len(verdict))])
    weight, change = examples.weight / examples.weight.mean(), np.zeros(2)
    for _ in range(5):
        chance = 1 / (1 + np.exp(-scores - design @ change))
        slope = design.T @ (weight * (examples.frozen - chance)) - NEURON_PULL_ROWS * change
        curvature = (design.T * weight * chance * (1 - chance)) @ design
        change += np.linalg.solve(curvature + NEURON_PULL_ROWS * np.eye(2), slope)
    refitted = msgspec.structs.replace(
        joined,
        weight_q12=round(joined.weight_q12 * float(np.clip(1 + change[0], 0.5, 2))),
        bias=joined.bias + round(COUNTS_PER_LOGIT * change[1]),
    )
    return msgspec.structs.replace(detector, classifier=refitted)
