"""The shipped weights are held to their figures, each person unseen in training."""

from dataclasses import replace

import numpy as np
import pytest

import fogsmith
from fogsmith.detection.compiled import Compiled
from fogsmith.recordings.simulated import planned_recording, with_motor
from fogsmith.training.corpus import EVERYDAY_STUDIES, read_people
from fogsmith.training.everyday import with_everyday
from fogsmith.training.shipped import shipped_model
from fogsmith_sim.patient import Motor


def shipped_on(study, *, gyro=True):
    return fogsmith.evaluate(study, model="shipped", options=fogsmith.TrainOptions(gyro=gyro))


@pytest.mark.parametrize(
    ("study", "caught", "false_cues"),
    [("daphnet", 0.88, 42), ("desouza", 0.74, 35), ("oday", 0.5, 50)],
)
def test_on_patients(data, study, caught, false_cues):
    result = shipped_on(data / study)
    assert (result.method, result.left_out) == ("recurrent", ())
    assert result.pooled.caught_share >= caught
    assert result.pooled.false_cues_per_hour <= false_cues
    assert (result.pooled.median_latency_s or 0) <= 1.26


def test_in_everyday_activity(data):
    people = read_people(data, EVERYDAY_STUDIES)
    for gyro, most in ((True, {"hugadb": 3, "dsads": 5}), (False, {"hugadb": 5, "dsads": 8})):
        result = shipped_on({f"{p.study} {p.name}": p.recordings for p in people}, gyro=gyro)
        for study, limit in most.items():
            # HuGaDB's P01 is its one cyclist.
            own = [
                each.totals
                for each in result.patients
                if each.patient.startswith(study) and each.patient != "hugadb P01"
            ]
            assert 3600 * sum(t.false_cues for t in own) / sum(t.duration_s for t in own) <= limit
        # What a report says, from the features that ship.
        estimate = with_everyday(shipped_model(gyro=gyro)).everyday[2]
        assert estimate == pytest.approx(result.pooled.false_cues_per_hour, abs=1.5)


@pytest.mark.parametrize(("gyro", "cues", "share"), [(True, 5, 0.01), (False, 15, 0.025)])
def test_simulated_people_who_sit_tap_tremble_and_ride_are_seldom_cued(gyro, cues, share):
    seated = ("sitting", "foot_tapping", "rest_tremor", "car_ride")
    plan = [step for each in seated for step in (("walking", 10), ("sitting", 5), (each, 60))]
    people = {str(seed): planned_recording(seed, plan, 52) for seed in range(8)}
    pooled = shipped_on(people, gyro=gyro).pooled
    assert pooled.false_cues_per_hour <= cues
    assert pooled.false_on_share <= share


@pytest.mark.parametrize("after", ["standing", "walking"])
@pytest.mark.parametrize("pulse_s", [0.1, 1e9], ids=["beats", "steady"])
def test_a_simulated_cue_does_not_sustain_itself(after, pulse_s):
    compiled = Compiled(shipped_model(gyro=True))

    def cues(recording):
        decisions = compiled.decisions(recording)
        return decisions.time_s, decisions.cue

    for seed in range(3):
        walk = planned_recording(seed, [("walking", 10), ("trembling", 6), (after, 40)], 52)
        time_s, cue = cues(with_motor(walk, replace(Motor.draw(seed), pulse_s=pulse_s), cues))
        assert cue[walk.frozen_at(time_s)].any()
        assert not np.any(cue & (time_s > walk.episodes[0, 1] + 12))
