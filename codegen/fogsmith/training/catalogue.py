"""A method's shipped detectors: with and without a gyroscope, and a sibling of each per group."""

from collections.abc import Sequence
from functools import cache
from pathlib import Path

from msgspec.structs import replace

from fogsmith.detection.rescoring import rescored
from fogsmith.evaluation.tally import Scored
from fogsmith.methods import DEFAULT_SITE
from fogsmith.model.cue import CueLogic
from fogsmith.model.detector import Detector
from fogsmith.model.inputs import Data, Inputs
from fogsmith.model.storage import decode, read_limited
from fogsmith.training.corpus import CREDIT, FREEZE_STUDIES, Person
from fogsmith.training.job import DEFAULT_RATE_HZ, Fit, Job, five_levels
from fogsmith.training.levels import measured
from fogsmith.training.recognition import groups_of

SMOOTHING = 7
CUE = CueLogic(confirm=4, hold_s=1.5)
LEVEL_STEP = 64
"""Half a logit."""
_THRESHOLDS = range(256, -256, -4)


class Shipped(Data, frozen=True, array_like=True):
    left_out_group: int | None
    threshold: int
    """At level 3."""
    detector: Detector

    def fit(self) -> Fit:
        thresholds = five_levels(self.threshold, LEVEL_STEP)
        return Fit(detector=self.detector, thresholds=thresholds, cue=CUE, notes=(CREDIT,))


class Catalogue(Data, frozen=True):
    format_version: int
    credit: str
    detectors: tuple[Shipped, ...]


@cache
def catalogue(path: Path) -> tuple[Shipped, ...]:
    return decode(read_limited(path), Catalogue, 1, str(path)).detectors


def fit_from(path: Path, job: Job, *, gyro: bool) -> Fit | None:
    """For the job's IMU. The first known person in `job.held_out` picks the sibling."""
    if not job.site.endswith(DEFAULT_SITE):
        return None
    group = next(iter(groups_of(job.held_out)), None)
    (found,) = (
        each
        for each in catalogue(path)
        if (each.left_out_group, each.detector.inputs.has_gyro) == (group, gyro)
    )
    inputs = Inputs(job.imu.rate_hz or DEFAULT_RATE_HZ, job.imu.channels(job.site, gyro=gyro))
    return replace(found, detector=replace(found.detector, inputs=inputs)).fit()


def level_3(detector: Detector, people: Sequence[Person], false_on_share: float) -> int:
    """The lowest threshold at which its training patients are falsely cued for no more of the time.

    They are the patients who wore its kind of sensor, or all where none did. A count of cues would
    be unsteady, since a lower threshold also joins them.
    """
    recordings = [r for each in people if each.study in FREEZE_STUDIES for r in each.recordings]
    axes = len(detector.inputs.channels)
    alike = [r for r in recordings if len(r.sensor(DEFAULT_SITE).channels) == axes]
    scored = [Scored(r, rescored(detector, r)) for r in alike or recordings]
    for threshold in _THRESHOLDS:
        if (measured(scored, threshold, CUE).false_on_share or 0) > false_on_share:
            break
    return threshold - _THRESHOLDS.step
