"""The detector that a patient gets with no training."""

from collections.abc import Sequence

from fogsmith.errors import InputError
from fogsmith.methods import DEFAULT_METHOD, method_named
from fogsmith.model.model import Model
from fogsmith.recordings.recording import Recording
from fogsmith.training.job import Job


def shipped_model(
    *,
    gyro: bool,
    site: str = "shank",
    method: str = DEFAULT_METHOD,
    unseen: Sequence[Recording] = (),
) -> Model:
    """If the model has seen the person in `unseen`, a sibling that has not stands in for it."""
    fit = method_named(method).shipped(Job(site=site, held_out=tuple(unseen)), gyro=gyro)
    if fit is None:
        raise InputError(
            f"the shipped model is for the shank, not the {site}. "
            "Train one for this site, and give it with --model"
        )
    return Model(
        patient="shipped",
        thresholds=fit.thresholds,
        cue=fit.cue,
        detector=fit.detector,
        notes=fit.notes,
    )
