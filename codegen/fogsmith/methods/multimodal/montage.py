"""Which EEG pairs a multimodal detector reads, and the size of their counts."""

import re
from collections.abc import Sequence

import numpy as np

from fogsmith.errors import InputError
from fogsmith.methods.multimodal.settings import EEG, MOST_PAIRS
from fogsmith.recordings.electrodes import electrode
from fogsmith.recordings.recording import Recording

Pair = tuple[str, str]

LONGITUDINAL = (
    *(("Fp1", "F7"), ("Fp1", "F3"), ("Fp2", "F4"), ("Fp2", "F8")),
    *(("F3", "C3"), ("Fz", "Cz"), ("F4", "C4")),
    *(("FC5", "CP5"), ("FC1", "CP1"), ("FC2", "CP2"), ("FC6", "CP6")),
    *(("C3", "P3"), ("Cz", "Pz"), ("C4", "P4")),
)
"""Front to back, from the frontal or the central region (Wang et al. 2020, section II.C)."""
_NAME = re.compile("[A-Za-z][A-Za-z0-9_]{0,62}")
UV_PER_COUNT = (0.25, 0.5, 1.0, 2.0, 4.0, 8.0)


def pairs_in(recordings: Sequence[Recording]) -> tuple[Pair, ...]:
    """The longitudinal pairs that every recording has."""
    caps = [set(recording.sensors[EEG].channels) for recording in recordings]
    pairs = tuple(pair for pair in LONGITUDINAL if all(set(pair) <= cap for cap in caps))
    if not pairs:
        smallest = min(recordings, key=lambda recording: len(recording.sensors[EEG].channels))
        raise InputError(
            f"{smallest.name}: the eeg sensor has no frontal or central pair such as Fz and Cz; it "
            f"has {', '.join(smallest.sensors[EEG].channels[:6])}. Export the electrodes against "
            "one reference, or name the pairs, as in --option pairs=Fz-Cz,F3-C3"
        )
    return pairs


def pairs_named(text: str) -> tuple[Pair, ...]:
    """From `Fz-Cz,F3-C3`."""
    parts = [[name.strip() for name in part.split("-")] for part in text.split(",")]
    named = [[electrode(name) or name for name in part] for part in parts]
    if len(named) > MOST_PAIRS or any(
        len(p) != 2 or p[0] == p[1] or not all(map(_NAME.fullmatch, p)) for p in named
    ):
        raise InputError(
            f"--option pairs={text!r}: give 1 to {MOST_PAIRS} pairs of different electrodes, "
            "as in Fz-Cz,F3-C3"
        )
    return tuple((front, back) for front, back in named)


def uv_per_count(recordings: Sequence[Recording], electrodes: Sequence[str]) -> float:
    """The finest count that holds twice the usual size of the signal, offsets included."""
    sizes = {recording: _size_uv(recording, electrodes) for recording in recordings}
    worst = max(sizes, key=sizes.__getitem__)
    for size in UV_PER_COUNT:
        if 2 * sizes[worst] < 32767 * size:
            return size
    raise InputError(
        f"{worst.name}: the EEG reaches {sizes[worst]:.3g} microvolts, which no scalp gives. "
        "Check the unit in the file"
    )


def _size_uv(recording: Recording, electrodes: Sequence[str]) -> float:
    sensor = recording.sensors[EEG]
    columns = [at for at, name in enumerate(sensor.channels) if name in electrodes]
    step = round(sensor.rate_hz / 10) + 1
    parts = [sensor.values[a:b:step] for a, b in np.searchsorted(sensor.time_s, recording.spans)]
    sizes = np.abs(np.concatenate([sensor.values[:1], *parts])[:, columns])
    return float(np.quantile(sizes, 0.99, axis=0).max(initial=0))
