import numpy as np
import pytest

from fogsmith.methods.rusboost.ranking import mrmr, relieff

RANDOM = np.random.default_rng(0)
TARGET = RANDOM.random(1000) < 0.3
NOISE = RANDOM.normal(0, 100, (1000, 4))


def table(*columns):
    return np.rint(np.column_stack(columns))


def test_mrmr_passes_over_a_copy_of_the_best_feature():
    strong, weak = NOISE[:, 0] + 300 * TARGET, NOISE[:, 1] + 150 * TARGET
    assert mrmr(table(NOISE[:, 2], strong, strong * 3, weak), TARGET, 2) in ([1, 3], [2, 3])


def test_relieff_finds_two_features_that_tell_only_together():
    target = (NOISE[:, 1] > 0) ^ (NOISE[:, 3] > 0)
    assert set(relieff(table(NOISE), target, 2)) == {1, 3}


@pytest.mark.parametrize("rank", [mrmr, relieff])
def test_neither_a_spike_nor_a_constant_misleads(rank):
    useful = NOISE[:, 0] + 200 * TARGET
    useful[0] = 1e9
    order = rank(table(0 * TARGET, NOISE[:, 1], useful), TARGET, 9)
    assert order[0] == 2
    assert sorted(order) == [0, 1, 2]
