from dataclasses import replace

import numpy as np
import pytest

import fogsmith
from fogsmith.detection.decisions import Decisions
from fogsmith.evaluation.tally import Scored
from fogsmith.recordings.simulated import simulated_recording
from fogsmith.training import trials
from fogsmith.training.assess import assess


@pytest.fixture(scope="module")
def walk():
    return simulated_recording(0, 120)


def test_the_timeline_tells_the_same_story_as_the_tallies(walk):
    unlabelled = replace(simulated_recording(1, 20), episodes=None)
    assessment = fogsmith.train([walk, unlabelled], method="wavelet").assessment
    tested, other = assessment.timelines
    assert np.allclose(tested.episodes, walk.episodes, atol=0.01)
    assert np.allclose(tested.spans, walk.spans, atol=0.01)
    assert (other.spans, other.episodes, len(other.untested)) == ((), None, 1)
    for outcome, marks in zip(assessment.levels, tested.marks, strict=True):
        assert outcome.episodes == len(walk.episodes)
        assert outcome.episodes - outcome.caught == len(marks.missed)
        assert outcome.false_cues == len(marks.false_cues)
    assert assessment.baseline.episodes == len(walk.episodes)


def held_out(recording, parts, stored):
    """Perfect scores in each part."""
    tested = []
    for start_s, end_s in parts:
        time_s = np.arange(start_s, end_s, 0.25)
        frozen = recording.frozen_at(time_s)
        decisions = Decisions(time_s, 20000 * frozen, frozen, frozen, time_s == start_s, 0.25)
        scored = [Scored(recording.crop(start_s, end_s), decisions)]
        tested.append(trials.Tested("P", stored("freeze-index"), scored))
    return tested


def test_untested_time_is_marked_and_a_baseline_on_other_time_is_dropped(walk, stored):
    ours = held_out(walk, [(0, 40), (80, 120)], stored)
    classic = held_out(walk, [(0, 40), (40, 80)], stored)
    assessment = assess([walk], ours, classic)
    assert assessment.timelines[0].untested[0] == (40, 80)
    assert assessment.baseline is assessment.baseline_auroc is None
    assert assess([walk], ours, ours).baseline == assessment.levels[2]
