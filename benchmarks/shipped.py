"""What a user gets with no training: `evaluate --model shipped` on every study.

Each person is judged by the sibling that never saw them.
"""

import argparse
from collections.abc import Iterator

from mocap import data_folder

import fogsmith
from fogsmith.methods import ANY_SITE_METHOD, DEFAULT_METHOD
from fogsmith.training.corpus import EVERYDAY_STUDIES, FREEZE_STUDIES, Person, read_people

CYCLIST = ("hugadb", "P01")
HEADING = (
    "| Data | Gyroscope | AUROC | Caught | False cues an hour | False-on | Latency, s |\n"
    "|---|---|--:|--:|--:|--:|--:|"
)
Study = dict[str, list[fogsmith.Recording]]


def studies_of(people: list[Person]) -> dict[str, Study]:
    """HuGaDB's one cyclist stands apart, since nobody else there cycles."""
    studies: dict[str, Study] = {}
    for person in people:
        name = "cyclist" if (person.study, person.name) == CYCLIST else person.study
        studies.setdefault(name, {})[person.name] = person.recordings
    return studies


def sensors_of(study: Study) -> Iterator[bool]:
    """With a gyroscope where there is one, and without."""
    if all(len(r.sensor("shank").channels) > 3 for own in study.values() for r in own):
        yield True
    yield False


def row(name: str, result: fogsmith.Evaluation, *, gyro: bool) -> str:
    pooled = result.pooled
    figures = [
        (pooled.auroc, ".3f"),
        (pooled.caught_share, ".1%"),
        (pooled.false_cues_per_hour, ".1f"),
        (pooled.false_on_share, ".1%"),
        (pooled.median_latency_s, ".2f"),
    ]
    cells = ("" if value is None else format(value, form) for value, form in figures)
    return f"| {name} | {'Yes' if gyro else 'No'} | {' | '.join(cells)} |"


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--methods", nargs="+", default=[DEFAULT_METHOD, ANY_SITE_METHOD])
    parser.add_argument("--levels", nargs="+", type=int, default=[3])
    parser.add_argument("--quick", action="store_true", help="one row, from one patient")
    args = parser.parse_args()
    limit = 1 if args.quick else None
    people = read_people(data_folder(), (*FREEZE_STUDIES, *EVERYDAY_STUDIES)[:limit])[:limit]
    for method in args.methods[:limit]:
        for level in args.levels:
            print(f"\n`{method}`, level {level}\n\n{HEADING}")
            for name, study in studies_of(people).items():
                for gyro in sensors_of(study):
                    options = fogsmith.TrainOptions(gyro=gyro, level=level)
                    result = fogsmith.evaluate(
                        study, method=method, model="shipped", options=options
                    )
                    print(row(name, result, gyro=gyro), flush=True)


if __name__ == "__main__":
    main()
