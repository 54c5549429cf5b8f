"""A decision may differ from the float reference only where the features' bounds explain it."""

import numpy as np
import pytest
from msgspec.structs import replace

from fogsmith.detection.compiled import Compiled
from fogsmith.emit.golden import synthetic_counts
from fogsmith.verification import floats
from fogsmith.verification.signals import Signal


@pytest.fixture(scope="module", params=[0, 12], ids=["unsmoothed", "smoothed"])
def run(request, stored):
    """A model whose threshold lies just under the score of frame 20, and its run."""
    model = stored("freeze-index")
    classifier = replace(model.detector.classifier, gate_feature=None)
    detector = replace(model.detector, classifier=classifier, smoothing=request.param)
    counts = synthetic_counts(detector.inputs)
    score = int(Compiled.scoring(detector).frames(counts)[20, 1])
    compiled = Compiled(replace(model, detector=detector, thresholds=(score - 1,) * 5))
    assert compiled.kernel.features[0].bound == 40
    return compiled, counts


def checked(run, monkeypatch, *, frames, shift, flip=None):
    compiled, counts = run
    rows = compiled.frames(counts)[:frames].copy()
    if flip is not None:
        rows[flip, 2] ^= 1
    true = floats._reference
    monkeypatch.setattr(floats, "_reference", lambda *args: true(*args) + np.array([shift, 0]))
    runs = [(Signal("a walk", [counts[: rows[-1, 0] + 1]]), rows)]
    return floats.check_floats(compiled.model, compiled.kernel, runs, recorded=True)


@pytest.mark.parametrize("frames", [21, 120])
def test_a_decision_at_the_threshold_may_differ_at_any_length(run, monkeypatch, frames):
    result, failures = checked(run, monkeypatch, frames=frames, shift=-20)
    assert failures == []
    assert 0.5 < result.decision_agreement < 0.995


def test_a_feature_past_its_bound_fails(run, monkeypatch):
    _, (failure,) = checked(run, monkeypatch, frames=120, shift=90)
    assert (failure.check, failure.stage) == ("float", "feature freeze_index_log2")


def test_one_decision_that_the_bounds_do_not_explain_fails(run, monkeypatch):
    _, (failure,) = checked(run, monkeypatch, frames=120, shift=0, flip=70)
    assert (failure.check, failure.stage, failure.frame) == ("float", "freeze", 70)
