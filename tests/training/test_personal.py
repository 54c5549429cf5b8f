"""Personalising is kept only on evidence, and only if it stays quiet."""

from dataclasses import replace

import numpy as np
import pytest

import fogsmith
from fogsmith.recordings.simulated import planned_recording, simulated_recording
from fogsmith.training import safety
from fogsmith.training.everyday import with_everyday
from fogsmith.training.job import Job
from fogsmith.training.procedure import train_detector
from fogsmith.training.shipped import shipped_model

SHIPPING = ("recurrent", "trees")


def relabelled(recording, activity):
    """As if this patient froze in a way that the shipped model does not know."""
    rows = [(start, end) for start, end, name in recording.states if name == activity]
    return replace(recording, episodes=np.array(rows))


def visit(seed, activity, rounds=8):
    plan = [("walking", 12), (activity, 6)] * rounds + [("walking", 10)]
    return planned_recording(seed, plan, 52)


def caught(fit, recording):
    return fogsmith.evaluate({"P": recording}, model=fit.model("P")).pooled.caught_share


def is_shipped(fit, method="recurrent"):
    shipped = shipped_model(gyro=True, method=method)
    return (fit.detector, fit.thresholds) == (shipped.detector, shipped.thresholds)


@pytest.mark.parametrize("method", SHIPPING)
@pytest.mark.parametrize(
    ("seconds", "episodes", "lack"),
    [
        (60, None, "no freeze labels"),
        (60, [], "no freeze to learn"),
        (60, [0, 60], "nothing but freeze"),
        (120, [20, 28], "have 1 in 120 s"),
        (10, [1, 2, 3, 4, 5, 6, 7, 8], "have 4 in 10 s"),
    ],
)
def test_too_little_evidence_gives_the_shipped_model_and_says_so(method, seconds, episodes, lack):
    rows = None if episodes is None else np.array(episodes, dtype=float).reshape(-1, 2)
    walk = replace(simulated_recording(0, 120).crop(0, seconds), episodes=rows)
    fit = train_detector([walk], Job(method=method))
    assert is_shipped(fit, method)
    assert "This is the shipped model" in fit.notes[0]
    assert lack in fit.notes[0]


def test_it_learns_a_patient_s_own_kind_of_freeze_and_stays_quiet():
    walk = relabelled(visit(3, "small_steps", 14), "small_steps")
    first, second = walk.crop(0, 170), walk.crop(170, np.inf)
    fit = train_detector([first], Job())
    assert "was personalised" in fit.notes[0]
    assert caught(fit, second) >= caught(fit.shipped, second) + 0.4
    assert with_everyday(fit.model("P")).everyday[2] <= safety.MOST_EVERYDAY_PER_HOUR


def test_labels_that_do_not_hold_from_one_stretch_to_the_next_change_nothing():
    walk = planned_recording(3, [("walking", 200)], 52)
    starts_s = np.arange(10, 190, 22)
    fit = train_detector([replace(walk, episodes=np.column_stack([starts_s, starts_s + 3]))], Job())
    assert is_shipped(fit)


def test_a_detector_that_would_cue_in_everyday_walking_is_not_kept(monkeypatch):
    """These labels say that plain walking is a freeze, and they hold on held-out time."""
    walk = relabelled(visit(3, "turning"), "walking")
    monkeypatch.setattr("fogsmith.training.personal.EVERYDAY_SHARE", 0.0)
    assert with_everyday(train_detector([walk], Job()).model("P")).everyday[2] <= 7
    monkeypatch.setattr(safety, "MOST_EVERYDAY_PER_HOUR", 1e6)
    assert with_everyday(train_detector([walk], Job()).model("P")).everyday[2] > 10


def test_a_patient_s_own_freeze_free_recording_counts_as_everyday_life():
    walk = relabelled(visit(4, "small_steps", 14), "small_steps")
    home = replace(visit(4, "small_steps", 3), name="home", episodes=np.empty((0, 2)))

    def cues_at_home(recordings):
        model = train_detector(recordings, Job()).model("P")
        return fogsmith.evaluate({"P": home}, model=model).totals.false_cues

    usual = fogsmith.evaluate({"P": home}, model="shipped").totals.false_cues
    assert cues_at_home([walk, home]) <= usual < cues_at_home([walk])


def test_a_given_cue_logic_gets_its_own_threshold_even_with_the_shipped_model(monkeypatch):
    walk = simulated_recording(0, 600)
    monkeypatch.setattr(safety, "burden", lambda found: 0)
    hasty, slow = (train_detector([walk], Job(cue_settings={"confirm": n})) for n in (1, 12))
    assert "This is the shipped model" in hasty.notes[0]
    assert (hasty.cue.confirm, slow.cue.confirm) == (1, 12)
    assert hasty.thresholds[2] > slow.thresholds[2]
    assert with_everyday(hasty.model("P")).everyday[2] <= safety.MOST_EVERYDAY_PER_HOUR


def test_another_site_trains_trees_from_scratch_and_needs_labels():
    walk, thigh = simulated_recording(0, 120), fogsmith.ReadOptions(site="thigh")
    model = fogsmith.train(walk, reading=thigh)
    assert (model.detector.method, model.everyday) == ("trees", None)
    assert "from scratch" in model.notes[0]
    with pytest.raises(fogsmith.InputError, match="shipped model only for the shank"):
        fogsmith.train(replace(walk, episodes=None), reading=thigh)
    with pytest.raises(fogsmith.InputError, match="Use --method trees"):
        fogsmith.train(walk, method="recurrent", reading=thigh)
