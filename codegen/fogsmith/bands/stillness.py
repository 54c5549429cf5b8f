"""The trees that are not learned: a leg at rest never cues, whatever the others say."""

from fogsmith.arrays import Flags, Ints
from fogsmith.bands.kernel import ACC_FEATURES, COUNTS_PER_LOG2
from fogsmith.bands.settings import RATIO_OFFSET_LOG2
from fogsmith.model.trees import Split, Trees, leaf_values

_SLOW, _TO_PEAK = ACC_FEATURES.index("stride_slow"), ACC_FEATURES.index("stride_to_peak")
_VETO = -1536
# In the stride band: under 8 mg RMS for some seconds is rest. So is under 16 mg, which leaves room
# for a noisy sensor or a rest tremor, if the leg has not lately moved much more than that.
_STILL, _QUIET = 2, 8
_FAR_BELOW_PEAK = (RATIO_OFFSET_LOG2 - 1) * COUNTS_PER_LOG2
_REST = Split(
    _SLOW, _QUIET, Split(_TO_PEAK, _FAR_BELOW_PEAK, Split(_SLOW, _STILL, _VETO, 0), _VETO), 0
)
_TREMBLE = ACC_FEATURES.index("tremble")
# Trembling of over 20 mg RMS in a leg whose stride band stays under 22 mg. A leg that bears weight
# in a freeze shifts as it trembles, and a seated one with a rest tremor does not.
SEATED_TREMOR = Split(_SLOW, 14, Split(_TREMBLE, 32, 0, _VETO), 0)


def at_rest(features: Ints) -> Flags:
    return leaf_values(_REST, features) < 0


def silenced_at_rest(trees: Trees) -> Trees:
    return Trees(trees.bias, (*trees.trees, _REST))
