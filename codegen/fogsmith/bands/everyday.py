"""The bands' features of healthy people's daily activity, as they ship with fogsmith."""

import io
from collections.abc import Iterator, Mapping, Sequence
from functools import cache
from pathlib import Path

import numpy as np

from fogsmith.arrays import Ints
from fogsmith.bands.kernel import feature_names
from fogsmith.bands.settings import STEP_S
from fogsmith.detection.compiled import Compiled
from fogsmith.recordings.recording import Recording
from fogsmith.training.corpus import EVERYDAY_STUDIES, Person
from fogsmith.training.everyday import Everyday

PATH = Path(__file__).with_name("everyday.npz")


@cache
def everyday_bands(*, gyro: bool) -> Everyday:
    stored = unpacked(PATH)
    features = stored["features"][:, : len(feature_names(gyro=gyro))]
    return Everyday(np.asfortranarray(features), stored["restart"] > 0, stored["study"], STEP_S)


def everyday_recordings(people: Sequence[Person]) -> Iterator[tuple[Person, Recording]]:
    """Both legs' files hold the same minutes, so one of each pair is enough."""
    for person in people:
        if person.study in EVERYDAY_STUDIES:
            pairs: dict[str, list[Recording]] = {}
            for recording in person.recordings:
                pairs.setdefault(recording.name.rpartition("_")[0], []).append(recording)
            for turn, legs in enumerate(pairs.values()):
                yield person, legs[turn % len(legs)]


def everyday_arrays(people: Sequence[Person], extractor: Compiled) -> dict[str, Ints]:
    parts = [(p, extractor.features(recording)) for p, recording in everyday_recordings(people)]
    studies = [np.full(len(rows.restart), EVERYDAY_STUDIES.index(p.study)) for p, rows in parts]
    return {
        "features": np.concatenate([rows.values for _, rows in parts]),
        "restart": np.concatenate([rows.restart for _, rows in parts]).astype(np.int64),
        "study": np.concatenate(studies),
    }


def packed(arrays: Mapping[str, Ints]) -> bytes:
    """Each column as its changes from row to row, which are small and so compress well."""
    changes = {name: np.diff(rows, axis=0, prepend=0).T for name, rows in arrays.items()}
    content = io.BytesIO()
    narrow = {
        name: np.ascontiguousarray(each, np.min_scalar_type(-1 - np.abs(each).max()))
        for name, each in changes.items()
    }
    np.savez_compressed(content, allow_pickle=False, **narrow)
    return content.getvalue()


def unpacked(path: Path) -> dict[str, Ints]:
    with np.load(path, allow_pickle=False) as stored:
        wide = {name: stored[name].astype(np.int64) for name in stored.files}
    # In place, which is several times faster than widening while summing.
    return {name: np.cumsum(each, axis=-1, out=each).T for name, each in wide.items()}
