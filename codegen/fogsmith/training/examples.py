"""What the trees learn from: features from the compiled C, of recordings and of variations."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, fields, replace
from typing import Self

import numpy as np

from fogsmith.arrays import Counts, Flags, Floats, Ints
from fogsmith.detection.compiled import Compiled, segments_of
from fogsmith.detection.harness import OUTPUTS
from fogsmith.evaluation.tally import NEAR_S
from fogsmith.model.inputs import Channel, Inputs
from fogsmith.recordings.recording import Recording

VIGOURS = (1.0, 0.6, 1.3, 0.8, 1.7)
"""Each recording is also replayed as if the leg had moved this much more or less."""
_POSTURE_S = 4.0
_NEAR_WEIGHT = 0.3


@dataclass(frozen=True, eq=False)
class Examples:
    """A row per decision."""

    features: Ints
    frozen: Flags
    weight: Floats
    person: Ints
    """A number for each, from 0."""

    def __len__(self) -> int:
        return len(self.frozen)

    def __getitem__(self, rows: Flags | slice) -> Self:
        return type(self)(*(getattr(self, field.name)[rows] for field in fields(self)))

    @classmethod
    def joined(cls, parts: Sequence[Self]) -> Self:
        return cls(*(np.concatenate([getattr(p, f.name) for p in parts]) for f in fields(cls)))


def examples_of(
    recordings: Sequence[Recording],
    extractor: Compiled,
    most_rows: int,
    people: Sequence[int] = (),
    *,
    by_episode: bool = False,
) -> Examples:
    """From both legs where there are two. Long data is thinned evenly, to `most_rows` a leg.

    `people` numbers each recording's person, where there are several.
    """
    inputs, kernel = extractor.model.detector.inputs, extractor.kernel
    decisions = sum(r.duration_s for r in recordings) * inputs.rate_hz / kernel.hop
    every = 1 + int(decisions * len(VIGOURS) / most_rows)
    none = np.empty(0, dtype=np.int64)
    features = none.reshape(0, len(kernel.features))
    parts = [Examples(features, none > 0, np.empty(0), none)]
    for index, recording in enumerate(recordings):
        legs = list(_legs(recording, inputs))
        for segment in (segment for leg in legs for segment in segments_of(recording, leg)):
            posture = _posture(segment.counts, round(_POSTURE_S * inputs.rate_hz))
            for turn, vigour in enumerate(VIGOURS):
                varied = np.rint(posture + vigour * (segment.counts - posture))
                rows = extractor.frames(np.clip(varied, -32768, 32767).astype(np.int16))
                rows = rows[turn % every :: every]
                time_s = segment.start_s + rows[:, 0] / segment.rate_hz
                weight = np.ones(len(rows))
                if by_episode and recording.episodes is not None:
                    weight = episode_weights(time_s, recording.episodes)
                parts.append(
                    Examples(
                        features=rows[:, len(OUTPUTS) :].astype(np.int64),
                        frozen=recording.frozen_at(time_s),
                        weight=weight / len(legs),
                        person=np.full(len(rows), people[index] if people else 0),
                    )
                )
    return Examples.joined(parts)


def episode_weights(time_s: Floats, episodes: Floats) -> Floats:
    """Weights that make a fit care for episodes and false cues, and less for each decision.

    A frozen moment weighs 1 in an episode of 5 s, and less by the root of a longer one's length.
    A cue just before or after a freeze is no false cue, so that time weighs little.
    """
    weight = np.ones(len(time_s))
    for start_s, end_s in episodes:
        weight[(time_s >= start_s - NEAR_S) & (time_s <= end_s + NEAR_S)] = _NEAR_WEIGHT
    for start_s, end_s in episodes:
        weight[(time_s >= start_s) & (time_s < end_s)] = np.sqrt(5 / max(end_s - start_s, 2))
    return weight


def evened(examples: Examples) -> Examples:
    """Each patient's frozen time, and their other time, counts by the root of its length.

    So a long recording, or a patient who is frozen throughout, cannot take over.
    """
    groups = 2 * examples.person + examples.frozen
    return replace(
        examples, weight=examples.weight / np.bincount(groups, examples.weight)[groups] ** 0.5
    )


def episode_count(recordings: Iterable[Recording]) -> int:
    return sum(len(r.episodes) for r in recordings if r.episodes is not None)


def frozen_share(recordings: Sequence[Recording]) -> float:
    frozen_s = sum(float(np.diff(r.episodes).sum()) for r in recordings if r.episodes is not None)
    return frozen_s / max(sum(recording.duration_s for recording in recordings), 1.0)


def _legs(recording: Recording, inputs: Inputs) -> Iterator[Inputs]:
    yield inputs
    (site,) = inputs.sensors
    for name in (f"left_{site}", f"right_{site}"):
        other = recording.sensors.get(name)
        if other is None or other is recording.sensor(site):
            continue
        if all(channel.name in other.channels for channel in inputs.channels):
            yield Inputs(
                inputs.rate_hz, tuple(Channel(name, c.name, c.per_count) for c in inputs.channels)
            )


def _posture(counts: Counts, reach: int) -> Floats:
    """What the sensor would read with the leg still: the nearby mean, and no rotation."""
    sums = np.cumsum(np.vstack([np.zeros(counts.shape[1]), counts]), axis=0)
    middle = np.arange(len(counts))
    first, last = np.maximum(middle - reach, 0), np.minimum(middle + reach, len(counts))
    mean = (sums[last] - sums[first]) / (last - first)[:, None]
    mean[:, 3:] = 0
    return np.asarray(mean)
