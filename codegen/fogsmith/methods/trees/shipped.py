"""Trains the shipped trees, and writes the known people and the everyday examples with them."""

from collections.abc import Mapping, Sequence

from fogsmith.bands import everyday
from fogsmith.bands.base_trees import Source, band_extractor, base_trees, sources_of
from fogsmith.bands.settings import Settings
from fogsmith.bands.stillness import silenced_at_rest
from fogsmith.methods.trees import MODELS, BoostedTrees
from fogsmith.model.detector import Detector
from fogsmith.model.storage import encode
from fogsmith.output import write_file
from fogsmith.training.catalogue import SMOOTHING, Catalogue, Shipped, level_3
from fogsmith.training.corpus import CREDIT, GROUPS, Person, people_from_arguments, shank_inputs
from fogsmith.training.recognition import PEOPLE_PATH, People

EVERYDAY_WEIGHT = 0.4
FALSE_ON_SHARE = 0.06
"""At level 3, on the training patients."""


def trained(
    people: Sequence[Person], sources: Mapping[str, Source], group: int | None, *, gyro: bool
) -> Shipped:
    trees = base_trees(sources, gyro=gyro, left_out_group=group, everyday=EVERYDAY_WEIGHT)
    inputs, classifier = shank_inputs(gyro=gyro), silenced_at_rest(trees)
    detector = Detector.of(BoostedTrees.name, inputs, Settings(), classifier, SMOOTHING)
    seen = [person for person in people if person.group != group]
    return Shipped(group, level_3(detector, seen, FALSE_ON_SHARE), detector)


def write_all(people: Sequence[Person]) -> None:
    sources = sources_of(people)
    detectors = tuple(
        trained(people, sources, group, gyro=gyro)
        for group in (None, *range(GROUPS))
        for gyro in (False, True)
    )
    examples = everyday.everyday_arrays(people, band_extractor(gyro=True))
    write_file(everyday.PATH, everyday.packed(examples))
    write_file(PEOPLE_PATH, encode(People(1, tuple(person.known for person in people))))
    write_file(MODELS, encode(Catalogue(1, CREDIT, detectors)))


if __name__ == "__main__":
    write_all(people_from_arguments("fogsmith.methods.trees.shipped", __doc__))
