"""Learns what counts as a movement of the foot, which the paper set by hand."""

from itertools import product

import numpy as np
from msgspec.structs import replace

from fogsmith.arrays import Flags, Floats, Ints
from fogsmith.methods.gait_states.kernel import level
from fogsmith.methods.gait_states.labels import STEPPING, UNLABELLED
from fogsmith.methods.gait_states.reference import hops_since
from fogsmith.methods.gait_states.settings import STEP_S, Displacement, Settings
from fogsmith.model import gait_rules as rules

MOVING_G = np.geomspace(0.02, 0.64, 16)
MOVING_DPS = np.geomspace(4, 128, 11)
PAUSES_HOPS = (3, 4, 6, 8, 11)
_SLOWEST_STRIDE_S = 2.5


def learnt_movement(
    features: Ints, states: Ints, draft: Settings, displacement: Displacement, rate_hz: float
) -> Settings:
    """What tells stepping from rest best. Of equals, the middle one, which has room either way.

    `features` are the draft's, whose steps are the odometer's.
    """
    stepping, known = np.isin(states, STEPPING), states != UNLABELLED
    acc, gyro = features[:, rules.FOOT_ACC], features[:, rules.FOOT_GYRO]
    judged = np.flatnonzero((features[:, rules.STEP_AGE] == 0) & stepping)
    landings = judged - features[judged, rules.STEP_LAG] / (STEP_S * rate_hz)
    trials = []
    for g, dps in product(MOVING_G.round(3).tolist(), MOVING_DPS.round(1).tolist()):
        stirs = (acc > level(g)) | (gyro > level(dps))
        calm = hops_since(stirs)
        miscut = _miscut_hops(stirs, landings) if displacement == "paper" else 0
        for pause in PAUSES_HOPS:
            errors = np.count_nonzero(((calm <= pause) != stepping) & known)
            trials.append((errors + miscut, g, dps, pause))
    fewest = min(trials)[0]
    best = [trial[1:] for trial in trials if trial[0] == fewest]
    g, dps, pause = best[len(best) // 2]
    return replace(draft, moving_g=g, moving_dps=dps, pause_hops=pause, displacement=displacement)


def _miscut_hops(stirs: Flags, landings: Floats) -> float:
    """The time spent in strides that are not exactly one movement. The paper's displacement is of
    a movement, so its thresholds must also part each stride from the next."""
    ends = np.flatnonzero(stirs[:-1] & ~stirs[1:]) + 1
    movements, hops = np.diff(np.searchsorted(ends, landings)), np.diff(landings)
    return float(hops[(movements != 1) & (hops * STEP_S < _SLOWEST_STRIDE_S)].sum())
