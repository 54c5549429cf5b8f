"""Draws the network's training batches from the streams."""

from collections import defaultdict
from collections.abc import Iterator, Sequence

import numpy as np

from fogsmith.arrays import Floats
from fogsmith.methods.recurrent import settings as spec
from fogsmith.methods.recurrent.shipped.streams import SIMULATED, Stream
from fogsmith.training.corpus import FREEZE_STUDIES, Person

SHARES = {
    "daphnet": 0.25,
    "desouza": 0.19,
    "oday": 0.19,
    "hugadb": 0.14,
    "dsads": 0.13,
    SIMULATED: 0.1,
}
HOPS, STRETCHES, BATCHES_AT_ONCE = 112, 64, 50
SETTLING_HOPS = 12
"""A stretch from the middle of a stream starts with an empty memory, so these are not judged."""
OFFSET = 0.25
"""Each input is shifted for a whole stretch, by this many of its standard deviations."""
WITHOUT_GYRO = 0.25
"""The share of stretches that lose their gyroscope, so that one network serves both sensors."""
BLIND_WEIGHT = 0.3
"""Of a patient's stretch that did. Freezes in turns are then hard to tell from daily tasks."""
# A ratio of two bands says more than either level, and holds however hard the leg moves.
RELATIVE_TO = {
    **dict.fromkeys(("tremble", "stride", "peak", "vertical_step", "swing"), "step"),
    **dict.fromkeys(("vertical_tremble", "jitter"), "tremble"),
    **{"lift": "stride", "turn": "swing", "turning": "turn"},
}
MARGINS = {"hugadb": 0.5, "dsads": 0.5, SIMULATED: 1.0}
"""Logits by which the network must undercut, where the trees will often say freeze."""
NAMES = spec.input_names(gyro=True)
ACC = len(spec.ACC_INPUTS)


class Batches:
    """The network is trained on `inputs @ matrix + shift`, and a last column for the gyroscope."""

    def __init__(self, streams: Sequence[Stream]) -> None:
        self.streams = [each for each in streams if len(each.frozen) > 2 * SETTLING_HOPS]
        ratios = np.eye(len(NAMES))
        for name, other in RELATIVE_TO.items():
            ratios[NAMES.index(other), NAMES.index(name)] = -1
        patients = [s for s in self.streams if s.gyro and s.person.study in FREEZE_STUDIES]
        sample = np.concatenate([each.inputs[::20] for each in patients]) @ ratios
        self.matrix: Floats = ratios / sample.std(axis=0)
        self.shift: Floats = -sample.mean(axis=0) / sample.std(axis=0)

    def draw(self, count: int, random: np.random.Generator) -> Iterator[list[np.ndarray]]:
        """Inputs, labels, weights and margins, each by batch, hop and stretch."""
        lengths = np.array([len(each.frozen) for each in self.streams])
        firsts, chances = np.cumsum(lengths) - lengths, self._chances()
        inputs, frozen, weight = (
            np.concatenate([getattr(each, name) for each in self.streams])
            for name in ("inputs", "frozen", "weight")
        )
        has_gyro = np.array([each.gyro for each in self.streams])
        patient = np.array([each.person.study in FREEZE_STUDIES for each in self.streams])
        margin = np.array([MARGINS.get(each.person.study, 0) for each in self.streams])
        for _ in range(count // BATCHES_AT_ONCE):
            drawn = random.choice(len(lengths), BATCHES_AT_ONCE * STRETCHES, p=chances)
            length = lengths[drawn, None]
            # Past both ends, so that a stream's first and last hops are drawn as often as any.
            start = (random.random(length.shape) * (length + HOPS / 2) - 0.75 * HOPS).astype(int)
            start = np.clip(start, 0, np.maximum(length - HOPS, 0))
            hops = start + np.arange(HOPS)
            judged = (hops < length) & ((start == 0) | (np.arange(HOPS) >= SETTLING_HOPS))
            rows = firsts[drawn, None] + np.minimum(hops, length - 1)
            gyro = has_gyro[drawn] & (random.random(len(drawn)) > WITHOUT_GYRO)
            blind = patient[drawn] & has_gyro[drawn] & ~gyro
            told = np.ones((*rows.shape, len(NAMES) + 1), dtype=np.float32)
            told[..., :-1] = inputs[rows] @ self.matrix.astype(np.float32)
            told[..., :-1] += self.shift + random.normal(0, OFFSET, (len(drawn), 1, len(NAMES)))
            told[~gyro, :, ACC:] = 0
            weights = np.where(judged, weight[rows], 0) * np.where(blind, BLIND_WEIGHT, 1)[:, None]
            margins = np.where(frozen[rows], 0, margin[drawn, None])
            yield [
                each.reshape(-1, STRETCHES, *each.shape[1:]).swapaxes(1, 2).astype(np.float32)
                for each in (told, frozen[rows], weights, margins)
            ]

    def _chances(self) -> Floats:
        """Each study has its share, and in it each person counts by the root of their time."""
        hops: dict[Person, int] = defaultdict(int)
        for each in self.streams:
            hops[each.person] += len(each.frozen)
        roots: dict[str, float] = defaultdict(float)
        for person, count in hops.items():
            roots[person.study] += count**0.5
        per_hop = {p: SHARES[p.study] / count**0.5 / roots[p.study] for p, count in hops.items()}
        chances = np.array([per_hop[each.person] * len(each.frozen) for each in self.streams])
        return np.asarray(chances / chances.sum())
