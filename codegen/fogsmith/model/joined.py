"""Trees and one weighted feature in one sum, with a fixed score while the leg rests."""

from collections.abc import Iterator
from typing import Annotated

import numpy as np
from msgspec import Meta

from fogsmith.arrays import Ints
from fogsmith.model.classifier import SCORE_MAX, SCORE_MIN, Index, Score
from fogsmith.model.trees import Trees


class Joined(Trees, frozen=True, tag="joined"):
    feature: Index
    weight_q12: Annotated[int, Meta(ge=0, le=4096)]
    rest_feature: Index
    """Where it is above 0, the score is `rest_score` and nothing else is worked out."""
    rest_score: Score

    def comparisons(self) -> Iterator[tuple[int, int]]:
        yield from super().comparisons()
        yield self.feature, 0
        yield self.rest_feature, 0

    def scores(self, features: Ints) -> Ints:
        total = self.sums(features) + (features[:, self.feature] * self.weight_q12 >> 12)
        moving = np.clip(total, SCORE_MIN, SCORE_MAX)
        return np.where(features[:, self.rest_feature] > 0, self.rest_score, moving)

    def probes(self, typical: Ints) -> Ints:
        awake = typical.copy()
        awake[self.rest_feature] = 0
        ends = np.tile(awake, (5, 1))
        ends[:4, self.feature] = (SCORE_MIN, -1, 1, SCORE_MAX)
        ends[4, self.rest_feature] = 1
        return np.vstack([super().probes(awake), ends])
