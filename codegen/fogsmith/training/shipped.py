"""The detector that a patient gets with no training."""

from collections.abc import Sequence

from fogsmith.errors import InputError
from fogsmith.methods import DEFAULT_METHOD, DEFAULT_SITE, method_named
from fogsmith.model.model import Model
from fogsmith.recordings.recording import Recording
from fogsmith.training.job import Fit, Job


def shipped_model(
    *,
    gyro: bool,
    site: str = DEFAULT_SITE,
    method: str = DEFAULT_METHOD,
    unseen: Sequence[Recording] = (),
) -> Model:
    """If the model has seen the person in `unseen`, a sibling that has not stands in for it."""
    job = Job(method=method, site=site, held_out=tuple(unseen))
    return shipped_fit(job, gyro=gyro).model("shipped")


def shipped_fit(job: Job, *, gyro: bool) -> Fit:
    if not job.site.endswith(DEFAULT_SITE):
        raise InputError(
            f"the shipped model is for the {DEFAULT_SITE}, not the {job.site}. "
            "Train one for this site, and give it with --model"
        )
    fit = method_named(job.method).shipped(job, gyro=gyro)
    if fit is None:
        raise InputError(f"{job.method} has no shipped model. Train one, and give it with --model")
    return fit
