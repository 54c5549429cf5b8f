"""Trains the perceptron, and every threshold that the paper set by hand."""

from collections.abc import Sequence

import numpy as np

from fogsmith.arrays import Flags, Ints
from fogsmith.detection.compiled import Compiled
from fogsmith.errors import InputError, NothingToLearnError
from fogsmith.methods.gait_states.classifier import LEAST_EXAMPLES, learnt_rules, tuned_to_freezes
from fogsmith.methods.gait_states.labels import GaitLabels, gait_labels
from fogsmith.methods.gait_states.movement import learnt_movement
from fogsmith.methods.gait_states.settings import Displacement, Energy, Settings
from fogsmith.model import gait_rules as rules
from fogsmith.model.cue import CueLogic
from fogsmith.model.detector import Detector
from fogsmith.model.inputs import Data, Inputs
from fogsmith.odometer.training import MOUNTING_NOTE, calibration_of, imu_inputs
from fogsmith.recordings.recording import Recording
from fogsmith.training.job import Fit, Job, five_levels, labelled, require_both_classes

# On setting off, the thigh stirs a moment before the foot does, and that must not cue.
CUE = CueLogic(confirm=5)
LEVEL_STEP = 160
"""4 cm of a step's length, or a factor of 1.24 in the thigh's RMS."""
DERIVED_NOTE = (
    "There were only freeze labels, so the six gait states were derived from them by rule. "
    "They are model-labelled."
)


class Options(Data, frozen=True):
    energy: Energy | None = None
    """By default the variance, unless the displacement is the paper's."""
    displacement: Displacement = "stride"


def fit(recordings: Sequence[Recording], job: Job) -> Fit:
    options = job.options_as(Options)
    energy = _energy(options)
    foot, thigh = (imu_inputs(recordings, job, site) for site in ("foot", "thigh"))
    inputs = Inputs(foot.rate_hz, foot.channels + thigh.channels[3:])
    usable = labelled(recordings, job.method)

    def extracted(settings: Settings) -> tuple[Ints, Flags, GaitLabels]:
        extractor = Compiled.extracting(job.method, inputs, settings)
        rows = [extractor.features(recording) for recording in usable]
        frozen = np.concatenate([part.frozen for part in rows])
        require_both_classes(frozen, recordings, job.method)
        labels = gait_labels(usable, rows, inputs.rate_hz, personal=job.personal)
        return np.concatenate([part.values for part in rows]), frozen, GaitLabels.joined(labels)

    # The foot's energies and strides do not depend on the thresholds, so a draft gives them.
    found = calibration_of(usable, inputs)
    forward = found.forward_axis if energy == "paper" else None
    draft = Settings(found.mounting, energy=energy, forward_axis=forward)
    features, _, drafted = extracted(draft)
    settings = learnt_movement(
        features, drafted.states, draft, options.displacement, inputs.rate_hz
    )

    features, frozen, labels = extracted(settings)
    if settings.displacement == "paper":
        # That is no true length, so the rule that derives the states cannot use it.
        labels = drafted.for_movements(features)
    if np.count_nonzero(labels.step_states == rules.WALKING) < LEAST_EXAMPLES:
        raise NothingToLearnError(
            f"{recordings[0].name}: has too few regular strides for {job.method} to learn from. "
            "Add a recording with ordinary walking"
        )
    steps = features[labels.step_rows]
    classifier, warnings = learnt_rules(features, labels.states, steps, labels.step_states)
    notes = [MOUNTING_NOTE]
    if not all(recording.states for recording in usable):
        classifier = tuned_to_freezes(classifier, features, frozen)
        notes.append(DERIVED_NOTE)
    return Fit(
        detector=Detector.of(job.method, inputs, settings, classifier),
        thresholds=five_levels(0, LEVEL_STEP),
        cue=CUE,
        notes=tuple(notes),
        warnings=warnings,
    )


def _energy(options: Options) -> Energy:
    if options.displacement != "paper":
        return options.energy or "variance"
    if options.energy == "variance":
        raise InputError(
            "--option displacement=paper measures the movements that the paper's energy finds, "
            "so it cannot go with energy=variance"
        )
    return "paper"
