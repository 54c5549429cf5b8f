"""When the sensor was not worn, and when its wearer walked. Both come from the accelerometer."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from fogsmith.arrays import Counts, Flags, Floats
from fogsmith.model.inputs import ACC, Inputs
from fogsmith.overview.periods import NEVER, bridged, lasting, without
from fogsmith.recordings.counts import Segment
from fogsmith.recordings.intervals import intersect, runs, union

NOT_WORN_S = 1800.0
"""A body does not keep still for this long, unless it sleeps deeply (van Hees et al., 2011)."""
DEAD_S = 60.0
"""A working sensor's noise changes some count far more often."""
# Van Hees et al. (2013) allow 13 mg for each axis.
_STILL_G = 0.013 * 3**0.5
# Of the quarter-seconds' means, which a tremor hardly reaches. Sitting and standing stay below it
# in 19 seconds of 20, and patients who turn on the spot stay above it as often.
_STEPPING_G = {"back": 0.025}
_LEG_STEPPING_G = 0.04
_PAUSE_S, _SHORTEST_BOUT_S = 2.0, 4.0
# A sensor on a table may lose packets too.
_DROPOUT_S = 60.0
_PIECE_SECONDS = 1024


@dataclass(frozen=True, eq=False)
class Motion:
    not_worn: Floats
    walking: Floats | None
    """Any sustained movement of the leg, so cycling too. None without an accelerometer."""


def motion(segments: Sequence[Segment], recorded: Floats, inputs: Inputs) -> Motion:
    """`recorded` is the time that the segments cover."""
    names = tuple(channel.name for channel in inputs.channels)
    at = next((at for at in range(len(names)) if names[at : at + 3] == ACC), None)
    if at is None:
        return Motion(NEVER, None)
    stepping_g = _STEPPING_G.get(inputs.channels[at].sensor, _LEG_STEPPING_G)
    quarter = max(round(inputs.rate_hz / 4), 1)
    stirring, dead, walking = [NEVER], [NEVER], [NEVER]
    for segment in segments:
        acc = segment.counts[:, at : at + 3]
        unrest, sway = _by_second(acc, quarter) * inputs.per_count[at]
        # The last second takes in what is left over.
        edges = np.append(np.arange(len(sway)) * 4 * quarter, len(acc))
        edges_s = segment.start_s + edges / segment.rate_hz
        stirring.append(_rows(unrest >= _STILL_G, edges_s))
        dead.append(lasting(_rows(unrest == 0, edges_s), DEAD_S))
        bouts = bridged(_rows(sway > stepping_g, edges_s), _PAUSE_S)
        walking.append(lasting(bouts, _SHORTEST_BOUT_S))
    still = without(bridged(recorded, _DROPOUT_S), union(np.concatenate(stirring)))
    not_worn = union(np.concatenate([lasting(still, NOT_WORN_S), *dead]))
    return Motion(intersect(not_worn, recorded), np.concatenate(walking))


def _rows(flags: Flags, edges_s: Floats) -> Floats:
    return np.asarray(edges_s[runs(flags)])


def _by_second(acc: Counts, quarter: int) -> Floats:
    """Two rows, in counts: the spread of each second's samples, and of its four quarters' means."""
    seconds = len(acc) // (4 * quarter)
    spreads = np.empty((2, seconds))
    for first in range(0, seconds, _PIECE_SECONDS):
        part = slice(first, min(first + _PIECE_SECONDS, seconds))
        rows = acc[4 * quarter * part.start : 4 * quarter * part.stop]
        axes = rows.T.astype(float, order="C").reshape(3, -1, 4 * quarter)
        means = axes.reshape(3, -1, 4, quarter).mean(axis=3)
        spreads[:, part] = np.sqrt([each.var(axis=2).sum(axis=0) for each in (axes, means)])
    return spreads
