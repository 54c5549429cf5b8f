"""The definition of the bands' features. docs/methods/trees.md explains them."""

from dataclasses import dataclass

from fogsmith.model.inputs import Data, Inputs

DESIGN_HZ = 52.0
STEP_S = 0.25

# Each band has a noise floor. It is the zero of the band's level, and it makes every ratio
# settle at 1 as the leg comes to rest, whatever the sensor's own noise.
FLOOR_G = 0.012
STRIDE_FLOOR_G = 0.024
TILT_FLOOR_G = 0.02
FLOOR_DPS = 3.0

# The vectors saturate here, axis by axis.
LIMIT_G = 2.0
TILT_LIMIT_G = 1.0
LIMIT_DPS = 512.0

PEAK_FALL_LOG2 = 1 / 512
"""Per hop: the remembered peak halves in about two minutes."""
RATIO_OFFSET_LOG2 = 8
"""Added to differences of levels, so that most thresholds fit an unsigned 8-bit operand."""

_FILTER_UNIT_G = 0.061e-3 / 16


class Settings(Data, frozen=True):
    """The features are fixed, because the shipped models depend on them."""


@dataclass(frozen=True)
class Plan:
    """How the design is fitted to one rate and range."""

    merge: int
    """Samples that are averaged into one step of the filters, to come near DESIGN_HZ."""
    step_hz: float
    steps: int
    """Per hop."""
    fast_64ths: int
    slow_64ths: int
    """A new sample's weight in the low-passes that lag by 1/52 s and by 3/52 s."""
    gain: int
    """From a sum of `merge` counts to the filters' unit."""
    band_limit_g: float
    """Where the step band saturates: 2^19 of that unit, which is about LIMIT_G."""


def plan(inputs: Inputs) -> Plan:
    merge = max(1, round(inputs.rate_hz / DESIGN_HZ))
    step_hz = inputs.rate_hz / merge
    fast, slow = (round(64 / (1 + lag * step_hz / DESIGN_HZ)) for lag in (1, 3))
    g_per_sum = inputs.channels[0].per_count / merge
    gain = max(1, round(g_per_sum / _FILTER_UNIT_G))
    return Plan(merge, step_hz, round(step_hz * STEP_S), fast, slow, gain, 2**19 * g_per_sum / gain)
