"""The meter, against what the firmware is known to do."""

import numpy as np
import pytest

from board_rig import NANO, SHIPPED, XIAO, rig
from fogsmith.detection.battery import Battery, estimate_battery
from fogsmith.detection.charge import draw_of
from fogsmith_sim.boards.machine import Machine
from fogsmith_sim.boards.setup import Conditions


@pytest.mark.parametrize("name", SHIPPED)
def test_each_load_is_on_for_as_long_as_its_work_takes(name):
    it = rig(name)
    board = it.emulated()
    trace = board.run(it.counts)
    loads_s = trace.loads_s
    assert loads_s["gyroscope"] == loads_s["accelerometer"] == pytest.approx(trace.metered_s)
    assert loads_s["motor"] == pytest.approx(np.diff(trace.pulses("cue")).sum())
    sent = sum(len(line.text) + 2 for line in trace.lines[1:])
    assert loads_s["uart"] == pytest.approx(sent * 10 / 115200, rel=0.1)
    assert loads_s["uart"] < loads_s["uart_enabled"] < 1.3 * loads_s["uart"]
    assert 1 < loads_s["i2c"] / (len(it.counts) * 12 * 9 / 250e3) < 1.7
    assert loads_s["flash"] > 0.08 * sum(board.flash.erases.values()) > 0

    draw, table = draw_of([trace], it.board), it.board.description.current
    assert draw.currents_ma["gyroscope"] == pytest.approx(table.gyroscope.ma)
    total_ma = draw.without_motor_ma + table.motor.ma * loads_s["motor"] / trace.metered_s
    assert sum(draw.currents_ma.values()) == pytest.approx(total_ma)


def steady(name):
    it = rig(name)
    trace = it.emulated().run(it.repeated(2), Conditions(metered_from_s=14))
    return draw_of([trace], it.board)


def test_the_xiao_sleeps_through_its_transfers_on_its_converter():
    draw = steady(XIAO)
    assert "core" not in draw.shares and draw.awake_share < draw.shares["i2c"] / 3


def test_the_core_is_awake_for_its_instructions(monkeypatch):
    usual = steady(NANO).awake_share
    monkeypatch.setattr("fogsmith_sim.boards.machine.CYCLES_PER_INSTRUCTION", 3.0)
    assert 1.7 < steady(NANO).awake_share / usual < 2


def test_firmware_that_never_sleeps_is_seen_to(monkeypatch):
    def spin(self):
        self.wait_until(self.wake_time_s())

    monkeypatch.setattr(Machine, "sleep", spin)
    assert steady(XIAO).awake_share == pytest.approx(1)


def test_days_of_battery_follow_from_the_currents():
    assert Battery(1.0, 0.25, 12).days(moving_h=8, cued_min=40) == pytest.approx(100 / 20)
    it = rig(XIAO)
    battery = estimate_battery(it.model, it.board, it.files["firmware.uf2"])
    assert 0.92 < battery.still_ma < 1.05, "a released model keeps its gyroscope"
    assert battery.cue_ma == pytest.approx(81 * 0.1 * it.model.cadence_hz)
    assert "estimate from an emulator" in str(battery)
    own = rig("own-nrf")
    assert estimate_battery(own.model, own.board, own.files["firmware.uf2"]) is None
