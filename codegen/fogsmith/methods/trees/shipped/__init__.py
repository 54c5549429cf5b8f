"""The shank models that come with fogsmith.

Beside each is a set of siblings, trained in the same way without one group of patients. A sibling
stands in wherever the model would otherwise be judged on a patient whom it has seen.
"""

from collections.abc import Sequence
from functools import cache
from pathlib import Path

from fogsmith.methods.trees.settings import Settings
from fogsmith.methods.trees.stillness import silenced_at_rest
from fogsmith.model.cue import CueLogic
from fogsmith.model.detector import Detector
from fogsmith.model.inputs import Data, Inputs
from fogsmith.model.storage import decode, read_limited
from fogsmith.model.trees import Trees
from fogsmith.recordings.recording import Recording
from fogsmith.training.job import DEFAULT_RATE_HZ, Fit, Job, five_levels
from fogsmith.training.recognition import Known, recognised

SITE = "shank"
PATH = Path(__file__).with_name("models.json")
SMOOTHING = 6
LEVEL_STEP = 64
CUE = CueLogic(confirm=3, hold_s=1.0)


class Base(Data, frozen=True, array_like=True):
    gyro: bool
    left_out_group: int | None
    threshold: int
    trees: Trees


class Catalogue(Data, frozen=True):
    format_version: int
    credit: str
    patients: tuple[Known, ...]
    bases: tuple[Base, ...]


@cache
def catalogue() -> Catalogue:
    return decode(read_limited(PATH), Catalogue, 1, str(PATH))


def base_for(*, gyro: bool, unseen: Sequence[Recording] = ()) -> Base | None:
    """The shipped model, or else the sibling, that has seen none of these recordings' patients."""
    groups = {known.group for r in unseen for known in recognised(r, catalogue().patients)}
    fitting = (b for b in catalogue().bases if b.gyro == gyro and groups <= {b.left_out_group})
    return next(fitting, None)


def fit_of(
    trees: Trees,
    threshold: int,
    inputs: Inputs,
    notes: tuple[str, ...],
    warnings: tuple[str, ...] = (),
) -> Fit:
    """Completes any trees of this method to a detector. `threshold` has the best MCC, and the
    detector's lies half a level above it, as operating.py's default does."""
    return Fit(
        detector=Detector.of("trees", inputs, Settings(), silenced_at_rest(trees), SMOOTHING),
        thresholds=five_levels(threshold + LEVEL_STEP // 2, LEVEL_STEP),
        cue=CUE,
        notes=notes,
        warnings=warnings,
    )


def shipped_fit(job: Job, *, gyro: bool) -> Fit | None:
    base = base_for(gyro=gyro, unseen=job.held_out) if job.site.endswith(SITE) else None
    if base is None:
        return None
    inputs = Inputs(job.imu.rate_hz or DEFAULT_RATE_HZ, job.imu.channels(job.site, gyro=gyro))
    return fit_of(base.trees, base.threshold, inputs, (catalogue().credit,))
