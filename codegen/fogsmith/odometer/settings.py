"""How strides are cut and measured."""

from typing import Annotated

from msgspec import Meta

from fogsmith.model.inputs import Data

GRAVITY_M_S2 = 9.80665

# A swing is a forward rotation that is faster and larger than this.
FORWARD_DPS = 10.0
LEAST_SWING_DEG = 2.0
FULL_SWING_DEG = 90.0
LONGEST_SWING_S = 0.6

# Unrest is the sum of the three rates' sizes, averaged over CALM_S.
CALM_S = 0.12
RESTING_DPS = 18.0
FIRST_START_DPS = 120.0
STALE_START_S = 2.5
LONGEST_SPAN_S = 4.5

# The gyroscope's bias is learnt from each block in which the rates stay small and steady.
BIAS_BLOCK_S = 1.0
STEADY_RANGE_DPS = 3.0
LARGEST_BIAS_DPS = 12.0

AXIS_UNIT = 128
_AxisPart = Annotated[int, Meta(ge=-AXIS_UNIT, le=AXIS_UNIT)]
Axis = tuple[_AxisPart, _AxisPart, _AxisPart]
_Millimetres = Annotated[int, Meta(ge=-500, le=500)]


class Mounting(Data, frozen=True):
    """How the sensor sits on the leg, on the sensor's own axes."""

    swing_axis: Axis
    """Of length AXIS_UNIT. The leg turns positively about it as it swings forward."""
    lever_mm: tuple[_Millimetres, _Millimetres, _Millimetres] = (0, 0, 0)
    """From the ankle joint to the sensor. Zero on the foot, which rests at mid-stance."""
