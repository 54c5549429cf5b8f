"""Trains the shipped models again: `python -m fogsmith.methods.trees.shipped [DATA]`."""

import argparse
import os
from pathlib import Path

from fogsmith.errors import InputError
from fogsmith.methods.trees.shipped import PATH
from fogsmith.methods.trees.shipped.corpus import read_studies, source_of, train_catalogue
from fogsmith.model.storage import encode
from fogsmith.output import write_file


def main() -> None:
    parser = argparse.ArgumentParser(
        "python -m fogsmith.methods.trees.shipped", description=__doc__
    )
    parser.add_argument(
        "data",
        nargs="?",
        type=Path,
        default=os.environ.get("FOGSMITH_DATA"),
        help="the folder with daphnet/, desouza/ and oday/ (default: FOGSMITH_DATA)",
    )
    parser.add_argument("-o", "--output", type=Path, default=PATH)
    args = parser.parse_args()
    if args.data is None:
        parser.error("give the folder of recordings, or set FOGSMITH_DATA")
    try:
        sources = {name: source_of(study) for name, study in read_studies(args.data).items()}
        write_file(args.output, encode(train_catalogue(sources)))
    except InputError as error:
        parser.error(str(error))


if __name__ == "__main__":
    main()
