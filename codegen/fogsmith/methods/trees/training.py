"""Trains the default detector: from the shipped model where there is one, else from scratch."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from fogsmith.detection.compiled import Compiled
from fogsmith.errors import NothingToLearnError
from fogsmith.methods.trees.personal import personalised
from fogsmith.methods.trees.settings import Settings
from fogsmith.methods.trees.shipped import SITE, base_for, catalogue, fit_of
from fogsmith.methods.trees.stillness import at_rest
from fogsmith.model.inputs import Inputs
from fogsmith.recordings.recording import Recording
from fogsmith.training.boosting import Recipe, boost, steady_threshold
from fogsmith.training.examples import evened, examples_of, frozen_share
from fogsmith.training.job import Fit, Job, labelled, require_both_classes

STUDY = Recipe(trees=60, tries=24, rate=0.2, damping=0.01)
MOST_ROWS = 60_000


def fit(recordings: Sequence[Recording], job: Job) -> Fit:
    settings = job.options_as(Settings)
    inputs = job.inputs(recordings, gyro=True)
    extractor = Compiled.extracting(job.method, inputs, settings)
    try:
        recordings = labelled(recordings, job.method)
        examples = examples_of(recordings, extractor, MOST_ROWS)
        require_both_classes(examples.frozen, recordings, job.method)
    except NothingToLearnError as error:
        return _shipped(recordings, job, inputs, error)

    base = None
    if job.site.endswith(SITE):
        base = base_for(gyro=inputs.has_gyro, unseen=[*recordings, *job.held_out])
    # No tree could outvote the rule for rest, and one that tried would distort the others.
    examples = examples[~(examples.frozen & at_rest(examples.features))]
    patients = np.unique([r.patient for r in recordings], return_inverse=True)[1]
    if base is not None and job.personal:
        trees, note = personalised(base.trees, examples)
        return fit_of(trees, base.threshold, inputs, (note, catalogue().credit))

    examples = evened(examples, patients[examples.recording])
    trees, scores = boost(examples, STUDY, base.trees if base else None)
    notes: tuple[str, ...] = ("The trees were trained from scratch, on these recordings alone.",)
    if base is not None:
        notes = ("Trees for these patients were added to the shipped model.", catalogue().credit)
    threshold = steady_threshold(scores, examples.frozen)
    return fit_of(trees, threshold, inputs, notes)


def _shipped(
    recordings: Sequence[Recording], job: Job, inputs: Inputs, error: NothingToLearnError
) -> Fit:
    if not job.site.endswith(SITE):
        raise NothingToLearnError(f"{error}. There is a shipped model only for the {SITE}")
    base = base_for(gyro=inputs.has_gyro, unseen=job.held_out)
    if base is None:
        raise error
    with_labels = [r.episodes for r in recordings if r.episodes is not None]
    lack = "no freeze labels"
    if with_labels:
        lack = "nothing but freeze" if frozen_share(recordings) > 0.5 else "no freeze to learn from"
    note = f"The recordings have {lack}, so this is the shipped model, not a personalised one."
    fit = fit_of(base.trees, base.threshold, inputs, (note, catalogue().credit))
    return replace(fit, final=True)
