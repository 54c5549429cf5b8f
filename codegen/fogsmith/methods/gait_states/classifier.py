"""Learns the perceptron, and the three thresholds that the paper set by hand for each patient."""

import numpy as np
from msgspec.structs import replace
from sklearn.linear_model import SGDClassifier

from fogsmith.arrays import Flags, Ints
from fogsmith.evaluation.measures import best_threshold
from fogsmith.methods.gait_states.kernel import level
from fogsmith.methods.gait_states.labels import STEPPING
from fogsmith.model import gait_rules as rules
from fogsmith.odometer.kernel import LENGTH_UNIT_M

LEAST_EXAMPLES = 3
_LONGEST = 32000


def learnt_rules(
    features: Ints, states: Ints, steps: Ints, step_states: Ints
) -> tuple[rules.GaitRules, tuple[str, ...]]:
    """With a warning for each threshold that had too few examples."""
    warnings = []

    def split(values: Ints, of: Ints, low: list[int], high: list[int], usual: int) -> int:
        below, above = np.isin(of, low), np.isin(of, high)
        if min(below.sum(), above.sum()) >= LEAST_EXAMPLES:
            return best_threshold(values[below | above], above[below | above])[0]
        warnings.append(
            f"There were too few examples to tell {rules.STATES[low[0]]} from "
            f"{rules.STATES[high[0]]}, so that threshold is a default.".replace("_", " ")
        )
        return usual

    real = np.isin(step_states, STEPPING)
    weights, bias = _perceptron(steps[real, rules.SHAPE :], step_states[real] == rules.WALKING)
    resting = features[:, rules.MOVING] == 0
    thigh, rests = features[resting, rules.THIGH], states[resting]
    shuffling = split(
        steps[:, rules.STEP_LENGTH],
        step_states,
        [rules.SHUFFLING],
        [rules.SMALL_STEPS],
        round(0.14 / LENGTH_UNIT_M),
    )
    akinesia = split(
        thigh, rests, [rules.STANDING], [rules.AKINESIA, rules.FESTINATION], level(2.0)
    )
    festination = split(thigh, rests, [rules.AKINESIA], [rules.FESTINATION], level(10.0))
    classifier = rules.GaitRules(
        weights, bias, min(shuffling + 1, _LONGEST), akinesia, max(akinesia, festination)
    )
    return classifier, tuple(warnings)


def tuned_to_freezes(classifier: rules.GaitRules, features: Ints, frozen: Flags) -> rules.GaitRules:
    """With the length of shuffling that matches the freeze labels best, over all decisions.

    States that were derived by rule put it too low: they call every long stride outside a freeze
    regular, so they never show how long an irregular stride may be and still be in a freeze.
    """
    never, always = (replace(classifier, shuffling_below=n).scores(features) for n in (0, _LONGEST))
    open_to_it = (always > 0) & (never <= 0)
    if min(np.sum(open_to_it & frozen), np.sum(open_to_it & ~frozen)) < LEAST_EXAMPLES:
        return classifier
    lengths = features[:, rules.STEP_LENGTH]
    shortness = np.select([open_to_it, never > 0], [-lengths, 1], -lengths[open_to_it].max() - 2)
    threshold, _ = best_threshold(shortness, frozen)
    return replace(classifier, shuffling_below=int(np.clip(-threshold, 0, _LONGEST)))


def _perceptron(shapes: Ints, regular: Flags) -> tuple[tuple[int, ...], int]:
    """Integer weights and bias. A patient gives about as many steps as there are weights, so the
    perceptron's rule is given a margin and a weight decay, and is averaged over the passes."""
    # A foot that does not turn at all is no regular stride, whatever else was seen.
    shapes, regular = np.vstack([shapes, np.zeros_like(shapes[:1])]), np.append(regular, False)
    centre = shapes.mean(axis=0)
    spread = float((shapes - centre).std()) or 1.0
    neuron = SGDClassifier(
        "hinge",
        alpha=0.1,
        average=True,
        class_weight="balanced",
        max_iter=200,
        tol=None,
        random_state=0,
    ).fit((shapes - centre) / spread, regular)
    gain = 127 / np.abs(neuron.coef_[0]).max()
    weights = np.rint(gain * neuron.coef_[0]).astype(int)
    return tuple(weights.tolist()), round(gain * spread * neuron.intercept_[0] - centre @ weights)
