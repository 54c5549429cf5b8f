"""The public studies that the shipped models are trained on, and each person's group.

Beside each shipped model is a sibling for each group, trained in the same way without it.
"""

import argparse
import os
from collections.abc import Sequence
from dataclasses import dataclass, replace
from pathlib import Path

from fogsmith.errors import InputError
from fogsmith.model.inputs import Imu, Inputs
from fogsmith.recordings.read import read_recording
from fogsmith.recordings.recording import Recording
from fogsmith.recordings.study import study_files
from fogsmith.training.examples import frozen_share
from fogsmith.training.job import DEFAULT_RATE_HZ
from fogsmith.training.recognition import Known, fingerprints
from fogsmith.training.stuck import without_stuck

GROUPS = 8
FREEZE_STUDIES = ("daphnet", "desouza", "oday")
EVERYDAY_STUDIES = ("hugadb", "dsads")
CREDIT = (
    "The shipped model was trained on the recordings and labels of Bächlin et al. (2010), "
    "Ribeiro De Souza et al. (2022) and O'Day et al. (2022), and on the everyday recordings of "
    "Chereshnev and Kertész-Farkas (2017) and Altun et al. (2010)."
)


@dataclass(frozen=True, eq=False)
class Person:
    study: str
    name: str
    group: int
    recordings: list[Recording]

    @property
    def known(self) -> Known:
        prints = tuple(each for recording in self.recordings for each in fingerprints(recording))
        return Known(self.recordings[0].format, self.name, self.group, prints)

    def alive(self) -> list[Recording]:
        """The recordings without their stuck time."""
        return without_stuck(self.recordings, shank_inputs(gyro=False))


def shank_inputs(*, gyro: bool) -> Inputs:
    return Inputs(DEFAULT_RATE_HZ, Imu().channels("shank", gyro=gyro))


def folder_of(data: Path, study: str) -> Path:
    return data / "everyday" / study if study in EVERYDAY_STUDIES else data / study


def read_people(data: Path, studies: Sequence[str] = ()) -> list[Person]:
    people = []
    for study in studies or (*FREEZE_STUDIES, *EVERYDAY_STUDIES):
        own = {
            name: [replace(read_recording(path), patient=name) for path in paths]
            for name, paths in study_files(folder_of(data, study)).items()
        }
        # Dealt out by time spent frozen, so that no sibling loses all of the heavy freezers.
        names = sorted(own, key=lambda name: frozen_share(own[name]))
        people += [Person(study, name, at % GROUPS, own[name]) for at, name in enumerate(names)]
    return people


def people_from_arguments(command: str, description: str | None) -> list[Person]:
    """The command line that the commands which train shipped models share."""
    parser = argparse.ArgumentParser(f"python -m {command}", description=description)
    parser.add_argument(
        "data",
        nargs="?",
        type=Path,
        default=os.environ.get("FOGSMITH_DATA"),
        help="the folder with daphnet/, desouza/, oday/ and everyday/ (default: FOGSMITH_DATA)",
    )
    data = parser.parse_args().data
    if data is None:
        parser.error("give the folder of recordings, or set FOGSMITH_DATA")
    try:
        return read_people(data)
    except InputError as error:
        parser.error(str(error))
