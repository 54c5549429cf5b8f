"""From long presses on an emulated board to a detector that catches more, in simulation."""

from dataclasses import replace

import numpy as np

import fogsmith
from fogsmith.recordings.formats.board import MISSED_FREEZE
from fogsmith.recordings.simulated import planned_recording
from fogsmith.training.job import Job
from fogsmith.training.procedure import train_detector
from fogsmith.training.shipped import shipped_model

PERSON = 2
REACTION_S, PRESS_S = 4.0, 2.0


def in_clinic():
    """Too few freezes to personalise on, so that only the marks can change the detector."""
    plan = [("walking", 10), ("trembling", 6)] * 3 + [("walking", 8), ("standing", 10)]
    return planned_recording(PERSON, plan, 52)


def at_home(day, freezes):
    """Here the patient freezes with hardly any trembling, which the clinic never saw."""
    chance = np.random.default_rng([PERSON, day])
    plan = [("walking", 12.0)]
    for _ in range(freezes):
        plan += [("akinesia", chance.uniform(6, 8)), ("walking", chance.uniform(10, 14))]
    return planned_recording(PERSON, plan, 52)


def test_marked_freezes_are_caught_on_another_day_with_no_false_cue(tmp_path):
    first, worn, dump = shipped_model(gyro=True), at_home(1, 5), tmp_path / "CURRENT.UF2"
    fogsmith.generate(first, tmp_path / "build", board="xiao-nrf52840-sense")
    presses = [(start_s + REACTION_S, PRESS_S) for start_s in worn.episodes[:, 0]]
    fogsmith.simulate(tmp_path / "build", worn, dump=dump, presses=presses)

    second = fogsmith.train([in_clinic(), dump], patient="P")
    assert "Of 5 marked as a missed freeze" in " ".join(second.notes)
    later = {"P": at_home(2, 8)}
    before, after = (fogsmith.evaluate(later, model=model) for model in (first, second))
    assert after.pooled.caught_share >= before.pooled.caught_share + 0.5
    assert after.totals.false_cues == 0


def test_marks_that_level_3_already_gets_right_are_not_said_to_be_beyond_mending():
    """A wearer at level 1 marks freezes that level 3 catches."""
    clinic = in_clinic()
    end_s = clinic.episodes[0, 1]
    clip = replace(clinic, marks=((end_s - 3, end_s, MISSED_FREEZE),))
    (warning,) = train_detector([clinic], Job(clips=(clip,))).warnings
    assert "already gets all of them right" in warning
