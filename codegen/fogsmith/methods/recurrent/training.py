"""A patient's build leaves the network as it ships. It fits the neuron and a few trees."""

from collections.abc import Sequence
from dataclasses import replace
from functools import cache

import numpy as np

from fogsmith.bands.everyday import everyday_bands, unpacked
from fogsmith.errors import InputError
from fogsmith.methods import ANY_SITE_METHOD, DEFAULT_SITE
from fogsmith.methods.recurrent import MODELS, VERDICTS
from fogsmith.model.detector import Detector
from fogsmith.model.inputs import Data
from fogsmith.recordings.recording import Recording
from fogsmith.training.catalogue import catalogue
from fogsmith.training.everyday import Everyday
from fogsmith.training.job import Fit, Job
from fogsmith.training.personal import from_shipped

VERDICT_STEP = 32
"""The network's everyday verdicts are stored in steps of this many counts."""


def fit(recordings: Sequence[Recording], job: Job) -> Fit:
    job.options_as(Data)
    found = from_shipped(recordings, job)
    if found is None:
        raise InputError(
            f"{job.method} is for the {DEFAULT_SITE}, not the {job.site}. "
            f"Use --method {ANY_SITE_METHOD}, which takes any site"
        )
    return found


def everyday(detector: Detector) -> Everyday | None:
    """None for a network from another release, which the stored verdicts say nothing about."""
    if all(each.detector.settings != detector.settings for each in catalogue(MODELS)):
        return None
    return _everyday(gyro=detector.inputs.has_gyro)


@cache
def _everyday(*, gyro: bool) -> Everyday:
    """Each person's verdicts are from the sibling that never saw them."""
    bands, stored = everyday_bands(gyro=gyro), unpacked(VERDICTS)
    verdicts = stored["network"][:, int(gyro)] * VERDICT_STEP
    columns = np.column_stack([bands.features, verdicts, stored["resting"]])
    return replace(bands, features=np.asfortranarray(columns))
