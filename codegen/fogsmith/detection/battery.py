"""How long a battery lasts under an image, from two short runs on its emulated board."""

from dataclasses import dataclass

import numpy as np

from fogsmith.arrays import Counts
from fogsmith.detection.charge import currents_of, draw_of
from fogsmith.detection.emulated import EmulatedBoard
from fogsmith.emit.firmware.board import Board
from fogsmith.emit.firmware.sources import pulse_ms
from fogsmith.emit.golden import Scene, synthetic_counts
from fogsmith.model.inputs import Inputs
from fogsmith.model.model import Model
from fogsmith_sim.boards.setup import Conditions

CAPACITY_MAH = 100
USUAL_MOVING_H, MOST_MOVING_H, CUED_MIN = 6, 16, 10
# Each run is metered for two of the LED's heartbeats, after the diary's first entries. The still
# one also leaves the detector time to rest.
_METERED_S, _MOVING_FROM_S, _STILL_FROM_S = 8, 12, 40
_NOISE_COUNTS = 2


@dataclass(frozen=True)
class Battery:
    """An estimate from an emulator."""

    moving_ma: float
    still_ma: float
    cue_ma: float
    """More while the cue is on: the motor and the LED, averaged over a beat."""

    def days(self, moving_h: float = USUAL_MOVING_H, cued_min: float = CUED_MIN) -> float:
        """On CAPACITY_MAH, for a device that is never switched off."""
        day_mah = self.moving_ma * moving_h + self.still_ma * (24 - moving_h)
        return CAPACITY_MAH / (day_mah + self.cue_ma * cued_min / 60)

    def __str__(self) -> str:
        usual, busy = (f"{self.days(hours):.1f}" for hours in (USUAL_MOVING_H, MOST_MOVING_H))
        text = f"A {CAPACITY_MAH} mAh battery lasts about {usual} days, with {CUED_MIN} minutes of "
        text += "cues a day"
        if busy != usual:
            text += (
                f" and a leg that moves for {USUAL_MOVING_H} hours, or {busy} days if it moves "
                f"for {MOST_MOVING_H}"
            )
        return f"{text}. This is an estimate from an emulator, and was not measured on a board."


def estimate_battery(model: Model, board: Board, uf2: bytes) -> Battery | None:
    """For an image that has passed its checks. None if the board.toml gives no currents."""
    table = currents_of(board)
    if table is None:
        return None
    inputs = model.detector.inputs
    moving = synthetic_counts(inputs, [Scene(_MOVING_FROM_S + _METERED_S, hz=0.9, gain=1.0)])
    runs = ((moving, _MOVING_FROM_S), (_still(inputs), _STILL_FROM_S))
    currents_ma = []
    for counts, from_s in runs:
        emulated = EmulatedBoard(model, board, uf2, board.name)
        draw = draw_of([emulated.run(counts, Conditions(metered_from_s=from_s))], board)
        assert draw.without_motor_ma is not None
        # The LED follows the beats of any cue in this run, and cues are counted apart.
        currents_ma.append(draw.without_motor_ma - table.led.ma * draw.shares.get("motor", 0.0))
    duty = pulse_ms(model, board) / 1000 * model.cadence_hz
    return Battery(currents_ma[0], currents_ma[1], (table.motor.ma + table.led.ma) * duty)


def _still(inputs: Inputs) -> Counts:
    upright = np.array([1 / it.per_count if it.name == "acc_y" else 0 for it in inputs.channels])
    shape = (round((_STILL_FROM_S + _METERED_S) * inputs.rate_hz), len(upright))
    noise = np.random.default_rng(0).integers(-_NOISE_COUNTS, _NOISE_COUNTS + 1, shape)
    return np.asarray(upright + noise, dtype=np.int16)
