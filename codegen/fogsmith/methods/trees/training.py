"""Trains the trees: from the shipped model on the shank, and from scratch anywhere else."""

from collections.abc import Sequence

import numpy as np

from fogsmith.bands.settings import Settings
from fogsmith.bands.stillness import at_rest, silenced_at_rest
from fogsmith.detection.compiled import Compiled
from fogsmith.errors import NothingToLearnError
from fogsmith.methods import DEFAULT_SITE
from fogsmith.model.detector import Detector
from fogsmith.recordings.recording import Recording
from fogsmith.training.boosting import Recipe, boost, steady_threshold
from fogsmith.training.catalogue import CUE, LEVEL_STEP, SMOOTHING
from fogsmith.training.examples import evened, examples_of
from fogsmith.training.job import Fit, Job, five_levels, labelled, require_both_classes
from fogsmith.training.personal import from_shipped

RECIPE = Recipe(trees=60, tries=24, rate=0.2, damping=0.01)
MOST_ROWS = 30_000


def fit(recordings: Sequence[Recording], job: Job) -> Fit:
    job.options_as(Settings)
    try:
        return from_shipped(recordings, job) or _from_scratch(recordings, job)
    except NothingToLearnError as error:
        raise NothingToLearnError(
            f"{error}. There is a shipped model only for the {DEFAULT_SITE}"
        ) from None


def _from_scratch(recordings: Sequence[Recording], job: Job) -> Fit:
    inputs = job.inputs(recordings, gyro=True)
    recordings = labelled(recordings, job.method)
    extractor = Compiled.extracting(job.method, inputs, Settings())
    patients = np.unique([recording.patient for recording in recordings], return_inverse=True)[1]
    examples = examples_of(recordings, extractor, MOST_ROWS, patients.tolist())
    # No tree could outvote the rule for rest, and one that tried would distort the others.
    examples = examples[~(examples.frozen & at_rest(examples.features))]
    require_both_classes(examples.frozen, recordings, job.method)
    trees, scores = boost(evened(examples), RECIPE)
    return Fit(
        detector=Detector.of(job.method, inputs, Settings(), silenced_at_rest(trees), SMOOTHING),
        thresholds=five_levels(steady_threshold(scores, examples.frozen), LEVEL_STEP),
        cue=CUE,
        notes=("The trees were trained from scratch, on these recordings alone.",),
    )
