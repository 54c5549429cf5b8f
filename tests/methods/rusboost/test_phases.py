import numpy as np
import pytest

from fogsmith.methods.rusboost.phases import Phase, phases
from fogsmith.methods.rusboost.tables import case_table, lead_table
from scripted import labelled, scripted


def spelled(recording, first_s, last_s):
    """A letter for the window that ends at each 0.2 s."""
    end_s = np.arange(round(first_s * 5), round(last_s * 5) + 1) / 5
    letters = {Phase.NO_FOG: ".", Phase.PRE_FOG: "p", Phase.TRANSITION: "t", Phase.FOG: "F"}
    return "".join(letters[each] for each in phases(recording, end_s, 1.0))


def test_windows_are_labelled_as_in_the_papers_figure_3():
    assert spelled(labelled([(10.1, 11.3)]), 8, 12.4) == "......ppppptttttF......"


def test_a_window_that_ends_at_the_onset_is_still_before_it():
    assert spelled(labelled([(10, 11)]), 8.8, 11.2) == ".ppppppttttF."


def test_a_short_pause_between_freezes_leads_into_the_second():
    assert spelled(labelled([(5, 10), (11.5, 14)]), 10, 12.6) == "FttttppptttttF"


def test_the_time_before_a_freeze_does_not_reach_across_a_gap():
    recording = labelled([(10, 12)], spans=[(0, 8.4), (8.6, 20)])
    assert spelled(recording, 9.2, 10.2) == "..pppt"


@pytest.mark.parametrize("episodes", [None, ()])
def test_without_a_freeze_every_window_is_no_fog(episodes):
    assert spelled(labelled(episodes), 1, 2) == "......"


def test_the_five_cases_and_a_mean_that_leaves_out_those_who_never_froze():
    patients = {
        "A": [scripted([(10, 14)], cues=[(10, 14.5)])],
        "B": [scripted([(10, 14)])],
        "calm": [scripted(cues=[(0, 50)])],
    }
    a, _, calm, mean = case_table(patients, 1.0).rows
    assert a == {
        "patient": "A",
        "total_fog": 9 / 11,
        "pre_fog": 1 / 3,
        "pre_fog_and_transition": 2 / 4,
        "transition": 1,
        "fog": 1,
        "specificity": 1,
    }
    assert (calm["total_fog"], calm["specificity"]) == (None, 0.5)
    assert (mean["total_fog"], mean["specificity"]) == (9 / 22, 1)


def test_each_episode_is_counted_once_by_when_its_cue_came():
    episodes = [(start, start + 5) for start in (10, 25, 40, 55, 70)]
    cues = [(6, 12), (24, 27), (40.5, 42), (58, 60)]
    row, everyone = lead_table({"A": [scripted(episodes, cues)]}).rows
    counts = dict.fromkeys(("already_on", "before_onset", "within_1_s", "later", "missed"), 1)
    assert row == {"patient": "A", **counts, "median_s": 0.5}
    assert everyone == row | {"patient": "all"}
