"""The shipped detector at rest: the gyroscope is off, and no decision changes."""

from functools import cache

import numpy as np
import pytest

from board_rig import NANO, SHIPPED, XIAO, Rig, decided, rig, texts
from fogsmith.detection.battery import estimate_battery
from fogsmith.detection.compiled import Compiled
from fogsmith.training.shipped import shipped_model
from fogsmith.workflows.files import generated_files
from fogsmith_sim.boards import lsm6
from fogsmith_sim.boards.setup import Conditions
from fogsmith_sim.errors import RunError

RATE, STILL_S = 52, 30


@cache
def resting(name):
    """Twice a long stand and then a walk, which starts at another point of the hop each time."""
    model, board, walk = shipped_model(gyro=True), rig(name).board, rig(name).counts
    noise = np.random.default_rng(0).integers(-2, 3, (STILL_S * RATE, 6))
    still = (noise + np.array([0, 0, 4096, 0, 0, 0])).astype(np.int16)
    counts = np.concatenate([still, walk, still[7:], walk])
    return Rig(model, Compiled(model), board, generated_files(model, board=board), counts)


@pytest.mark.parametrize("name", SHIPPED)
def test_the_gyroscope_is_off_at_rest_and_the_decisions_are_the_hosts(name):
    it = resting(name)
    board = it.emulated()
    assert np.array_equal(board.frames(it.counts), it.expected(it.counts))
    (trace,) = board.traces
    assert STILL_S < trace.metered_s - trace.loads_s["gyroscope"] < 2 * STILL_S + 1


def test_the_gyroscope_is_ready_even_if_the_slowest_erase_delays_the_waking():
    it = resting(NANO)
    # The clip's first erase comes 0.8 s after the release, and the leg moves at STILL_S.
    for release_s in STILL_S - np.array([0.9, 1.15]):
        board = it.emulated()
        counts = it.counts[: (STILL_S + 4) * RATE]
        trace = board.run(counts, Conditions(presses_s=((release_s - 2, release_s),)))
        expected = it.expected(counts)
        assert np.array_equal(decided(trace.lines)[: len(expected)], expected)
        assert board.above.erases and not texts(trace, "F")


@pytest.mark.parametrize("name", SHIPPED)
def test_a_gyroscope_that_starts_too_slowly_would_be_seen(name, monkeypatch):
    it = resting(name)
    switch = lsm6.Lsm6._switch_sensor

    def slowly(self, time_s, register, on):
        switch(self, time_s, register, on)
        if self.fifo:
            self._gyro_from_s += 0.5

    monkeypatch.setattr(lsm6.Lsm6, "_switch_sensor", slowly)
    if name == NANO:
        with pytest.raises(RunError, match="fault 7"):
            it.emulated().frames(it.counts)
    else:
        assert not np.array_equal(it.emulated().frames(it.counts), it.expected(it.counts))


def test_the_xiao_draws_a_milliamp_moving_and_a_quarter_of_that_still():
    it = resting(XIAO)
    battery = estimate_battery(it.model, it.board, it.files["firmware.uf2"])
    assert 0.9 < battery.moving_ma < 1.05 and 0.17 < battery.still_ma < 0.3
