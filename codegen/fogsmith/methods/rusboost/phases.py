"""Windows labelled around each freeze (Pardoel et al. 2021, section 2.2), and the test cases."""

from enum import IntEnum

import numpy as np

from fogsmith.arrays import Floats, Ints
from fogsmith.recordings.recording import Recording

PRE_FOG_S = 2.0
_INSTANT_S = 1e-4


class Phase(IntEnum):
    NO_FOG = 0
    PRE_FOG = 1
    TRANSITION = 2
    FOG = 3


CASES = {
    "total_fog": (Phase.PRE_FOG, Phase.TRANSITION, Phase.FOG),
    "pre_fog": (Phase.PRE_FOG,),
    "pre_fog_and_transition": (Phase.PRE_FOG, Phase.TRANSITION),
    "transition": (Phase.TRANSITION,),
    "fog": (Phase.FOG,),
}


def phases(recording: Recording, end_s: Floats, window_s: float) -> Ints:
    """The Phase of the window that ends at each time.

    A window with any time that is neither frozen nor just before a freeze is No-FOG.
    """
    episodes = recording.episodes
    if episodes is None or not len(episodes):
        return np.zeros(len(end_s), dtype=np.int64)
    onsets, ends = episodes.T
    span_starts = recording.spans[np.searchsorted(recording.spans[:, 0], onsets, "right") - 1, 0]
    warned = np.max([onsets - PRE_FOG_S, span_starts, np.r_[-np.inf, ends[:-1]]], axis=0)

    def inside_s(starts: Floats) -> Floats:
        edges = np.column_stack([starts, ends]).ravel()
        so_far = np.repeat(np.r_[0, np.cumsum(ends - starts)], 2)[1:-1]
        before_s = np.interp(end_s - window_s, edges, so_far)
        return np.asarray(np.interp(end_s, edges, so_far) - before_s)

    frozen_s, whole_s = inside_s(onsets), window_s - _INSTANT_S
    return np.select(
        [inside_s(warned) < whole_s, frozen_s < _INSTANT_S, frozen_s < whole_s],
        [Phase.NO_FOG, Phase.PRE_FOG, Phase.TRANSITION],
        Phase.FOG,
    )
