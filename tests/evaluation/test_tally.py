import numpy as np
import pytest

from fogsmith.evaluation.measures import measures
from fogsmith.evaluation.rejoin import rejoined
from fogsmith.evaluation.tally import Scored, tally, tolerant_tally, total
from fogsmith.model.assessment import Outcome
from scripted import STEP_S, scripted


def test_a_walk_worked_out_by_hand():
    outcome = tally(scripted([(10, 20), (40, 44), (70, 75)], [(11, 21), (55, 58), (65, 72)]))
    assert outcome == Outcome(
        true_positives=18 + 4,
        false_positives=2 + 6 + 10,
        true_negatives=162 - 18,
        false_negatives=2 + 8 + 6,
        episodes=3,
        caught=2,
        already_on=1,
        false_cues=1,
        false_on_s=3 + 3,
        needless_s=1 + 3 + 5,
        non_freeze_s=81,
        latencies_s=(1.0,),
    )
    found = measures(outcome)
    assert found.caught_share == 2 / 3
    assert found.false_cues_per_hour == 3600 / 81
    assert (found.false_on_share, found.needless_share) == (6 / 81, 9 / 81)
    assert (found.frozen_share_labelled, found.frozen_share_detected) == (0.19, 0.2)


@pytest.mark.parametrize(
    ("cue", "caught", "false", "latencies_s"),
    [
        ((6, 8), 0, 1, ()),
        ((6, 8.5), 0, 0, ()),
        ((9, 10), 0, 0, ()),
        ((8, 11), 1, 0, ()),
        ((8.5, 11), 1, 0, (-1.5,)),
        ((21, 22), 1, 0, (11,)),
        ((21.5, 23), 0, 0, ()),
        ((22, 23), 0, 0, ()),
        ((22.5, 23), 0, 1, ()),
    ],
)
def test_the_edges_of_an_episode(cue, caught, false, latencies_s):
    outcome = tally(scripted([(10, 20)], [cue]))
    assert (outcome.caught, outcome.false_cues, outcome.latencies_s) == (caught, false, latencies_s)


def test_latency_is_to_the_cue_that_catches_and_not_to_an_earlier_blip():
    assert tally(scripted([(10, 20)], [(8.5, 9.5), (14, 16)])).latencies_s == (4,)


def test_nothing_reaches_across_a_gap():
    spans = [(0, 20), (20.5, 50)]
    outcome = tally(scripted([(15, 20)], [(20.5, 22)], spans))
    assert (outcome.caught, outcome.false_cues, outcome.false_on_s) == (0, 1, 1.5)
    assert tally(scripted([], [(10, 30)], spans)).false_cues == 2


def test_coarse_labels_give_no_latency():
    outcome = tally(scripted([(10, 20), (40, 50)], [(11, 20), (30, 50)], label_step_s=2.0))
    assert (outcome.caught, outcome.already_on, outcome.latencies_s) == (2, 0, ())


def test_a_measure_with_nothing_to_rest_on_is_none():
    calm, frozen = measures(tally(scripted())), measures(tally(scripted([(0, 100)], [(0, 100)])))
    assert calm.sensitivity is calm.precision is calm.mcc is calm.caught_share is None
    assert frozen.specificity is frozen.false_cues_per_hour is frozen.false_on_share is None
    assert (calm.false_cues_per_hour, frozen.sensitivity) == (0, 1)


def test_the_tolerance_forgives_two_seconds_at_each_edge_and_no_more():
    late = tolerant_tally(scripted([(10, 20)], [(12, 22)]))
    assert late == Outcome(true_positives=20, true_negatives=180)
    later = tolerant_tally(scripted([(10, 20)], [(9, 10), (13, 23)]))
    assert (later.false_negatives, later.false_positives) == (2, 2 + 2)


@pytest.mark.parametrize("seed", range(20))
def test_against_the_definitions_applied_one_decision_at_a_time(seed):
    random = np.random.default_rng(seed)
    episodes = np.sort(random.uniform(0, 100, 12)).reshape(-1, 2)
    scored = scripted(episodes, np.sort(random.uniform(0, 100, 30)).reshape(-1, 2))
    on_s = scored.decisions.time_s[scored.decisions.cue]
    cues = np.split(on_s, np.flatnonzero(np.diff(on_s) > STEP_S) + 1)

    def is_on(cue, low, high):
        return any(t <= high and t + STEP_S > low for t in cue)

    caught = [(a, b) for a, b in episodes if is_on(on_s, a, b + 1)]
    timed = [(a, b) for a, b in caught if not is_on(on_s, a - 2, a - 2)]
    latencies_s = [next(c[0] - a for c in cues if is_on(c, a, b + 1)) for a, b in timed]
    outcome = tally(scored)
    assert (outcome.caught, outcome.already_on) == (len(caught), len(caught) - len(timed))
    assert outcome.latencies_s == pytest.approx(latencies_s, abs=1e-3)
    assert outcome.false_cues == sum(
        not any(is_on(cue, a - 2, b + 2) for a, b in episodes) for cue in cues
    )
    assert outcome.false_on_s == STEP_S * sum(
        all(t < a - 2 or t > b + 2 for a, b in episodes) for t in on_s
    )


def test_an_episode_cut_by_a_fold_counts_once():
    whole = scripted([(45, 55)]).recording
    halves = [
        Scored(whole.crop(*span), scripted(cues=[(46, 49)], spans=[span]).decisions)
        for span in ((50, 100), (0, 50))
    ]
    assert total(map(tally, halves)).episodes == 2
    joined, other = rejoined([*halves, scripted()])
    assert (tally(joined).episodes, tally(joined).latencies_s) == (1, (1,))
    assert tally(other).episodes == 0
