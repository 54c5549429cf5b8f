"""Trains `recurrent` without one whole study, and judges it on that study.

This is the nearest that we can come to another hospital's sensors and another way of life. It needs
the `train` extra.
"""

import argparse
from dataclasses import replace

from mocap import data_folder
from shipped import HEADING, row, sensors_of, studies_of

import fogsmith
from fogsmith.bands.base_trees import sources_of
from fogsmith.methods.recurrent.shipped.assembly import assembled
from fogsmith.methods.recurrent.shipped.learning import BATCHES, trained_network
from fogsmith.methods.recurrent.shipped.streams import simulated_people, streams_of
from fogsmith.training.corpus import read_people


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--quick", action="store_true", help="a little training, on two patients")
    quick = parser.parse_args().quick
    people = read_people(data_folder(), ("desouza", "oday") if quick else ())
    if quick:
        people = [replace(p, recordings=p.recordings[:1]) for p in (people[0], people[-1])]
    sources = sources_of(people)
    streams = streams_of(people if quick else [*people, *simulated_people()])
    print(HEADING)
    for left_out in list(sources)[: 1 if quick else None]:
        kept = [stream for stream in streams if stream.person.study != left_out]
        network = trained_network(kept, 100 if quick else BATCHES)
        others = [person for person in people if person.study != left_out]
        rest = {name: source for name, source in sources.items() if name != left_out}
        fits = [each.fit() for each in assembled(network, others, rest, None)]
        for name, study in studies_of([p for p in people if p.study == left_out]).items():
            for gyro in sensors_of(study):
                result = fogsmith.evaluate(study, model=fits[gyro].model("left out"))
                print(row(name, result, gyro=gyro), flush=True)


if __name__ == "__main__":
    main()
