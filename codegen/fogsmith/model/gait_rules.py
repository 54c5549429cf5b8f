"""The perceptron and the rules of Djurić-Jovičić et al. (2010), for six gait states."""

from collections.abc import Iterator
from typing import Annotated, ClassVar

import numpy as np
from msgspec import Meta

from fogsmith.arrays import Flags, Ints
from fogsmith.model.classifier import SCORE_MAX, SCORE_MIN, Classifier

STATES = ("standing", "walking", "small_steps", "shuffling", "akinesia", "festination")
STANDING, WALKING, SMALL_STEPS, SHUFFLING, AKINESIA, FESTINATION = range(len(STATES))

# The order of the features. The shape's points come last.
FOOT_ACC, FOOT_GYRO, THIGH, MOVING, STEP_AGE, STEP_LAG, STEP_LENGTH, SHAPE = range(8)
SHAPE_POINTS = 100

_Weight = Annotated[int, Meta(ge=-127, le=127)]
_Level = Annotated[int, Meta(ge=-32000, le=32000)]


class GaitRules(Classifier, frozen=True, tag="gait_rules"):
    """Thresholds are in the counts of the features that they apply to."""

    state_names: ClassVar[tuple[str, ...]] = STATES
    patience: ClassVar[int] = 20
    """Hops that a moving foot may go without finishing a step."""
    clear_margin: ClassVar[int] = 1024
    """The size of the score where no threshold is in play."""

    weights: Annotated[tuple[_Weight, ...], Meta(min_length=SHAPE_POINTS, max_length=SHAPE_POINTS)]
    bias: Annotated[int, Meta(gt=-(2**30), lt=2**30)]
    shuffling_below: _Level
    akinesia_above: _Level
    festination_above: _Level

    def comparisons(self) -> Iterator[tuple[int, int]]:
        yield THIGH, self.akinesia_above
        yield THIGH, self.festination_above
        yield STEP_LENGTH, self.shuffling_below
        yield SHAPE + SHAPE_POINTS - 1, 0

    def regular(self, features: Ints) -> Flags:
        """The perceptron's verdict on the last step."""
        return np.asarray(features[:, SHAPE:] @ self.weights + self.bias > 0)

    def scores(self, features: Ints) -> Ints:
        return self._decide(features)[0]

    def states(self, features: Ints) -> Ints:
        return self._decide(features)[1]

    def _decide(self, features: Ints) -> tuple[Ints, Ints]:
        moving, thigh = features[:, MOVING], features[:, THIGH]
        resting = moving <= 0
        stepped = features[:, STEP_AGE] < np.minimum(moving, self.patience)
        stir = thigh - self.akinesia_above
        short = self.shuffling_below - features[:, STEP_LENGTH]
        rules = [
            (resting & (stir <= 0), stir, STANDING),
            (resting & (thigh <= self.festination_above), stir, AKINESIA),
            (resting, stir, FESTINATION),
            (stepped & self.regular(features), np.minimum(short, 0) - self.clear_margin, WALKING),
            (stepped & (short <= 0), short, SMALL_STEPS),
            (stepped, short, SHUFFLING),
            (moving <= self.patience, -self.clear_margin, WALKING),
        ]
        cases, scores, states = zip(*rules, strict=True)
        score = np.select(cases, scores, self.clear_margin)
        return np.clip(score, SCORE_MIN, SCORE_MAX), np.select(cases, states, SHUFFLING)

    def probes(self, typical: Ints) -> Ints:
        thighs = [
            t + side for t in (self.akinesia_above, self.festination_above) for side in (0, 1)
        ]
        times = (0, 1, self.patience - 1, self.patience, self.patience + 1)
        lengths = (self.shuffling_below - 1, self.shuffling_below)
        columns = [THIGH, MOVING, STEP_AGE, STEP_LENGTH]
        grid = np.stack(np.meshgrid(thighs, times, times, lengths), axis=-1).reshape(-1, 4)
        shapes = self._edge_shapes()
        rows = np.tile(typical, (2 * len(grid) + len(shapes), 1))
        rows[:, columns] = np.vstack([grid, grid, np.tile([0, 1, 0, 0], (len(shapes), 1))])
        extremes = np.outer([SCORE_MAX, SCORE_MIN], np.sign(self.weights))
        rows[:, SHAPE:] = np.vstack([np.repeat(extremes, len(grid), axis=0), shapes])
        return rows

    def _edge_shapes(self) -> Ints:
        """Shapes whose sum is as near to 0 and to 1 as the weights allow. Every point is far from
        zero in them, so that a change to any weight tips one over."""
        weights = np.array(self.weights)
        shapes = []
        for target in (0, 1):
            for sign in (-1, 1):
                shape = sign * np.full(len(weights), 1000)
                for point in np.argsort(-np.abs(weights))[: np.count_nonzero(weights)]:
                    step = round((target - self.bias - shape @ weights) / weights[point])
                    shape[point] = np.clip(shape[point] + step, SCORE_MIN, SCORE_MAX)
                shapes.append(shape)
        return np.array(shapes)
