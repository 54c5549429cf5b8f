"""Signals of every size, from one count to full scale, for constants that walking never meets."""

from collections.abc import Iterator

import numpy as np

from fogsmith.arrays import Counts, Floats
from fogsmith.model.inputs import Inputs

_LOUDEST = (2, 40_000, 30, 400, 4000)
"""In counts, for each part. A slow average comes down to its floor only if all has been quiet."""


def varied_parts(inputs: Inputs, walk: Counts, samples: int) -> list[Counts]:
    """About this many samples in all. The last part is `walk`, at other sizes and speeds."""
    rng = np.random.default_rng(0)
    length = samples // (len(_LOUDEST) + 1)
    sources = [*(_scenes(rng, inputs, loudest) for loudest in _LOUDEST), _walks(rng, inputs, walk)]
    return [_taken(source, length) for source in sources]


def _taken(scenes: Iterator[Floats], length: int) -> Counts:
    taken: list[Floats] = []
    total = 0
    while total < length:
        taken.append(next(scenes))
        total += len(taken[-1])
    counts = np.clip(np.rint(np.concatenate(taken)[:length]), -32768, 32767)
    return np.asarray(counts, dtype=np.int16)


def _scenes(rng: np.random.Generator, inputs: Inputs, loudest: float) -> Iterator[Floats]:
    """A wave, noise and a drift about a resting value, each on some of the channels."""
    width = len(inputs.channels)
    one_g = np.array([1 / c.per_count if c.unit == "g" else 0 for c in inputs.channels])
    rest = one_g * rng.normal(0, 0.58, width)

    def one_of(*values: float) -> float:
        # rng.choice draws the same, and takes several times as long.
        return values[rng.integers(len(values))]

    def sizes() -> Floats:
        size = np.exp(rng.uniform(np.log(min(0.3, loudest / 30)), np.log(loudest)))
        return np.asarray(one_of(size, loudest) * rng.normal(size=width) * some())

    def some() -> Floats:
        return np.where(rng.random(width) < one_of(0, 0.5, 1), 1.0, 0.0)

    while True:
        time_s = np.arange(round(rng.uniform(1, 12) * inputs.rate_hz))[:, None] / inputs.rate_hz
        hz = np.exp(rng.uniform(np.log(0.2), np.log(inputs.rate_hz / 4)))
        wave = np.sin(2 * np.pi * (hz * time_s + rng.random(width)))
        noise = rng.normal(0, 0.3, wave.shape)
        yield rest + sizes() * wave + sizes() * noise + sizes() * time_s / 12 + sizes()


def _walks(rng: np.random.Generator, inputs: Inputs, walk: Counts) -> Iterator[Floats]:
    while True:
        steps = np.arange(round(15 * inputs.rate_hz)) * 2 ** rng.uniform(-1, 1)
        stretch = walk[(rng.integers(len(walk)) + steps.astype(int)) % len(walk)]
        rest = np.median(stretch, axis=0)
        yield rest + (stretch - rest) * 2 ** rng.uniform(-5, 3)
