"""The freeze index's window and bands (Moore et al. 2008; Bächlin et al. 2010)."""

from typing import Annotated

from msgspec import Meta

from fogsmith.model.inputs import Data

LOCOMOTOR_HZ = 0.5
SPLIT_HZ = 3.0
FREEZE_HZ = 8.0
STEP_S = 0.25
FLOOR_G = 0.004
"""RMS noise added to each band, so that a still sensor gives a ratio of 1 and never 0/0."""


class Settings(Data, frozen=True):
    window_s: Annotated[float, Meta(gt=0, le=3600)] = 4.0
