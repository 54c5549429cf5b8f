"""The constants of the criterion in Sijobert et al. (2014), section II, and ours for a stall."""

from typing import Annotated

from msgspec import Meta

from fogsmith.model.inputs import Data
from fogsmith.odometer.settings import Mounting

LEAST_LENGTH_M = 0.05
MOST_CADENCE_HZ = 5.0

PAUSE_S = 1.0
"""A longer rest between two strides counts toward neither's duration."""
OVERDUE_S = 2.0
"""With no swing for this long, the leg has stalled."""
STALLED_FOGC = 1 / (OVERDUE_S * MOST_CADENCE_HZ)
"""That of a stride of no length that took OVERDUE_S."""
ACTIVITY_HOPS = 5
"""The leg is active when it has stirred in each of this many hops."""


class Settings(Data, frozen=True):
    mounting: Mounting
    step_s: Annotated[float, Meta(ge=0.025, le=1)] = 0.25
