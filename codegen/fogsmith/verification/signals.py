"""The signals that the checks run on."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import lru_cache

import numpy as np

from fogsmith.arrays import Counts
from fogsmith.detection.compiled import segments_of, too_short
from fogsmith.emit.golden import EVERYDAY, synthetic_counts
from fogsmith.emit.kernel import Kernel
from fogsmith.errors import InputError
from fogsmith.model.inputs import Inputs
from fogsmith.recordings.recording import Recording
from fogsmith.verification.varied import varied_parts

SYNTHETIC_S = 300
STRESS_HOPS = 24
VARIED_HOPS = 120_000
VARIED_COUNTS = 8_000_000
"""A model with many channels gets fewer hops."""


@dataclass(frozen=True, eq=False)
class Signal:
    name: str
    parts: Sequence[Counts]
    """The detector restarts at each."""


def realistic(recordings: Sequence[Recording], inputs: Inputs, kernel: Kernel) -> list[Signal]:
    """The recordings; or with none, the most lifelike signal that has these sensors."""
    if recordings:
        return [_recorded(recording, inputs, kernel) for recording in recordings]
    try:
        simulated = _simulated(SYNTHETIC_S, with_eeg="eeg" in inputs.sensors)
        return [_recorded(simulated, inputs, kernel)]
    except InputError:
        return [Signal("a synthetic signal", [synthetic_counts(inputs, EVERYDAY * 10)])]


def stress(inputs: Inputs, kernel: Kernel) -> Signal:
    """The golden signal, then the edges of the int16 range, where builds tend to differ."""
    shape = ((kernel.warmup + STRESS_HOPS) * kernel.hop, len(inputs.channels))
    noise = np.random.default_rng(0).integers(-32768, 32768, shape)
    square = np.where(np.arange(shape[0]) // 5 % 2, 32767, -32768)[:, None] + np.zeros(shape)
    edges = np.concatenate([np.zeros(shape), np.full(shape, -32768), square, noise, noise >> 13])
    return Signal("the test signal", [synthetic_counts(inputs), edges.astype(np.int16)])


def varied(inputs: Inputs, kernel: Kernel, lifelike: Signal, *, slow: bool = False) -> Signal:
    """For code that is not the generator's own. A `slow` runner gets a fiftieth of it."""
    samples = min(VARIED_HOPS * kernel.hop, VARIED_COUNTS // len(inputs.channels))
    parts = varied_parts(inputs, max(lifelike.parts, key=len), samples // 50 if slow else samples)
    return Signal("the quiet and loud signals", parts)


def golden_frames(inputs: Inputs, kernel: Kernel) -> int:
    """The decisions in a self-test."""
    return len(synthetic_counts(inputs)) // kernel.hop - kernel.warmup


@lru_cache(maxsize=4)
def _simulated(duration_s: float, *, with_eeg: bool) -> Recording:
    # Slow to import, and a check on recordings never needs it.
    from fogsmith.recordings.simulated import simulated_recording

    return simulated_recording(duration_s=duration_s, with_eeg=with_eeg)


def _recorded(recording: Recording, inputs: Inputs, kernel: Kernel) -> Signal:
    least = (kernel.warmup + 1) * kernel.hop
    parts = [s.counts for s in segments_of(recording, inputs) if len(s.counts) >= least]
    if not parts:
        raise too_short(recording, inputs, kernel)
    return Signal(recording.name, parts)
