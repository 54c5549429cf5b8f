"""Trains the perceptron, and every threshold that the paper set by hand."""

from collections.abc import Iterator, Sequence
from itertools import product

import numpy as np
from sklearn.linear_model import SGDClassifier

from fogsmith.arrays import Flags, Ints
from fogsmith.detection.compiled import Compiled
from fogsmith.errors import NothingToLearnError
from fogsmith.evaluation.measures import best_threshold
from fogsmith.evaluation.result import Table
from fogsmith.methods.gait_states import settings as spec
from fogsmith.methods.gait_states.kernel import LOG2_UNIT
from fogsmith.methods.gait_states.labels import STEPPING, UNLABELLED, error_counts, gait_labels
from fogsmith.methods.gait_states.reference import hops_since
from fogsmith.model import gait_rules as rules
from fogsmith.model.cue import CueLogic
from fogsmith.model.detector import Detector
from fogsmith.model.inputs import Data, Inputs
from fogsmith.odometer.kernel import LENGTH_UNIT_M
from fogsmith.odometer.settings import Mounting
from fogsmith.odometer.training import MOUNTING_NOTE, imu_inputs, mounting_of
from fogsmith.recordings.recording import Recording
from fogsmith.training.job import Fit, Job, five_levels, labelled, require_both_classes
from fogsmith.training.trials import Tested

MOVING_G = np.geomspace(0.02, 0.64, 16)
MOVING_DPS = np.geomspace(4, 128, 11)
PAUSES_HOPS = (3, 4, 6, 8, 11)
LEAST_EXAMPLES = 3
# On setting off, the thigh stirs a moment before the foot does, and that must not cue.
CUE = CueLogic(confirm=5)
DERIVED_NOTE = (
    "There were only freeze labels, so the six gait states were derived from them by rule. "
    "They are model-labelled."
)


def fit(recordings: Sequence[Recording], job: Job) -> Fit:
    job.options_as(Data)
    foot, thigh = (imu_inputs(recordings, job, site) for site in ("foot", "thigh"))
    inputs = Inputs(foot.rate_hz, foot.channels + thigh.channels[3:])
    usable = labelled(recordings, job.method)

    # Only the thigh's window depends on the thresholds, so a draft gives the foot's features.
    draft = spec.Settings(mounting_of(usable, inputs))
    extractor = Compiled.extracting(job.method, inputs, draft)
    rows = [extractor.features(recording) for recording in usable]
    require_both_classes(np.concatenate([part.frozen for part in rows]), recordings, job.method)
    labels = gait_labels(usable, rows, inputs.rate_hz, personal=job.personal)
    states = np.concatenate([part.states for part in labels])
    settings = _movement(np.concatenate([part.values for part in rows]), states, draft.mounting)

    extractor = Compiled.extracting(job.method, inputs, settings)
    values = [extractor.features(recording).values for recording in usable]
    steps = np.concatenate([v[part.step_rows] for v, part in zip(values, labels, strict=True)])
    step_states = np.concatenate([part.step_states for part in labels])
    if np.count_nonzero(step_states == rules.WALKING) < LEAST_EXAMPLES:
        raise NothingToLearnError(
            f"{recordings[0].name}: has too few regular strides for {job.method} to learn from. "
            "Add a recording with ordinary walking"
        )
    classifier, warnings = _rules(np.concatenate(values), states, steps, step_states)
    derived = not all(recording.states for recording in usable)
    return Fit(
        detector=Detector.of(job.method, inputs, settings, classifier),
        thresholds=five_levels(0, 160),
        cue=CUE,
        notes=(MOUNTING_NOTE, *[DERIVED_NOTE] * derived),
        warnings=warnings,
    )


