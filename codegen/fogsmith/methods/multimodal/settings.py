"""The multimodal method's epochs, bands and montage (Wang et al. 2020, sections II.C and II.D)."""

from typing import Annotated, Literal

from msgspec import Meta

from fogsmith.model.inputs import Data, Name

EEG = "eeg"
"""The sensor that holds the electrodes. Every other one is an ankle's accelerometer."""
EPOCH_S = 2.56
STEP_S = EPOCH_S / 2
PASS_HZ = (0.5, 100.0)
NOTCH_WIDTH_HZ = 4.0
THETA_HZ = (4.0, 7.0)
THETA_FLOOR_UV2_PER_HZ = 0.01
"""Added to the power density, so that two electrodes that touch give a defined result."""
EEG_LIMIT_COUNTS = 8192
MOST_PAIRS = 16

ALIAS_HZ = 10.0
"""The ankles' low-pass, before they are thinned to 25 Hz."""
BANDS = ((0.5, 3.0, 8), (3.0, 8.0, 4))
"""Locomotor, then freeze: the edges in Hz, and the wavelets that share the band in equal ratios."""
MORLET_RADIANS = 5.0
"""The phase that a wavelet turns through in one standard deviation of its envelope."""
LOCOMOTOR_FLOOR_G = 0.004
"""RMS added to the locomotor band alone, so that a still sensor scores low and never 0/0."""
RATIO_LIMIT = 1024


class Settings(Data, frozen=True):
    pairs: Annotated[tuple[tuple[Name, Name], ...], Meta(max_length=MOST_PAIRS)] = ()
    """Electrodes whose difference is a channel of the montage."""
    mains_hz: Literal[50, 60] = 50
