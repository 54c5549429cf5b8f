"""The windows of Djurić-Jovičić et al. (2010), section II.D, and what counts as a movement."""

import math
from typing import Annotated, Literal

from msgspec import Meta

from fogsmith.model.gait_rules import SHAPE_POINTS
from fogsmith.model.inputs import Data
from fogsmith.odometer.settings import Axis, Mounting

STEP_S = 0.1
WINDOW_HOPS = 2
WARMUP_HOPS = 9
THIGH_WINDOWS = {"variance": 9, "paper": 10}
"""Nine overlapping windows cover a second. The paper averages those that end within one."""
SHAPE_STEP_S = 0.01

# RMS noise added to each energy, so that a still sensor has a logarithm.
FLOOR_G = 0.002
FLOOR_DPS = 0.2

Energy = Literal["variance", "paper"]
Displacement = Literal["stride", "paper"]


class Settings(Data, frozen=True):
    mounting: Mounting
    """Of the foot sensor."""
    moving_g: Annotated[float, Meta(ge=0, le=16)] = 0.1
    moving_dps: Annotated[float, Meta(ge=0, le=2000)] = 20.0
    """The foot moves while its RMS acceleration or angular rate is above these."""
    pause_hops: Annotated[int, Meta(ge=0, le=100)] = 4
    """A rest that is no longer than this is the stance between two steps."""
    energy: Energy = "variance"
    """The variance of three axes, or the paper's squares of one high-pass filtered axis."""
    displacement: Displacement = "stride"
    """The odometer's length, or the paper's double integral over each movement."""
    forward_axis: Axis | None = None
    """The direction of walking on the foot sensor's axes, for the paper's energy."""

    def __post_init__(self) -> None:
        if self.energy == "paper" and self.forward_axis is None:
            raise ValueError("the paper's energy needs a forward_axis")
        if self.displacement == "paper" and self.energy != "paper":
            raise ValueError("the paper's displacement needs the paper's energy")


def shape_lags(rate_hz: float) -> list[int]:
    """How many samples before the landing each of the perceptron's inputs lies, oldest first."""
    return [round(point * SHAPE_STEP_S * rate_hz) for point in reversed(range(SHAPE_POINTS))]


def baseline_shift(rate_hz: float) -> int:
    """The high-pass filter's time constant is 2 to this power, in samples: from 1 to 2 s."""
    return math.ceil(math.log2(rate_hz))
