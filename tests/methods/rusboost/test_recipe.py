"""The search, the levels and their folds, on made-up windows."""

from dataclasses import replace
from functools import partial

import numpy as np
import pytest

from fogsmith.errors import NothingToLearnError
from fogsmith.methods.rusboost import ranking, recipe
from fogsmith.methods.rusboost.levels import SPECIFICITIES, VOTES, tuned_levels
from fogsmith.methods.rusboost.recipe import Options, Recipe, grown, papers_best, ranked, searched
from fogsmith.methods.rusboost.settings import Entry, Signal
from fogsmith.methods.rusboost.windows import NO_FOLD, Labelled, Windows
from fogsmith.model.inputs import Channel, Inputs
from fogsmith.model.trees import Trees
from fogsmith.progress import silent
from fogsmith.training import rus
from scripted import labelled

PLAIN, ROOT = (Entry(Signal("shank", "acc_x"), "fft", name) for name in ("max", "power"))


def made_up(features, target):
    rows = len(target)
    folds = np.arange(rows) * 3 // rows
    return Windows(np.rint(features).astype(np.int64), target, np.zeros(rows, int), folds)


def overlapping(rows, shift, seed=0):
    random = np.random.default_rng(seed)
    target = random.random(rows) < 0.3
    return made_up(random.normal(0, 100, (rows, 2)) + shift * target[:, None], target)


@pytest.mark.parametrize(
    "sensors, best",
    [
        (["shank", "thigh"], Recipe("mrmr", 25, 5)),
        (["left_insole", "right_insole"], Recipe("relieff", 5, 5)),
        (["shank", "insole"], Recipe("relieff", 10, 5)),
    ],
)
def test_the_default_is_the_papers_best_model_for_the_sensors(sensors, best):
    inputs = Inputs(52, tuple(Channel(sensor, "a", 1) for sensor in sensors))
    assert papers_best(inputs, Options()) == best
    assert papers_best(inputs, Options(features=7)) == replace(best, features=7)


def test_the_search_tries_the_papers_whole_grid_on_each_fold(monkeypatch):
    tried = []
    monkeypatch.setattr(recipe, "grown", lambda w, r, _: tried.append(r) or Trees(0, ()))
    windows = made_up(np.random.default_rng(0).normal(0, 100, (60, 120)), np.arange(60) % 2 == 0)
    assert searched(windows, [PLAIN] * 120, Options(), silent) == Recipe("mrmr", 5, 5)
    assert len(tried) == 3 * 32
    assert set(tried) == {
        Recipe(name, count, splits)
        for name in ("mrmr", "relieff")
        for count in (5, 10, 15, 20, 25, 50, 75, 100)
        for splits in (5, 10)
    }


def test_the_search_picks_relieff_where_features_tell_only_together():
    noise = np.random.default_rng(0).normal(0, 100, (900, 12))
    windows = made_up(noise, (noise[:, 1] > 0) ^ (noise[:, 3] > 0))
    options = Options(features=2, trees=3, capped=False)
    assert searched(windows, [PLAIN] * 12, options, silent).ranking == "relieff"


def test_a_search_with_nothing_to_test_on_is_refused():
    windows = made_up(np.arange(60)[:, None], np.arange(60) < 5)
    with pytest.raises(NothingToLearnError, match="freezes in two parts"):
        searched(windows, [PLAIN], Options(), silent)


def test_relieff_ranks_a_power_and_not_its_root():
    """The classes differ at the top of one column and the bottom of the other. Squaring stretches
    the top."""
    target = np.arange(400) % 2 == 0
    rest = np.arange(400) % 10 < 2
    top, bottom = np.where(target, 100, 60), np.where(target, 50, 0)
    windows = made_up(np.where(rest[:, None], [0, 100], np.column_stack([top, bottom])), target)
    assert ranked(windows, [PLAIN] * 2, "relieff", 1, Options()) == [1]
    assert ranked(windows, [ROOT] * 2, "relieff", 1, Options()) == [0]


def test_without_the_caps_every_window_counts_and_nothing_is_clipped(monkeypatch):
    windows = overlapping(600, 200)
    monkeypatch.setattr(rus, "MOST_DRAWN", 20)
    drawn = [
        next(rus.boost(np.float32(windows.features), windows.target, 1, 5, 0, capped=capped))
        for capped in (True, False)
    ]
    assert [each.tree.tree_.n_node_samples[0] for each in drawn] == [40, 2 * windows.target.sum()]
    spiked = windows.features * [1.0, 0.0] + overlapping(600, 0, seed=1).features * [0.0, 1.0]
    spiked[:, 1] += 60 * windows.target
    spiked[0, 0] = 1e9
    assert ranking.relieff(spiked, windows.target, 1) == [0]
    assert ranking.relieff(spiked, windows.target, 1, capped=False) == [1]


GROW = partial(grown, recipe=Recipe("mrmr", 2, 5), options=Options(trees=15))


def test_the_levels_give_their_specificities_on_new_windows():
    windows, unseen = overlapping(3000, 50), overlapping(8000, 50, seed=1)
    scores = GROW(windows).scores(unseen.features[~unseen.target])
    false_shares = [np.mean(scores > level) for level in tuned_levels(windows, GROW, 0)]
    assert false_shares == pytest.approx(1 - np.array(SPECIFICITIES), rel=0.35, abs=0.011)


def test_where_freezes_are_easy_to_tell_the_levels_stay_at_their_votes():
    assert tuned_levels(overlapping(300, 2000), GROW, 0) == VOTES


def test_no_window_spans_a_cut_between_folds():
    recording = labelled([(5, 9), (25, 29), (45, 49)])
    end_s = np.arange(1, recording.duration_s, 0.2)
    part = Labelled(end_s, end_s[:, None], recording.frozen_at(end_s))
    fold = Windows.of([recording], [part], personal=True).fold
    assert set(fold) == {NO_FOLD, 0, 1, 2}
    for earlier in (0, 1):
        assert end_s[fold == earlier + 1].min() - end_s[fold == earlier].max() >= 1
