"""How far the shipped detector's percent time frozen agreed with raters, on unseen patients.

`python benchmarks/time_frozen.py --write` measures it, and a test holds it to the shipped models.
"""

from pathlib import Path

import msgspec

PATH = Path(__file__).with_name("agreement.json")


class Study(msgspec.Struct, frozen=True):
    """The shares are from 0 to 1. They and the ICC are over the study's recordings."""

    name: str
    task: str
    gyro: bool
    """Whether the detector used the gyroscope."""
    patients: int
    recordings: int
    labelled: float
    detected: float
    usual_error: float
    """The mean size of the difference."""
    worst_error: float
    icc: float | None


class Agreement(msgspec.Struct, frozen=True):
    everyday: dict[str, float | None]
    """Everyday false cues an hour, by the ID of each shipped model that the figures are of."""
    studies: tuple[Study, ...]


def stored_agreement() -> Agreement:
    return msgspec.json.decode(PATH.read_bytes(), type=Agreement)


def studies_for(*, gyro: bool) -> list[Study]:
    """Each study once. One that has no gyroscope is always judged without."""
    usable = (study for study in stored_agreement().studies if gyro or not study.gyro)
    return list({study.name: study for study in sorted(usable, key=lambda s: s.gyro)}.values())
