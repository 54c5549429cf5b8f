"""Trains the shipped `recurrent` models and their siblings."""

import sys

from fogsmith.bands.base_trees import sources_of
from fogsmith.bands.everyday import packed
from fogsmith.methods.recurrent import MODELS, VERDICTS
from fogsmith.methods.recurrent.shipped.assembly import assembled, everyday_verdicts
from fogsmith.methods.recurrent.shipped.streams import simulated_people, streams_of
from fogsmith.model.storage import encode
from fogsmith.output import write_file
from fogsmith.training.catalogue import Catalogue, Shipped
from fogsmith.training.corpus import CREDIT, GROUPS, people_from_arguments


def main() -> None:
    try:
        from fogsmith.methods.recurrent.shipped.learning import trained_network
    except ImportError as error:
        sys.exit(f"{error}. Training the network needs the extra: pip install '.[train]'")
    people = people_from_arguments("fogsmith.methods.recurrent.shipped", __doc__)
    sources, streams = sources_of(people), streams_of([*people, *simulated_people()])
    shipped: list[Shipped] = []
    for count, group in enumerate((None, *range(GROUPS)), 1):
        print(f"training network {count} of {GROUPS + 1}", file=sys.stderr)
        network = trained_network([each for each in streams if each.person.group != group])
        shipped += assembled(network, people, sources, group)
    write_file(VERDICTS, packed(everyday_verdicts(shipped, people)))
    write_file(MODELS, encode(Catalogue(1, CREDIT, tuple(shipped))))


if __name__ == "__main__":
    main()
