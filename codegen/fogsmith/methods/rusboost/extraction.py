"""The whole feature bank from the C, and a detector that computes only what its trees read."""

from collections.abc import Sequence
from functools import lru_cache
from weakref import WeakKeyDictionary

import numpy as np

from fogsmith.detection.compiled import Compiled
from fogsmith.methods.rusboost.phases import Phase, phases
from fogsmith.methods.rusboost.settings import WINDOW_S, Insole, Settings, bank
from fogsmith.methods.rusboost.windows import Labelled, Windows
from fogsmith.model.detector import Detector
from fogsmith.model.inputs import Inputs
from fogsmith.model.trees import Node, Split, Trees
from fogsmith.recordings.recording import Recording

METHOD = "rusboost"

# Folds see each recording many times.
_LABELLED: WeakKeyDictionary[Recording, dict[Compiled, Labelled]] = WeakKeyDictionary()


def windows(
    recordings: Sequence[Recording], inputs: Inputs, insoles: tuple[Insole, ...], *, personal: bool
) -> Windows:
    """The target is the paper's Total-FOG."""
    extractor = bank_extractor(inputs, insoles)
    for recording in recordings:
        known = _LABELLED.setdefault(recording, {})
        if extractor not in known:
            rows = extractor.features(recording)
            target = phases(recording, rows.time_s, WINDOW_S) != Phase.NO_FOG
            known[extractor] = Labelled(rows.time_s, rows.values.astype(np.int32), target)
    parts = [_LABELLED[recording][extractor] for recording in recordings]
    return Windows.of(recordings, parts, personal=personal)


@lru_cache(maxsize=16)
def bank_extractor(inputs: Inputs, insoles: tuple[Insole, ...]) -> Compiled:
    settings = Settings(inputs.rate_hz, tuple(bank(inputs, insoles)), insoles)
    return Compiled.extracting(METHOD, inputs, settings)


def trimmed(
    inputs: Inputs, insoles: tuple[Insole, ...], names: Sequence[str], trees: Trees, smoothing: int
) -> Detector:
    """With only the features that the trees read, and only the channels that those need."""
    read = sorted({split.feature for split in trees.splits()}) or [0]
    features = tuple(names[index] for index in read)
    entries = bank(inputs, insoles)
    signals = {(entries[name].signal.sensor, entries[name].signal.name) for name in features}
    channels = [each for each in inputs.channels if (each.sensor, each.name) in signals]
    if len(channels) < len(signals):
        # The swing rule weighs each foot against both.
        channels += [each for each in inputs.channels if each.unit == "N"]
    else:
        insoles = ()

    def renumbered(node: Node) -> Node:
        if not isinstance(node, Split):
            return node
        low, high = renumbered(node.low), renumbered(node.high)
        return Split(read.index(node.feature), node.threshold, low, high)

    return Detector.of(
        METHOD,
        Inputs(inputs.rate_hz, tuple(channels)),
        Settings(inputs.rate_hz, features, insoles),
        Trees(trees.bias, tuple(map(renumbered, trees.trees))),
        smoothing,
    )
