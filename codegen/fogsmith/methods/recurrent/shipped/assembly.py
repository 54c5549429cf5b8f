"""Joins a trained network to trees, which makes a shipped detector."""

from collections.abc import Iterator, Mapping, Sequence

import numpy as np
from msgspec.structs import replace

from fogsmith.arrays import Ints
from fogsmith.bands.base_trees import Source, base_trees
from fogsmith.bands.everyday import everyday_recordings
from fogsmith.bands.kernel import feature_names
from fogsmith.bands.stillness import SEATED_TREMOR, silenced_at_rest
from fogsmith.detection.rescoring import extractor_of
from fogsmith.methods.recurrent import Recurrent
from fogsmith.methods.recurrent import settings as spec
from fogsmith.methods.recurrent.training import VERDICT_STEP
from fogsmith.model.detector import Detector
from fogsmith.model.joined import Joined
from fogsmith.model.trees import Node, Split
from fogsmith.training.boosting import COUNTS_PER_LOGIT
from fogsmith.training.catalogue import SMOOTHING, Shipped, level_3
from fogsmith.training.corpus import Person, shank_inputs

NETWORK_SHARE = 0.42
"""Of the neuron's weight. The trees have the rest."""
REST_SCORE = -6 * COUNTS_PER_LOGIT
"""Far below any threshold, but near enough for the smoothing to recover in a hop or two."""
FALSE_ON_SHARE = 0.08
"""At level 3, on the training patients."""

Network = tuple[spec.Settings, spec.Layer]


def assembled(
    network: Network, people: Sequence[Person], sources: Mapping[str, Source], group: int | None
) -> Iterator[Shipped]:
    """Without a gyroscope, and with one. `network` has not seen the group."""
    for gyro in (False, True):
        trees = base_trees(sources, gyro=gyro, left_out_group=group)
        scaled = replace(trees, bias=_scaled(trees.bias), trees=tuple(map(_scaled, trees.trees)))
        bands = len(feature_names(gyro=gyro))
        joined = Joined(
            bias=scaled.bias,
            trees=(*silenced_at_rest(scaled).trees, SEATED_TREMOR),
            feature=bands,
            weight_q12=round(NETWORK_SHARE * COUNTS_PER_LOGIT * 2 ** (12 - spec.VALUE_BITS)),
            rest_feature=bands + 1,
            rest_score=REST_SCORE,
        )
        settings = network[0] if gyro else replace(network[0], sense=network[1])
        detector = Detector.of(Recurrent.name, shank_inputs(gyro=gyro), settings, joined, SMOOTHING)
        seen = [person for person in people if person.group != group]
        yield Shipped(group, level_3(detector, seen, FALSE_ON_SHARE), detector)


def everyday_verdicts(shipped: Sequence[Shipped], people: Sequence[Person]) -> dict[str, Ints]:
    """Row for row with the everyday examples of the bands."""
    siblings = {(s.left_out_group, s.detector.inputs.has_gyro): s.detector for s in shipped}
    verdicts, resting = [], []
    for person, recording in everyday_recordings(people):
        both = []
        for gyro in (False, True):
            rows = extractor_of(siblings[person.group, gyro]).features(recording).values
            both.append(rows[:, len(feature_names(gyro=gyro)) :])
        verdicts.append(np.column_stack([own[:, 0] for own in both]))
        resting.append(both[0][:, 1])
    steps = np.rint(np.concatenate(verdicts) / VERDICT_STEP).astype(np.int64)
    return {"network": steps, "resting": np.concatenate(resting)}


def _scaled(node: Node) -> Node:
    if not isinstance(node, Split):
        return round(node * (1 - NETWORK_SHARE))
    return replace(node, low=_scaled(node.low), high=_scaled(node.high))
