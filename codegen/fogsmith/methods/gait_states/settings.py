"""The windows of Djurić-Jovičić et al. (2010), and what counts as a movement of the foot."""

from typing import Annotated

from msgspec import Meta

from fogsmith.model.gait_rules import SHAPE_POINTS
from fogsmith.model.inputs import Data
from fogsmith.odometer.settings import Mounting

STEP_S = 0.1
WINDOW_HOPS = 2
THIGH_WINDOWS = 9
"""They overlap, and so cover one second."""
SHAPE_STEP_S = 0.01

# RMS noise added to each energy, so that a still sensor has a logarithm.
FLOOR_G = 0.002
FLOOR_DPS = 0.2


class Settings(Data, frozen=True):
    mounting: Mounting
    """Of the foot sensor."""
    moving_g: Annotated[float, Meta(ge=0, le=16)] = 0.1
    moving_dps: Annotated[float, Meta(ge=0, le=2000)] = 20.0
    """The foot moves while its RMS acceleration or angular rate is above these."""
    pause_hops: Annotated[int, Meta(ge=0, le=100)] = 4
    """A rest that is no longer than this is the stance between two steps."""


def shape_lags(rate_hz: float) -> list[int]:
    """How many samples before the landing each of the perceptron's inputs lies, oldest first."""
    return [round(point * SHAPE_STEP_S * rate_hz) for point in reversed(range(SHAPE_POINTS))]
