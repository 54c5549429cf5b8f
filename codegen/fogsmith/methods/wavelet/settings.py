"""The wavelet method's bands and windows (Nazarzadeh et al. 2016, sections II.B to II.D)."""

from fogsmith.model.inputs import Data

BANDS_HZ = ((0.5, 3.0), (3.0, 8.0))
"""Locomotor, then freeze."""
ORDER = 5
LEVELS = 5
STEP_S = 0.5
WINDOW_STEPS = 8
FLOORS_G = (0.004, 0.00025)
"""Added to each band's mean detail. They are unequal, so that a still sensor scores low."""


class Settings(Data, frozen=True):
    """The paper fixes everything."""
