"""From a detector's decisions to episodes, as a rater would count them."""

import numpy as np

from fogsmith.arrays import Floats
from fogsmith.detection.decisions import Decisions
from fogsmith.evaluation.tally import runs
from fogsmith.overview.periods import bridged, lasting

PAUSE_S = 1.0
"""A pause up to this long does not end a freeze."""


def episodes(decisions: Decisions, confirm: int) -> Floats:
    """Rows of [start, end). Each holds `confirm` freeze decisions in a row, as a cue needs.

    Unlike the cue, an episode starts at its first decision, has no hold after its last, and is
    not broken by the cue's rests.
    """
    frozen = runs(decisions, decisions.freeze)
    stretch = np.searchsorted(decisions.time_s[decisions.restart], frozen[:, 0], side="right")
    parts = np.split(frozen, np.flatnonzero(np.diff(stretch)) + 1)
    joined = np.concatenate([bridged(part, PAUSE_S) for part in parts])
    sure_s = lasting(frozen, confirm * decisions.step_s)[:, 0]
    return np.asarray(joined[np.unique(np.searchsorted(joined[:, 0], sure_s, side="right") - 1)])
