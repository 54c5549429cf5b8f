"""Training does no work that cannot change its result."""

from unittest.mock import Mock

import numpy as np
import pytest
from msgspec.structs import replace

from fogsmith.errors import InputError
from fogsmith.methods import method_named
from fogsmith.model.inputs import Imu
from fogsmith.recordings.simulated import planned_recording
from fogsmith.training import everyday, personal
from fogsmith.training.job import Job
from fogsmith.training.procedure import train_detector
from fogsmith.training.safety import LEAST_EPISODES, quietness
from fogsmith.training.shipped import shipped_fit


def visit(freezes):
    return planned_recording(0, [("walking", 10), ("trembling", 5)] * freezes, 52)


@pytest.mark.parametrize("freezes, fits", [(LEAST_EPISODES - 1, 0), (LEAST_EPISODES, 4)])
def test_trees_are_fitted_only_with_enough_evidence_but_then_in_every_fold(
    freezes, fits, monkeypatch
):
    extended = Mock(side_effect=lambda detector, examples, trees: detector)
    monkeypatch.setattr(personal, "extended", extended)
    train_detector([visit(freezes)], Job())
    assert extended.call_count == fits


def test_an_unusable_rate_is_refused_even_with_too_little_evidence():
    with pytest.raises(InputError, match="Hz"):
        method_named("recurrent").fit([visit(1)], Job(imu=Imu(rate_hz=20)))


def test_each_detector_is_scored_on_the_everyday_examples_once(monkeypatch):
    scores_of = Mock(wraps=everyday.scores_of)
    monkeypatch.setattr(everyday, "scores_of", scores_of)
    everyday._scored.cache_clear()
    for _ in range(2):
        shipped = shipped_fit(Job(), gyro=True)
        quietness(shipped, shipped)
    assert scores_of.call_count == 1

    examples = method_named("recurrent").everyday(shipped.detector)
    other = examples.scored(replace(shipped.detector, smoothing=0))
    assert np.array_equal(other.score, shipped.detector.classifier.scores(examples.features))
