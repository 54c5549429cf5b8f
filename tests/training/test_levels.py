import numpy as np
import pytest

from fogsmith.evaluation.measures import measures
from fogsmith.model.assessment import Outcome
from fogsmith.model.cue import CueLogic
from fogsmith.training.levels import burden, can_set_levels, levels, measured
from scripted import scripted

CUE = CueLogic(3, 1.0)
EPISODES = [(start, start + 20) for start in range(40, 1000, 100)]
SPANS = ((0, 1000),)


def held_out(episodes, *heights):
    """Scores of -400, but for each height in its stretches."""
    scores = np.full(len(scripted(spans=SPANS).decisions.score), -400)
    for height, stretches in heights:
        scores[scripted(cues=stretches, spans=SPANS).decisions.freeze] = height
    return [scripted(episodes, spans=SPANS, scores=scores)]


def test_level_3_lies_midway_between_scores_that_are_far_apart():
    assert levels(held_out(EPISODES, (400, EPISODES)), CUE, 32) == (64, 32, 0, -32, -64)


def test_one_long_freeze_does_not_outvote_many_short_ones():
    """By MCC over decisions, the threshold would rise above the short freezes and the blips."""
    long, short = [(700, 990)], [(start, start + 2) for start in range(20, 660, 80)]
    blips = [(start, start + 4) for start in range(50, 660, 80)]
    scored = held_out(short + long, (400, long), (0, short + blips))
    quiet, _, usual, _, _ = (measured(scored, each, CUE) for each in levels(scored, CUE, 32))
    assert usual.caught_share == 1
    assert quiet.false_cues_per_hour <= usual.false_cues_per_hour


def test_the_levels_span_quiet_to_eager():
    random = np.random.default_rng(0)
    short = [(start, start + 3) for start in range(10, 1000, 25)]
    blips = [(start + 12, start + 14) for start, _ in short]
    heights = [(int(random.normal(150, 100)), [each]) for each in short]
    heights += [(int(random.normal(0, 100)), [each]) for each in blips]
    scored = held_out(short, *heights)
    found = [measured(scored, each, CUE) for each in levels(scored, CUE, 8)]
    assert found[0].caught_share < 0.65 <= found[2].caught_share < found[4].caught_share
    assert found[0].false_cues_per_hour < found[4].false_cues_per_hour / 4


def test_the_threshold_is_chosen_for_the_cue_logic():
    blips = [(start, start + 1.5) for start in range(10, 1000, 25)]
    scored = held_out(EPISODES, (200, blips), (400, EPISODES))
    assert levels(scored, CUE, 32)[2] > 200 > levels(scored, CueLogic(8, 1.0), 32)[2]


def test_two_freezes_are_too_few_to_move_anything():
    assert not can_set_levels(held_out(EPISODES[:2], (400, EPISODES[:2])))
    assert can_set_levels(held_out(EPISODES[:3], (400, EPISODES[:3])))


@pytest.mark.parametrize("fault", [{"caught": 9}, {"false_cues": 20}, {"false_on_s": 180}])
def test_the_documented_faults_weigh_the_same(fault):
    perfect = {"episodes": 10, "caught": 10, "non_freeze_s": 3600}
    assert burden(measures(Outcome(**perfect | fault))) == pytest.approx(0.1)