def tables(tested: Sequence[Tested]) -> Iterator[Table]:
    """The paper's errors, for `evaluate`, over the held-out recordings that have six states."""
    counts = [
        error_counts(Compiled(trial.model), scored.recording)
        for trial in tested
        for scored in trial.scored
        if scored.recording.states
    ]
    if counts:
        yield Table(
            name="gait_state_errors",
            title="Errors by gait state",
            rows=tuple(
                {"state": state, "count": total, "error_share": wrong / total if total else None}
                for state, (wrong, total) in zip(
                    rules.STATES, np.sum(counts, axis=0).tolist(), strict=True
                )
            ),
            note="Walking, small steps and shuffling count steps; the others count decisions.",
        )


def _perceptron(shapes: Ints, regular: Flags) -> tuple[tuple[int, ...], int]:
    """Integer weights and bias. A patient gives about as many steps as there are weights, so the
    perceptron's rule is given a margin and a weight decay, and is averaged over the passes."""
    # A foot that does not turn at all is no regular stride, whatever else was seen.
    shapes, regular = np.vstack([shapes, np.zeros_like(shapes[:1])]), np.append(regular, False)
    centre = shapes.mean(axis=0)
    spread = float((shapes - centre).std()) or 1.0
    neuron = SGDClassifier(
        "hinge",
        alpha=0.1,
        average=True,
        class_weight="balanced",
        max_iter=200,
        tol=None,
        random_state=0,
    ).fit((shapes - centre) / spread, regular)
    gain = 127 / np.abs(neuron.coef_[0]).max()
    weights = np.rint(gain * neuron.coef_[0]).astype(int)
    return tuple(weights.tolist()), round(gain * spread * neuron.intercept_[0] - centre @ weights)


def _movement(features: Ints, states: Ints, mounting: Mounting) -> spec.Settings:
    """What tells stepping from rest best. Of equals, the middle one, which has room either way."""
    stepping, known = np.isin(states, STEPPING), states != UNLABELLED
    trials = []
    for g, dps in product(MOVING_G.round(3).tolist(), MOVING_DPS.round(1).tolist()):
        acc, gyro = features[:, rules.FOOT_ACC], features[:, rules.FOOT_GYRO]
        calm = hops_since((acc > _level(g)) | (gyro > _level(dps)))
        for pause in PAUSES_HOPS:
            errors = np.count_nonzero(((calm <= pause) != stepping) & known)
            trials.append((errors, spec.Settings(mounting, g, dps, pause)))
    fewest = min(errors for errors, _ in trials)
    best = [settings for errors, settings in trials if errors == fewest]
    return best[len(best) // 2]


def _rules(
    features: Ints, states: Ints, steps: Ints, step_states: Ints
) -> tuple[rules.GaitRules, tuple[str, ...]]:
    warnings = []

    def split(values: Ints, of: Ints, low: list[int], high: list[int], usual: int) -> int:
        below, above = np.isin(of, low), np.isin(of, high)
        if min(below.sum(), above.sum()) >= LEAST_EXAMPLES:
            return best_threshold(values[below | above], above[below | above])[0]
        warnings.append(
            f"There were too few examples to tell {rules.STATES[low[0]]} from "
            f"{rules.STATES[high[0]]}, so that threshold is a default.".replace("_", " ")
        )
        return usual

    real = np.isin(step_states, STEPPING)
    weights, bias = _perceptron(steps[real, rules.SHAPE :], step_states[real] == rules.WALKING)
    resting = features[:, rules.MOVING] == 0
    thigh, rests = features[resting, rules.THIGH], states[resting]
    shuffling = split(
        steps[:, rules.STEP_LENGTH],
        step_states,
        [rules.SHUFFLING],
        [rules.SMALL_STEPS],
        round(0.14 / LENGTH_UNIT_M),
    )
    akinesia = split(
        thigh, rests, [rules.STANDING], [rules.AKINESIA, rules.FESTINATION], _level(2.0)
    )
    festination = split(thigh, rests, [rules.AKINESIA], [rules.FESTINATION], _level(10.0))
    classifier = rules.GaitRules(
        weights, bias, min(shuffling + 1, 32000), akinesia, max(akinesia, festination)
    )
    return classifier, tuple(warnings)


def _level(rms: float) -> int:
    return round(2 * float(np.log2(rms)) / LOG2_UNIT)
